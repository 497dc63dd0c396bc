"""Merging a later import with the earlier ones that it overlaps."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from windtally.archive.level_rows import counts_something, depths_at_ends, has_only_depth
from windtally.arrays import Mask
from windtally.timeseries.intervals import bounds_s, raw_table

_WIND = ["wind_pulses", "wind_m_s", "wind_height_m"]
# Each of these is one quantity, and is taken whole from one import or the other.
_GROUPS = (
    _WIND,
    ["strokes"],
    ["meter_pulses", "meter_m3"],
    ["level_ma", "depth_m"],
    ["temperature_c"],
    ["battery_v"],
)
_WATER = ["strokes", "meter_pulses", "meter_m3"]
_SUMMED = ["wind_pulses", *_WATER]
SAME_WITHIN = 2e-6  # imports are rounded to six decimals
_MAIN = [*_SUMMED, "wind_m_s", "depth_m"]


@dataclass(frozen=True)
class Overlay:
    table: pd.DataFrame
    changed: int = 0  # rows of the later import that give other values than an earlier one
    summed: int = 0  # short rows that were summed into longer ones, to join their columns
    displaced: int = 0  # earlier rows that were dropped, as their intervals did not line up
    unused: int = 0  # later rows that were dropped instead, since only the earlier ones count water
    compared: tuple[pd.DataFrame, pd.DataFrame] | None = None  # the earlier rows, and those laid over them


@dataclass
class MergedImports:
    """Merged imports, kept as tables in time order so that adding one touches only those it overlaps."""

    pieces: list[pd.DataFrame] = field(default_factory=list)  # each may lack some of the raw columns
    rows: int = 0

    def table(self) -> pd.DataFrame:
        return raw_table(pd.concat(self.pieces) if self.pieces else None)

    def lay(self, later: pd.DataFrame) -> Overlay:
        start_s, end_s = _span_s(later)
        first = bisect_right(self.pieces, start_s, key=lambda piece: _span_s(piece)[1])
        last = bisect_left(self.pieces, end_s, key=lambda piece: _span_s(piece)[0])
        if first == last:
            self.pieces.insert(first, later)
            self.rows += len(later)
            return Overlay(later)
        near = pd.concat(self.pieces[first:last])
        near_start_s, near_end_s = bounds_s(near)
        begin, stop = int((near_end_s <= start_s).sum()), int((near_start_s < end_s).sum())
        under = near.iloc[begin:stop]
        # Mostly a download just repeats the end of the one before.
        repeats = under.equals(later.iloc[: len(under)])
        laid = Overlay(later) if repeats else overlay(raw_table(under), raw_table(later))
        self.pieces[first:last] = filter(len, (near.iloc[:begin], laid.table, near.iloc[stop:]))
        self.rows += len(laid.table) - len(under)
        return laid


def _span_s(table: pd.DataFrame) -> tuple[float, float]:
    first, last = table.index[0], table.index[-1]
    return first.timestamp(), last.timestamp() + table["duration_s"].to_numpy()[-1]


def overlay(earlier: pd.DataFrame, later: pd.DataFrame) -> Overlay:
    """Merge two tables. Where both give a quantity for the same time, the later table's value is used."""
    if not overlapped(later, earlier).any():
        return Overlay(pd.concat([earlier, later]).sort_index())
    earlier, later = _depths_onto(earlier, later), _depths_onto(later, earlier)
    if earlier.empty or later.empty:
        return Overlay(later if earlier.empty else earlier)
    rows = len(earlier) + len(later)
    if _quantities(earlier[overlapped(earlier, later)]) != _quantities(later):
        # Hourly wind from a station and ten-minute strokes from a counter are of use only together.
        earlier, later = _summed_into(earlier, later), _summed_into(later, earlier)
    summed = rows - len(earlier) - len(later)

    lined_up = (earlier["duration_s"].reindex(later.index) == later["duration_s"]).to_numpy()
    unused = ~lined_up & ~_counts_water(later) & overlapped(later, earlier[_counts_water(earlier)])
    later, lined_up = later[~unused], lined_up[~unused]
    joined, changed = _joined(earlier.loc[later.index[lined_up]].reindex(later.index), later)
    covered = overlapped(earlier, later)
    table = pd.concat([earlier[~covered], joined]).sort_index()
    displaced = int(covered.sum() - lined_up.sum())
    return Overlay(table, changed, summed, displaced, int(unused.sum()), (earlier[covered], later))


