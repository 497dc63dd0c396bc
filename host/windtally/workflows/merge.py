"""Joining two laptops' copies of one site.

Every file under `archive/` is named by a digest of its content and never changes, so the archives are joined
by copying the files that one lacks.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from windtally.archive.archive_files import read_directory
from windtally.archive.import_files import RECEIPTS_FOLDER, read_imports
from windtally.archive.import_history import ImportHistory
from windtally.archive.imports import decision, import_warnings, load_imported_intervals
from windtally.archive.lock import locked
from windtally.archive.logger_archive import LoggerArchive, open_archive
from windtally.archive.logger_records import scheduled_count, select
from windtally.archive.stock import take_stock
from windtally.archive.sync_copies import copy_notes
from windtally.archive.visit_book import VisitBook
from windtally.archive.visit_history import HISTORY_FOLDER
from windtally.archive.visits import described, merge_visits
from windtally.archive.well_test_receipts import KeptTests
from windtally.config.loading import load_site
from windtally.config.site import Site
from windtally.config.visit import Visit
from windtally.errors import UserError
from windtally.facts import Fact, Note
from windtally.files import write_atomically


@dataclass(frozen=True)
class Merged:
    new_records: int
    total_records: int
    new_visits: int
    new_files: int  # of downloads, imports and well tests
    changes: tuple[Fact, ...]
    added_visits: tuple[Visit, ...]
    withdrawn_visits: tuple[Visit, ...]
    added_files: tuple[str, ...]  # below the site's folder
    warnings: tuple[Note, ...]


def merge(folder: Path, other: Path, *, same_site: bool = False) -> Merged:
    """Add to `folder` whatever `other` has besides. Neither `other` nor `site.toml` is changed.

    `other` is another copy of the folder, or of its `visits.csv` alone.
    """
    site = load_site(folder)
    other_site = None if other.is_file() and other.suffix.lower() != ".toml" else load_site(other)
    with locked(folder):
        ours, imports = open_archive(folder), ImportHistory(read_imports(folder).entries)
        old_tests = KeptTests.read(folder)
        if other_site:
            theirs = open_archive(other)
            read_imports(other)  # refuses a later format before anything is copied
            if not same_site:
                _check_same_site(folder, other, (site.name, other_site.name), ours, theirs)
            _check_records_agree(other, ours, theirs)

        visits = merge_visits(folder, other, site)  # first, since a file typed by hand may be refused
        files, warnings = _copy_archive(other, folder) if other_site else ([], [])
        take_stock(folder)
        merged, import_files, book = open_archive(folder), read_imports(folder), visits.book
        history, tests = ImportHistory(import_files.entries), KeptTests.read(folder)
        changes = [
            *_logger_changes(ours, merged),
            *(import_changes := list(_import_changes(imports, history))),
            *_well_test_changes(old_tests, tests),
            *(Fact("merged_visit", visit=described(visit)) for visit in visits.gained),
            *(Fact("merged_visit_withdrawal", visit=described(visit)) for visit in visits.withdrawn),
        ]
        if other_site:
            warnings += _other_folder_notes(folder, site, book, other, other_site)
        warnings += [*copy_notes(folder, book), *merged.file_notes()]
        warnings += import_warnings(folder, import_files, history)
        back = [each for each in old_tests.missing() if each in tests.counting()]
        warnings += [*tests.notes("well_test_came_back", back), *tests.warnings()]
        if import_changes:
            notes = load_imported_intervals(folder, site).notes
            warnings += [note for note in notes if note.kind == "import_very_different"]
    total = merged.total_records()
    return Merged(
        new_records=total - ours.total_records(),
        total_records=total,
        new_visits=visits.added,
        new_files=len(files),
        changes=tuple(changes),
        added_visits=visits.gained,
        withdrawn_visits=visits.withdrawn,
        added_files=tuple(file.as_posix() for file in files),
        warnings=(*visits.notes, *warnings),
    )


def _other_folder_notes(
    folder: Path, site: Site, book: VisitBook, other: Path, other_site: Site
) -> list[Fact]:
    if other.samefile(folder):
        return []
    notes = copy_notes(other, book)
    if differing := tuple(name for name, value in site if value != getattr(other_site, name)):
        notes.append(Fact("merged_site_files_differ", keys=differing, path=str(other / "site.toml")))
    return notes


def _logger_changes(before: LoggerArchive, after: LoggerArchive) -> Iterator[Fact]:
    for log_id, log in after.logs.items():
        if count := scheduled_count(log.records()) - scheduled_count(before.log(log_id).records()):
            yield Fact("merged_logger_records", logger_id=log.name, count=count)


def _import_changes(before: ImportHistory, after: ImportHistory) -> Iterator[Fact]:
    """Tell of each import that came or that stopped counting. One that repeats another changes nothing."""
    counted, counting = (
        {each.reading for each in history.in_force() if each.rows} for history in (before, after)
    )
    for digest, entry in after.entries.items():
        old = before.entries.get(digest)
        if entry.rows and after.counts(entry) and entry.reading not in counted:
            yield Fact("merged_import", what=decision(entry), change="counts")
        elif old and old.rows and before.counts(old) and entry.reading not in counting:
            yield Fact("merged_import", what=decision(entry), change="ended")
        elif entry.rows and not old and entry.reading not in counting:
            yield Fact("merged_import", what=decision(entry), change="stored")


def _well_test_changes(before: KeptTests, after: KeptTests) -> Iterator[Fact]:
    counted, counting = ({each.digest: each for each in tests.counting()} for tests in (before, after))
    yield from after.notes("merged_well_test", (counting[key] for key in counting if key not in counted))
    gone = (counted[key] for key in counted if key not in counting)
    yield from after.notes("merged_well_test_withdrawal", gone)


def _check_same_site(
    folder: Path,
    other: Path,
    names: tuple[str | None, str | None],
    ours: LoggerArchive,
    theirs: LoggerArchive,
) -> None:
    """Refuse folders that differ in name or share no deployment. A shared logger may just have been moved."""
    name, other_name = names
    if name != other_name:
        reason = f'it is named "{other_name or ""}", not "{name or ""}"'
    elif ours.logs and theirs.logs and not _deployments(ours) & _deployments(theirs):
        reason = "the two have no logger in common"
    else:
        return
    raise UserError(
        f"{other} does not look like a copy of {folder}: {reason}. Nothing was merged. If they are one site "
        "all the same, add --same-site."
    )


def _deployments(archive: LoggerArchive) -> set[tuple[int, int]]:
    return {(log.log_id, each.start) for log in archive.logs.values() for each in log.deployments()}


def _check_records_agree(other: Path, ours: LoggerArchive, theirs: LoggerArchive) -> None:
    for log_id in ours.logs.keys() & theirs.logs.keys():
        mine, yours = ours.log(log_id).records(), theirs.log(log_id).records()
        _, here, there = np.intersect1d(mine["sequence"], yours["sequence"], return_indices=True)
        if select(mine, here).tobytes() != select(yours, there).tobytes():
            raise UserError(
                f"{other} has different records under the same numbers of logger {log_id:08x}, so the two "
                "cannot be one log. Nothing was merged. Keep the folders apart."
            )


def _copy_archive(other: Path, folder: Path) -> tuple[list[Path], list[Fact]]:
    """Copy the intact files that `folder` lacks or has only damaged. Return those of data, and warnings."""
    copied, warnings = [], []
    for directory in sorted(filter(Path.is_dir, other.glob("archive/[!.]*"))):
        part = directory.relative_to(other)
        if part == HISTORY_FOLDER:  # it was merged with the visits
            continue
        theirs, ours = read_directory(directory), read_directory(folder / part)
        for digest, stored in theirs.sound.items():
            if digest not in ours.sound:
                write_atomically(folder / part / stored.path.name, stored.content)
                copied += [part / stored.path.name] if part != RECEIPTS_FOLDER else []
        warnings += [Fact("damaged_file_not_merged", path=str(stored.path)) for stored in theirs.damaged]
    return copied, warnings
