"""Tell running from standing. A windpump that stands may still count: its rod rocks, or its rotor creeps."""

import numpy as np

from windtally.arrays import Floats, Mask, sums, weighted_quantiles
from windtally.timeseries.bins import bin_numbers, bin_quantiles, typical_rate
from windtally.verification.readings import Readings

STRAY_SHARE = 0.03  # of the typical stroke rate; less is always a stray count
CREEPING_SHARE = 0.25  # of the rate that the windpump reaches in that wind
# The core winds lie between these quantiles of the strokes. No sound windpump stands for lack or excess of
# wind in them.
CORE_QUANTILES = (0.3, 0.55)


def core_winds_m_s(wind_m_s: Floats, strokes: Floats) -> tuple[float, float]:
    """Return the limits of the core winds, or NaN if no strokes were counted in a known wind."""
    counted = np.isfinite(wind_m_s) & (strokes > 0)
    if not counted.any():
        return np.nan, np.nan
    low_m_s, high_m_s = weighted_quantiles(wind_m_s[counted], strokes[counted], *CORE_QUANTILES)
    return low_m_s, high_m_s


def standing_rows(readings: Readings) -> tuple[Mask, Mask, bool]:
    """Return the rows that are at rest, those that are at rest or creep, and whether the rod rocks.

    A rod rocks if most calm rows have a few counts. Those set the level below which a row is at rest. Rows far
    below the windpump's curve creep if they go on through an hour of good wind.
    """
    wind_m_s, rate, hours = readings.wind_m_s, readings.rate, readings.timeline.hours
    typical, good_m_s = typical_rate(rate), core_winds_m_s(wind_m_s, readings.activity)[0]
    slowest = CREEPING_SHARE * typical
    calm = rate[(wind_m_s < good_m_s / 2) & (rate < slowest)]
    rocks = bool(np.count_nonzero(calm) > len(calm) / 2)
    stray = min(2 * np.quantile(calm, 0.95), slowest) if rocks else 0.0
    at_rest = rate <= max(STRAY_SHARE * typical, stray)

    turning = (rate > 0) & np.isfinite(wind_m_s)
    if not turning.any():
        return at_rest, at_rest, rocks
    bins = bin_numbers(wind_m_s[turning])
    slow = at_rest | ((rate < slowest) & ~(wind_m_s >= good_m_s))
    slow[turning] |= rate[turning] < CREEPING_SHARE * bin_quantiles(bins, rate[turning], 0.95)[bins]
    spell = np.cumsum(~slow & np.isfinite(rate), dtype=np.intp)
    in_good_wind_h = sums(spell, hours * (slow & (wind_m_s >= good_m_s)))
    # A slow row next to a running one holds the moment of starting or stopping.
    inner = np.pad(slow | np.isnan(rate), 1, constant_values=True)
    return at_rest, at_rest | (slow & inner[:-2] & inner[2:] & (in_good_wind_h[spell] >= 1)), rocks
