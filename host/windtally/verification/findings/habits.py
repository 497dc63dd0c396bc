"""Findings of the owner's habits, which are no fault but explain many stops."""

from collections.abc import Iterator

import numpy as np

from windtally.arrays import Ints, Mask, runs
from windtally.config.operation import WEEKDAYS, Operation
from windtally.facts import Fact
from windtally.verification.episodes.scales import LASTING_DAYS, NEGLIGIBLE_SHARE
from windtally.verification.episodes.schedule import weekday
from windtally.verification.episodes.weighing import Cause
from windtally.verification.findings.finding import Finding, Kind
from windtally.verification.interval_table import IntervalTable
from windtally.verification.states import Classified, State


def habit_findings(
    table: IntervalTable, found: Classified, period: slice, operation: Operation
) -> Iterator[Finding]:
    """Report the habits that the record shows and `[operation]` does not declare. `table` holds `period`."""
    held_m3, timeline = table.lost_m3(State.DELIBERATE), table.timeline

    def matters(rows: Mask) -> bool:
        return bool(held_m3[rows].sum() > NEGLIGIBLE_SHARE * np.nansum(table.water_m3))

    def finding(kind: Kind, evidence: Fact) -> Finding:
        start, end = evidence.values["span"]
        return Finding(
            kind,
            start,
            end,
            evidence,
            None,
            bool(timeline.end_s[-1] - end.timestamp() < 86400 * LASTING_DAYS),
        )

    if not operation.when_tank_full and matters(rows := table.cause == Cause.TANK_FULL):
        valve = bool(np.mean(table.strokes[rows] > 0) > 0.5)
        yield finding("stopped_on_purpose", Fact("tank_stops_it", span=timeline.span(rows), valve=valve))
    if matters(rows := found.schedule.found_hours[period]):
        hours = _usual_hours(timeline.hour_of_day[rows])
        yield finding("stopped_on_purpose", Fact("off_each_day", span=timeline.span(rows), hours=hours))
    if matters(rows := found.schedule.found_days[period]):
        counts = np.bincount(weekday(timeline)[rows])
        days = tuple(f'"{WEEKDAYS[day][:3]}"' for day in np.flatnonzero(counts > counts.max() / 2))
        yield finding("stopped_on_purpose", Fact("off_each_week", span=timeline.span(rows), days=days))


def _usual_hours(hour_of_day: Ints) -> str:
    """Return the longest stretch of the day that is usually off, as `stopped_hours` takes it."""
    counts = np.bincount(hour_of_day, minlength=24)
    longest = max(runs(np.tile(counts > counts.max() / 2, 2)), key=lambda each: each.stop - each.start)
    return f"{longest.start % 24:02}:00-{longest.stop % 24:02}:00"
