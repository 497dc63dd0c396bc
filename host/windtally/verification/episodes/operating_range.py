"""The operating range: the wind speeds at which a windpump, by its own record, nearly always runs.

It is estimated from the whole record, with no output curve assumed. It is then narrowed for each two-week
window, so that a drift of the start or furling speed is not mistaken for outages.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, weighted_quantiles
from windtally.timeseries.timeline import Timeline
from windtally.verification.episodes.scales import BY_CHANCE, LASTING_DAYS
from windtally.verification.episodes.standing import core_winds_m_s

LEAST_RUNNING_H = 6.0  # less running than this is too little to estimate the range
LULL_QUANTILE = 0.85  # the range starts at the wind that this share of the lulls do not exceed
TOP_QUANTILE = 0.995  # and ends at the wind under which this share of the strokes are made
START_MARGIN = 0.33  # starting depends on gusts, so this share above the lower limit counts only two thirds
# Mean wind speeds, as shares of the upper limit. Above the first, a gust can furl the rotor. It may then
# stay furled until the wind is below the second.
FURL_SHARE, UNFURL_SHARE = 0.85, 0.65
UNFURL_H = 3.0  # some safety devices have a delay, or need a lull before they reset
LARGEST_DRIFT = 1.4  # of a window's lower limit over the whole record's; such a rise needs twice the load


@dataclass(frozen=True)
class OperatingRange:
    """The limits of the range in each row. The upper is infinite where the windpump was not seen to furl."""

    lower_m_s: Floats
    upper_m_s: Floats

    def weights(self, wind_m_s: Floats) -> Floats:
        """Return how surely each wind would start the windpump, from 0 to 1."""
        return np.asarray(1 - np.exp(-((np.fmax(wind_m_s / self.lower_m_s - 1, 0) / START_MARGIN) ** 2)))

    def after_storm(self, wind_m_s: Floats, running: Mask, hours: Floats) -> Mask:
        """Mark the rows in which it may still be furled: until the wind drops and UNFURL_H have passed."""
        stormy, eased = wind_m_s > FURL_SHARE * self.upper_m_s, wind_m_s < UNFURL_SHARE * self.upper_m_s
        elapsed_h = np.cumsum(hours)
        storm_h, eased_h, ran_h = (
            np.maximum.accumulate(elapsed_h * rows) for rows in (stormy, eased, running & ~stormy)
        )
        return np.asarray((storm_h > ran_h) & ((storm_h > eased_h) | (elapsed_h - storm_h < UNFURL_H)))


def operating_range(
    wind_m_s: Floats, strokes: Floats, stop: Ints, on_purpose: Mask, timeline: Timeline
) -> OperatingRange | None:
    """Estimate the range, or return None if the windpump ran too little. `stop` numbers the stops from 1."""
    running = (stop == 0) & np.isfinite(wind_m_s + strokes)
    if timeline.hours[running].sum() < LEAST_RUNNING_H:
        return None
    standing = np.flatnonzero((stop > 0) & np.isfinite(wind_m_s) & ~on_purpose)
    firsts = np.flatnonzero(np.diff(stop[standing], prepend=0))
    onset = standing[firsts]
    onset_m_s = np.fmax(wind_m_s[onset], wind_m_s[np.maximum(onset - 1, 0)])

    # A lull is a stop that includes light wind, and stays under twice the lightest in which it usually runs.
    good_m_s, core_m_s = core_winds_m_s(wind_m_s[running], strokes[running])
    lightest_m_s, light_m_s = np.quantile(wind_m_s[running], [0.05, 0.2])
    least_m_s, peak_m_s = (each.reduceat(wind_m_s[standing], firsts) for each in (np.minimum, np.maximum))
    is_lull = (least_m_s < light_m_s) & (peak_m_s < min(core_m_s, 2 * lightest_m_s))

    lower_m_s = np.full(len(stop), max(min(lightest_m_s, good_m_s / 2), 0.1))
    upper_m_s, most_m_s = np.full(len(stop), np.inf), np.inf
    for rows, needed in _windows(timeline.day):
        ran = rows.start + np.flatnonzero(running[rows])
        if timeline.hours[ran].sum() < LEAST_RUNNING_H:
            continue
        inside = (onset >= rows.start) & (onset < rows.stop)
        if np.sum(inside & is_lull) >= needed:
            peak = float(np.quantile(peak_m_s[inside & is_lull], LULL_QUANTILE, method="lower"))
            lower_m_s[rows] = np.maximum(lower_m_s[rows], min(peak, most_m_s))
        most_m_s = min(most_m_s, LARGEST_DRIFT * lower_m_s[rows.start])
        top_m_s = max(
            *weighted_quantiles(wind_m_s[ran], strokes[ran], TOP_QUANTILE), core_m_s / FURL_SHARE + 1e-6
        )
        if np.sum(inside & (onset_m_s > FURL_SHARE * top_m_s)) >= needed:
            upper_m_s[rows] = np.minimum(upper_m_s[rows], top_m_s)
    return OperatingRange(lower_m_s, upper_m_s)


def _windows(day: Ints) -> Iterator[tuple[slice, int]]:
    """Yield the whole record, and then windows that overlap by half, each with the stops that it needs."""
    yield slice(0, len(day)), 1
    for first in range(day[0] - LASTING_DAYS // 2, day[-1], LASTING_DAYS // 2):
        yield slice(*np.searchsorted(day, [first, first + LASTING_DAYS]).tolist()), BY_CHANCE
