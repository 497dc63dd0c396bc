"""The text of a file as a table, converted first if its format is not one."""

from collections.abc import Callable, Iterator
from pathlib import Path

from windtally.readers import entity_history, level_exports, noaa_records
from windtally.readers.source import blocks, text_blocks

# From a file and its encoding to pieces of whole lines, with tabs between the cells.
Conversion = Callable[[Path, str], Iterator[str]]
OPENING_BYTES = 4000

# Each is given the start of a file, and returns the conversion if the file is of its format.
_RECOGNISERS: tuple[Callable[[str], Conversion | None], ...] = (
    level_exports.conversion,
    noaa_records.recognise,
    entity_history.recognise,
)


def table_text(path: Path, encoding: str) -> Iterator[str]:
    """The file's table in pieces of whole lines, each line ended by a line feed."""
    opening = next(blocks(path), b"")[:OPENING_BYTES].decode(encoding, errors="replace")
    convert = next(filter(None, (recognise(opening) for recognise in _RECOGNISERS)), text_blocks)
    return convert(path, encoding)
