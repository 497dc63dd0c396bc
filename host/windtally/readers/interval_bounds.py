"""Find the interval that each row covers: its length, and whether the timestamp is its start or end."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from windtally.arrays import Floats, Mask
from windtally.errors import UserError
from windtally.readers.datafile import DataFile
from windtally.readers.phrases import spoken_interval
from windtally.readers.read_options import Stamp
from windtally.readers.readings import Readings
from windtally_core.constants import DAY_S

if TYPE_CHECKING:  # `wind` starts much sooner without pandas
    import pandas as pd

# A clock that wanders, or a day of 23 or 25 hours, keeps a step this close to a round size.
ROUNDING_TOLERANCE = 0.05
# A step this close to the interval leaves no gap.
STEP_TOLERANCE = 0.11
# So many equal steps in a row are a new setting of the logger, and not a run of missing rows.
STEPS_OF_A_SETTING = 12
# A shorter step that is this common is the true interval of a record with many gaps.
SPARSE_SHARE = 0.1
MONTH_S = 30 * DAY_S
# In a record of two months a year, half the rows are followed by the next month. In one of quarters, none is.
NEXT_MONTH_SHARE = 0.4
LONGEST_STATED_S = 20 * 366 * DAY_S


@dataclass(frozen=True)
class RowTimes:
    """The interval of each row of a file. `start_s` counts from 1970, UTC."""

    start_s: Floats
    duration_s: Floats

    def __getitem__(self, rows: Mask) -> "RowTimes":
        return RowTimes(self.start_s[rows], self.duration_s[rows])

    def frame(self, columns: dict[str, Floats]) -> "pd.DataFrame":
        """Return a table of these columns, indexed by the start of each interval."""
        import pandas as pd

        starts = np.round(self.start_s).astype("datetime64[s]").astype("datetime64[ns]")
        index = pd.DatetimeIndex(starts, name="time").tz_localize("UTC")
        return pd.DataFrame({"duration_s": self.duration_s, **columns}, index=index, copy=False)


def lay_out(file: DataFile, readings: Readings, *, running_totals: bool = False) -> RowTimes:
    """Find the start and length of each row's interval. `running_totals` says that counts are cumulative."""
    stated_s = readings.values.get("duration_s", np.zeros(len(readings.utc_s)))
    stated = (stated_s >= 1) & (stated_s <= LONGEST_STATED_S)
    nominal_s = stated_s
    if not stated.all():
        at_rows = _nominal_s(file, readings)[np.searchsorted(readings.every_s, readings.utc_s)]
        nominal_s = np.where(stated, stated_s, at_rows)
    stamp = _stamp(file, readings, float(nominal_s[0]), running_totals)
    if (nominal_s == MONTH_S).all():
        nominal_s = _month_lengths_s(readings.utc_s + (MONTH_S if stamp == "start" else -MONTH_S) / 2)
    steps = np.diff(readings.utc_s)
    room_s = np.r_[steps, np.nan] if stamp == "start" else np.r_[np.nan, steps]
    # An interval stretches to its neighbour if the two nearly meet, and never overlaps it.
    meets = room_s <= nominal_s * np.where(stated, 1, 1 + STEP_TOLERANCE)
    duration_s = np.where(meets, room_s, nominal_s)
    return RowTimes(readings.utc_s if stamp == "start" else readings.utc_s - duration_s, duration_s)


def calendar_months(file: DataFile, readings: Readings) -> RowTimes | None:
    """If the file has one row a month, return the month in which each row is dated, whichever its day.

    Months may be absent, as in a record of one season of each year.
    """
    wall_s = readings.wall_s
    steps = np.diff(wall_s)
    if not len(steps) or steps.min() < MONTH_S / 3:
        return None
    # The midnight at which a month ends is written as the first of the next.
    ends = _headed_stamp(file, readings) == "end" or file.format.stamp == "end" or readings.stamps.has_hour_24
    within_s = wall_s - 1 if ends else wall_s
    months = within_s.astype("datetime64[s]").astype("datetime64[M]")
    apart = np.diff(months).astype(int)
    if apart.min() < 1 or (apart == 1).mean() < NEXT_MONTH_SHARE:
        return None
    into_month_s = wall_s - months.astype("datetime64[s]").astype(float)
    return RowTimes(readings.utc_s - into_month_s, _month_lengths_s(within_s))


def _month_lengths_s(within_s: Floats) -> Floats:
    months = within_s.astype("datetime64[s]").astype("datetime64[M]")
    lengths = (months + np.timedelta64(1, "M")).astype("datetime64[s]") - months.astype("datetime64[s]")
    return np.asarray(lengths, dtype=float)


