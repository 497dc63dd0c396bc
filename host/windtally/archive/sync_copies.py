"""Naming the second copies of `visits.csv` and `site.toml` that a sync tool leaves when two laptops edit one.

Each tool has its own words for such a copy in each language, but all keep the file's name and its ending.
"""

import re
from pathlib import Path

from windtally.archive.visit_book import VisitBook
from windtally.archive.visit_sheet import VISITS_FILE, VISITS_WORKBOOK
from windtally.archive.warnings import first_few, typed_path
from windtally.config.loading import SITE_FILE
from windtally.config.visit import emptier_forms
from windtally.decoding import read_small_text
from windtally.errors import UserError
from windtally.facts import Fact

_COPY = re.compile(r"(?<![a-z])(?:(?P<visits>visits(?![a-z]).*\.(?:csv|xlsx))|site(?![a-z]).*\.toml)")
# An editor's lock, backup or unfinished file.
_NO_COPY = re.compile(r"^[.~#]|(?:~|\.bak|\.tmp|\.swp)$")


def copy_notes(folder: Path, book: VisitBook | None = None) -> list[Fact]:
    """Name each such copy in `folder`. Copies of the visits are held against `book`, or else passed over."""
    notes = []
    for path in sorted(folder.iterdir()):
        name = path.name.lower()
        if (found := _COPY.search(name)) and not _NO_COPY.search(name) and path.is_file():
            own = (folder / each for each in (VISITS_FILE, VISITS_WORKBOOK, SITE_FILE))
            if any(each.exists() and path.samefile(each) for each in own):
                continue
            if not found["visits"]:
                notes.append(_site_note(path))
            elif book:
                notes.append(_visits_note(path, book))
    return first_few(notes)


def _visits_note(path: Path, book: VisitBook) -> Fact:
    try:
        copy = VisitBook(path, book.history.live())
    except UserError as error:
        return Fact("visits_copy_unreadable", path=str(path), problem=str(error))
    missing, counting = set(book.missing()), book.counting()
    known = {*book.history.standings, *(each for visit in counting for each in emptier_forms(visit))}
    count = sum(
        visit in missing or visit not in known or copy.rows[visit] > book.rows[visit] > 0
        for visit in copy.rows
    )
    if count:
        return Fact(
            "visits_copy", path=str(path), count=count, site=typed_path(book.folder), copy=typed_path(path)
        )
    unread = any(sheet.notes for sheet in copy.sheets.values())
    return Fact("visits_copy_adds_nothing", path=str(path), unread=unread)


def _site_note(path: Path) -> Fact:
    try:
        ours, theirs = (read_small_text(each).split() for each in (path.with_name(SITE_FILE), path))
    except UserError:
        return Fact("site_copy", path=str(path), same=False)
    return Fact("site_copy", path=str(path), same=ours == theirs)
