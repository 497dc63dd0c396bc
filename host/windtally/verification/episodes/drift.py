"""Find a slow drift of a windpump's curve towards lighter wind, as a worn anemometer bearing causes.

Late in such a drift the rotor seems to turn in light air, as it does with a broken rod. Only the way that it
got there tells the two apart: a rod breaks at once.
"""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Mask
from windtally.timeseries.bins import bin_quantiles
from windtally.verification.episodes.running_hours import RunningHours

FIRST_DAYS = 7  # of running, from which the drift is measured
RAMP_DAYS = np.array([1, *np.geomspace(20, 1280, 13)])  # the first is a sudden change, which is no drift
SIZES = np.arange(0.15, 1.5, 0.05)  # as shares of the start wind; the seasons cause smaller shifts
LEAST_GAIN_DAYS = 5.0  # a drift must fit this many days more than no drift does


@dataclass(frozen=True)
class Drift:
    hours: slice
    shift_m_s: Floats  # for each of those hours, how much less wind is read than before at the same speed
    at_all_speeds: bool  # a lighter load, such as from a rising water level, matters less at high speed


def drifts(hours: RunningHours, first: int = 0) -> list[Drift]:
    """Fit ramps to each day's shift of the curve at low speed, one after another from the hour `first`."""
    part = hours[first:]
    usual = part.commonest_curve()
    if usual is None:
        return []
    rising = np.maximum.accumulate(usual.median)
    shift_m_s = np.interp(part.rate, rising, usual.wind_m_s) - part.wind_m_s
    # At low speed, a switch that fails at high speed has no effect.
    # In the lightest wind, a worn anemometer stalls.
    slowest, middling = 0.2 * rising[-1], 0.45 * rising[-1]
    slow = (part.rate > max(slowest, rising[0])) & (part.rate < middling)
    days, places = np.unique(part.day[slow], return_inverse=True)
    if len(days) < 3 * FIRST_DAYS:
        return []
    start_m_s = float(usual.wind_m_s[np.argmax(rising > rising[-1] / 10)]) + 1e-9
    daily = bin_quantiles(places, shift_m_s[slow], 0.5) / start_m_s
    daily -= np.median(daily[:FIRST_DAYS])

    def fit(expected: Floats | float) -> Floats:
        return np.asarray(np.exp(-0.5 * ((daily - expected) / SIZES[0] * 2) ** 2))

    # The first days may be off by chance, so a drift must also beat the best constant shift.
    level = (fit(np.append(SIZES, SIZES / 3)[:, None]) - fit(0.0)).sum(axis=1).max()
    best = (LEAST_GAIN_DAYS + max(level, 0), 0, 0.0, 0.0, 0)
    for begins in days[:: max(2, len(days) // 40)].tolist():
        for length in RAMP_DAYS[: 1 + np.searchsorted(RAMP_DAYS, days[-1] - begins)].tolist():
            gains = np.cumsum(
                fit(np.outer(SIZES, np.clip((days - begins) / length, 0, 1))) - fit(0.0), axis=1
            )
            size, last = divmod(int(gains.argmax()), len(days))
            # A sudden change is the simpler explanation, so a drift must beat it clearly.
            gain = gains[size, last] + LEAST_GAIN_DAYS * (length == RAMP_DAYS[0])
            best = max(best, (gain, begins, length, SIZES[size], last))
    gain, begins, length, size_share, last = best
    span_days, covered = days[last] - begins, np.count_nonzero(days[: last + 1] >= begins)
    rising_days = np.count_nonzero((days[: last + 1] >= begins) & (days[: last + 1] <= begins + length))
    gradual = rising_days >= RAMP_DAYS[1] and size_share * min(1, span_days / length) >= SIZES[0]
    if not gradual or gain < covered / 5:
        return []
    # It lasts until the curve is back where it was, which is when the anemometer was mended.
    mended = np.flatnonzero(fit(0.0)[last + 1 :] > 0.5)
    ends = days[last + 1 + mended[0]] if len(mended) else np.inf
    start, stop = np.searchsorted(part.day, [begins, ends]).tolist()
    ramp = np.clip((part.day - begins) / length, 0, 1) * (part.day < ends)
    late, early = ramp > ramp.max() / 2, (ramp <= ramp.max() / 4) & (part.day < ends)

    def moved_m_s(speeds: Mask) -> float:
        both = (speeds & late).any() and (speeds & early).any()
        return (
            float(np.median(shift_m_s[speeds & late]) - np.median(shift_m_s[speeds & early])) if both else 0
        )

    fast = (part.rate > middling) & (part.rate < 0.9 * rising[-1])
    drift = Drift(
        hours=slice(first + start, first + stop),
        shift_m_s=size_share * start_m_s * ramp[start:stop],
        at_all_speeds=moved_m_s(fast) > 0.75 * moved_m_s(slow),
    )
    return [drift, *drifts(hours, first + stop)]
