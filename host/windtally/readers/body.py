"""The data rows of a file, cut into the columns that are wanted."""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from windtally.english import counted
from windtally.errors import UserError
from windtally.readers.conversions import table_text
from windtally.readers.layout import Layout, is_blank, is_comment
from windtally.readers.numbers import is_nothing
from windtally.readers.phrases import on_lines
from windtally.readers.source import Unended
from windtally.readers.splitting import SPACES, Row, kind_of, split_lines
from windtally.readers.workbook import sheet_rows

# Cells are kept joined in batches, since a Python string for each would take five times the memory.
JOINT = "\0"
SHEET_BATCH_ROWS = 5000
ROWS_JUDGED = 100


@dataclass
class Body:
    """The rows whose cells can be matched with the names."""

    batches: dict[int, list[str]]  # by column
    lines: "array[int]" = field(default_factory=lambda: array("q"))
    misfits: list[int] = field(default_factory=list)  # the lines of the other rows
    next_table: int | None = None  # the line at which reading stopped
    unended: int | None = None  # the last line, if the file stops without ending it
    last_rows: list[list[str]] = field(default_factory=list)  # that line's cells, after some rows before it
    notes: list[str] = field(default_factory=list)


def read_body(layout: Layout, columns: Iterable[int]) -> Body:
    body = Body({column: [] for column in columns})
    if layout.encoding and layout.separator:
        _take_text(body, layout, table_text(layout.path, layout.encoding), layout.separator)
    else:
        rows = islice(sheet_rows(layout.path, layout.sheet or ""), layout.first_line - 1, None)
        while not body.next_table and (batch := list(islice(rows, SHEET_BATCH_ROWS))):
            _take_rows(body, layout, batch)

    if len(body.misfits) > len(body.lines):
        raise UserError(
            f"{layout.path}: most rows do not have the {len(layout.names)} cells of the heading "
            f"({on_lines(body.misfits)}). Give each column a name; if numbers have decimal commas, separate "
            "the cells with semicolons."
        )
    if body.misfits and body.misfits[-1] == body.unended and len(body.last_rows[-1]) < layout.usual_width:
        body.notes.append(cut_short(body.misfits.pop()))
    if body.misfits:
        rows_aside = counted(len(body.misfits), "row")
        body.notes.append(
            f"Set aside {rows_aside} with too many or too few cells ({on_lines(body.misfits)})."
        )
    if body.next_table:
        body.notes.append(
            f"Another table begins on line {body.next_table}, and was not read. Save it on its own."
        )
    return body


def cut_short(line: int) -> str:
    return f"Set aside the last line ({line}), which is cut short: the file ends in the middle of it."


def _take_text(body: Body, layout: Layout, blocks: Iterator[str], separator: str) -> None:
    line, before = 1, ""
    for text in blocks:
        if isinstance(text, Unended) and line >= layout.first_line:
            tail = (before + text).rsplit("\n", ROWS_JUDGED + 1)[-ROWS_JUDGED - 1 : -1]
            body.unended, body.last_rows = line, [cells for _, cells in split_lines(tail, separator)]
        if line < layout.first_line:
            *skipped, text = text.split("\n", layout.first_line - line)
            line += len(skipped)
        before = text
        if cut := _cut_regular(text, separator, len(layout.names), list(body.batches)):
            count, cells = cut
            body.lines.frombytes(np.arange(line, line + count, dtype=np.int64).tobytes())
            for kept, batch in zip(body.batches.values(), cells, strict=True):
                kept.append(batch)
        else:
            lines = text.split("\n")[:-1]
            count = len(lines)
            _take_rows(body, layout, ((line - 1 + at, cells) for at, cells in split_lines(lines, separator)))
        line += count
        if body.next_table:
            return


