"""The times of a well test's readings: dates with clock times, clock times alone, or time elapsed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

import numpy as np

from windtally.arrays import Floats, Mask
from windtally.errors import UserError
from windtally.readers.columns import Column, listed
from windtally.readers.dates import EPOCH, parse_clock, split_stamp
from windtally.readers.read_options import ReadOptions
from windtally.readers.stamps import read_stamps
from windtally.readers.table import Table
from windtally.readers.time_columns import find_time_columns
from windtally.wells.field_test import TimeUnit
from windtally.wells.phases import LEAST_RISE_M

_DAY_MIN = 1440.0
# How each unit is spelt, and its length in minutes.
_UNITS: dict[TimeUnit, tuple[str, float]] = {
    "minutes": ("mins?|minut(e|es|en|os?)", 1.0),
    "seconds": ("s|secs?|seconds?|secondes|segundos|sekunden", 1 / 60),
    "hours": ("h|hrs?|hours?|heures|horas|stunden", 60.0),
    "days": ("d|days?|jours|dias|tage", _DAY_MIN),
}
_TIME_WORDS = "t|time|elapsed|since|temps|tiempo|tempo|zeit"
_STOPWATCH = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?")
# A clock that goes back has passed midnight, or noon, only if the step so made is no longer than this.
_LONGEST_NIGHT_MIN, _LONGEST_NOON_MIN = 16 * 60.0, 4 * 60.0
# A lone time is mistyped if the steps to and from it are this many times longer than those around them.
_STRAY_RATIO = 4.0


@dataclass(frozen=True)
class Times:
    """`minutes` has one value for each row, NaN where it cannot be read."""

    minutes: Floats
    day: date | None = None
    notes: tuple[str, ...] = ()
    start: datetime | None = None  # at minute 0, if the rows have dates and times


def read_times(
    table: Table, columns: Sequence[Column], levels_m: Floats, unit: TimeUnit | None, options: ReadOptions
) -> Times:
    """The clock is preferred to a column of elapsed time, which often starts again when the pump stops."""
    dated = _dated(table, columns, options)
    day = dated.day if dated else None
    if dated:
        minutes = _finer(table, columns, dated.minutes - np.nanmin(dated.minutes))
        if _tells_rows_apart(minutes):
            return replace(dated, minutes=minutes)
    columns = [column for column in columns if column.mapped and _is_time(column)] or columns
    for column in columns:
        cells = [split_stamp(cell)[1] or cell for cell in table.cells(column.index)]
        if sum(bool(re.search(r"\d[:h]\d\d|\d ?[ap]\.?m", cell, re.I)) for cell in cells) * 2 > len(cells):
            return Times(
                _clock_minutes(table, cells, by_minutes=_by_minutes(table, column, cells, unit)), day
            )
    return replace(_run_on(table, _elapsed_minutes(table, columns, unit), levels_m), day=day)


def _is_time(column: Column) -> bool:
    return column.says(_TIME_WORDS) or _named_unit(column) is not None


def _finer(table: Table, columns: Sequence[Column], minutes: Floats) -> Floats:
    """Refine a logger's clock by its column of milliseconds, or of seconds since it started."""
    for column in columns:
        if column.says("milliseconds"):
            return minutes + np.nan_to_num(table.numbers(column.index, whole=True).values) / 60_000
        if column.numeric and _named_unit(column) == "seconds":
            elapsed = table.numbers(column.index).values / 60
            elapsed -= elapsed[0]
            # The clock may have lost its seconds in a spreadsheet, or changed by an hour for daylight saving.
            apart = np.abs(elapsed - minutes)
            if (np.diff(elapsed) > 0).all() and (np.minimum(apart, np.abs(apart - 60)) <= 1).all():
                return elapsed
    return minutes


def _tells_rows_apart(minutes: Floats) -> bool:
    return len(np.unique(minutes[np.isfinite(minutes)])) > 0.8 * len(minutes)


