"""The operating range: the wind speeds at which a windpump, by its own record, nearly always runs.

It is estimated from the whole record, with no output curve assumed. It is then narrowed for each two-week
window, so that a drift of the start or furling speed is not mistaken for outages.
"""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, weighted_quantiles
from windtally.timeseries.timeline import Timeline
from windtally.verification.episodes.standing import core_winds_m_s

LEAST_RUNNING_H = 6.0  # less running than this is too little to estimate the range
LULL_QUANTILE = 0.85  # the range starts at the wind that this share of the lulls do not exceed
TOP_QUANTILE = 0.995  # and ends at the wind under which this share of the strokes are made
# Starting depends on gusts, so time counts in full only from this share above the lower limit.
START_MARGIN = 0.3
# Mean wind speeds, as shares of the upper limit. Above the first, a gust can furl the rotor. It may then
# stay furled until the wind is below the second.
FURL_SHARE, UNFURL_SHARE = 0.85, 0.65
UNFURL_H = 3.0  # some safety devices have a delay, or need a lull before they reset
LARGEST_DRIFT = 1.4  # of a window's lower limit over the whole record's; such a rise needs twice the load
WINDOW_DAYS, REGULAR_STOPS = 14, 3  # a window needs this many stops of a kind to set a limit of its own


@dataclass(frozen=True)
class OperatingRange:
    """The limits of the range in each row, and whether a storm may explain that the windpump stands there."""

    lower_m_s: Floats
    after_storm: Mask

    def weights(self, wind_m_s: Floats) -> Floats:
        """Return how surely each wind would start the windpump, from 0 to 1."""
        return np.asarray(1 - np.exp(-((np.fmax(wind_m_s / self.lower_m_s - 1, 0) / START_MARGIN) ** 2)))


def operating_range(
    wind_m_s: Floats, rate: Floats, stop: Ints, on_purpose: Mask, timeline: Timeline, unevenness: float
) -> OperatingRange | None:
    """Estimate the range, or return None if the windpump ran too little.

    `stop` is the number of each row's stop, or 0. `rate` is in strokes per hour, and NaN where it is unknown.
    The wind at the rotor may be `unevenness` times what is usual for the reading, so it may furl that much sooner.
    """
    strokes = rate * timeline.hours
    running = (stop == 0) & np.isfinite(wind_m_s + rate)
    if timeline.hours[running].sum() < LEAST_RUNNING_H:
        return None
    # A lull is a stop that includes light wind, and stays below the top of the core winds.
    standing = np.flatnonzero((stop > 0) & np.isfinite(wind_m_s) & ~on_purpose)
    firsts = np.flatnonzero(np.diff(stop[standing], prepend=0))
    least_m_s, peak_m_s = (each.reduceat(wind_m_s[standing], firsts) for each in (np.minimum, np.maximum))
    good_m_s, core_m_s = core_winds_m_s(wind_m_s[running], strokes[running])
    onset = standing[firsts]
    onset_m_s = np.fmax(wind_m_s[onset], wind_m_s[np.maximum(onset - 1, 0)])

    seldom_m_s = min(
        np.quantile(wind_m_s[running], 1 - LULL_QUANTILE) * FURL_SHARE, good_m_s / (1 + 3 * START_MARGIN)
    )
    is_lull = (least_m_s < np.quantile(wind_m_s[running], 0.2)) & (
        peak_m_s < min(core_m_s, 2 * np.quantile(wind_m_s[running], 0.05))
    )
    lower_m_s, most_m_s = np.full(len(rate), max(seldom_m_s, 0.1)), np.inf
    upper_m_s = np.full(len(rate), np.inf)
    day, step = timeline.day, WINDOW_DAYS // 2
    windows = [
        np.searchsorted(day, [first, first + WINDOW_DAYS]) for first in range(day[0] - step, day[-1], step)
    ]
    for first, last in [(0, len(rate)), *windows]:
        ran = first + np.flatnonzero(running[first:last])
        if timeline.hours[ran].sum() < LEAST_RUNNING_H:
            continue
        needed = 1 if last - first == len(rate) else REGULAR_STOPS
        inside = (onset >= first) & (onset < last)
        lulls = inside & is_lull
        if lulls.sum() >= needed:
            peak = np.quantile(peak_m_s[lulls], LULL_QUANTILE, method="lower")
            lower_m_s[first:last] = np.maximum(lower_m_s[first:last], min(peak, most_m_s))
        most_m_s = min(most_m_s, LARGEST_DRIFT * lower_m_s[first])
        top_m_s = max(
            weighted_quantiles(wind_m_s[ran], strokes[ran], TOP_QUANTILE)[0], core_m_s / FURL_SHARE + 1e-6
        )
        if np.sum(inside & (onset_m_s > FURL_SHARE * top_m_s)) >= needed:
            upper_m_s[first:last] = np.minimum(
                upper_m_s[first:last], max(top_m_s / unevenness, core_m_s / FURL_SHARE + 1e-6)
            )

    # After a storm, a stop does not count until the wind has dropped and UNFURL_H hours have passed.
    stormy, eased = wind_m_s > FURL_SHARE * upper_m_s, wind_m_s < UNFURL_SHARE * upper_m_s
    elapsed_h = np.cumsum(timeline.hours)
    storm_h, eased_h, ran_h = (
        np.maximum.accumulate(elapsed_h * rows) for rows in (stormy, eased, running & ~stormy)
    )
    return OperatingRange(
        lower_m_s, (storm_h > ran_h) & ((storm_h > eased_h) | (elapsed_h - storm_h < UNFURL_H))
    )
