"""Tell running from standing. A windpump that stands may still count: its rod rocks, or its rotor creeps."""

import numpy as np

from windtally.arrays import Floats, Mask, beside, sums, weighted_quantiles
from windtally.timeseries.bins import BIN_M_S, bin_numbers, bin_quantiles, typical_rate
from windtally.verification.episodes.scales import CLEAR_SHARE, DAY_H, NEGLIGIBLE_SHARE
from windtally.verification.readings import Readings

# A rotor creeps if it stays under a share of the rate that it reaches in that wind, for some hours of good
# wind. Shelter can slow it to the larger shares, but not for as long.
CREEPING_H = {0.2: 1.0, 0.3: DAY_H / 2, 0.4: DAY_H}
CALM_SHARE = 1 / 3  # of the lowest core wind; no loaded rotor turns in less
# The core winds lie between these quantiles of the strokes. A sound windpump always runs in them.
CORE_QUANTILES = (0.3, 0.55)


def core_winds_m_s(wind_m_s: Floats, strokes: Floats) -> tuple[float, float]:
    """Return the limits of the core winds, or NaN if no strokes were counted in a known wind."""
    counted = np.isfinite(wind_m_s) & (strokes > 0)
    if not counted.any():
        return np.nan, np.nan
    low_m_s, high_m_s = weighted_quantiles(wind_m_s[counted], strokes[counted], *CORE_QUANTILES)
    return low_m_s, high_m_s


def lightest_m_s(wind_m_s: Floats) -> float:
    """Return the lightest wind in which a windpump usually runs, from the winds in which it ran."""
    return float(np.quantile(wind_m_s, NEGLIGIBLE_SHARE)) if len(wind_m_s) else 0.0


def standing_rows(readings: Readings) -> tuple[Mask, Mask, Mask]:
    """Mark the rows in which the rod only rocks; those and the others at rest; and those and the creeping."""
    wind_m_s, rate, hours = readings.wind_m_s, readings.rate, readings.timeline.hours
    typical, good_m_s = typical_rate(rate), core_winds_m_s(wind_m_s, readings.activity)[0]
    turning = (rate > 0) & np.isfinite(wind_m_s)
    reached = np.full(len(rate), typical)
    if turning.any():
        bins = bin_numbers(wind_m_s[turning])
        by_bin = bin_quantiles(bins, rate[turning], 0.95) * (np.bincount(bins) > 0)
        reached[turning] = np.maximum.accumulate(by_bin)[np.maximum(bins, int(good_m_s / BIN_M_S))]
    rocking = (readings.activity < _rocking_counts(readings, good_m_s, typical)) & (rate < reached / 2)
    at_rest = rocking | (rate <= NEGLIGIBLE_SHARE * typical)

    stands = at_rest.copy()
    for share, least_h in CREEPING_H.items():
        slow = at_rest | (rate < share * reached) | np.isnan(rate)
        spell = np.cumsum(~slow, dtype=np.intp)
        in_good_wind_h = sums(spell, hours * (slow & ~at_rest & (wind_m_s >= good_m_s)))
        # A slow row next to a running one holds the moment of starting or stopping.
        stands |= slow & np.isfinite(rate) & ~beside(~slow) & (in_good_wind_h[spell] >= least_h)
    return rocking, at_rest, stands


def _rocking_counts(readings: Readings, good_m_s: float, typical: float) -> Floats:
    """Return the most that a rocking rod would count in each row, from what it counts in the calms.

    It rocks in proportion to the wind. The result is zero unless it does so on most days that have a calm.
    """
    calm = readings.wind_m_s < CALM_SHARE * good_m_s
    calm &= readings.rate * good_m_s <= readings.wind_m_s * typical / 2  # more is a rotor without its load
    run_m = readings.wind_m_s * readings.timeline.hours
    day = np.unique(readings.timeline.day[calm], return_inverse=True)[1]
    counts, runs_m = sums(day, readings.activity[calm]), sums(day, run_m[calm])
    if np.count_nonzero(counts * runs_m) <= len(counts) / 2:
        return np.zeros(len(calm))
    mean = np.median(counts[runs_m > 0] / runs_m[runs_m > 0]) * np.fmax(run_m, run_m[calm].mean())
    return np.asarray((1 + CLEAR_SHARE) * mean + 3 * np.sqrt(mean))
