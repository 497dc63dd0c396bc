"""Finding the columns that tell the time, by their headings and the way in which their cells are written."""

import re
from collections.abc import Sequence

from windtally.errors import UserError
from windtally.readers import dates
from windtally.readers.columns import Column, listed
from windtally.readers.layout import Layout
from windtally.readers.splitting import kind_of

# The role of each column: "date" (with or without a time), "clock", "half" (AM or PM), or one of PARTS.
TimeColumns = dict[str, Column]

TIME_WORDS = (
    "time|date|datetime|timestamp|stamp|ts|utc|epoch|unix|day|valid|start|end|period|"
    "fecha|hora|heure|datum|zeit|uhrzeit|data|tarehe|tijd|дата|время|yyyymmdd"
)
_CLOCK_WORDS = (
    "time|local|standard|of|day|start|end|clock|hhmm|hrmn|hora|heure|zeit|uhrzeit|tijd|время|lst|"
    + "|".join(dates.ZONE_NAMES).lower()
)
# The time at which a gust or an extreme occurred is not the row's time.
OF_AN_EVENT = "max.*|min|minimum|gust|peak|hi|high|low|tmx|tmn|sunrise|sunset|run|sun.*|ignore"
PARTS = {
    "year": "year|yr|yyyy|yy|ano|annee|jahr",
    "day_of_year": "doy|dayofyear|julianday|jday|jd|yday|julian",
    "month": "month|mo|mon|mm|mes|mois|monat",
    "day": "day|dy|dd|dia|jour|tag",
    "hour": "hour|hr|hh|hourofday|hourending|stunde",
    "minute": "minute|min|mn|mi|mm",
    "second": "second|sec|ss",
}


def find_time_columns(columns: Sequence[Column], layout: Layout) -> TimeColumns:
    ordered = sorted(
        columns, key=lambda column: (not column.mapped, not column.says(TIME_WORDS), column.says("end"))
    )
    usable = [column for column in ordered if not column.says(OF_AN_EVENT)]
    parts = _part_columns(columns)
    dated = [column for column in usable if _holds_dates(column, layout)]
    by_parts = "year" in parts and parts["year"].mapped
    dated = [column for column in dated if column.mapped] or ([] if by_parts else dated)
    # When a row was created or updated is its time only if no other column gives one.
    dated = [column for column in dated if not column.says("created|updated")] or (
        [] if "year" in parts else dated
    )
    if whole := next((column for column in dated if has_times_of_day(column, layout)), None):
        return {"date": whole}
    if dated:
        found = {"date": dated[0]}
    elif "year" in parts and ("day_of_year" in parts or "month" in parts):
        names = ("year", "month", "day") if {"month", "day"} <= set(parts) else ("year", "day_of_year")
        found = {name: parts[name] for name in (names if names[1] in parts else ("year", "month"))}
    elif {"year", "day"} <= set(parts):
        found = {"year": parts["year"], "day_of_year": parts["day"]}
    else:
        raise UserError(
            f"{layout.path}: no column of dates was found among {listed(columns)}. Name it with --map "
            "time=COLUMN (or year=, month=, day=, hour=), and write dates as 2025-06-01 14:30."
        )
    rest = [column for column in usable if column not in (*found.values(), *dated)]
    clock = parts.get("hour") or next(
        (column for column in rest if _holds_clocks(column, layout, found)), None
    )
    if clock:
        found |= {"clock": clock} | {name: parts[name] for name in ("minute", "second") if name in parts}
        for column in columns[clock.index + 1 : clock.index + 3]:
            if {cell.upper() for cell in layout.sampled(column.index)} in ({"AM"}, {"PM"}, {"AM", "PM"}):
                found["half"] = column
    return found


def _part_columns(columns: Sequence[Column]) -> TimeColumns:
    parts: TimeColumns = {}
    for column in sorted(columns, key=lambda column: not column.mapped):
        word = "".join(word for word in column.words if word.upper() not in dates.ZONE_NAMES)
        for role, pattern in PARTS.items():
            if role not in parts and re.fullmatch(pattern, word):
                parts[role] = column
                break
    # Away from the hour, "min" is a minimum and "mm" is rain.
    minute, hour = parts.get("minute"), parts.get("hour")
    if minute and minute.words != ("minute",) and not (hour and abs(hour.index - minute.index) == 1):
        del parts["minute"]
    return parts


def _holds_dates(column: Column, layout: Layout) -> bool:
    """A bare number, such as a spreadsheet's count of days, is a date only under a heading that says so."""
    cells = layout.sampled(column.index, 20)
    named = column.says(TIME_WORDS)
    if (named or column.says(f"{PARTS['month']}|yearmonth|yyyymm")) and dates.are_months(cells):
        return True
    found = [
        cell
        for cell in cells
        if (named or kind_of(cell) == "time")
        and any(dates.parse_date(dates.split_stamp(cell)[0], order) for order in dates.ORDERS)
    ]
    return len(found) * 2 >= len(cells) > 0


def _holds_clocks(column: Column, layout: Layout, found: TimeColumns) -> bool:
    """Headed as the time and nothing else, or written as times and standing next to the date."""
    cells = layout.sampled(column.index, 20)
    if set(column.words) - {"day"} and all(re.fullmatch(_CLOCK_WORDS, word) for word in column.words):
        return any(cell[0].isdigit() for cell in cells)
    beside = any(abs(column.index - other.index) == 1 for other in found.values())
    return beside and sum(":" in cell and bool(dates.parse_clock(cell)) for cell in cells) * 2 > len(cells)


def has_times_of_day(column: Column, layout: Layout) -> bool:
    clocks = (dates.parse_clock(dates.split_stamp(cell)[1]) for cell in layout.sampled(column.index))
    return any(clock and clock.seconds for clock in clocks)
