"""Phrases that the readers' notes share."""

from collections.abc import Sequence
from datetime import tzinfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from windtally.english import counted, day_and_time
from windtally.timeseries.intervals import period, usual_interval_s

LINES_NAMED = 3


def on_lines(lines: Sequence[int] | NDArray[np.int64]) -> str:
    """Such as "line 7" or "lines 7, 9, 12 and 40 more"."""
    named = ", ".join(str(line) for line in lines[:LINES_NAMED])
    more = f" and {len(lines) - LINES_NAMED:,} more" if len(lines) > LINES_NAMED else ""
    return f"line{'' if len(lines) == 1 else 's'} {named}{more}"


def spoken_interval(seconds: float) -> str:
    for size, noun in ((86400, "day"), (3600, "hour"), (60, "minute")):
        if seconds % size == 0:
            return counted(int(seconds // size), noun)
    return "1 second" if seconds == 1 else f"{seconds:g} seconds"


def spoken_period(table: pd.DataFrame, zone: tzinfo) -> str:
    """How many intervals a table has, of what length, and from when to when."""
    start, end = period(table, zone)
    length = spoken_interval(usual_interval_s(table))
    return f"{counted(len(table), 'row')} of {length}, from {day_and_time(start)} to {day_and_time(end)}"