def _cut_regular(text: str, separator: str, width: int, columns: list[int]) -> tuple[int, list[str]] | None:
    """The number of lines and each column's cells, if every line is a plain row of data.

    Nearly every block of a large file is so, and is cut here several times faster than row by row.
    """
    if not text or separator == SPACES or not separator.isascii():
        return None
    content = np.frombuffer(text.encode(), dtype=np.uint8)
    is_end = content == ord("\n")
    count = int(np.count_nonzero(is_end))
    is_end |= content == ord(separator)
    ends = np.flatnonzero(is_end)
    if len(ends) != count * width or (content[ends[width - 1 :: width]] != ord("\n")).any():
        return None
    line_starts = np.r_[0, ends[width - 1 : -1 : width] + 1]
    first = content[line_starts + (content[line_starts] == ord('"'))]
    if not ((first >= ord("0")) & (first <= ord("9"))).all():
        return None
    if '"' in text:
        starts = np.r_[0, ends[:-1] + 1]
        wrapped = (content[starts] == ord('"')) & (content[ends - 1] == ord('"')) & (ends - starts > 1)
        if 2 * wrapped.sum() != text.count('"'):
            return None

    batches = []
    for column in columns:
        starts = ends[column - 1 :: width] + 1 if column else line_starts
        sizes = ends[column::width] - starts + 1  # with the separator, to become the joint
        joints = np.cumsum(sizes) - 1
        cells = content[np.repeat(ends[column::width] - joints, sizes) + np.arange(joints[-1] + 1)]
        cells[joints] = ord(JOINT)
        batches.append(cells[:-1].tobytes().decode().replace('"', ""))
    return count, batches


def _take_rows(body: Body, layout: Layout, rows: Iterable[Row]) -> None:
    width = len(layout.names)
    last_number = _last_column_of_numbers(layout)
    kept = []
    for line, cells in rows:
        if not cells or not cells[0][:1].isdigit():
            if is_blank(cells) or is_comment(cells) or _repeats_heading(cells, layout):
                continue
            if layout.names[0] and cells[0].strip() == layout.names[0] and not any(map(kind_of, cells)):
                body.next_table = line
                break
        if _fits(cells, layout, last_number):
            body.lines.append(line)
            kept.append(cells + [""] * (width - len(cells)))
        else:
            body.misfits.append(line)
    for column, batches in body.batches.items() if kept else ():
        batches.append(JOINT.join([cells[column] for cells in kept]))


def _last_column_of_numbers(layout: Layout) -> int:
    """Or of times. Any columns after it hold remarks or nothing."""
    width = len(layout.names)
    usual = [row for row in layout.sample[:ROWS_JUDGED] if len(row) <= max(width, layout.usual_width)]
    for column in reversed(range(width)):
        cells = [row[column] for row in usual if row[column]]
        if sum(map(bool, map(kind_of, cells))) * 2 > len(cells):
            return column
    return width - 1


def _fits(cells: list[str], layout: Layout, last_number: int) -> bool:
    """Whether a row's values stand in their own columns: none was lost, nor split by a decimal comma."""
    if not layout.separator:
        return True  # a workbook's cells cannot shift
    width, usual = len(layout.names), layout.usual_width
    if len(cells) == usual and not "".join(cells[width:]).strip():
        return True
    if len(cells) < min(usual, width):
        # A remark may be left off, but not a number.
        return len(cells) > last_number and kind_of(cells[last_number]) is not None
    if usual < len(cells) <= width or not "".join(cells[last_number + 1 :]).strip():
        return True
    # A remark may be added, but a number in its place was pushed there.
    first_extra = cells[last_number + 1].strip()
    return not kind_of(first_extra) and not (first_extra and is_nothing(first_extra))


def _repeats_heading(cells: Sequence[str], layout: Layout) -> bool:
    """As where downloads were joined end to end."""
    row = [cell.strip() for cell in cells if cell.strip()]
    headings = (layout.names, *layout.subheadings, *layout.preamble[:1])
    return any(row == list(filter(None, heading)) for heading in headings)
