"""Reading the columns that tell the time, as the file's clock showed it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from windtally import english
from windtally.arrays import Floats
from windtally.errors import UserError
from windtally.readers import dates
from windtally.readers.columns import Column
from windtally.readers.dates import Clock
from windtally.readers.read_options import ReadOptions
from windtally.readers.table import Distinct, Table
from windtally.readers.time_columns import PARTS, TimeColumns
from windtally_core.constants import DAY_S

_EPOCH_DAY = date(1970, 1, 1).toordinal()
# The years in which a typical year is laid out, without and with a 29 February.
TYPICAL_YEAR, TYPICAL_LEAP_YEAR = 2001, 2004
# So many dates show whether a column holds months or days.
MONTHS_JUDGED = 20


@dataclass(frozen=True)
class Stamps:
    wall_s: Floats  # seconds since 1970 on the file's clock; NaN where unreadable
    offset_s: Floats  # from UTC, where a stamp states it
    dates_only: bool
    has_hour_24: bool
    notes: tuple[str, ...]


def read_stamps(
    table: Table, found: TimeColumns, options: ReadOptions, *, typical_year: bool = False
) -> Stamps:
    days, clocks = Distinct(), Distinct()
    if "date" in found:
        for batch in table.batches(found["date"].index):
            day_texts, clock_texts = dates.split_stamps(batch)
            days.add(day_texts)
            clocks.add(clock_texts)
    else:
        parts = [
            table.batches(found[name].index)
            for name in PARTS
            if name in found and name not in ("minute", "second")
        ]
        for batches in zip(*parts, strict=True):
            days.add(list(map("|".join, zip(*batches, strict=True))))
        clocks.add([""] * len(table.lines))
    dates_only = "clock" not in found and not any(clocks.texts)
    seconds, offset_s = _seconds(table, found, clocks)

    notes: list[str] = []
    if "date" in found:
        each_date = _settle_dates(table, found["date"], days, seconds, options, notes)
    else:
        each_date = [_from_parts(text.split("|"), "day_of_year" in found) for text in days.texts]
    if typical_year:
        each_date = _in_one_year(each_date, notes)
    day_starts_s = _day_starts_s(each_date)[days.codes]
    if "clock" in found and (blank := np.array([not text.strip() for text in days.texts])[days.codes]).any():
        notes.append("Assumed that a row with a time and no date has the date of the row above.")
        day_starts_s = day_starts_s[np.maximum.accumulate(np.where(blank, 0, np.arange(len(blank))))]
    wall_s = day_starts_s + seconds
    # Among midnights that are written as 00:00, a lone 24:00 is 23:59:59.9 rounded up.
    has_hour_24 = bool((seconds == DAY_S).sum() >= max(1, (seconds == 0).sum()))
    return Stamps(wall_s, offset_s, dates_only, has_hour_24, tuple(notes))


def _seconds(table: Table, found: TimeColumns, clocks: Distinct) -> tuple[Floats, Floats]:
    """Each row's time of day, and the offset from UTC that it states."""
    if "clock" in found:
        clocks = Distinct()
        for batch in table.batches(found["clock"].index):
            clocks.add(batch)
        each_clock = clock_column(dates.starts_of_ranges([text.strip() for text in clocks.texts]))
    else:
        # Spreadsheets leave the time off a stamp at midnight.
        each_clock = [dates.parse_clock(text or "0") for text in dates.starts_of_ranges([*clocks.texts])]
    seconds = np.array([clock.seconds if clock else None for clock in each_clock], dtype=float)[clocks.codes]
    offset_s = np.array([clock.offset_s if clock else None for clock in each_clock], dtype=float)[
        clocks.codes
    ]
    if "half" in found:
        halves = [{"AM": 0, "PM": DAY_S / 2}.get(cell.upper()) for cell in table.cells(found["half"].index)]
        seconds = seconds % (DAY_S / 2) + np.array(halves, dtype=float)
    for name, size_s in (("minute", 60), ("second", 1)):
        if name in found:
            values = table.numbers(found[name].index).values
            seconds += np.where((values >= 0) & (values <= 60), values * size_s, np.nan)
    return seconds, offset_s


