"""Finding the table in a file: where its data begin, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from windtally.errors import UserError
from windtally.readers.conversions import table_text
from windtally.readers.numbers import parse_number
from windtally.readers.source import check_rows, is_workbook, text_encoding
from windtally.readers.splitting import SPACES, detect_separator, kind_of, split_lines
from windtally.readers.units import known_unit
from windtally.readers.workbook import choose_sheet, sheet_rows

# The longest preambles, those of NRG exports, run to about 600 lines.
LINES_SAMPLED = 1500
# Names, units and the kind of statistic, with a row of groups above.
MOST_HEADING_ROWS = 4
# Judging more cells of a wide row takes time and changes nothing.
CELLS_JUDGED = 12

Shape = tuple[int, str]  # where the first number or time of a row stands, and which of the two it is

_NAMES_THE_TIME = re.compile("date|time|year", re.IGNORECASE)
# A heading may stand behind a #, but gives way to a row of names that does not.
COMMENT_WEIGHT = 0.6
_SUBHEADING = re.compile(r"-|TS|[(\[].*[)\]]|[ymdhs/:. -]{5,}", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """How a file is laid out. A file with no heading has columns named "1", "2" and so on."""

    path: Path
    encoding: str | None  # None for a workbook, as is the separator
    separator: str | None
    sheet: str | None
    preamble: tuple[tuple[str, ...], ...]  # the rows above the names, empty ones left out
    names: tuple[str, ...]
    has_names: bool
    subheadings: tuple[tuple[str, ...], ...]  # the rows between names and data, such as units
    first_line: int  # of the data
    sample: tuple[tuple[str, ...], ...]  # the first data rows, as wide as the names
    usual_width: int  # of a data row

    def sampled(self, column: int, most: int = 50) -> list[str]:
        """The first cells of a column that are not empty."""
        return list(islice(filter(None, (row[column] for row in self.sample)), most))

    def sampled_numbers(self, column: int, most: int = LINES_SAMPLED) -> list[float]:
        """The numbers among those cells."""
        return [number.value for number in map(parse_number, self.sampled(column, most)) if number]

    @property
    def preamble_text(self) -> str:
        return "\n".join(" ".join(filter(None, row)) for row in self.preamble)


def read_layout(path: Path, sheet: str | None = None) -> Layout:
    encoding = separator = None
    if is_workbook(path):
        sheet = choose_sheet(path, sheet)
        found = list(islice(sheet_rows(path, sheet), LINES_SAMPLED))
    else:
        encoding, sheet = text_encoding(path), None
        check_rows(path)
        # Two blocks, since a last line with no end comes in one of its own.
        opening = "".join(islice(table_text(path, encoding), 2))
        lines = opening.split("\n", LINES_SAMPLED)[:-1]
        separator = detect_separator(lines)
        found = list(split_lines(lines, separator))
    rows = [(line, list(map(str.strip, cells))) for line, cells in found if not is_blank(cells)]
    if not rows:
        raise UserError(f"{path}: the file is empty. Export or copy it again.")

    cells = [row for _, row in rows]
    heading, start = _find_heading(cells, by_spaces=separator == SPACES)
    data = cells[start:]
    width = Counter(map(len, data)).most_common(1)[0][0] if data else 0
    names = _names(cells[heading], data, width, separator) if heading is not None else None
    if names is None:
        heading, width = None, width or 1
    full = max(width if separator else max(map(len, data), default=0), len(names or ()))
    return Layout(
        path=path,
        encoding=encoding,
        separator=separator,
        sheet=sheet,
        preamble=tuple(map(tuple, cells[: start if heading is None else heading])),
        names=tuple(names or map(str, range(1, full + 1))),
        has_names=names is not None,
        subheadings=()
        if heading is None
        else tuple(_padded(row, full) for row in cells[heading + 1 : start]),
        first_line=rows[start][0] if data else rows[-1][0] + 1,
        sample=tuple(_padded(row, full) for row in data),
        usual_width=width,
    )


def is_blank(cells: list[str]) -> bool:
    """Nothing but separators, a Markdown fence, a rule or a hint to Excel."""
    text = "".join(cells).strip()
    return text.startswith(("```", "sep=")) or not text.strip("-=_ ")


def is_comment(cells: Sequence[str]) -> bool:
    """A # alone heads a column of row numbers, and #N/A or ##### is a spreadsheet's damaged cell."""
    return bool(cells) and re.match(r"\s*#+(\s+\S|[^\W\d]{2}(?!.*[!?]$))", cells[0]) is not None


