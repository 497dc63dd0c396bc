"""The logger's intervals and the imported ones as one table."""

import numpy as np
import pandas as pd

from windtally.timeseries.intervals import RawIntervals, bounds_s
from windtally.wording import counted

# Clock drift leaves neighbours overlapping by seconds. That is a seam, not the same time counted twice.
SEAM_S = 30


def join_sources(logged: RawIntervals, imported: RawIntervals) -> RawIntervals:
    """Where both cover the same time, the logger's own counts stand."""
    notes = (*logged.notes, *imported.notes)
    if logged.table.empty or imported.table.empty:
        return RawIntervals(imported.table if logged.table.empty else logged.table, notes, logged.simulated)

    logged_start_s, logged_end_s = bounds_s(logged.table)
    start_s, end_s = bounds_s(imported.table)
    next_logged = np.searchsorted(logged_end_s, start_s + SEAM_S, side="right")
    covered = np.append(logged_start_s, np.inf)[next_logged] < end_s - SEAM_S
    if covered.any():
        left_out = counted(int(covered.sum()), "imported interval")
        notes += (f"The logger's own records were used in place of {left_out} of the same time.",)
    table = pd.concat([logged.table, imported.table[~covered]]).sort_index()
    return RawIntervals(table, notes, logged.simulated)
