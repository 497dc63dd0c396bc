"""Converting Home Assistant's history of several sensors, one below the other, to a column for each."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby
from pathlib import Path

from windtally.errors import UserError
from windtally.readers.source import text_blocks
from windtally.readers.splitting import detect_separator, split_lines

MOST_SENSORS = 50


def recognise(opening: str) -> Callable[[Path, str], Iterator[str]] | None:
    return _side_by_side if re.match(r"\W*entity_id\W+state\W+last_changed", opening) else None


def _side_by_side(path: Path, encoding: str) -> Iterator[str]:
    lines = "".join(text_blocks(path, encoding)).split("\n")
    rows = (cells for _, cells in split_lines(lines, detect_separator(lines[:1])))
    changes = sorted((row[2], row[0], row[1]) for row in rows if len(row) > 2 and row[2][:1].isdigit())
    states = dict.fromkeys(sorted({sensor for _, sensor, _ in changes}), "")
    if len(states) < 2:
        yield from text_blocks(path, encoding)
        return
    if len(states) > MOST_SENSORS:
        raise UserError(f"{path}: it has the history of over {MOST_SENSORS} sensors. Export fewer of them.")
    table = ["\t".join(["last_changed", *states])]
    for time, at_once in groupby(changes, lambda change: change[0]):
        states |= {sensor: state for _, sensor, state in at_once}
        table.append("\t".join([time, *states.values()]))
    yield "\n".join(table) + "\n"
