"""Reading a site's `visits.csv`, adding rows in the file's own style, and merging another laptop's copy."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from windtally.config.visit import Visit
from windtally.decoding import BYTE_ORDER_MARK, detect_encoding, read_small_bytes
from windtally.errors import UserError
from windtally.facts import Fact
from windtally.files import write_atomically
from windtally.readers.numbers import spell_number
from windtally.readers.source import is_workbook
from windtally.readers.visits import FIELDS, Entry, VisitSheet, field_of, read_visit_sheet
from windtally.spreadsheet import spreadsheet_text

VISITS_FILE = "visits.csv"
# Read as well, for those who keep a workbook, but never written to.
VISITS_WORKBOOK = "visits.xlsx"


@dataclass(frozen=True)
class VisitLog:
    visits: tuple[Visit, ...]  # by date
    notes: tuple[str, ...]  # on whatever could not be read


@dataclass(frozen=True)
class MergedVisits:
    added: int
    notes: tuple[Fact, ...]


def load_visit_log(folder: Path) -> VisitLog | None:
    """Load a site's visits, or None without a file. A row that a fuller row repeats is counted once."""
    found = _entries(folder)
    if found is None:
        return None
    visits = [entry.visit for entry in found[0]]
    return VisitLog(tuple(sorted(_fullest(visits), key=lambda visit: visit.date)), found[1])


def add_visit(folder: Path, visit: Visit) -> bool:
    """Add a row unless an identical visit is there already, and return whether it was added."""
    entries, _ = _entries(folder) or ([], ())
    if any(entry.visit == visit for entry in entries):
        return False
    _append(folder / VISITS_FILE, [Entry(visit, {})])
    return True


def merge_visits(folder: Path, other: Path) -> MergedVisits:
    """Add the visits that only the other copy of the site has. Merging again adds nothing."""
    ours = [entry.visit for entry in (_entries(folder) or ([], ()))[0]]
    theirs, unread = _entries(other) or ([], ())
    new = [
        entry for entry in _not_among(theirs, ours) if not any(_fills_in(own, entry.visit) for own in ours)
    ]
    notes = [Fact("remark_on_other_copy", folder=str(other), remark=remark) for remark in unread]
    only_ours = _fullest([*(Counter(ours) - Counter(entry.visit for entry in theirs))])
    for visit in (entry.visit for entry in new):
        if any(
            own.date == visit.date and own.event is visit.event and not _fills_in(visit, own)
            for own in only_ours
        ):
            notes.append(Fact("merged_visits_differ", event=visit.event, day=visit.date, file=VISITS_FILE))
    if new:
        _append(folder / VISITS_FILE, new)
    return MergedVisits(len(new), tuple(notes))


def _entries(folder: Path) -> tuple[list[Entry], tuple[str, ...]] | None:
    paths = [folder / name for name in (VISITS_FILE, VISITS_WORKBOOK) if (folder / name).exists()]
    entries, notes = list[Entry](), list[str]()
    for sheet in map(read_visit_sheet, paths):
        entries += _not_among(sheet.entries, [entry.visit for entry in entries])
        notes += sheet.notes
    return (entries, tuple(notes)) if paths else None


def _not_among(entries: Sequence[Entry], known: Sequence[Visit]) -> list[Entry]:
    """Return the entries that `known` lacks. Each is matched once, as a bucket test may be repeated."""
    unmatched, new = Counter(known), []
    for entry in entries:
        unmatched[entry.visit] -= 1
        if unmatched[entry.visit] < 0:
            new.append(entry)
    return new


def _fills_in(fuller: Visit, visit: Visit) -> bool:
    """Tell whether `fuller` is `visit` with blanks filled in, such as a breakdown's end and cost."""
    return fuller != visit and all(
        getattr(visit, name) in (None, "", getattr(fuller, name)) for name in FIELDS
    )


def _fullest(visits: Sequence[Visit]) -> list[Visit]:
    by_day: dict[object, list[Visit]] = {}
    for visit in visits:
        by_day.setdefault(visit.date, []).append(visit)
    return [visit for visit in visits if not any(_fills_in(other, visit) for other in by_day[visit.date])]


def _append(path: Path, entries: Sequence[Entry]) -> None:
    """Append rows. The file's existing bytes are kept, except that the heading may gain columns."""
    content, sheet = (
        (read_small_bytes(path), read_visit_sheet(path)) if path.exists() else (b"", VisitSheet())
    )
    if content and is_workbook(path):
        raise UserError(f"{path}: this is a workbook under another name. Rename it {VISITS_WORKBOOK}.")
    encoding = detect_encoding(content)
    text = content.decode(
        encoding, "replace" if encoding.startswith(("utf-16", "utf-32")) else "surrogateescape"
    )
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
    write_atomically(path, _encoded(text, encoding, was_ascii=content.isascii() and encoding == "utf-8"))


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
