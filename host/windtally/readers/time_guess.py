"""Finding the time by the cells alone, where the headings are in no language that we know."""

import re
from collections.abc import Sequence
from itertools import pairwise

from windtally.errors import UserError
from windtally.readers import dates
from windtally.readers.columns import Column, listed
from windtally.readers.layout import Layout
from windtally.readers.quantities import QUANTITIES
from windtally.readers.stamps import clock_column
from windtally.readers.time_columns import TIME_WORDS, TimeColumns, find_time_columns, has_times_of_day

ROWS_JUDGED = 200
# Two rows are always in order, and three by chance too often.
FEWEST_ROWS = 4
IN_ORDER_SHARE = 0.9
_DATE_PARTS = ("year", "month", "day")


def time_columns_of(columns: Sequence[Column], layout: Layout, notes: list[str]) -> TimeColumns:
    """The columns that tell the time. `notes` names any that only their cells showed.

    Such a column must not be headed as something else, and must put the rows in order.
    """
    guessed: TimeColumns = {}
    try:
        found = find_time_columns(columns, layout)
    except UserError:
        found = guessed = _date_columns(_unnamed(columns), layout)
        if not found:
            raise
    if "clock" not in found and not ("date" in found and has_times_of_day(found["date"], layout)):
        guessed = guessed | _clock_columns(
            [each for each in _unnamed(columns) if each not in found.values()], found, layout
        )
    if unheaded := [column for column in guessed.values() if not column.says(TIME_WORDS)]:
        notes.append(f"Assumed that the time is in {listed(unheaded)}; --map time=COLUMN changes that.")
    return found | guessed


def _unnamed(columns: Sequence[Column]) -> list[Column]:
    return [each for each in columns if not (each.mapped or any(kind.fits(each) for kind in QUANTITIES))]


def _cells(layout: Layout, column: Column) -> list[str]:
    return [row[column.index] for row in layout.sample[:ROWS_JUDGED]]


def _in_order(times: Sequence[tuple[float, ...] | None], *, repeats: bool) -> bool:
    """Whether nearly all rows have a time, and run forwards or backwards. With `repeats` they may pause."""
    steps = [(one, other) for one, other in pairwise(times) if one and other]
    forwards, backwards = sum(one < other for one, other in steps), sum(one > other for one, other in steps)
    ordered = len(steps) - min(forwards, backwards) if repeats else max(forwards, backwards)
    return len(times) >= FEWEST_ROWS and ordered >= IN_ORDER_SHARE * (len(times) - 1)


def _date_columns(free: Sequence[Column], layout: Layout) -> TimeColumns:
    """Three columns of year, month and day, or one of numbers such as 20250601 or Unix seconds."""
    for three in zip(free, free[1:], free[2:], strict=False):
        rows = list(zip(*(_cells(layout, column) for column in three), strict=True))
        days = [dates.make_date(*row) if len(row[0]) == 4 else None for row in rows]
        if _in_order([(day.toordinal(),) if day else None for day in days], repeats=True):
            return dict(zip(_DATE_PARTS, three, strict=True))
    # A station's or a record's number may pass for a spreadsheet's count of days, so the longest comes first.
    for column in sorted(free, key=lambda column: -len(layout.sample[0][column.index])):
        cells = _cells(layout, column)
        packed = all(re.fullmatch(r"(\d{8})?", cell) for cell in cells)
        if _in_order([_moment(cell) for cell in cells], repeats=packed):
            return {"date": column}
    return {}


def _moment(cell: str) -> tuple[float, float] | None:
    day_text, clock_text = dates.split_stamp(cell)
    day, clock = dates.parse_date(day_text, "ymd"), dates.parse_clock(clock_text or "0")
    return (day.toordinal(), clock.seconds) if day and clock else None


def _clock_columns(free: Sequence[Column], found: TimeColumns, layout: Layout) -> TimeColumns:
    """The hour, and perhaps the minute after it, that tell apart the rows of one date."""
    days = list(zip(*(_cells(layout, column) for column in found.values()), strict=True))
    if len(set(days)) * 2 > len(days):
        return {}
    last = max(column.index for column in found.values())
    for at, column in enumerate(free):
        cells = _cells(layout, column)
        if column.index != last + 1 and ":" not in cells[0]:
            continue
        clocks = clock_column(cells)
        for minute in (None, *free[at + 1 : at + 2]):
            minutes = _cells(layout, minute) if minute else ["0"] * len(cells)
            times = [
                clock.seconds + 60 * int(text) if clock and re.fullmatch(r"[0-5]?[0-9]", text) else None
                for clock, text in zip(clocks, minutes, strict=True)
            ]
            # The dates are in order whichever way the file runs, so only the steps within a date count.
            steps = [
                other - one
                for (day, one), (next_day, other) in pairwise(zip(days, times, strict=True))
                if day == next_day and one is not None and other is not None
            ]
            enough = max(FEWEST_ROWS - 1, IN_ORDER_SHARE * (len(days) - len(set(days))))
            if max(sum(step > 0 for step in steps), sum(step < 0 for step in steps)) >= enough:
                return {"clock": column} | ({"minute": minute} if minute else {})
    return {}
