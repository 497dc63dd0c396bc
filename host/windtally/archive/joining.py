"""Joining the logger's intervals and the imported ones into one table."""

import numpy as np
import pandas as pd

from windtally.archive.level_rows import depths_at_ends, has_only_depth
from windtally.arrays import Mask
from windtally.facts import Fact
from windtally.timeseries.intervals import RawIntervals, bounds_s

# Clock drift makes neighbouring intervals overlap by seconds. Such an overlap is not time counted twice.
TOLERATED_OVERLAP_S = 30


def join_sources(logged: RawIntervals, imported: RawIntervals) -> RawIntervals:
    """Join logged and imported intervals. Where both cover the same time, the logger's are used."""
    notes = (*logged.notes, *imported.notes)
    if logged.table.empty or imported.table.empty:
        return RawIntervals(imported.table if logged.table.empty else logged.table, notes, logged.simulated)

    covered, levels = covered_by_logger(logged.table, imported.table), has_only_depth(imported.table)
    if count := int((covered & ~levels).sum()):
        notes += (Fact("logger_preferred_to_imports", count=count),)
    own = logged.table.assign(depth_m=depths_at_ends(imported.table[levels], logged.table))
    table = pd.concat([own, imported.table[~covered]]).sort_index()
    return RawIntervals(table, notes, logged.simulated)


def covered_by_logger(logged: pd.DataFrame, imported: pd.DataFrame) -> Mask:
    """Mark the imported rows for whose time the logger has a record."""
    (logged_start_s, logged_end_s), (start_s, end_s) = bounds_s(logged), bounds_s(imported)
    next_logged = np.searchsorted(logged_end_s, start_s + TOLERATED_OVERLAP_S, side="right")
    covered: Mask = np.append(logged_start_s, np.inf)[next_logged] < end_s - TOLERATED_OVERLAP_S
    return covered
