"""Phrases that the readers' notes share."""

from collections.abc import Sequence
from datetime import tzinfo
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from windtally.arrays import Floats
from windtally.english import counted, day_and_time
from windtally.timeseries.timeline import moment

if TYPE_CHECKING:  # `wind` starts much sooner without pandas
    import pandas as pd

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


def spoken_period(table: "pd.DataFrame", zone: tzinfo) -> str:
    """How many intervals a table has, of what length, and from when to when."""
    from windtally.timeseries.intervals import bounds_s

    return spoken_intervals(bounds_s(table)[0], table["duration_s"].to_numpy(), zone)


def spoken_intervals(start_s: Floats, duration_s: Floats, zone: tzinfo) -> str:
    lengths_s, counts = np.unique(duration_s, return_counts=True)
    length = spoken_interval(float(lengths_s[counts.argmax()]))
    span = spoken_span(start_s[0], start_s[-1] + duration_s[-1], zone)
    return f"{counted(len(start_s), 'row')} of {length}, {span}"


def spoken_span(start_s: float, end_s: float, zone: tzinfo) -> str:
    start, end = (day_and_time(moment(seconds, zone)) for seconds in (start_s, end_s))
    return f"from {start} to {end}"


def spoken_length(seconds: float) -> str:
    """A length of time, rounded to days, hours or minutes."""
    size_s = next((size for size in (86400, 3600) if seconds >= 2 * size), 60)
    return spoken_interval(max(1, round(seconds / size_s)) * size_s)
