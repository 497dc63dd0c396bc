"""Loading the records imported from other loggers. An import can be replaced, but is never deleted."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from windtally.archive.contrasts import contrasts
from windtally.archive.import_files import ImportFiles, StoredImport, read_imports
from windtally.archive.import_history import ImportHistory, Ruling
from windtally.archive.import_losses import find_losses
from windtally.archive.overlay import MergedImports, Overlay
from windtally.archive.warnings import damaged_list_notes, first_few, typed_path
from windtally.config.site import Site
from windtally.facts import Fact
from windtally.timeseries.intervals import RawIntervals


def load_imported_intervals(folder: Path, site: Site | None = None) -> RawIntervals:
    """Load the imports that count. With the `site`, pulses are compared with speeds and volumes."""
    files = read_imports(folder)
    history = ImportHistory(files.entries)
    merged, notes = MergedImports(), import_warnings(folder, files, history)
    for each in history.in_force():
        if each.rows:
            notes += overlap_notes(folder, site, each, merged.lay(each.table()))
    return RawIntervals(merged.table(), tuple(notes))


def merge_imports(stored: Sequence[StoredImport]) -> MergedImports:
    merged = MergedImports()
    for each in stored:
        if each.rows:
            merged.lay(each.table())
    return merged


def import_warnings(folder: Path, files: ImportFiles, history: ImportHistory) -> list[Fact]:
    """Name the lost files, and the files on which two laptops decided differently."""
    lost = []
    for loss in find_losses(files):
        entry, held = loss.entry, "unknown"
        if entry and entry.origin.source_sha256:
            held = "data" if history.counts(entry) else "old_data" if entry.reading else "withdrawal"
        lost.append(
            Fact(
                "import_file_lost",
                file=loss.damaged.name if loss.damaged else entry and entry.file_name,
                damaged=bool(loss.damaged),
                held=held,
                source=entry and entry.origin.source,
                site=typed_path(folder),
                code=loss.code,
            )
        )
    conflicts = [conflict_note(folder, ruling) for ruling in history.conflicts()]
    return [*first_few(lost), *damaged_list_notes(files.damaged_receipts), *first_few(conflicts)]


def conflict_note(folder: Path, ruling: Ruling) -> Fact:
    source = ruling.holds.origin.source

    def did(entry: StoredImport) -> Fact:
        if not entry.reading:
            return Fact("a_withdrawal")
        other = entry.origin.source if entry.origin.source != source else None
        return Fact("a_reading", other_source=other, options=entry.origin.options, count=entry.records)

    rivals = tuple(Fact("another_copy", did=did(each)) for each in ruling.rivals)
    return Fact(
        "import_conflict", source=source, holds=did(ruling.holds), rivals=rivals, site=typed_path(folder)
    )


def decision(entry: StoredImport) -> Fact:
    """Describe an import, so that a person can tell it from the others of the same file."""
    return Fact("an_import", source=entry.origin.source, options=entry.origin.options, count=entry.records)


def overlap_notes(folder: Path, site: Site | None, entry: StoredImport, laid: Overlay) -> Iterator[Fact]:
    source = entry.origin.source
    if laid.changed:
        yield Fact("import_overrules_values", source=source, count=laid.changed)
    if laid.summed:
        yield Fact("import_intervals_summed", source=source)
    if laid.displaced:
        yield Fact("import_displaces_intervals", source=source, count=laid.displaced)
    if laid.unused:
        yield Fact("import_intervals_unused", source=source, count=laid.unused)
    if laid.compared and (found := contrasts(*laid.compared, site)):
        yield Fact(
            "import_very_different",
            source=source,
            contrasts=found,
            site=typed_path(folder),
            code=entry.digest,
        )
