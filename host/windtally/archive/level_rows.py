"""Moving a level logger's depths onto the intervals of the wind and strokes, which keep their own times."""

import numpy as np
import pandas as pd

from windtally.arrays import Floats, Mask
from windtally.timeseries.intervals import bounds_s

_COUNTED = ("wind_pulses", "wind_m_s", "strokes", "meter_pulses", "meter_m3")


def counts_something(table: pd.DataFrame) -> Mask:
    counting: Mask = np.any([np.isfinite(table[name].to_numpy()) for name in _COUNTED], axis=0)
    return counting


def has_only_depth(table: pd.DataFrame) -> Mask:
    only: Mask = np.isfinite(table["depth_m"].to_numpy()) & ~counts_something(table)
    return only


def depths_at_ends(levels: pd.DataFrame, rows: pd.DataFrame) -> Floats:
    """Return the depth at the end of each row. It is NaN unless `levels` has a reading within half a row."""
    if levels.empty:
        return np.full(len(rows), np.nan)
    read_s, (start_s, end_s) = bounds_s(levels)[1], bounds_s(rows)
    reach_s = (end_s - start_s) / 2
    near = np.searchsorted(read_s, end_s - reach_s) < np.searchsorted(read_s, end_s + reach_s)
    return np.where(near, np.interp(end_s, read_s, levels["depth_m"]), np.nan)
