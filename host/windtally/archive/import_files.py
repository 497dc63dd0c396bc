"""Format 1 of the files in `archive/imports/`. See docs/archive-format.md.

Each is gzipped text: one line of JSON that says where the data came from, then CSV.
"""

import dataclasses
import gzip
import io
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from windtally.archive.archive_files import StoredFile, digest_of, read_directory
from windtally.errors import UserError
from windtally.files import write_atomically
from windtally.timeseries.intervals import RAW_COLUMNS

IMPORT_FORMAT = 1
IMPORTS_FOLDER = Path("archive", "imports")
DIGEST_DIGITS = 16
ROWS_AT_A_TIME = 100_000


@dataclass(frozen=True)
class Origin:
    """Where an import came from. It has no timestamp, because a field laptop's clock may be wrong."""

    sequence: int  # one more than that of any import before it
    source: str  # the file's name
    source_sha256: str
    sheet: str | None
    options: dict[str, Any]  # those that were given, by their names in ReadOptions
    replaces: list[str]  # the digests of imports that no longer count
    notes: list[str]


@dataclass(frozen=True)
class StoredImport:
    digest: str
    origin: Origin
    rows: bytes  # the CSV; empty in a withdrawal, which only replaces others
    packed: bytes  # the whole file

    def table(self) -> pd.DataFrame:
        """Parse the rows into a table of intervals, with only the columns that were stored."""
        stored = pd.read_csv(io.BytesIO(self.rows), dtype=float)
        starts = stored.pop("start_s").to_numpy().astype("datetime64[s]").astype("datetime64[ns]")
        stored.index = pd.DatetimeIndex(starts, tz="UTC", name="time")
        return stored


def as_rows(table: pd.DataFrame) -> bytes:
    """Encode a table of raw intervals as CSV, leaving out the columns that hold no value."""
    names = [name for name in RAW_COLUMNS if name == "flags" or (name in table and table[name].notna().any())]
    stream = io.BytesIO()
    stream.write(",".join(["start_s", *names]).encode() + b"\n")
    for first in range(0, len(table), ROWS_AT_A_TIME):
        part = table.iloc[first : first + ROWS_AT_A_TIME].reindex(columns=names, fill_value=0)
        starts = map(str, part.index.to_numpy(dtype="datetime64[s]").astype(np.int64).tolist())
        cells = [_cells(part[name].astype(int if name == "flags" else float)) for name in names]
        stream.write("\n".join(map(",".join, zip(starts, *cells, strict=True))).encode() + b"\n")
    return stream.getvalue()


def _cells(column: "pd.Series[float]") -> list[str]:
    """Format a column. Each distinct value is formatted once, several times faster than `to_csv`."""
    codes, values = pd.factorize(column)
    texts = np.array([*map(repr, values.tolist()), ""], dtype=object)  # the code of NaN is -1
    cells: list[str] = texts[codes].tolist()
    return cells


def new_import(origin: Origin, rows: bytes) -> StoredImport:
    heading = json.dumps({"format": IMPORT_FORMAT, **dataclasses.asdict(origin)}).encode("ascii")
    packed = gzip.compress(heading + b"\n" + rows, compresslevel=5, mtime=0)
    return StoredImport(digest_of(packed, DIGEST_DIGITS), origin, rows, packed)


def write_import(folder: Path, stored: StoredImport) -> None:
    write_atomically(folder / IMPORTS_FOLDER / f"{stored.digest}.csv.gz", stored.packed)


def read_imports(folder: Path) -> tuple[list[StoredImport], list[Path]]:
    """Return every intact import, oldest first, and the paths of the damaged files."""
    directory = read_directory(folder / IMPORTS_FOLDER)
    sound = sorted(map(_read, directory.sound.values()), key=lambda each: (each.origin.sequence, each.digest))
    return sound, [each.path for each in directory.damaged]


def _read(stored: StoredFile) -> StoredImport:
    heading, _, rows = gzip.decompress(stored.content).partition(b"\n")
    fields = json.loads(heading)
    if fields["format"] != IMPORT_FORMAT:
        raise UserError(
            f"{stored.path}: is an import in format {fields['format']}, from a later windtally than this "
            "one. Install the newer version on this computer."
        )
    origin = Origin(**{each.name: fields[each.name] for each in dataclasses.fields(Origin)})
    return StoredImport(digest_of(stored.content, DIGEST_DIGITS), origin, rows, stored.content)
