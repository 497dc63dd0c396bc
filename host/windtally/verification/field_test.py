"""A field test: what work on a given day changed, and what else could explain the difference."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal

import numpy as np

from windtally.arrays import ratio
from windtally.config.visit import REPAIRS, Event, Visit
from windtally.facts import Fact
from windtally.timeseries.bins import BIN_M_S
from windtally.verification.change import Change, Curves, Output, change_in_output
from windtally.verification.episodes.scales import LASTING_DAYS, NEGLIGIBLE_SHARE
from windtally.verification.interval_table import IntervalTable
from windtally.verification.states import State
from windtally.verification.stroke_volume import SOURCES, Source

MEASURED: tuple[Source, ...] = ("meter", "bucket_tests")
NEW_PARTS = (Event.PUMP_CHANGED, Event.CUPS_REPLACED)
# By judgement, the error of one bucket test that another test made in the same way does not share.
BUCKET_REPEAT_ERROR = 0.03
MOSTLY_SHARED = 0.8  # of the water
HEAD_CHANGE = 0.05  # as a share; less moves a piston pump's output by under about 2 %
STEP_CHANGE = 2.0  # means over intervals that differ by this factor give visibly different curves


@dataclass(frozen=True)
class Side:
    """The period before or after the work. Only `in_service_h` is compared."""

    start: datetime
    end: datetime
    in_service_h: float
    outage_h: float
    deliberate_h: float
    well_dry_h: float
    mean_wind_m_s: float
    head_m: float
    source: Source | None  # of the litres per stroke; None if only strokes are compared
    litres_per_stroke: float | None
    flow_m3_h: float | None  # this and the next are means in the wind of both periods
    strokes_per_minute: float | None


@dataclass(frozen=True)
class PairedBin:
    """One wind bin of both curves, pauses included. `change` is None in a bin that is not compared."""

    bin_m_s: float
    wind_m_s: float
    before_h: float
    after_h: float
    before_m3_h: float | None
    after_m3_h: float | None
    before_strokes_per_minute: float | None
    after_strokes_per_minute: float | None
    change: float | None


@dataclass(frozen=True)
class FieldTest:
    """`warnings` tell what else could explain the change, or hide one."""

    summary: Fact
    change: Change
    basis: Literal["water", "strokes"]
    before: Side
    after: Side
    curve: tuple[PairedBin, ...]
    warnings: tuple[Fact, ...]


def visits_by_side(visits: Sequence[Visit], day: date) -> tuple[list[Visit], list[Visit]]:
    """Give each period all visits but the other's bucket tests, so that no test is carried across the work.

    A test on the day itself is of the old state only if it is listed before that day's work.
    """
    ordered = sorted(visits, key=lambda visit: visit.date)
    work = (
        place
        for place, visit in enumerate(ordered)
        if visit.date == day and visit.event in REPAIRS and visit.event is not Event.BREAKDOWN
    )
    split = next(work, sum(visit.date < day for visit in ordered))
    earlier, later = ordered[:split], ordered[split:]
    return (
        [*earlier, *(visit for visit in later if visit.event is not Event.BUCKET_TEST)],
        [*(visit for visit in earlier if visit.event is not Event.BUCKET_TEST), *later],
    )


def field_test(
    before: IntervalTable, after: IntervalTable, day: date, visits: Sequence[Visit]
) -> FieldTest | Fact:
    """Compare the output before and after `day`, or return the reason why that cannot be done.

    Each table must be built from its own period alone. Built from both, it could take the change for a
    sensor's fault and put it right.
    """
    tables = before, after
    first, last = (
        before.timeline.span(slice(None))[0].date(),
        after.timeline.moment(after.timeline.start_s[-1]),
    )
    within = [visit for visit in visits if first < visit.date <= last.date()]
    parts = [visit for visit in within if visit.event in NEW_PARTS]
    sources = _sources(before, after, parts)
    in_water = None not in sources

    strokes = [_output(table, in_water=False) for table in tables]
    outputs = [_output(table, in_water=True) for table in tables] if in_water else strokes
    curves, stroke_curves = Curves.of(*outputs), Curves.of(*strokes)
    tests = (
        sum(visit.event is Event.BUCKET_TEST for visit in own)
        for own, source in zip(visits_by_side(visits, day), sources, strict=True)
        if source == "bucket_tests"
    )
    error = BUCKET_REPEAT_ERROR * sum(1 / count for count in tests) ** 0.5
    change = change_in_output(outputs[0], outputs[1], curves, error)
    if isinstance(change, Fact):
        return change

    old, new = (_side(tables[side], side, sources[side], curves, stroke_curves) for side in (0, 1))
    warnings = (
        *_volume_warnings(old, new, parts),
        *_visit_warnings(within, day),
        *_record_warnings(old, new, change, outputs),
    )
    return FieldTest(
        summary=Fact(
            "output_changed",
            way="rose" if change.low > 0 else "fell" if change.high < 0 else "unclear",
            in_water=in_water,
            size=abs(change.value),
            value=change.value,
            low=change.low,
            high=change.high,
        ),
        change=change,
        basis="water" if in_water else "strokes",
        before=old,
        after=new,
        curve=tuple(_paired_bins(curves, stroke_curves, in_water=in_water)),
        warnings=warnings,
    )


def _sources(
    before: IntervalTable, after: IntervalTable, parts: Sequence[Visit]
) -> tuple[Source | None, Source | None]:
    """Return the source of each period's litres per stroke, or None for both if they cannot be compared.

    A measured figure against an assumed one would show the assumption's error as a change. That is accepted
    only where new parts are on record, and a new pump must then have a figure of its own.
    """
    old, new = (
        SOURCES[np.bincount(table.source, table.timeline.hours * table.in_service).argmax()]
        for table in (before, after)
    )
    if not (before.has_volume and after.has_volume):
        return None, None
    if new not in MEASURED and any(each.event is Event.PUMP_CHANGED and not each.value for each in parts):
        return None, None
    return (old, new) if parts or (old in MEASURED) == (new in MEASURED) else (None, None)


def _output(table: IntervalTable, *, in_water: bool) -> Output:
    amount, timeline = table.water_m3 if in_water else table.strokes, table.timeline
    output = Output(timeline.day, timeline.hours, table.wind_m_s, amount / timeline.hours)
    return output[table.in_service & np.isfinite(amount)]


def _side(table: IntervalTable, side: int, source: Source | None, curves: Curves, strokes: Curves) -> Side:
    hours, serving = table.timeline.hours, table[table.in_service]
    counted = serving[np.isfinite(serving.strokes)]
    return Side(
        *table.timeline.span(slice(None)),
        in_service_h=float(serving.timeline.hours.sum()),
        outage_h=float(hours @ table.is_in(State.STOPPED, State.UNLOADED)),
        deliberate_h=float(hours @ table.is_in(State.DELIBERATE)),
        well_dry_h=float(hours @ table.is_in(State.WELL_DRY)),
        mean_wind_m_s=float(np.average(serving.wind_m_s, weights=serving.timeline.hours)),
        head_m=float(np.average(serving.head_m, weights=serving.timeline.hours)),
        source=source,
        litres_per_stroke=ratio(1000 * counted.water_m3.sum(), counted.strokes.sum()) if source else None,
        flow_m3_h=ratio(curves.totals[side], curves.weight_h.sum()) if source else None,
        strokes_per_minute=ratio(strokes.totals[side] / 60, strokes.weight_h.sum()),
    )


def _paired_bins(curves: Curves, strokes: Curves, *, in_water: bool) -> Iterator[PairedBin]:
    """Yield the bins in which either period pumped more than a trickle."""
    pumped = curves.rate > NEGLIGIBLE_SHARE * np.nanmax(curves.rate)
    for each in np.flatnonzero(pumped.any(axis=0)).tolist():
        old, new = curves.rate[:, each]
        counts = strokes.rate[:, each] if each < len(strokes.wind_m_s) else (None, None)
        factor = ratio(new, old) if curves.weight_h[each] else None
        yield PairedBin(
            bin_m_s=each * BIN_M_S,
            wind_m_s=float(curves.wind_m_s[each]),
            before_h=float(curves.hours[0, each]),
            after_h=float(curves.hours[1, each]),
            before_m3_h=ratio(old, 1) if in_water else None,
            after_m3_h=ratio(new, 1) if in_water else None,
            before_strokes_per_minute=ratio(counts[0], 60),
            after_strokes_per_minute=ratio(counts[1], 60),
            change=None if factor is None else factor - 1,
        )


def _volume_warnings(old: Side, new: Side, parts: Sequence[Visit]) -> Iterator[Fact]:
    assumed = [name for name, side in (("before", old), ("after", new)) if side.source not in MEASURED]
    if not assumed:
        if old.source != new.source:
            yield Fact("meter_against_bucket")
    elif not parts:
        yield Fact("stroke_volume_taken_as_same")
    else:
        part = max(parts, key=lambda visit: visit.event is Event.PUMP_CHANGED)
        yield Fact(
            "new_parts_not_measured",
            event=part.event.value,
            day=part.date,
            in_water=old.source is not None,
            missing=assumed[0] if len(assumed) == 1 else "both",
            before_litres=old.litres_per_stroke,
            after_litres=new.litres_per_stroke,
        )


def _visit_warnings(visits: Sequence[Visit], day: date) -> Iterator[Fact]:
    for visit in visits:
        if visit.event in (Event.ANEMOMETER_CHANGED, Event.METER_CHANGED):
            yield Fact("sensor_changed_in_test", event=visit.event.value, day=visit.date)
    work = (each for each in visits if each.event in (*NEW_PARTS, Event.REPAIR))
    if days := sorted({each.date for each in work if not each.date <= day <= (each.until or each.date)}):
        yield Fact("other_work_in_test", days=tuple(days))


def _record_warnings(old: Side, new: Side, change: Change, outputs: Sequence[Output]) -> Iterator[Fact]:
    if (days := min(each.running_days for each in outputs)) < LASTING_DAYS:
        yield Fact("short_field_test", days=days, enough_days=LASTING_DAYS)
    if change.shared < MOSTLY_SHARED:
        yield Fact("winds_partly_shared", from_m_s=change.from_m_s, to_m_s=change.to_m_s, share=change.shared)
    if abs(new.head_m / old.head_m - 1) > HEAD_CHANGE:
        yield Fact("head_changed_in_test", before_m=old.head_m, after_m=new.head_m)
    steps_s = [3600 * float(np.median(each.hours)) for each in outputs]
    if max(steps_s) > STEP_CHANGE * min(steps_s):
        yield Fact("interval_changed_in_test", before_s=steps_s[0], after_s=steps_s[1])
