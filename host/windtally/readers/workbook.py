"""The rows of an .xlsx sheet, as the text that a CSV file would hold."""

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from windtally.errors import UserError
from windtally.readers.numbers import spell_number
from windtally.readers.source import BLOCK_BYTES, blocks, check_size

if TYPE_CHECKING:
    from openpyxl import Workbook

# A sheet with fewer rows that hold a number or a date is a cover or a legend, unless there is no other.
FEWEST_DATA_ROWS = 3
ROWS_LOOKED_AT = 200
SHEET_ROWS = 1_048_576
# Empty columns beyond these are closed up, so that one stray cell does not make every row 16,384 cells wide.
COLUMNS_KEPT_IN_PLACE = 256
MOST_COLUMNS = 2000

# Only before a row that states its number, since any other row is numbered by counting.
_EMPTY_ROW = re.compile(rb'<row [^<>]*(?:/>|>(?:<c [^<>]*/>|<c [^<>]*></c>)*</row>)\s*(?=<row r=")')
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, OSError, EOFError, NotImplementedError),
    *(LookupError, ValueError, TypeError, OverflowError, SyntaxError),
)


@contextmanager
def _opened(path: Path) -> Iterator["Workbook"]:
    content = b"".join(blocks(path))
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_size(path, sum(member.file_size for member in archive.infolist()))
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and the like, which are not read
        yield _loaded(content)
    except _DAMAGE as error:
        raise UserError(
            f"{path}: this is not a whole .xlsx workbook. If it is a zip, unpack it; "
            "otherwise open it in a spreadsheet and save it as .xlsx or CSV."
        ) from error


@lru_cache(maxsize=1)  # a file is opened to choose its sheet, to find its table, and to read that
def _loaded(content: bytes) -> "Workbook":
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)


class _WithoutEmptyRows:
    """A sheet's XML without most of the rows that hold only formatting, of which there may be a million."""

    def __init__(self, source: IO[bytes]) -> None:
        self._source = source

    def read(self, _size: int = -1) -> bytes:
        return _EMPTY_ROW.sub(b"", self._source.read(BLOCK_BYTES))


def _filled_rows(book: Any, name: str) -> Iterator[tuple[int, dict[int, str]]]:  # noqa: ANN401
    """The number of each row that holds something, and its filled cells by their column, counted from 1.

    openpyxl's `iter_rows` pads each row out to its last formatted cell, so its parser is used directly.
    """
    from openpyxl.worksheet._reader import WorkSheetParser

    sheet = book[name]
    with sheet._get_source() as source:
        parser = WorkSheetParser(
            _WithoutEmptyRows(source),
            sheet._shared_strings,
            data_only=True,
            epoch=book.epoch,
            date_formats=book._date_formats,
            timedelta_formats=book._timedelta_formats,
        )
        for number, cells in parser.parse():
            parser.row_dimensions.clear()  # it would keep the height of every row
            if filled := {cell["column"]: text for cell in cells if (text := _text(cell["value"]))}:
                yield number, filled


def sheet_names(path: Path) -> list[str]:
    with _opened(path) as book:
        return [sheet.title for sheet in book.worksheets]


def choose_sheet(path: Path, wanted: str | None) -> str:
    """The sheet that was asked for, or the only one with data."""
    with _opened(path) as book:
        names = [sheet.title for sheet in book.worksheets]
        if wanted is not None:
            found = [name for name in names if name.casefold() == wanted.casefold()]
            if not found:
                raise UserError(
                    f"{path}: there is no sheet '{wanted}'. Give --sheet one of: {', '.join(names)}."
                )
            return found[0]
        if len(names) == 1:
            return names[0]
        rows = {
            name: sum(
                any(re.match(r"-?\d", text) for text in cells.values())
                for _, cells in islice(_filled_rows(book, name), ROWS_LOOKED_AT)
            )
            for name in names
        }
        filled = [name for name in names if rows[name] >= FEWEST_DATA_ROWS]
        if len(filled) > 1:
            raise UserError(
                f"{path}: several sheets hold data ({', '.join(filled)}). Choose one with --sheet."
            )
        return max(names, key=rows.__getitem__)


def sheet_rows(path: Path, name: str) -> Iterator[tuple[int, list[str]]]:
    """Each row up to the last that holds something, with its number, and its cells up to the last filled."""
    places = {column: column - 1 for column in range(1, COLUMNS_KEPT_IN_PLACE + 1)}
    last = 0
    with _opened(path) as book:
        for number, cells in _filled_rows(book, name):
            if not last < number <= SHEET_ROWS:
                raise ValueError("the rows are out of order")
            yield from ((empty, []) for empty in range(last + 1, number))
            texts = {places.setdefault(column, len(places)): text for column, text in cells.items()}
            if len(places) > MOST_COLUMNS:
                raise UserError(
                    f"{path}: sheet '{name}' has over {MOST_COLUMNS:,} columns, which is beyond the limit. "
                    "Copy the columns that you need into a new workbook."
                )
            row = [""] * (max(texts) + 1)
            for place, text in texts.items():
                row[place] = text
            yield number, row
            last = number


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime):
        # A time that was filled down by a formula lies a hair before or after the second.
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, time):
        value = datetime.combine(datetime.min, value) - datetime.min
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return spell_number(value) if isinstance(value, float) else str(value)
