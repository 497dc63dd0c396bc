"""The chain behind `import`: read other loggers' files into a site's archive, or withdraw them."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, tzinfo
from pathlib import Path
from typing import Any, Literal

import pandas as pd

from windtally.archive.import_files import (
    Origin,
    StoredImport,
    as_rows,
    new_import,
    read_imports,
    write_import,
)
from windtally.archive.imports import imports_in_force, merge_imports, overlap_notes
from windtally.errors import UserError
from windtally.facts import Fact, Note
from windtally.readers.phrases import spoken_period
from windtally.readers.read_options import NO_OPTIONS, ReadOptions
from windtally.readers.series import read_series
from windtally.readers.source import content_sha256
from windtally.timeseries.intervals import period, usual_interval_s

Status = Literal["added", "replaced", "unchanged", "withdrawn"]
MOST_LISTED = 40


@dataclass(frozen=True)
class ImportedFile:
    file: str
    format: str
    status: Status
    records: int
    new_records: int  # for times that no import covered before
    interval_s: float
    start: datetime
    end: datetime
    notes: tuple[Note, ...]


@dataclass(frozen=True)
class ImportResult:
    new_records: int
    total_records: int  # of all imports that count
    files: tuple[ImportedFile, ...]


def import_files(
    folder: Path, paths: Sequence[Path], options: ReadOptions, zone: tzinfo, *, replace: bool = False
) -> ImportResult:
    """Add files to the archive: all of them, or none if one is refused.

    A file that was imported before takes the place of that import, if it now reads differently. With
    `replace`, so does an edited file of the same name.
    """
    archive = _PendingImports(folder, zone)
    return archive.save([archive.take(path, options, replace=replace) for path in paths])


def withdraw_imports(folder: Path, paths: Sequence[Path], zone: tzinfo) -> ImportResult:
    """Withdraw the imports of these files, here and in every copy that is later merged with this one."""
    archive = _PendingImports(folder, zone)
    return archive.save([archive.withdraw(path) for path in paths])


class _PendingImports:
    """A site's imports together with the pending changes. Nothing is written before `save`."""

    def __init__(self, folder: Path, zone: tzinfo) -> None:
        self.folder, self.zone = folder, zone
        self.old, self.new = read_imports(folder)[0], list[StoredImport]()
        self.merged = merge_imports(self.in_force, [])
        self.rows_before = len(self.merged)

    @property
    def in_force(self) -> list[StoredImport]:
        return imports_in_force([*self.old, *self.new])

    def save(self, files: Sequence[ImportedFile]) -> ImportResult:
        for each in self.new:
            write_import(self.folder, each)
        return ImportResult(max(0, len(self.merged) - self.rows_before), len(self.merged), tuple(files))

    def take(self, path: Path, options: ReadOptions, *, replace: bool) -> ImportedFile:
        sha256, in_force, notes = content_sha256(path), self.in_force, []
        earlier = [each for each in in_force if each.origin.source_sha256 == sha256]
        if earlier and earlier[-1].origin.options and options == NO_OPTIONS and not replace:
            # Importing a whole folder again must not undo a correction.
            given = earlier[-1].origin.options
            options = dataclasses.replace(ReadOptions(**given), mapping=tuple(given.get("mapping", ())))
            notes.append(Fact("import_options_reused"))
        record = read_series(path, options, self.zone)
        rows, rows_before = as_rows(record.table), len(self.merged)

        if replace and not earlier:
            earlier = self._edited_from(path, record.sheet, record.table)
            if not earlier:
                notes.append(Fact("no_import_to_replace"))
        replaced = [each for each in earlier if each.origin.sheet == record.sheet and each.rows != rows]
        status: Status = "unchanged"
        if replaced or all(each.rows != rows for each in in_force):
            digests = sorted(each.digest for each in replaced)
            origin = Origin(
                self._next_sequence(),
                path.name,
                sha256,
                record.sheet,
                _given(options),
                digests,
                [*record.notes],
            )
            self.new.append(new_import(origin, rows))
            if replaced:
                self.merged = merge_imports(self.in_force[:-1], [])
            notes += overlap_notes(path.name, self.merged.lay(record.table))
            status = "replaced" if replaced else "added"
        new_records = max(0, len(self.merged) - rows_before)
        return self._outcome(path, record.format, status, record.table, new_records, (*record.notes, *notes))

    def withdraw(self, path: Path) -> ImportedFile:
        wrong = self._find_import(path)
        origin = dataclasses.replace(
            wrong.origin, sequence=self._next_sequence(), options={}, replaces=[wrong.digest], notes=[]
        )
        self.new.append(new_import(origin, b""))
        self.merged = merge_imports(self.in_force, [])
        table = wrong.table()
        remark = spoken_period(table, self.zone)  # as the reader described the file when it was imported
        note = Fact("withdrawn_import", source=origin.source, sheet=origin.sheet, remark=remark)
        return self._outcome(path, "import", "withdrawn", table, 0, (note,))

    def _next_sequence(self) -> int:
        return 1 + max((each.origin.sequence for each in (*self.old, *self.new)), default=0)

    def _edited_from(self, path: Path, sheet: str | None, table: pd.DataFrame) -> list[StoredImport]:
        """Find the earlier imports that an edited file of the same name replaces.

        Many loggers give every download the same name, so among several only those of the file's period
        count.
        """
        counting = {each.digest for each in self.in_force}
        namesakes = [
            each
            for each in self.old
            if each.digest in counting and (each.origin.source, each.origin.sheet) == (path.name, sheet)
        ]
        if len(namesakes) < 2:
            return namesakes
        start, end = period(table, self.zone)
        spans = [period(each.table(), self.zone) for each in namesakes]
        return [
            each
            for each, (first, last) in zip(namesakes, spans, strict=True)
            if start <= first + (last - first) / 2 < end
        ]

    def _find_import(self, path: Path) -> StoredImport:
        """Find the one import of this file, of a file of this name, or with this digest."""
        sha256 = content_sha256(path) if path.is_file() else None
        found = [each for each in self.in_force if each.origin.source_sha256 == sha256] or [
            each for each in self.in_force if path.name in (each.origin.source, each.digest)
        ]
        if len(found) != 1:
            raise self._not_identified(path, found)
        return found[0]

    def _not_identified(self, path: Path, found: Sequence[StoredImport]) -> UserError:
        if not self.in_force:
            return UserError(f"{self.folder}: it has no import to withdraw. Check the site's name.")
        problem = "several imports fit this" if found else "no import that counts came from this file"
        lines = [f"{path}: {problem}. Give one of these codes in its place:"]
        for each in (found or self.in_force)[-MOST_LISTED:]:
            sheet = f", sheet {each.origin.sheet}" if each.origin.sheet else ""
            lines.append(
                f"{each.digest}  {each.origin.source}{sheet}: {spoken_period(each.table(), self.zone)}"
            )
        return UserError("\n  ".join(lines))

    def _outcome(
        self, path: Path, form: str, status: Status, table: pd.DataFrame, new: int, notes: tuple[Note, ...]
    ) -> ImportedFile:
        start, end = period(table, self.zone)
        return ImportedFile(
            str(path), form, status, len(table), new, usual_interval_s(table), start, end, notes
        )


def _given(options: ReadOptions) -> dict[str, Any]:
    return {name: value for name, value in dataclasses.asdict(options).items() if value not in (None, ())}
