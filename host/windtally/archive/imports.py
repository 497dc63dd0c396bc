"""Other loggers' records in a site's archive. An import is never deleted; a later one can take its place."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from windtally.archive.import_files import (
    StoredImport,
    read_imports,
)
from windtally.archive.overlay import MergedImports, Overlay
from windtally.timeseries.intervals import RawIntervals
from windtally.wording import counted


def load_imported_intervals(folder: Path) -> RawIntervals:
    stored, damaged = read_imports(folder)
    notes = [
        f"{path.name} in archive/imports is damaged, and its data is missing here. Merge another copy of "
        "the site, or import the file again and delete this one."
        for path in damaged
    ]
    return RawIntervals(merge_imports(imports_in_force(stored), notes).table(), tuple(notes))


def imports_in_force(stored: Sequence[StoredImport]) -> list[StoredImport]:
    """Of the imports of one file only the last counts, whichever laptop made it."""
    replaced = {digest for each in stored for digest in each.origin.replaces}
    last = {(each.origin.source_sha256, each.origin.sheet): each.digest for each in stored}
    counting = set(last.values()) - replaced
    return [each for each in stored if each.digest in counting and each.rows]


def merge_imports(stored: Sequence[StoredImport], notes: list[str]) -> MergedImports:
    merged = MergedImports()
    for each in stored:
        notes += overlap_notes(each.origin.source, merged.lay(each.table()))
    return merged


def overlap_notes(source: str, laid: Overlay) -> Iterator[str]:
    if laid.changed:
        yield f"{source} overrules an earlier import's values in {counted(laid.changed, 'interval')}."
    if laid.summed:
        yield f"Short intervals were summed into longer ones, to join {source} with an earlier import."
    if laid.displaced:
        yield f"{source} displaces {counted(laid.displaced, 'earlier interval')}, out of step with its own."
    if laid.unused:
        yield (
            f"{source} has {counted(laid.unused, 'interval')} out of step with the water counted by an "
            "earlier import. They are not used; check --stamp and --timezone."
        )
