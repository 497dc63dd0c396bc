"""Quality control: flag the readings that are not plausible. No value is ever changed."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from windtally.arrays import Floats, Ints, Mask, clusters, column, marked, runs, scoring_stretches
from windtally.config.site import Site
from windtally.config.visit import Event, Visit
from windtally.timeseries.anemometer import LONGEST_CALM_H, RUNNING_SHARE, STILL_M_S, anemometer_faults
from windtally.timeseries.bins import UsualRate, typical_rate
from windtally.timeseries.calibration import CalibratedSeries
from windtally.timeseries.intervals import Flag
from windtally.timeseries.meter import flow_without_strokes, meter_faults
from windtally.timeseries.timeline import Timeline

WIND_FLAGS = Flag.WIND_BOUNCE | Flag.WIND_DEAD | Flag.WIND_STUCK
STROKE_FLAGS = Flag.STROKE_BOUNCE | Flag.STROKE_DEAD

# A chattering (bouncing) anemometer contact counts each pulse about twice, or more.
CHATTER_FACTOR = 1.5
CHATTER_EVIDENCE_H = 6.0

# A rotor with no load turns less than twice as fast as usual, so a higher count is contact bounce.
STROKE_BOUNCE_FACTOR = 2.5


def add_quality_flags(
    series: CalibratedSeries, site: Site, visits: Sequence[Visit] | None = None
) -> pd.DataFrame:
    """Return a copy of the series' table, with the quality flags added to its `flags` column."""
    return series.table.assign(flags=quality_flags(series.table, series.timeline, site, visits or ()))


def quality_flags(series: pd.DataFrame, timeline: Timeline, site: Site, visits: Sequence[Visit]) -> Ints:
    """Return each row's `flags` with the faults of the anemometer, stroke switch and water meter added."""
    wind_m_s, strokes = column(series, "hub_wind_m_s"), column(series, "strokes")
    rate = strokes / timeline.hours
    typical = typical_rate(rate)

    wind_bounce, wind_dead, wind_stuck = anemometer_faults(
        column(series, "wind_m_s"), timeline.hours, wind_m_s, rate, typical
    )
    wind_m_s = np.where(wind_bounce | wind_dead | wind_stuck, np.nan, wind_m_s)

    running = (rate > RUNNING_SHARE * typical) & np.isfinite(wind_m_s)
    usual = UsualRate.of(wind_m_s[running], rate[running])
    stroke_bounce = _stroke_bounce(wind_m_s, rate, usual)
    if usual is not None:
        wind_bounce |= _chattering_anemometer(wind_m_s, rate, running, usual, timeline)

    stroke_dead = flow_without_strokes(strokes, column(series, "meter_m3"), timeline)
    stroke_dead |= _cut_cable(wind_dead, strokes, timeline.hours)
    stroke_dead |= _reported_dead_switch(rate, typical, timeline, visits)
    strokes = np.where(stroke_bounce | stroke_dead, np.nan, strokes)
    meter_fault = meter_faults(
        series, np.where(wind_bounce, np.nan, wind_m_s), strokes, timeline, site, visits
    )
    found = {
        Flag.WIND_BOUNCE: wind_bounce,
        Flag.WIND_DEAD: wind_dead,
        Flag.WIND_STUCK: wind_stuck,
        Flag.STROKE_BOUNCE: stroke_bounce,
        Flag.STROKE_DEAD: stroke_dead,
        Flag.METER_FAULT: meter_fault,
    }
    flags: Ints = series["flags"].to_numpy(dtype=np.intp, copy=True)
    for flag, rows in found.items():
        flags[rows] |= int(flag)
    return flags


def _cut_cable(wind_dead: Mask, strokes: Floats, hours: Floats) -> Mask:
    """Mark long periods with no strokes and a dead anemometer: a cut cable, not a lack of pumping."""
    silent = (rows for rows in runs(wind_dead & (strokes == 0)) if hours[rows].sum() > LONGEST_CALM_H)
    return marked(silent, len(strokes))


