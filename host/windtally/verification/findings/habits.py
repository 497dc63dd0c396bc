"""Findings of what is no fault, but explains many stops: the owner's habits, and a sheltered rotor."""

from collections.abc import Iterator

import numpy as np

from windtally.arrays import Mask, hull, sums
from windtally.config.operation import WEEKDAYS, Operation
from windtally.facts import Fact
from windtally.verification.episodes.schedule import weekday
from windtally.verification.episodes.weighing import Cause
from windtally.verification.findings.finding import Finding, Kind
from windtally.verification.interval_table import IntervalTable
from windtally.verification.states import Classified, State

LEAST_SHARE = 0.02  # of the water; a habit that holds back less is not worth declaring
RECENT_DAYS = 14


def habit_findings(
    table: IntervalTable, found: Classified, period: slice, operation: Operation
) -> Iterator[Finding]:
    """Report the habits that the record shows and `[operation]` does not declare. `table` holds `period`."""
    held_m3, timeline = table.lost_m3(State.DELIBERATE), table.timeline

    def matters(rows: Mask) -> bool:
        return bool(held_m3[rows].sum() > LEAST_SHARE * np.nansum(table.water_m3))

    full = table.cause == Cause.TANK_FULL
    if not operation.when_tank_full and matters(full):
        valve = bool(np.mean(table.strokes[full] > 0) > 0.5)
        yield _finding("stopped_on_purpose", Fact("tank_stops_it", valve=valve), table, full)
    if matters(rows := found.schedule.found_hours[period]):
        counts = np.bincount(timeline.hour_of_day[rows], minlength=24)
        off = counts > counts.max() / 2
        first = int(
            np.argmax(off & ~np.roll(off, 1) if not off[-1] or not off[0] else off[::-1].cumprod()[::-1])
        )
        hours = f"{first:02}:00-{(first + np.argmin(np.roll(off, -first))) % 24:02}:00"
        yield _finding("stopped_on_purpose", Fact("off_each_day", hours=hours), table, rows)
    if matters(rows := found.schedule.found_days[period]):
        hours_off = sums(weekday(timeline)[rows], timeline.hours[rows])
        days = tuple(f'"{WEEKDAYS[day][:3]}"' for day in np.flatnonzero(hours_off > hours_off.max() / 2))
        yield _finding("stopped_on_purpose", Fact("off_each_week", days=days), table, rows)
    if (
        found.shelter
        and (rows := table.cause == Cause.SHELTER).any()
        and (found.shelter.seen or not table.strokes[rows].any())
    ):
        yield _finding("rotor_sheltered", Fact("rotor_got_less_wind", share=found.shelter.share), table, rows)


def _finding(kind: Kind, evidence: Fact, table: IntervalTable, rows: Mask) -> Finding:
    span = table.timeline.span(hull(rows, slice(0, len(rows))))
    recent = table.timeline.day[-1] - table.timeline.day[rows][-1] < RECENT_DAYS
    return Finding(kind, *span, Fact(evidence.kind, span=span, **evidence.values), None, bool(recent))
