"""Numbers as people and spreadsheets write them: 1.5, 1,5, 1 234,5, 1.5e3 or 1.5 m/s."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

_NOTHING = re.compile(
    r"|-+|\?+|\*+|/+|[.m]|na|nan|n/a|n\.a\.|nd|null|none|missing|unknown|unavailable|#n/a", re.IGNORECASE
)
_NUMBER = re.compile(r"([-+]?(?:\d[\d.,' ]*|[.,]\d+))(?<! )([eE][-+]?\d+)?\s*([^\d\s.,:/+-].{0,15})?")
# Leaving these out would raise the mean.
_WORDS_FOR_ZERO = ("calm", "calma", "calme", "nil", "trace", "tr", "t")
_PLAIN = re.compile(r"-?[0-9]{1,15}(\.[0-9]+)?")  # nearly every cell, and quickly done
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:([.,' ])\d{2,3})?(?:\1\d{2,3})*(?<=\d{3})")
_ACCOUNTANTS_MINUS = re.compile(r"\(([\d.,]+)\)|([\d.,]+)-")
_EITHER = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")


class Number(NamedTuple):
    value: float
    mark: str  # the decimal mark that the cell shows, if any
    doubtful: bool  # 1,234 or 1.234: the mark may group thousands instead, making it 1000 times the value
    unit: str  # whatever was typed after it


def is_nothing(cell: str) -> bool:
    """Whether a cell is one of the ways of saying that there is no value."""
    return _NOTHING.fullmatch(cell.strip()) is not None


def parse_number(cell: str) -> Number | None:
    if plain := _PLAIN.fullmatch(cell):
        return Number(float(cell), "." if plain[1] else "", _EITHER.fullmatch(cell) is not None, "")
    text = cell.strip().lstrip("'")
    if text.lower() in _WORDS_FOR_ZERO:
        return Number(0.0, "", False, "")
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(str.maketrans("−–’٫", "--'."))
    if negative := _ACCOUNTANTS_MINUS.fullmatch(text):
        text = "-" + (negative[1] or negative[2])
    match = _NUMBER.fullmatch(text)
    if not match:
        return None
    digits, exponent, unit = match[1], match[2] or "", match[3] or ""
    marks = re.findall("[.,]", digits)
    mark = marks[-1] if marks and marks.count(marks[-1]) == 1 else ""
    whole, _, fraction = digits.rpartition(mark) if mark else (digits, "", "")
    if re.search("[.,' ]", whole) and not _GROUPED.fullmatch(whole):
        return None
    try:
        value = float(f"{re.sub('''[.,' ]''', '', whole)}.{fraction}{exponent}")
    except ValueError:
        return None
    doubtful = not exponent and _EITHER.fullmatch(digits) is not None
    return Number(value, mark, doubtful, unit) if math.isfinite(value) else None


def shown_mark(numbers: Iterable[Number | None]) -> str | None:
    """The decimal mark of most of the numbers that leave no doubt about theirs."""
    marks = [number.mark for number in numbers if number and number.mark and not number.doubtful]
    return max(".,", key=marks.count) if marks else None


def spell_number(value: float, mark: str = ".") -> str:
    """A number as text that reads back the same: a fourth decimal keeps 1.234 from passing for thousands."""
    text = f"{value:.15g}"
    return (text + "0" if _EITHER.fullmatch(text) else text).replace(".", mark)