def _padded(row: list[str], width: int) -> tuple[str, ...]:
    return (*row, *[""] * (width - len(row)))


def _filled(row: list[str]) -> int:
    return len(row) - row.count("")


def _find_heading(rows: list[list[str]], *, by_spaces: bool) -> tuple[int | None, int]:
    """The places of the row of names, if there is one, and of the first row of data."""
    shapes = [None if is_comment(row) else _shape(row) for row in rows]
    usual = _usual_shape(rows, shapes)
    if usual is None:
        return _best_names(rows, range(len(rows))), len(rows)
    data = [at for at, shape in enumerate(shapes) if shape == usual]
    typical = sorted(_filled(rows[at]) for at in data)[len(data) // 2]
    # A program may leave the time's own column without a name.
    wordy = [
        at
        for at, row in enumerate(rows)
        if not shapes[at] and _filled(row) + (not row[0]) >= max(min(2, typical), typical / 2)
    ]
    # The second try passes over a line of a preamble that only looked like data.
    for first in data[:2]:
        if above := [at for at in wordy if at < first]:
            block = [above[-1]]
            while block[0] > 0 and len(block) < MOST_HEADING_ROWS and not shapes[block[0] - 1]:
                block.insert(0, block[0] - 1)
            # Split at spaces, a title may have more words than the heading below it.
            fitting = [at for at in block if not by_spaces or len(rows[at]) == len(rows[first])]
            fitting = [
                at for at in fitting if not is_comment(rows[at]) or _filled(rows[at]) <= len(rows[first])
            ]
            heading = _best_names(rows, fitting or block[-1:])
            start = heading + 1
            while start < first and not shapes[start] and _is_subheading(rows[start]):
                start += 1
            return heading, start
    return None, data[0]


def _usual_shape(rows: list[list[str]], shapes: list[Shape | None]) -> Shape | None:
    """The shape of the data: of many rows, or of rows full of values, and not of lines like "Height: 10"."""
    alike: dict[Shape, list[list[str]]] = {}
    for row, shape in zip(rows, shapes, strict=True):
        if shape and not row[0].endswith(":"):
            alike.setdefault(shape, []).append(row)

    def weight(shape: Shape) -> int:
        middle = alike[shape][(len(alike[shape]) - 1) // 2]
        return len(alike[shape]) * sum(len(cell) for cell in middle[:CELLS_JUDGED] if kind_of(cell)) ** 2

    return max(alike, key=weight, default=None)


def _shape(row: list[str]) -> Shape | None:
    return next(((at, kind) for at, cell in enumerate(row[:CELLS_JUDGED]) if (kind := kind_of(cell))), None)


def _is_subheading(row: list[str]) -> bool:
    """Whether a row of words below the names holds units or statistics, and is not a damaged row of data."""
    return any(known_unit(cell) or _SUBHEADING.fullmatch(cell) for cell in row) or not row[0]


def _best_names(rows: list[list[str]], among: Sequence[int]) -> int:
    """The row with most different words that are not units; of equals, the one nearest to the data."""

    def merit(at: int) -> float:
        words = {
            cell for cell in rows[at] if cell.strip("-") and cell[0] not in "([" and not known_unit(cell)
        }
        weight = 2 if any(_NAMES_THE_TIME.match(word.lstrip("# ")) for word in words) else 1
        return len(words) * weight * (COMMENT_WEIGHT if is_comment(rows[at]) else 1)

    return max(reversed(among), key=merit)


def _names(row: list[str], data: list[list[str]], width: int, separator: str | None) -> list[str] | None:
    """The names in a heading. Where spaces separate, None unless they can be matched with the columns."""
    if separator != SPACES:
        return [re.sub(r"^#+\s*(?=\w)", "", row[0]), *row[1:]]
    text = " ".join(row).lstrip("#% ")
    ways = [re.findall(r"\S+(?: [(\[].*?[)\]])?", text), re.split(r" ?[,;] ?", text)]
    if data and [kind_of(cell) for cell in data[0][:2]] == ["time", "time"]:
        ways += [["date", *names] for names in ways]  # one name for a date and its time
    return next((names for names in ways if len(names) == width), None)
