"""Converting Home Assistant's history of several sensors, one below the other, to a column for each."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from windtally.errors import UserError
from windtally.readers.source import text_blocks
from windtally.readers.splitting import detect_separator, split_lines

MOST_SENSORS = 50
_NAMES = ("last_changed", "entity_id", "state")


def recognise(opening: str) -> Callable[[Path, str], Iterator[str]] | None:
    names = re.sub(r"\W", " ", opening.partition("\n")[0].lower().replace(" ", "_")).split()
    return partial(_side_by_side, names) if set(_NAMES) <= set(names) else None


def _side_by_side(names: list[str], path: Path, encoding: str) -> Iterator[str]:
    lines = "".join(text_blocks(path, encoding)).split("\n")
    rows = (cells for _, cells in split_lines(lines, detect_separator(lines[:1])) if len(cells) == len(names))
    change_in = itemgetter(*map(names.index, _NAMES))
    changes = sorted(change for change in map(change_in, rows) if change[0][:1].isdigit())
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