def _joined(under: pd.DataFrame, over: pd.DataFrame) -> tuple[pd.DataFrame, int]:
    """Merge two tables that have the same index, and count the rows in which they disagree."""
    old, new = ({name: table[name].to_numpy() for name in table} for table in (under, over))
    changed = np.zeros(len(over), dtype=bool)
    for group in _GROUPS:
        values = [name for name in group if name != "wind_height_m"]
        absent = np.all([np.isnan(new[name]) for name in values], axis=0)
        changed |= np.any([np.abs(new[name] - old[name]) > SAME_WITHIN for name in values], axis=0)
        new |= {name: np.where(absent, old[name], new[name]) for name in group}
    new["flags"] = new["flags"] | np.nan_to_num(old["flags"]).astype(np.int64)
    return pd.DataFrame(new, index=over.index), int(changed.sum())


def _counts_water(table: pd.DataFrame) -> Mask:
    known: Mask = np.any([np.isfinite(table[name].to_numpy()) for name in _WATER], axis=0)
    return known


def overlapped(table: pd.DataFrame, other: pd.DataFrame) -> Mask:
    """Mark the rows of `table` that overlap any row of `other`."""
    (start_s, end_s), (other_start_s, other_end_s) = bounds_s(table), bounds_s(other)
    following = np.searchsorted(other_end_s, start_s, side="right")
    shared: Mask = np.append(other_start_s, np.inf)[following] < end_s
    return shared


def _quantities(table: pd.DataFrame) -> set[str]:
    return {name.partition("_")[0] for name in _MAIN if np.isfinite(table[name].to_numpy()).any()}


def _summed_into(fine: pd.DataFrame, coarse: pd.DataFrame) -> pd.DataFrame:
    """Return `fine`, with each group of rows that exactly fills a row of `coarse` summed into one."""
    (start_s, end_s), (coarse_start_s, coarse_end_s) = bounds_s(fine), bounds_s(coarse)
    row = np.maximum(np.searchsorted(coarse_start_s, start_s, side="right") - 1, 0)
    length_s = (coarse_end_s - coarse_start_s)[row]
    inside = (start_s >= coarse_start_s[row]) & (end_s <= coarse_end_s[row]) & (end_s - start_s < length_s)
    filled_s = np.bincount(row[inside], (end_s - start_s)[inside], minlength=len(coarse))
    whole = inside & (filled_s[row] == length_s)
    if not whole.any():
        return fine
    parts, owner = fine[whole], row[whole]
    parts = parts.assign(wind_m_s=parts["wind_m_s"] * parts["duration_s"] / length_s[whole])
    added = ["duration_s", "wind_m_s", *_SUMMED]
    rows = parts.groupby(owner).last()
    rows[added] = parts[added].groupby(owner).sum().mask(parts[added].isna().groupby(owner).any())
    rows["flags"] = np.bitwise_or.reduceat(parts["flags"].to_numpy(), np.unique(owner, return_index=True)[1])
    return pd.concat([fine[~whole], raw_table(rows.set_axis(coarse.index[rows.index]))]).sort_index()


def _depths_onto(table: pd.DataFrame, other: pd.DataFrame) -> pd.DataFrame:
    """Move the rows of `table` that hold only a depth onto the counting rows of `other`."""
    counting, levels = other[counts_something(other)], has_only_depth(table)
    moving = levels & overlapped(table, counting)
    if not moving.any():
        return table
    kept = table[~moving]
    moved = counting[["duration_s"]].assign(depth_m=depths_at_ends(table[levels], counting))
    moved = moved[moved["depth_m"].notna() & ~overlapped(moved, kept)]
    return pd.concat([kept, raw_table(moved)]).sort_index()
