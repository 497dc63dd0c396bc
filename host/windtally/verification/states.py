"""Classify what the windpump was doing in each interval."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from functools import partial
from itertools import pairwise

import numpy as np

from windtally.arrays import Floats, Ints, Mask, column, marked
from windtally.config.site import Site
from windtally.config.visit import Event, Visit
from windtally.timeseries.bins import typical_rate
from windtally.timeseries.calibration import CalibratedSeries
from windtally.timeseries.intervals import Flag
from windtally.timeseries.meter import at_intake, strokes_without_flow
from windtally.timeseries.quality_control import STROKE_FLAGS, WIND_FLAGS, quality_flags
from windtally.timeseries.timeline import Timeline, day_number
from windtally.verification.faster_running import classify_spells
from windtally.verification.operating_range import stops_in_operating_range
from windtally.verification.unloaded import Strokes, unloaded_spells

STRAY_SHARE = 0.03  # of the typical stroke rate; less is a rod that rocks in the wind, or is worked by hand
# The mean wind of a long interval does not fit an output curve. An interval is too long if it exceeds both
# this many hours and this multiple of the record's median interval.
LONGEST_INTERVAL_H, LONGEST_INTERVAL_STEPS = 1.1, 1.5

# Takes row numbers, and returns the strokes per hour that the design model expects there; NaN if unknown.
DesignRate = Callable[[Ints], Floats]


class State(IntEnum):
    UNKNOWN = 0
    RUNNING = 1
    IDLE = 2  # stopped normally: too little wind to start, or furled by its own safety device
    STOPPED = 3  # an outage
    UNLOADED = 4  # also an outage: the rotor turns but lifts no water
    DELIBERATE = 5
    WELL_DRY = 6


@dataclass(frozen=True)
class Readings:
    """The readings of a calibrated series, with each value that a flag rules out replaced by NaN."""

    timeline: Timeline
    flags: Ints
    wind_m_s: Floats  # at the hub
    strokes: Floats
    meter_m3: Floats
    at_intake: Mask
    too_long: Mask

    @classmethod
    def of(cls, calibrated: CalibratedSeries, site: Site, visits: Sequence[Visit]) -> "Readings":
        series, timeline = calibrated.table, calibrated.timeline
        flags = quality_flags(series, timeline, site, visits)
        step_h = float(np.median(timeline.hours)) if len(series) else 0.0
        too_long = timeline.hours > max(LONGEST_INTERVAL_H, LONGEST_INTERVAL_STEPS * step_h)

        def unflagged(name: str, spoilt_by: Flag) -> Floats:
            return np.where(flags & int(spoilt_by), np.nan, column(series, name))

        wind_m_s = np.where(too_long, np.nan, unflagged("hub_wind_m_s", WIND_FLAGS | Flag.TIME_UNCERTAIN))
        strokes, meter_m3 = unflagged("strokes", STROKE_FLAGS), unflagged("meter_m3", Flag.METER_FAULT)
        return cls(timeline, flags, wind_m_s, strokes, meter_m3, at_intake(series, site), too_long)

    @property
    def activity(self) -> Floats:
        """The strokes of each row. Where they are unknown, they are estimated from the metered water."""
        both = (self.strokes > 0) & (self.meter_m3 > 0)
        per_m3 = self.strokes[both].sum() / self.meter_m3[both].sum() if both.any() else 1000.0
        return np.where(np.isnan(self.strokes), self.meter_m3 * per_m3, self.strokes)


def pump_lives(timeline: Timeline, visits: Sequence[Visit]) -> list[slice]:
    """Split the rows at each change of pump, because each pump has its own output curve."""
    changes = {timeline.days(visit.date, None).start for visit in visits if visit.event is Event.PUMP_CHANGED}
    return [slice(*ends) for ends in pairwise(sorted({0, len(timeline.day), *changes}))]


def is_in(state: Ints, *states: State) -> Mask:
    return np.asarray(np.any([state == each.value for each in states], axis=0))


def classify(
    readings: Readings, visits: Sequence[Visit], design_rate: DesignRate
) -> tuple[Ints, Floats | None, Mask]:
    """Return each row's State, its hours in the operating range, and whether it ran faster but still loaded.

    The hours are None if the windpump ran too little to estimate its operating range.
    """
    timeline = readings.timeline
    rate = readings.activity / timeline.hours
    running = rate > STRAY_SHARE * typical_rate(rate)
    state = np.select([running, np.isfinite(rate)], [State.RUNNING, State.IDLE], State.UNKNOWN)

    deliberate = _reported(Event.FURLED, visits, timeline, running)
    no_flow = marked(strokes_without_flow(readings.strokes, readings.meter_m3, timeline), len(rate))
    # An unloaded rotor turns in very light wind, so those rows must not affect the operating range.
    wind_m_s = np.where(no_flow & running, np.nan, readings.wind_m_s)
    stopped, in_range_h = stops_in_operating_range(wind_m_s, rate, running, deliberate, timeline)
    state[stopped] = State.STOPPED
    state[deliberate & (state == State.IDLE if in_range_h is None else stopped)] = State.DELIBERATE

    in_service = is_in(state, State.RUNNING, State.IDLE)
    unloaded, faster = _unloaded_and_faster(readings, in_service & ~no_flow, running, visits, design_rate)
    state[in_service & (unloaded | no_flow)] = State.UNLOADED

    down = is_in(state, State.STOPPED, State.UNLOADED)
    state[down & _reported(Event.WELL_DRY, visits, timeline, running & ~down)] = State.WELL_DRY
    # Without a meter, strokes between the first and last days of a dry spell are taken to lift nothing.
    dry_days = np.isnan(readings.meter_m3) & _inner_dry_days(visits, timeline)
    state[(down | running) & (readings.at_intake | dry_days)] = State.WELL_DRY
    return state, in_range_h, faster


def _inner_dry_days(visits: Sequence[Visit], timeline: Timeline) -> Mask:
    inner = np.zeros(len(timeline.day), dtype=bool)
    for visit in visits:
        if visit.event is Event.WELL_DRY and visit.until:
            inner |= (timeline.day > day_number(visit.date)) & (timeline.day < day_number(visit.until))
    return inner


def _reported(event: Event, visits: Sequence[Visit], timeline: Timeline, working: Mask) -> Mask:
    """Mark the days of the visits with `event`. One with no end date lasts until the windpump works again."""
    inside = timeline.during(visits, event)
    for visit in visits:
        if visit.event is event and visit.until is None:
            after = timeline.days(None, visit.date).stop
            resumed = np.flatnonzero(working[after:])
            if after:
                inside[after : after + resumed[0] if len(resumed) else None] = True
    return inside


def _unloaded_and_faster(
    readings: Readings,
    in_service: Mask,
    running: Mask,
    visits: Sequence[Visit],
    design_rate: DesignRate,
) -> tuple[Mask, Mask]:
    """Mark the rows that ran unloaded, and those that ran faster but still lifted water.

    Rows with a meter reading are never marked, because the meter shows directly whether water flowed.
    """
    timeline = readings.timeline
    unloaded, faster = np.zeros((2, len(running)), dtype=bool)
    unmetered = np.isnan(readings.meter_m3)
    if not unmetered.any():
        return unloaded, faster
    usable = in_service & np.isfinite(readings.wind_m_s) & np.isfinite(readings.strokes) & ~readings.at_intake
    reported = timeline.during(visits, Event.BREAKDOWN, Event.WELL_DRY)
    serviced = timeline.during(visits, Event.REPAIR, Event.MAINTENANCE, Event.CUPS_REPLACED)
    tested = timeline.during([visit for visit in visits if visit.value], Event.BUCKET_TEST)
    for pump_rows in pump_lives(timeline, visits):
        rows = pump_rows.start + np.flatnonzero(usable[pump_rows])
        strokes = Strokes(
            wind_m_s=readings.wind_m_s[rows],
            rate=readings.strokes[rows] / timeline.hours[rows],
            hours=timeline.hours[rows],
            day=timeline.day[rows],
            running=running[rows],
            reported=reported[rows],
            serviced=serviced[rows],
            tested=tested[rows],
        )
        found = classify_spells(strokes, unloaded_spells(strokes), partial(design_rate, rows))
        for mask, spells in zip((unloaded, faster), found, strict=True):
            for spell in spells:
                mask[rows[spell.start] : rows[spell.stop - 1] + 1] = True
    return unloaded & unmetered, faster & unmetered