def _stroke_bounce(wind_m_s: Floats, rate: Floats, usual: UsualRate | None) -> Mask:
    """Mark the stroke rates that are too high to be real.

    The limit is STROKE_BOUNCE_FACTOR times a fast rate. That is the 80 % quantile of the rates above zero, or
    the usual rate in 20 % more wind if that is higher.
    """
    if not (rate > 0).any():
        return rate < 0
    fast = np.full(len(rate), np.quantile(rate[rate > 0], 0.8, method="lower"))
    if usual is not None:
        fastest = np.maximum.accumulate(usual.median)
        # Above the measured range the rate may grow as wind³. An unknown wind counts as the strongest.
        beyond = np.maximum(1, np.nan_to_num(wind_m_s) / max(usual.wind_m_s[-1], STILL_M_S)) ** 3
        stronger_m_s = np.nan_to_num(1.2 * wind_m_s, nan=usual.wind_m_s[-1])
        fast = np.maximum(fast, beyond * np.interp(stronger_m_s, usual.wind_m_s, fastest))
    elif len(rate) > 1:
        fast *= STROKE_BOUNCE_FACTOR  # too few rows to know what is usual
    return np.asarray((rate < 0) | (rate > STROKE_BOUNCE_FACTOR * fast))


def _chattering_anemometer(
    wind_m_s: Floats, rate: Floats, running: Mask, usual: UsualRate, timeline: Timeline
) -> Mask:
    """Mark the periods in which the stroke rate fits a much lower wind speed than the anemometer reads.

    A dragging brake has the same effect. So the period must also show pumping at a higher wind speed than any
    at which the windpump runs in the rest of the record.
    """
    rising = usual.wind_m_s <= usual.wind_m_s[np.argmax(usual.median >= 0.9 * usual.median.max())]
    winds_m_s, rates = usual.wind_m_s[rising], np.maximum.accumulate(usual.median[rising])
    usable = running & (rate < 0.8 * rates[-1])
    overread = wind_m_s > CHATTER_FACTOR * np.interp(rate, rates, winds_m_s)
    # Leave out the slow rows in strong wind that furling could explain.
    usable &= ~overread | (wind_m_s <= winds_m_s[-1]) | (rate < 0.5 * usual.at(wind_m_s))
    scores = np.where(usable, np.where(overread, 1.0, -1.0) * np.minimum(timeline.hours, 1), 0.0)
    spells = [
        rows
        for rows in scoring_stretches(scores, CHATTER_EVIDENCE_H)
        if _rate_rises_with_wind(wind_m_s[rows][scores[rows] > 0], rate[rows][scores[rows] > 0])
        and np.nanquantile(rate[rows], 0.9) > rates[-1] / 2  # a rotor that stays slower is creeping
    ]
    elsewhere_m_s = wind_m_s[running & ~marked(spells, len(rate))]
    if not spells or not len(elsewhere_m_s):
        return np.zeros(len(rate), dtype=bool)
    beyond = running & (wind_m_s > np.quantile(elsewhere_m_s, 0.995))
    chattering = marked((rows for rows in spells if timeline.hours[rows][beyond[rows]].sum() >= 1), len(rate))
    if not chattering.any():
        return chattering
    # Extend each period up to the nearest rows in which the stroke rate confirms the wind speed.
    doubted = (rows for rows in runs(chattering | (scores >= 0)) if chattering[rows].any())
    return marked(doubted, len(rate)) & np.isfinite(wind_m_s)


def _rate_rises_with_wind(wind_m_s: Floats, rate: Floats) -> bool:
    """Tell whether the stroke rate rises with the wind. If furling is what slows the rotor, it falls."""
    return bool(np.ptp(wind_m_s) and np.ptp(rate) and np.corrcoef(wind_m_s, rate)[0, 1] > 0.5)


def _reported_dead_switch(rate: Floats, typical: float, timeline: Timeline, visits: Sequence[Visit]) -> Mask:
    """Mark the rows in which a `sensor_fault` visit says that the stroke switch was dead.

    A visit with no end date marks the whole period without strokes that includes its day.
    """
    silent = rate <= RUNNING_SHARE * typical
    dead = timeline.during([visit for visit in visits if visit.until], Event.SENSOR_FAULT)
    found = timeline.during([visit for visit in visits if not visit.until], Event.SENSOR_FAULT)
    if found.any():
        dead |= marked(
            (rows for rows in clusters(silent, rate > RUNNING_SHARE * typical) if found[rows].any()),
            len(rate),
        )
    return dead & np.isfinite(rate)