def _dated(table: Table, columns: Sequence[Column], options: ReadOptions) -> Times | None:
    try:
        found = find_time_columns(columns, table.layout)
    except UserError:
        return None
    days = (
        {split_stamp(cell)[0].strip() for cell in set(table.cells(found["date"].index))} - {""}
        if "date" in found
        else ()
    )
    try:
        wall_s = read_stamps(table, found, options).wall_s
    except UserError:
        if len(days) == 1:
            return None  # within one day the yield is the same whichever day that is
        raise
    if np.isnan(wall_s).all():
        return None
    start = EPOCH + timedelta(seconds=float(np.nanmin(wall_s)))
    return Times(wall_s / 60, start.date(), start=start)


def _by_minutes(table: Table, column: Column, cells: list[str], unit: TimeUnit | None) -> bool:
    """Whether 1:30 is a minute and a half. A wrong guess would be a yield sixty times too great or small."""
    name = column.name.lower()
    if re.search(r"\bh(h|rs?|ours?)?\W*m", name):
        return False
    if unit == "minutes" or re.search(r"\bm(m?|in):s", name):
        return True
    watches = [watch for cell in cells if (watch := _STOPWATCH.fullmatch(cell)) and watch[3] is None]
    if unit or not watches or _named_unit(column) != "minutes":
        return False
    raise UserError(
        f"{table.layout.path}: under '{column.name}', {watches[-1][0]} could be hours and minutes, or "
        "minutes and seconds. Head the column 'time (h:mm)' or 'time (mm:ss)'."
    )


def _clock_minutes(table: Table, cells: list[str], *, by_minutes: bool) -> Floats:
    minutes = np.array([_one_clock(cell, by_minutes=by_minutes) for cell in cells])
    rows = np.flatnonzero(np.isfinite(minutes))
    steps = np.diff(minutes[rows])
    if (steps < 0).sum() * 2 > len(steps) and (steps > 0).sum() <= 1:
        rows = rows[::-1]  # newest first
    twelve_hours = np.nanmax(minutes, initial=0) < 13 * 60 and not re.search(
        r"[ap]\.?m", " ".join(cells), re.I
    )
    turn, longest = (_DAY_MIN / 2, _LONGEST_NOON_MIN) if twelve_hours else (_DAY_MIN, _LONGEST_NIGHT_MIN)
    steps = np.diff(minutes[rows])
    wrong = (steps < 0) & ((steps + turn > longest) | by_minutes)
    if wrong.any():
        row = rows[wrong.argmax() + 1]
        raise UserError(
            f"{table.layout.path}, line {table.lines[row]}: {cells[row]} is earlier than the reading before "
            "it. Correct it, or write the date with each time, as in 2025-08-03 14:30."
        )
    minutes[rows[1:]] += turn * np.cumsum(steps < 0)
    if (stray := _strays(minutes[rows], turn)).any():
        row = rows[stray.argmax()]
        raise UserError(
            f"{table.layout.path}, line {table.lines[row]}: {cells[row]} does not lie between the times "
            "before and after it. Correct it, or write the date with each time, as in 2025-08-03 14:30."
        )
    return minutes - minutes[rows[0]] if len(rows) else minutes


def _strays(minutes: Floats, turn: float) -> Mask:
    """Times such as 19:40 between 09:20 and 10:00, which would put all that follow on the next day."""
    steps = np.pad(np.diff(minutes), 2)
    earlier, before, after, later = (steps[n : n + len(minutes)] for n in range(4))
    strays: Mask = (before + after >= turn) & (
        np.minimum(before, after) > _STRAY_RATIO * np.maximum(earlier, later)
    )
    return strays


def _one_clock(cell: str, *, by_minutes: bool) -> float:
    if watch := _STOPWATCH.fullmatch(cell):
        minutes = int(watch[1]) * 60 + int(watch[2]) + int(watch[3] or 0) / 60
        return minutes / 60 if by_minutes and watch[3] is None else minutes
    clock = parse_clock(cell)
    return clock.seconds / 60 if clock else np.nan


def _named_unit(column: Column, typed: str = "") -> TimeUnit | None:
    words = (*column.words, *re.findall(r"[a-z]+", f"{column.remark} {typed}".lower()))
    spelt = (
        unit for unit, (pattern, _) in _UNITS.items() if any(re.fullmatch(pattern, word) for word in words)
    )
    return next(spelt, None)


