"""Loading the records imported from other loggers. An import can be replaced, but is never deleted."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from windtally.archive.import_files import StoredImport, read_imports
from windtally.archive.overlay import MergedImports, Overlay
from windtally.facts import Fact
from windtally.timeseries.intervals import RawIntervals


def load_imported_intervals(folder: Path) -> RawIntervals:
    stored, damaged = read_imports(folder)
    notes = [Fact("import_file_damaged", file=path.name) for path in damaged]
    return RawIntervals(merge_imports(imports_in_force(stored), notes).table(), tuple(notes))


def imports_in_force(stored: Sequence[StoredImport]) -> list[StoredImport]:
    """Select the latest import of each file, from whichever laptop, unless it was replaced or withdrawn."""
    replaced = {digest for each in stored for digest in each.origin.replaces}
    last = {(each.origin.source_sha256, each.origin.sheet): each.digest for each in stored}
    counting = set(last.values()) - replaced
    return [each for each in stored if each.digest in counting and each.rows]


def merge_imports(stored: Sequence[StoredImport], notes: list[Fact]) -> MergedImports:
    """Merge imports in order, and add a note on each overlap to `notes`."""
    merged = MergedImports()
    for each in stored:
        notes += overlap_notes(each.origin.source, merged.lay(each.table()))
    return merged


def overlap_notes(source: str, laid: Overlay) -> Iterator[Fact]:
    if laid.changed:
        yield Fact("import_overrules_values", source=source, count=laid.changed)
    if laid.summed:
        yield Fact("import_intervals_summed", source=source)
    if laid.displaced:
        yield Fact("import_displaces_intervals", source=source, count=laid.displaced)
    if laid.unused:
        yield Fact("import_intervals_unused", source=source, count=laid.unused)