def _nominal_s(file: DataFile, readings: Readings) -> Floats:
    """Return the logging interval at each timestamp: from --interval, the time steps, or the file format."""
    steps = np.diff(readings.every_s)
    if file.options.interval_min:
        interval_s = max(1, round(file.options.interval_min * 60))
        if len(steps) and np.median(steps) < interval_s * (1 - STEP_TOLERANCE):
            raise UserError(
                f"{file.path}: its rows are {spoken_interval(float(np.median(steps)))} apart, so they cannot "
                f"each cover {spoken_interval(interval_s)}. Correct --interval, which is in minutes."
            )
    elif len(steps):
        return _from_steps(steps, readings.notes)
    elif file.format.interval_s or readings.stamps.dates_only:
        interval_s = file.format.interval_s or DAY_S
    else:
        raise UserError(
            f"{file.path}: one row does not show how long an interval is. Give --interval MINUTES."
        )
    return np.full(len(readings.every_s), float(interval_s))


def _rounded(steps: Floats) -> Floats:
    """Round the time steps to a nearby round size, so that a drifting clock still shows one interval."""
    grain = np.select([steps >= 0.9 * DAY_S, steps >= 3300, steps >= 55], [DAY_S, 300, 60], 1)
    rounded = np.round(steps / grain) * grain
    rounded = np.where(np.abs(rounded - steps) <= ROUNDING_TOLERANCE * steps, rounded, steps)
    return np.where(np.abs(rounded - MONTH_S) <= 2 * DAY_S, MONTH_S, rounded)


def _from_steps(steps: Floats, notes: list[str]) -> Floats:
    """Infer the logging interval at each timestamp from the time steps. It may change within a file."""
    rounded = _rounded(steps)
    run = np.cumsum(np.r_[0, np.diff(rounded) != 0])
    settled = np.bincount(run)[run] >= STEPS_OF_A_SETTING
    sizes, counts = np.unique(rounded, return_counts=True)
    usual_s = float(sizes[counts.argmax()])
    shorter = sizes[
        (counts >= SPARSE_SHARE * len(steps)) & (usual_s % sizes == 0) & ~np.isin(sizes, rounded[settled])
    ]
    usual_s = float(shorter.min(initial=usual_s))
    settings = np.unique(rounded[settled])
    if len(settings) < 2 or usual_s not in settings:
        if (rounded == usual_s).sum() * 2 <= len(steps):
            notes.append(
                f"Assumed intervals of {spoken_interval(usual_s)}, as the steps vary; --interval changes "
                "that."
            )
        return np.full(len(steps) + 1, usual_s)
    notes.append(f"The interval changes within the file: {', '.join(map(spoken_interval, settings))}.")
    latest = np.maximum.accumulate(np.where(settled, np.arange(len(steps)), settled.argmax()))
    # A row at a change may belong to either setting. It gets the longer, and its neighbour cuts it to size.
    by_step = rounded[latest]
    by_row: Floats = np.maximum(np.r_[by_step, by_step[-1]], np.r_[by_step[0], by_step])
    return by_row


def _headed_stamp(file: DataFile, readings: Readings) -> Stamp | None:
    columns = file.time_columns.values()
    if any(column.says("end|ending|hourending") for column in columns):
        return "end"
    if (
        any(column.says("start|starting|begin|beginning") for column in columns)
        or "duration_s" in readings.values
    ):
        return "start"
    return None


def _stamp(file: DataFile, readings: Readings, interval_s: float, running_totals: bool) -> Stamp:
    """Decide whether the timestamps mark the start or the end of their intervals."""
    headed = _headed_stamp(file, readings)
    if readings.held:
        return file.options.stamp or "start"
    if readings.stamps.dates_only and not (file.options.stamp or running_totals):
        return headed or "start"
    if known := file.options.stamp or headed or file.format.stamp:
        readings.notes.append(f"Each time marks the {known} of its interval.")
        return known

    first_s, last_s = readings.wall_s[[0, -1]] % DAY_S
    reason = ""
    if readings.stamps.has_hour_24:
        reason = ", as the hours run to 24"
    elif running_totals:
        reason = ", as it is when a running total was read"
    elif first_s == interval_s and last_s == 0:
        reason = ", as the file runs from just after one midnight to another"
    stamp: Stamp = "end" if reason else "start"
    readings.notes.append(
        f"Assumed that each time marks the {stamp} of its interval{reason}; --stamp changes that."
    )
    return stamp