def _elapsed_minutes(table: Table, columns: Sequence[Column], unit: TimeUnit | None) -> Floats:
    path = table.layout.path
    numeric = [each for each in columns if each.numeric and any(table.cells(each.index))]
    if (joined := _hours_with_minutes(table, numeric)) is not None:
        return joined
    timed = [each for each in numeric if _named_unit(each)] or [
        each for each in numeric if each.says(_TIME_WORDS)
    ]
    if not timed and len(numeric) != 1:
        raise UserError(
            f"{path}: no column of times was found among {listed(columns) or 'the others'}. Name it with "
            "--map time=COLUMN, or let the first line name the time and the level, as in: minutes,depth_m"
        )
    column = max(timed or numeric, key=lambda each: len(set(table.cells(each.index))))
    numbers = table.numbers(column.index)
    unit = unit or _named_unit(column, numbers.unit)
    if unit is None:
        raise UserError(
            f"{path}: nothing says what unit the times in column '{column.name}' are in. Add --time-unit "
            "seconds, minutes, hours or days. If they are times of day, write them as 14:30."
        )
    values = numbers.values
    if unit == "hours" and _looks_like_a_clock(values[np.isfinite(values)]):
        raise UserError(
            f"{path}: the hours in column '{column.name}' look like times of day, or like hours and minutes "
            "with a point between them. Write them as 14:30, or as minutes since the first reading."
        )
    return values * _UNITS[unit][1]


def _hours_with_minutes(table: Table, columns: Sequence[Column]) -> Floats | None:
    """The time, where whole hours stand in one column and the minutes past them in another."""
    named = {_named_unit(column): column for column in columns}
    if "hours" not in named or "minutes" not in named:
        return None
    hours, minutes = (table.numbers(named[unit].index).values for unit in ("hours", "minutes"))
    if (hours % 1 > 0).any() or (minutes >= 60).any():
        return None
    joined: Floats = hours * 60 + minutes
    cells = [f"{each // 60:.0f}:{each % 60:02.0f}" for each in joined]
    return _clock_minutes(table, cells, by_minutes=False)


def _looks_like_a_clock(hours: Floats) -> bool:
    """As 0815; or 8.15, 8.30, 8.45, 9.00; or 0.20, 0.40, 1.00, 1.20, whose steps are even only as minutes."""
    hundredths = np.round(hours * 100) % 100
    as_minutes = np.floor(hours) * 60 + hundredths
    shortened, as_minutes_shortened = ((np.diff(each, 2) < -1e-6).sum() for each in (hours, as_minutes))
    of_day = hours.min(initial=99) >= 5 and (hundredths % 50).any()
    dotted = hundredths.max(initial=0) < 60 and (of_day or as_minutes_shortened < shortened)
    return bool(dotted or hours.min(initial=99) >= 100)


def _run_on(table: Table, minutes: Floats, levels_m: Floats) -> Times:
    """Join a count that starts again where the level turns, as when the pump stops, to the one before it."""
    rows = np.flatnonzero(np.isfinite(minutes) & np.isfinite(levels_m))
    values, levels_m = minutes[rows], levels_m[rows]
    (drops,) = np.nonzero(np.diff(values) < 0)
    if not 0 < len(drops) < len(values) - 1:
        return Times(minutes)
    last = drops[0]
    line = table.lines[rows[last + 1]]
    pumped_m, recovered_m = levels_m[last] - levels_m[0], levels_m[-1] - levels_m[last + 1]
    turns = pumped_m * recovered_m < 0 and min(abs(pumped_m), abs(recovered_m)) > LEAST_RISE_M
    furthest = abs(pumped_m) >= np.abs(levels_m - levels_m[0]).max() - LEAST_RISE_M
    if len(drops) == 1 and turns and furthest:
        minutes[rows[last + 1 :]] += values[last]
        return Times(minutes, notes=(f"The time starts again on line {line}; it was run on.",))
    return Times(minutes, notes=(f"The times go back on line {line}; the readings were put in order.",))
