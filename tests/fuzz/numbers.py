"""Any cell is a finite number or none, and a number that is written out reads back the same."""

import math
import re

from windtally.readers.numbers import is_nothing, parse_number, spell_number

CELLS = (
    "1.5",
    "1,5",
    "1 234,5",
    "1,234.5",
    "1'234",
    "1.5e3",
    "−2,5 m/s",
    "(3.2)",
    "4-",
    "calm",
    "n/a",
    "٣٫٥",
)


def seeds():
    return [cell.encode() for cell in CELLS]


def check(data):
    cell = data.decode(errors="replace")
    number = parse_number(cell)
    if re.fullmatch(r"-?[0-9]{1,30}(\.[0-9]+)?([eE][-+]?[0-9]{1,2})?", cell):
        assert number.value == float(cell)
    if number is None:
        return
    assert math.isfinite(number.value)
    assert not is_nothing(cell)
    for mark in ".,":
        again = parse_number(spell_number(number.value, mark))
        assert math.isclose(again.value, number.value, rel_tol=1e-14)
        assert not again.doubtful