def clock_column(texts: list[str]) -> list[Clock | None]:
    """Times of day as 06:10, 610, 6.10, hours, or fractions of a day. The column as a whole tells which."""
    texts = [re.sub(r"^(\d\d)(\d\d)\s*(?=Z$|[A-Z]{3,4}$)", r"\1:\2 ", text) for text in texts]  # as 0600 UTC
    plain = {text: float(text.replace(",", ".")) for text in texts if re.fullmatch(r"\d+([.,]\d+)?", text)}
    decimals = {match[1] for text in plain if (match := re.search(r"[.,](\d*[1-9]\d*)", text))}
    if sum(value > 24 for value in plain.values()) * 4 > len(plain) or any(
        re.fullmatch(r"0\d{3}", text) for text in plain
    ):
        digits = 6 if sum(value > 2400 for value in plain.values()) * 2 > len(plain) else 4
        spelt = {text: ":".join(re.findall("..", f"{value:0{digits}.0f}")) for text, value in plain.items()}
        return [dates.parse_clock(spelt.get(text, text)) for text in texts]
    if decimals - {"50"} and all(len(part) == 2 and part < "60" for part in decimals):
        return [dates.parse_clock(text.replace(",", ".")) for text in texts]
    unit_s = DAY_S if decimals and max(plain.values()) <= 1 else 3600
    # Rounded to two or three decimals, an hour or a day is not exact to the second.
    seconds = {
        text: round(value * unit_s / 60) * 60 for text, value in plain.items() if value * unit_s <= DAY_S
    }
    # A spreadsheet holds 24:00 as the first day of its calendar.
    return [
        Clock(seconds[text], None)
        if text in seconds
        else dates.parse_clock(text.replace("1900-01-01 00", "24"))
        for text in texts
    ]


def _from_parts(cells: list[str], day_of_year: bool) -> date | None:
    year, *rest = (re.sub(r"[.,]0*$", "", cell.strip()) for cell in cells)
    year = year.zfill(2)  # a spreadsheet drops the zero of 05
    if not day_of_year:
        return dates.make_date(year, dates.month_number(rest[0]) or rest[0], rest[1] if rest[1:] else "1")
    new_year = dates.make_date(year, 1, "1")
    if not new_year or not re.fullmatch(r"\d{1,3}", rest[0]):
        return None
    day = new_year + timedelta(days=int(rest[0]) - 1)
    return day if day.year == new_year.year else None


def _day_starts_s(each_date: Sequence[date | None]) -> Floats:
    return np.array(
        [(day.toordinal() - _EPOCH_DAY) * DAY_S if day else None for day in each_date], dtype=float
    )


def _settle_dates(
    table: Table, column: Column, days: Distinct, seconds: Floats, options: ReadOptions, notes: list[str]
) -> list[date | None]:
    texts, place = list(days.texts), f"{table.layout.path}: in column '{column.name}'"
    if dates.are_months(texts[:MONTHS_JUDGED]):
        return [dates.parse_month(text) or dates.parse_date(text, "ymd") for text in texts]
    if dates.half_swapped(texts):
        raise UserError(
            f"{place}, a spreadsheet seems to have swapped day and month in the dates up to the 12th, and "
            "left the others as text. Give the file as the logger wrote it."
        )
    order = options.date_order or dates.stated_order(f"{column.name} {column.remark}")
    readings = dates.possible_orders(texts)
    if order:
        each_date = [dates.parse_date(text, order) for text in texts]
        if each_date.count(None) - min(each.count(None) for each in readings.values()) > len(texts) / 10:
            wrong = next(text for text, day in zip(texts, each_date, strict=True) if text and not day)
            raise UserError(
                f"{place}, {wrong.strip()} is not {dates.SPOKEN_ORDER[order]}. Check --date-order."
            )
        return each_date
    if len(readings) == 1:
        return next(iter(readings.values()))
    joins = {order: _joins(_day_starts_s(each)[days.codes] + seconds) for order, each in readings.items()}
    orders = dates.best_orders(readings, joins)
    if len(orders) == 1:
        notes.append(f"Dates are {dates.SPOKEN_ORDER[orders[0]]}, as the column as a whole shows.")
    elif "." in texts[0]:  # with dots, the year comes first in very few countries
        notes.append(f"Assumed that dates are {dates.SPOKEN_ORDER[orders[0]]}; --date-order changes that.")
    else:
        at = next(at for at in range(len(texts)) if len({readings[order][at] for order in orders}) > 1)
        choices = [
            f"--date-order {order}" + (f" for {english.day(day)}" if (day := readings[order][at]) else "")
            for order in orders
        ]
        raise UserError(
            f"{place}, {texts[at].strip()} can be read in more than one way, and no other row settles it. "
            f"Say which: {', or '.join(choices)}."
        )
    return readings[orders[0]]


def _joins(wall_s: Floats) -> int:
    """How often the record runs on into the next date at its usual step."""
    times = np.unique(wall_s[np.isfinite(wall_s)])
    steps = np.diff(times)
    if not len(steps):
        return 0
    if np.median(steps) >= DAY_S:
        step_days = np.round(steps / DAY_S)
        return int(max(np.isin(step_days, usual).sum() for usual in ([1], [28, 29, 30, 31])))
    return int(((np.diff(times // DAY_S) > 0) & (steps <= 1.5 * np.median(steps))).sum())


def _in_one_year(each_date: list[date | None], notes: list[str]) -> list[date | None]:
    known = [day for day in each_date if day]
    if not known or (max(known) - min(known)).days <= len(known):
        return each_date
    year = TYPICAL_LEAP_YEAR if any((day.month, day.day) == (2, 29) for day in known) else TYPICAL_YEAR
    notes.append(f"This is a typical year, with months from different years. They are laid out as {year}.")
    return [day.replace(year=year) if day else None for day in each_date]
