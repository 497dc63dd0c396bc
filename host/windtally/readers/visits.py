"""A sheet of visits, typed by people. A row that cannot be read is named, and the others still count."""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from windtally.amounts import UnitError
from windtally.config.visit import MEASURES, Event, Visit, check_visit, parse_event
from windtally.decoding import read_small_text
from windtally.errors import UserError
from windtally.printable import printable
from windtally.readers import dates
from windtally.readers.columns import words_of
from windtally.readers.layout import is_blank
from windtally.readers.numbers import is_nothing, parse_number, shown_mark
from windtally.readers.read_options import DateOrder
from windtally.readers.source import is_workbook
from windtally.readers.splitting import Row, split_lines
from windtally.readers.table import with_mark
from windtally.readers.units import parse_amount
from windtally.readers.workbook import sheet_names, sheet_rows
from windtally.spreadsheet import FORMULA_START
from windtally.units import measures, words_in

FIELDS = ("date", "until", "event", "value", "cost", "note")
_ALSO_CALLED = {
    "notes": "note",
    "comment": "note",
    "comments": "note",
    "remarks": "note",
    "costs": "cost",
    "end": "until",
}
_NOT_OVER = ("ongoing", "open", "now", "present", "continuing", "unknown")
_CURRENCY = re.compile(r"^(?:[A-Z]{1,3}[a-z]{0,2}\.?|[A-Z]{0,3}[$€£¥₹₦₱₨])\s*(?=\d)|\s*/[-=]$")


@dataclass(frozen=True)
class Entry:
    visit: Visit
    extras: dict[str, str]  # the cells of the user's own columns, by heading
    line: int = 0  # where it starts in its file


@dataclass(frozen=True)
class VisitSheet:
    """What a file holds, and as much of its layout as adding a row needs."""

    separator: str = ","
    decimal_mark: str = "."
    heading_line: int | None = None  # None in an empty file
    headings: tuple[str, ...] = ()
    entries: tuple[Entry, ...] = ()
    notes: tuple[str, ...] = ()
    overlong_lines: tuple[int, ...] = ()  # of rows with cells beyond the last heading
    row_lines: tuple[int, ...] = ()  # where each row starts, whether or not it is a visit
    zeroed_lines: tuple[int, ...] = ()  # damaged by NUL bytes, as a power cut leaves them


def field_of(heading: str) -> str:
    """Which of FIELDS a heading names, as in "Cost (Rs)"; otherwise the heading itself."""
    word = " ".join(words_of(re.sub(r"[(\[].*", "", heading)))
    word = _ALSO_CALLED.get(word, word)
    return word if word in FIELDS else heading.strip()


def read_visit_sheet(path: Path, recorded: Collection[Visit] = ()) -> VisitSheet:
    """The `recorded` visits settle the order of day and month, if the sheet itself leaves that open."""
    separator, rows, zeroed = _rows_from_heading(path)
    if not rows:
        return VisitSheet(zeroed_lines=zeroed)
    # What is left of a damaged row may read as another visit, such as a cost of 45 for 4500.
    (heading_line, headings), body = rows[0], [row for row in rows[1:] if "\0" not in "".join(row[1])]
    names = [field_of(heading) for heading in headings]
    typed = [dict(reversed(list(zip(names, cells, strict=False)))) for _, cells in body]
    figures = [parse_number(row.get(name, "")) for row in typed for name in ("value", "cost")]
    mark = shown_mark(figures) or ("," if separator == ";" else ".")
    order = _date_order(path, headings, typed, mark, recorded)

    entries, notes = [], _misspelt_headings(path, names)
    for (line, cells), row in zip(body, typed, strict=True):

        def remark(problem: str, line: int = line) -> None:
            notes.append(f"{path.name}, line {line}: {problem}")

        if cells == headings or _is_aside(row):
            continue
        try:
            row |= _overflow(names, cells, separator)
            visit = _visit(row, order, mark, remark)
        except ValueError as error:
            remark(f"the row was left out, as {error}")
        else:
            extras = {name: cell for name, cell in row.items() if name and cell and name not in FIELDS}
            entries.append(Entry(visit, extras, line))
    overlong = tuple(line for line, cells in body if any(cells[len(headings) :]))
    layout = (separator, mark, heading_line, tuple(headings))
    return VisitSheet(*layout, tuple(entries), tuple(notes), overlong, tuple(row[0] for row in rows), zeroed)


def _rows_from_heading(path: Path) -> tuple[str, list[Row], tuple[int, ...]]:
    """The separator, the rows that are not blank from the heading on, and the lines with NUL bytes."""
    zeroed: tuple[int, ...] = ()
    if is_workbook(path):
        ways = [(",", sheet_rows(path, name)) for name in sheet_names(path)]
    else:
        lines = re.split(r"\r\n?|\n", re.sub("\0+", "\0", read_small_text(path)).replace("\x1a", ""))
        zeroed = tuple(number for number, line in enumerate(lines, 1) if "\0" in line)
        ways = [(separator, split_lines(lines, separator)) for separator in ",;\t|"]
    empty = True
    for separator, found in ways:
        rows = [(line, [cell.strip() for cell in cells]) for line, cells in found if not is_blank(cells)]
        empty = empty and not rows
        for at, (_, cells) in enumerate(rows):
            if {"date", "event"} <= set(map(field_of, cells)):
                return separator, rows[at:], zeroed
    if empty or zeroed:
        return ",", [], zeroed
    raise UserError(
        f"{path}: no row names the columns date and event. Make its first line: {','.join(FIELDS)}"
    )


