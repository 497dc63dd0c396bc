"""What a water meter and the stroke switch say of each other."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from windtally.arrays import Floats, Mask, clusters, column, hull, marked
from windtally.config.site import Site
from windtally.config.visit import Event, Visit
from windtally.timeseries.bins import UsualRate
from windtally.timeseries.timeline import Timeline

# A meter counts in steps, so it disagrees with the strokes only when several steps are at stake.
LEAST_STEPS = 5
LEAST_DISAGREEMENT_H = 0.5
EXCESS_FACTOR = 4.0  # no pump gives this many times its usual stroke
# Relieved of its pump a rotor gains at least this, even in strong wind.
UNLOADED_GAIN = 1.03
# A meter that jams stays jammed; a shorter spell without flow is the pump drawing air.
LEAST_JAM_H = 6.0
INTAKE_MARGIN_M = 0.05  # a level probe's noise, and the vortex over an intake


def at_intake(series: pd.DataFrame, site: Site) -> Mask:
    """Where the level sensor shows the water down at the pump's intake."""
    dry_depth_m = site.well.dry_depth_m if site.well else None
    return column(series, "depth_m") >= (dry_depth_m or np.inf) - INTAKE_MARGIN_M


def flow_without_strokes(strokes: Floats, meter_m3: Floats, timeline: Timeline) -> Mask:
    """Spells in which water flowed and the stroke switch was silent."""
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


def strokes_without_flow(strokes: Floats, meter_m3: Floats, timeline: Timeline) -> list[slice]:
    """Spells in which the pump worked and the meter stood."""
    idle = (strokes > 0) & (meter_m3 == 0)
    both = (strokes > 0) & (meter_m3 > 0)
    if not both.any():
        return [hull(idle, slice(0, len(idle)))] if idle.any() else []
    # With a coarse meter most rows show no step, so the strokes of one step are counted between steps.
    counted = np.nancumsum(strokes)
    steps = np.flatnonzero(meter_m3 > 0)
    step_m3 = meter_m3[steps].min()
    per_step = np.median(np.diff(counted[steps], prepend=0) * step_m3 / meter_m3[steps])
    return [
        rows
        for rows in clusters(idle, meter_m3 > 0)
        if counted[rows.stop - 1] - counted[rows.start] + strokes[rows.start] >= LEAST_STEPS * per_step
        and timeline.hours[rows][idle[rows]].sum() >= 2 * LEAST_DISAGREEMENT_H
    ]


def meter_faults(
    series: pd.DataFrame,
    wind_m_s: Floats,
    strokes: Floats,
    timeline: Timeline,
    site: Site,
    visits: Sequence[Visit],
) -> Mask:
    """Readings that no pump could give, and long standstills while the rotor still felt its load."""
    meter_m3 = column(series, "meter_m3")
    both = (strokes > 0) & (meter_m3 > 0)
    if not both.any():
        # A meter that has never turned with the pump is not connected.
        return np.asarray((meter_m3 < 0) | ((meter_m3 == 0) & (strokes > 0).any() & ~(meter_m3 > 0).any()))
    most_m3 = EXCESS_FACTOR * np.median(meter_m3[both] / strokes[both]) * strokes
    faulty = (meter_m3 < 0) | (both & (meter_m3 > most_m3 + LEAST_STEPS * meter_m3[both].min()))

    spells = strokes_without_flow(strokes, meter_m3, timeline)
    if not spells:
        return np.asarray(faulty)
    rate = strokes / timeline.hours
    loaded = np.isfinite(wind_m_s) & np.isfinite(rate) & ~marked(spells, len(rate))
    usual = UsualRate.of(wind_m_s[loaded], rate[loaded])
    expected = strokes * np.nan if usual is None else usual.at(wind_m_s) * timeline.hours
    explained = at_intake(series, site) | timeline.during(visits, Event.BREAKDOWN, Event.WELL_DRY)
    for rows in spells:
        compared = (strokes[rows] > 0) & np.isfinite(expected[rows])
        as_loaded = strokes[rows][compared].sum() <= UNLOADED_GAIN * expected[rows][compared].sum()
        long = timeline.hours[rows][strokes[rows] > 0].sum() >= LEAST_JAM_H
        faulty[rows] |= as_loaded and long and not explained[rows].any()
    return np.asarray(faulty & np.isfinite(meter_m3))
