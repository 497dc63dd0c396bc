"""Adding and removing rows of `visits.csv` in the file's own style."""

import csv
import io
import re
import tempfile
from collections.abc import Collection, Sequence
from itertools import pairwise
from pathlib import Path

from windtally.config.visit import Visit
from windtally.decoding import BYTE_ORDER_MARK, detect_encoding, read_small_bytes
from windtally.errors import UserError
from windtally.files import edit_users_file, write_atomically
from windtally.readers.numbers import spell_number
from windtally.readers.source import is_workbook
from windtally.readers.visits import FIELDS, Entry, VisitSheet, field_of, read_visit_sheet
from windtally.spreadsheet import spreadsheet_text

VISITS_FILE = "visits.csv"
# Read as well, for those who keep a workbook, but never written to.
VISITS_WORKBOOK = "visits.xlsx"


def edit_sheet(
    path: Path,
    sheet: VisitSheet,
    entries: Sequence[Entry],
    drop_lines: Collection[int],
    recorded: Collection[Visit],
) -> None:
    """Append rows to the file that was read as `sheet`, and remove the rows that start on `drop_lines`.

    All other bytes are kept, except that the heading may gain columns.
    """
    content = read_small_bytes(path) if path.exists() else b""
    if sheet.heading_line is None and sheet.zeroed_lines:
        if content.strip(b"\0"):
            raise UserError(
                f"{path}: it is damaged, and its heading is lost. Move it out of the folder, and try again."
            )
        content = b""
    if content and is_workbook(path):
        raise UserError(f"{path}: this is a workbook under another name. Rename it {VISITS_WORKBOOK}.")
    encoding = detect_encoding(content)
    text = content.decode(
        encoding, "replace" if encoding.startswith(("utf-16", "utf-32")) else "surrogateescape"
    )
    if drop_lines:
        shorter = _without_rows(text, sheet, drop_lines)
        left = [entry.visit for entry in sheet.entries if entry.line not in drop_lines]
        # The row stays if neither the others nor the `recorded` visits show whether the day comes first.
        if _visits_in(shorter, recorded) == left:
            text = shorter
    line_end = next(iter(re.findall(r"\r\n?|\n", text)), "\n")
    rows = [_cells(entry, sheet.decimal_mark) for entry in entries]

    names = [field_of(heading) for heading in sheet.headings] or list(FIELDS)
    needed = dict.fromkeys(name for row in rows for name, cell in row.items() if cell)
    added = [name for name in needed if name not in names]
    if sheet.heading_line is None:
        text = _line(names + added, sheet.separator)
    elif added and sheet.overlong_lines:
        raise UserError(
            f"{path}: it needs a column '{added[0]}', but line {sheet.overlong_lines[0]} has more cells "
            "than the heading, which would fall into that column. Mend that line or the heading, and try "
            "again."
        )
    elif added:
        pieces = re.split(r"(\r\n?|\n)", text)
        pieces[2 * (sheet.heading_line - 1)] += sheet.separator + _line(added, sheet.separator)
        text = "".join(pieces)
    if not text.endswith(("\r", "\n")):
        text += line_end
    text += "".join(
        _line([row.get(name, "") for name in names + added], sheet.separator) + line_end for row in rows
    )
    edit_users_file(path, _encoded(text, encoding, was_ascii=content.isascii() and encoding == "utf-8"))


def _without_rows(text: str, sheet: VisitSheet, drop_lines: Collection[int]) -> str:
    lines = re.findall(r"[^\r\n]*(?:\r\n?|\n|$)", text)
    for first, stop in pairwise([*sheet.row_lines, len(lines) + 1]):
        if first in drop_lines:  # a note in quotes may run over several lines
            lines[first - 1 : stop - 1] = [""] * (stop - first)
    return "".join(lines)


def _visits_in(text: str, recorded: Collection[Visit]) -> list[Visit] | None:
    """Read a sheet's text, or return None if it would be refused."""
    with tempfile.TemporaryDirectory(prefix="windtally-") as scratch:
        path = Path(scratch, VISITS_FILE)
        write_atomically(path, text.encode("utf-8", "replace"))
        try:
            return [entry.visit for entry in read_visit_sheet(path, recorded).entries]
        except UserError:
            return None


def _cells(entry: Entry, decimal_mark: str) -> dict[str, str]:
    visit = entry.visit
    texts = {"note": visit.note, **entry.extras}
    return {
        "date": visit.date.isoformat(),
        "until": visit.until.isoformat() if visit.until else "",
        "event": visit.event,
        "value": "" if visit.value is None else spell_number(visit.value, decimal_mark),
        "cost": "" if visit.cost is None else spell_number(visit.cost, decimal_mark),
        **{name: spreadsheet_text(text) for name, text in texts.items()},
    }


def _line(cells: Sequence[str], separator: str) -> str:
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerow(cells)
    return stream.getvalue().removesuffix("\r\n")


def _encoded(text: str, encoding: str, *, was_ascii: bool) -> bytes:
    """Encode in the file's own encoding if possible, or else in UTF-8 with the mark that Excel needs."""
    if not was_ascii or text.isascii():
        try:
            return text.encode(encoding, "surrogateescape")
        except UnicodeEncodeError:
            pass
    return (BYTE_ORDER_MARK + text).encode("utf-8", "replace")