def _misspelt_headings(path: Path, names: list[str]) -> list[str]:
    absent = [field for field in FIELDS if field not in names]
    return [
        f"{path.name}: column '{name}' is not read. If it is the {near[0]}, head it '{near[0]}'."
        for name in names
        if name not in FIELDS
        and (
            near := [field for field in absent if field in name.lower()]
            or difflib.get_close_matches(name.lower(), absent, cutoff=0.7)
        )
    ]


def _date_order(
    path: Path, headings: list[str], rows: list[dict[str, str]], mark: str, recorded: Collection[Visit]
) -> DateOrder:
    cells = (row.get(name, "") for row in rows for name in ("date", "until"))
    texts = sorted({dates.split_stamp(cell)[0] for cell in cells if cell})
    readings = dates.possible_orders(texts)
    if order := dates.stated_order(" ".join(headings)) or dates.likeliest_order(readings):
        return order
    fewest = min(days.count(None) for days in readings.values())
    ways = {order: _visits(rows, order, mark) for order in readings if readings[order].count(None) == fewest}
    known = _with_days(recorded)
    fits = {order: len(_with_days(visits) & known) for order, visits in ways.items()}
    best, *tied = (order for order in fits if fits[order] == max(fits.values()))
    if fits[best] and all(ways[order] == ways[best] for order in tied):
        return best
    example = next(
        text for text, one, other in zip(texts, *list(readings.values())[:2], strict=True) if one != other
    )
    raise UserError(
        f"{path}: {example} may have the day or the month first, and no other date settles it. Head the "
        "column 'date (dd/mm/yyyy)' or 'date (mm/dd/yyyy)', or write dates as 2025-06-01."
    )


def _visits(rows: list[dict[str, str]], order: DateOrder, mark: str) -> Counter[Visit]:
    found = Counter[Visit]()
    for row in rows:
        with suppress(ValueError):
            found[_visit(row, order, mark, lambda _: None)] += 1
    return found


def _with_days(visits: Collection[Visit]) -> set[object]:
    """The visits, and their days, by which one is still known after an edit of its other cells."""
    return {each for visit in visits for each in (visit, (visit.date, visit.event))}


def _is_aside(row: dict[str, str]) -> bool:
    """A total, a comment or a row of units: words in place of a date, and no event."""
    day = row.get("date", "")
    return day.startswith("#") or (bool(day) and not re.search(r"\d", day) and not row.get("event"))


def _overflow(names: list[str], cells: list[str], separator: str) -> dict[str, str]:
    """The whole of a last note that has commas in it. Any other extra cell has shifted the row."""
    last = max(at for at, name in enumerate(names) if name)
    if not any(cells[last + 1 :]):
        return {}
    if names[last] != "note" or not cells[last] or parse_number(cells[last]):
        raise ValueError(
            "it has more cells than the heading. Write decimals with a point, and put text in quotes."
        )
    return {"note": f"{separator} ".join(filter(None, cells[last:]))}


def _visit(row: dict[str, str], order: DateOrder, mark: str, remark: Callable[[str], None]) -> Visit:
    day = parse_day(row.get("date", ""), order)
    last = row.get("until", "")
    until = None if is_nothing(last) or last.lower() in _NOT_OVER else parse_day(last, order)
    event = parse_event(row.get("event", ""))
    figures: dict[str, float | None] = {"value": None, "cost": None}
    for name in figures:
        if not is_nothing(cell := row.get(name, "")):
            with suppress(UnitError):
                figures[name] = parse_value(cell, event) if name == "value" else parse_cost(cell, mark)
            if figures[name] is None:
                remark(f"the {name} '{cell}' was left out. Write a number alone.")
    if figures["value"] is not None and event not in MEASURES and event is not Event.NOTE:
        remark(
            f"{event} takes no value, so {row['value']} is not used. If it is a cost, move it to that column."
        )
    visit = Visit(day, event, until, figures["value"], figures["cost"], clean_note(row.get("note", "")))
    check_visit(visit, row.get("value", ""))
    return visit


def parse_day(cell: str, order: DateOrder) -> date:
    if day := dates.parse_date(dates.split_stamp(cell)[0], order):
        return day
    raise ValueError(f"'{cell}' is not a date. Write it as 2025-06-01.")


def parse_value(cell: str, event: Event) -> float | None:
    """Values are small, so a mark in one is a decimal mark. A unit that does not fit is a UnitError."""
    unit = MEASURES[event].unit if event in MEASURES else "litres"
    try:
        return parse_amount(cell, unit)
    except UnitError:
        # A word after a slash, as in "0.8 l/coup", says what the event says already, unless it is a time.
        amount, _, remark = cell.partition("/")
        if not remark.strip().isalpha() or f"l_{words_in(remark)[0]}" in measures():
            raise
        return parse_amount(amount, unit)


def parse_cost(cell: str, mark: str) -> float | None:
    number = parse_number(_CURRENCY.sub("", cell.strip()))
    if not number or re.fullmatch(r"(?i)k|m|mn|mil.*|lakh.*|thousand|%|.*\d.*", number.unit):
        return None
    # No price has three decimals after a comma.
    return float(with_mark(number, "." if number.mark == "," else mark))


def clean_note(cell: str) -> str:
    """On one line, with no control characters, nor the apostrophe that kept it from being a formula."""
    plain = re.sub(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f]", "", unicodedata.normalize("NFC", cell))
    return re.sub(f"^'(?=[{re.escape(FORMULA_START)}])", "", printable(" ".join(plain.split())))
