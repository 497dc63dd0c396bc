"""A site's visits: the rows of its sheets, held against the history of what was recorded and withdrawn."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from windtally.archive.visit_history import Standing, VisitHistory, likenesses, read_history, write_history
from windtally.archive.visit_sheet import VISITS_FILE, VISITS_WORKBOOK, edit_sheet
from windtally.config.visit import Visit, emptier_forms, fullest
from windtally.readers.visits import Entry, VisitSheet, read_visit_sheet


class VisitBook:
    """One copy of a site's visits. Only `save` writes, and its caller holds the site's lock."""

    def __init__(self, folder: Path, recorded: Iterable[Visit] = ()) -> None:
        """Open a site's folder, or a lone copy of `visits.csv`, which has no history.

        `recorded` are the visits of another copy, which may show whether the day or the month comes first.
        """
        self.folder, lone = folder, folder.is_file()
        self.stored, self.damaged = ({}, []) if lone else read_history(folder)
        self.history = VisitHistory(self.stored)
        known = self.history.live() or list(recorded)
        paths = [folder] if lone else [folder / VISITS_FILE, folder / VISITS_WORKBOOK]
        self.sheets = {path.name: read_visit_sheet(path, known) for path in paths if path.exists()}
        self.rows, self.extras = Counter[Visit](), dict[Visit, Mapping[str, str]]()
        for sheet in self.sheets.values():
            self.rows |= Counter(entry.visit for entry in sheet.entries)
            self.extras |= {entry.visit: entry.extras for entry in sheet.entries}
        self.history.record(self._changed_by_hand())

    @property
    def is_damaged(self) -> bool:
        """Whether a row that the sheets lack was lost, and not deleted by a person."""
        sheets = self.sheets.values()
        return all(sheet.heading_line is None for sheet in sheets) or any(s.zeroed_lines for s in sheets)

    def counting(self) -> list[Visit]:
        """List the visits in the sheets' order, less those withdrawn or repeated by a fuller row."""
        left, found = self.rows.copy(), []
        for entry in (entry for sheet in self.sheets.values() for entry in sheet.entries):
            left[entry.visit] -= 1
            if left[entry.visit] >= 0 and not self.history.is_withdrawn(entry.visit):
                found.append(entry.visit)
        return fullest(found)

    def missing(self) -> list[Visit]:
        """List the visits that were recorded and never withdrawn, but that the sheets no longer have."""
        live = fullest(self.history.live())
        return [visit for visit in live if self.rows[visit] < self.history.of(visit).rows]

    def withdrawn_rows(self) -> list[Visit]:
        return list(filter(self.history.is_withdrawn, self.rows))

    def decided(self, visit: Visit, rows: int) -> dict[Visit, Standing]:
        """Make the change that gives a visit this many rows. A withdrawal takes its emptier forms with it."""
        emptier = [] if rows else [each for each in emptier_forms(visit) if self.history.of(each).rows]
        standings = {each: self.history.of(each) for each in (visit, *emptier)}
        return {each: replace(old, version=old.version + 1, rows=rows) for each, old in standings.items()}

    def save(self, visits: Iterable[Visit]) -> None:
        """Give these visits as many rows in `visits.csv` as the history says, and store the history."""
        sheet, lines = self.sheets.get(VISITS_FILE, VisitSheet()), defaultdict(list)
        for entry in sheet.entries:
            lines[entry.visit].append(entry.line)
        added, dropped = list[Entry](), set[int]()
        for visit in dict.fromkeys(visits):
            standing = self.history.of(visit)
            added += [Entry(visit, dict(standing.extras))] * (standing.rows - self.rows[visit])
            dropped.update(lines[visit][standing.rows :])
        if added or dropped:  # first, since the file may be refused
            edit_sheet(self.folder / VISITS_FILE, sheet, added, dropped, self.history.live())
        lists = self.history.lists
        write_history(self.folder, (lists[digest] for digest in lists if digest not in self.stored))

    def _changed_by_hand(self) -> dict[Visit, Standing]:
        """Find the rows that were typed in, and the recorded visits that those are corrections of.

        A row that is merely absent is no decision: a sync tool or an old backup may have lost it.
        """
        history = self.history
        typed = [visit for visit, rows in self.rows.items() if rows > history.of(visit).rows]
        if not typed:
            return {}
        new = [visit for visit in typed if visit not in history.standings]
        absent = [visit for visit in self.missing() if not self.rows[visit]]
        # A row may be edited back. But a file that lacks a visit recorded since is just an old file.
        back = list(filter(history.was_corrected, typed))
        lost = set(absent) - _corrections(absent, new + back).keys()
        since = max((history.decided_in[visit].sequence for visit in lost), default=0)
        back = [visit for visit in back if history.decided_in[visit].sequence > since]

        corrections = _corrections(absent, new + back)
        right = {each for forms in corrections.values() for each in forms}
        changes = {each: gone for visit in corrections for each, gone in self.decided(visit, 0).items()}
        return changes | {
            visit: Standing(history.of(visit).version + 1, self.rows[visit], self.extras[visit])
            for visit in typed
            if visit in right or not history.is_withdrawn(visit)
        }


def _corrections(absent: Iterable[Visit], typed: Iterable[Visit]) -> dict[Visit, list[Visit]]:
    """Find the absent visits that typed rows take the place of, each with those rows."""
    alike = defaultdict[Hashable, tuple[list[Visit], list[Visit]]](lambda: ([], []))
    for side, visits in enumerate((absent, typed)):
        for visit in visits:
            for key in likenesses(visit):
                alike[key][side].append(visit)
    found = defaultdict[Visit, list[Visit]](list)
    for old, new in alike.values():
        for visit in old if len(old) <= len(new) else ():
            found[visit] += new
    return found
