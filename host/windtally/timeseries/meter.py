"""Check the water meter and the stroke switch against each other."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from windtally.arrays import Floats, Mask, clusters, column, hull, marked
from windtally.config.site import Site
from windtally.config.visit import Event, Visit
from windtally.timeseries.bins import UsualRate
from windtally.timeseries.timeline import Timeline

# A meter counts in coarse steps, so only a difference of several steps is a real disagreement.
LEAST_STEPS = 5
LEAST_DISAGREEMENT_H = 0.5
EXCESS_FACTOR = 4.0  # no pump delivers this many times its usual volume per stroke
# A rotor that loses its pump load speeds up by at least this factor, even in strong wind.
UNLOADED_GAIN = 1.03
# A jammed meter stays jammed. A shorter period without flow means that the pump is drawing air.
LEAST_JAM_H = 6.0
# A meter that stands more often than this is behind a float valve, which opens within these hours of running.
MOST_JAMS, LONGEST_SHUT_H = 2, 7 * 24.0
INTAKE_MARGIN_M = 0.05  # allows for the level sensor's noise, and for the vortex above an intake


def at_intake(series: pd.DataFrame, site: Site) -> Mask:
    """Mark the rows in which the level sensor shows that the water has fallen to the pump's intake."""
    dry_depth_m = site.well.dry_depth_m if site.well else None
    return column(series, "depth_m") >= (dry_depth_m or np.inf) - INTAKE_MARGIN_M


def flow_without_strokes(strokes: Floats, meter_m3: Floats, timeline: Timeline) -> Mask:
    """Mark the periods in which the meter showed flow but the stroke switch counted nothing."""
    silent: Mask = strokes == 0
    flowing: Mask = silent & (meter_m3 > 0)
    if not flowing.any():
        return flowing
    least_m3 = LEAST_STEPS * meter_m3[meter_m3 > 0].min()
    dead = (
        rows
        for rows in clusters(flowing, strokes > 0)
        if np.nansum(meter_m3[rows]) >= least_m3
        and timeline.hours[rows][flowing[rows]].sum() >= LEAST_DISAGREEMENT_H
    )
    return marked(dead, len(strokes)) & silent


def spells_without_flow(
    wind_m_s: Floats, strokes: Floats, meter_m3: Floats, timeline: Timeline
) -> list[tuple[slice, bool]]:
    """Find the spells of strokes with no flow, and tell of each whether the rotor kept its loaded speed."""
    spells = _strokes_without_flow(strokes, meter_m3, timeline)
    if not spells:
        return []
    rate = strokes / timeline.hours
    loaded = np.isfinite(wind_m_s) & np.isfinite(rate) & ~marked(spells, len(rate))
    usual = UsualRate.of(wind_m_s[loaded & (rate > 0)], rate[loaded & (rate > 0)])
    expected = strokes * np.nan if usual is None else usual.at(wind_m_s) * timeline.hours
    excess = np.where(strokes > 0, strokes - UNLOADED_GAIN * expected, 0)
    return [(rows, bool(np.nansum(excess[rows]) <= 0)) for rows in spells]


def valve_shuts(spells: list[tuple[slice, bool]], *, declared: bool) -> bool:
    """Tell whether the meter stands under a loaded rotor more often than a jam would explain."""
    return sum(as_loaded for _, as_loaded in spells) > MOST_JAMS * (not declared)


def _strokes_without_flow(strokes: Floats, meter_m3: Floats, timeline: Timeline) -> list[slice]:
    no_flow = (strokes > 0) & (meter_m3 == 0)
    both = (strokes > 0) & (meter_m3 > 0)
    if not both.any():
        return [hull(no_flow, slice(0, len(no_flow)))] if no_flow.any() else []
    # A coarse meter shows no step in most rows, so the strokes per step are counted from step to step.
    counted = np.nancumsum(strokes)
    steps = np.flatnonzero(meter_m3 > 0)
    step_m3 = meter_m3[steps].min()
    per_step = np.median(np.diff(counted[steps], prepend=0) * step_m3 / meter_m3[steps])
    return [
        rows
        for rows in clusters(no_flow, meter_m3 > 0)
        if counted[rows.stop - 1] - counted[rows.start] + strokes[rows.start] >= LEAST_STEPS * per_step
        and timeline.hours[rows][no_flow[rows]].sum() >= 2 * LEAST_DISAGREEMENT_H
    ]


def meter_faults(
    series: pd.DataFrame,
    wind_m_s: Floats,
    strokes: Floats,
    timeline: Timeline,
    site: Site,
    visits: Sequence[Visit],
) -> Mask:
    """Mark the rows in which the meter is wrong: its reading is impossible, or it is jammed.

    It is jammed if it shows no flow for hours while the rotor turns at its usual loaded speed, and no
    breakdown or dry well explains that. `wind_m_s` and `strokes` must be NaN where they are flagged.
    """
    meter_m3 = column(series, "meter_m3")
    both = (strokes > 0) & (meter_m3 > 0)
    if not both.any():
        # A meter that has never turned with the pump is not connected.
        return np.asarray((meter_m3 < 0) | ((meter_m3 == 0) & (strokes > 0).any() & ~(meter_m3 > 0).any()))
    most_m3 = EXCESS_FACTOR * np.quantile(meter_m3[both] / strokes[both], 0.9) * strokes
    faulty = (meter_m3 < 0) | (both & (meter_m3 > most_m3 + LEAST_STEPS * meter_m3[both].min()))

    spells = spells_without_flow(wind_m_s, strokes, meter_m3, timeline)
    valve = valve_shuts(spells, declared=bool(site.operation.when_tank_full))
    explained = at_intake(series, site) | timeline.during(visits, Event.BREAKDOWN, Event.WELL_DRY)
    for rows in (rows for rows, as_loaded in spells if as_loaded):
        long = timeline.hours[rows][strokes[rows] > 0].sum() >= (LONGEST_SHUT_H if valve else LEAST_JAM_H)
        faulty[rows] |= long and not explained[rows].any()
    return np.asarray(faulty & np.isfinite(meter_m3))
