"""Find the spells in which the pump ran but the meter showed less water than its strokes lift, or none."""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Mask, clusters, quotients, sums
from windtally.timeseries.bins import bin_quantiles
from windtally.timeseries.meter import LEAST_STEPS, spells_without_flow
from windtally.verification.episodes.scales import CLEAR_SHARE, LASTING_DAYS
from windtally.verification.readings import Readings

FULL_FLOW_QUANTILE = 0.9  # of the hourly water per stroke in each month, since leathers wear


@dataclass(frozen=True)
class HeldBack:
    no_flow: list[tuple[slice, bool]]  # each spell, and whether the rotor still felt its load
    throttled: list[slice]  # less flow, or none
    share: float  # of the water lifted, that the meter did not see in those spells


def held_back(readings: Readings, running: Mask, well_limits: Mask) -> HeldBack:
    """Find the spells. Slow flow is left out where the well explains it."""
    timeline, meter_m3, strokes = readings.timeline, readings.meter_m3, np.where(running, readings.strokes, 0)
    no_flow = spells_without_flow(readings.wind_m_s, strokes, meter_m3, timeline)
    rows = np.flatnonzero((strokes > 0) & np.isfinite(meter_m3))
    if not meter_m3[rows].any():
        return HeldBack(no_flow, [], 0.0)
    _, first, hour = np.unique(timeline.start_s[rows] // 3600, return_index=True, return_inverse=True)
    water_m3, counted = sums(hour, meter_m3[rows]), sums(hour, strokes[rows])
    step_m3 = meter_m3[meter_m3 > 0].min()
    # A coarse meter says little in a slow hour, so those are left out of the full flow.
    clear = water_m3 >= min(2 * LEAST_STEPS * step_m3, np.quantile(water_m3[water_m3 > 0], 0.5))
    month = (timeline.day[rows[first]] - timeline.day[0]) // (2 * LASTING_DAYS)
    seen = np.unique(month[clear])
    per_stroke_m3 = bin_quantiles(month[clear], quotients(water_m3, counted)[clear], FULL_FLOW_QUANTILE)[seen]
    full_m3 = counted * np.interp(month, seen, per_stroke_m3)
    low, flowing = np.zeros((2, len(running)), dtype=bool)
    short = (water_m3 + step_m3 < (1 - CLEAR_SHARE) * full_m3) & (
        sums(hour, well_limits[rows].astype(float)) == 0
    )
    low[rows] = short[hour]
    flowing[rows] = ~low[rows]
    return HeldBack(
        no_flow, clusters(low, flowing | ~running), float((full_m3 - water_m3) @ short / full_m3.sum())
    )
