"""Tables and headline figures, as text that the terminal and the page both show."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Headline(NamedTuple):
    """One figure that stands out, with what it is and a remark on it."""

    label: str
    value: str
    remark: str = ""


@dataclass(frozen=True)
class Table:
    """Columns hold figures, except `text_columns`. `bold_row` is a total, or the row that matters most."""

    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    text_columns: tuple[int, ...] = (0,)
    bold_row: int | None = None

    @classmethod
    def of(
        cls,
        title: str,
        headings: Iterable[str],
        rows: Iterable[Sequence[str]],
        text_columns: tuple[int, ...] = (0,),
        bold_row: int | None = None,
    ) -> "Table":
        return cls(title, tuple(headings), tuple(map(tuple, rows)), text_columns, bold_row)
