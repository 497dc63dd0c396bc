"""Joining the intervals of the loggers that were used at a site, one after another."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from windtally.facts import Fact
from windtally.timeseries.intervals import raw_table

_COUNTS = ["wind_pulses", "strokes", "meter_pulses"]
LONGEST_CALM = pd.Timedelta(days=1)  # with no pulse for longer, a logger was most likely not connected


def join_loggers(tables: Mapping[str, pd.DataFrame]) -> tuple[pd.DataFrame, list[Fact]]:
    """Join the loggers' tables, given in the order of their first contacts, and report overlaps.

    Where two overlap the earlier logger is used, because a spare may hold another site's records. It is used
    only while it counts pulses, because a logger that was taken down records calms on a desk.
    """
    joined, notes = raw_table(), []
    for name, table in tables.items():
        if joined.empty:
            joined = table
            continue
        holding = _while_counting(joined)
        disputed = table[_overlapping(table, holding) & (table[_COUNTS].sum(axis=1) > 0)]
        if disputed["duration_s"].sum() > LONGEST_CALM.total_seconds():
            first, last = disputed.index[0].date(), disputed.index[-1].date()
            notes.append(Fact("loggers_overlap", logger_id=name, first=first, last=last))
        arrived, leaving = _without_idle_start(table), _without_idle_start(joined[::-1])[::-1]
        joined = _filled_in(_filled_in(holding, arrived), leaving)
    return joined, notes


def _while_counting(table: pd.DataFrame) -> pd.DataFrame:
    pulse_times = table.index.to_series().where(table[_COUNTS].sum(axis=1) > 0)
    return table[pulse_times.bfill() - pulse_times.ffill() <= LONGEST_CALM]


def _without_idle_start(table: pd.DataFrame) -> pd.DataFrame:
    """Drop a long start without pulses, even if that leaves a gap: time in storage is not a calm."""
    idle = table[_COUNTS].sum(axis=1).cumsum() == 0
    return table[~idle] if table["duration_s"][idle].sum() > LONGEST_CALM.total_seconds() else table


def _filled_in(kept: pd.DataFrame, other: pd.DataFrame) -> pd.DataFrame:
    return pd.concat([kept, other[~_overlapping(other, kept)]]).sort_index()


def _overlapping(table: pd.DataFrame, other: pd.DataFrame) -> NDArray[np.bool_]:
    """Mark the rows of `table` that overlap any row of `other`."""
    ended_before = _ends(other).searchsorted(table.index, side="right")
    begun_before = other.index.searchsorted(_ends(table), side="left")
    return np.not_equal(ended_before, begun_before)


def _ends(table: pd.DataFrame) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(table.index) + pd.to_timedelta(table["duration_s"].to_numpy(), unit="s")
