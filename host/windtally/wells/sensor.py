"""Fitting the specific capacity to the level sensor's readings.

A lull is a period without strokes after pumping. The well recovers in it, so each is a recharge test.
"""

from dataclasses import dataclass, field
from datetime import datetime

import numpy as np
import pandas as pd

from windtally.arrays import Floats, Ints, Mask, column
from windtally.config.sensors import LevelSensor
from windtally.jsonform import NOT_IN_JSON
from windtally.timeseries.intervals import Flag
from windtally.timeseries.timeline import Timeline
from windtally.wells.phases import FEWEST_READINGS, LEAST_RISE_M, SAME_LEVEL_M
from windtally.wells.recovery_curve import LEAST_NOISE_M, Lines, fit_lines, student_t
from windtally_core import wells

# From a borehole that refills in minutes to a wide well that takes a week.
_TIME_CONSTANTS_H = np.geomspace(0.03, 300, 48)
# That grid is too coarse for a month's pooled fit, which is repeated at these multiples of its first answer.
_CLOSER = np.geomspace(0.9, 1 / 0.9, 5)
# Later than this, the water table's own rise and fall matter more than the recovery.
_LONGEST_LULL_H = 24.0
# A lull that fits this many times worse than is usual was disturbed, as by someone drawing water.
_DISTURBED_RATIO = 3.0
# A capacity is given only when its 95 % interval lies within this factor either way.
_WIDEST_FACTOR = 1.3


@dataclass(frozen=True)
class Recovery:
    start: datetime
    specific_capacity_m2_h: float


@dataclass(frozen=True)
class SensorMonth:
    """One capacity fitted to all of a month's recoveries together, with its 95 % interval."""

    month: str  # as 2025-06
    recoveries: int
    specific_capacity_m2_h: float
    specific_capacity_low_m2_h: float
    specific_capacity_high_m2_h: float
    rest_depth_m: float
    middle: datetime = field(metadata=NOT_IN_JSON)  # the mean time of its recoveries


@dataclass(frozen=True)
class SensorRecoveries:
    """The sensor's results. `single` holds the recoveries that are long enough to give a capacity alone."""

    recoveries: int
    months: tuple[SensorMonth, ...]
    single: tuple[Recovery, ...] = field(metadata=NOT_IN_JSON)


@dataclass(frozen=True)
class _Lulls:
    """The readings of all lulls, concatenated. `starts` holds the index at which each lull begins."""

    hours: Floats
    depth_m: Floats
    starts: Ints
    times: pd.DatetimeIndex

    @property
    def counts(self) -> Ints:
        return np.diff(self.starts, append=len(self.hours))

    def fit(self, time_constant_h: float) -> Lines:
        return fit_lines(np.exp(-self.hours / time_constant_h), self.depth_m, self.starts)

    def squares_m2(self, time_constants_h: Floats) -> Floats:
        """Return the sum of squared residuals for each time constant (row) and each lull (column)."""
        return np.array([self.fit(hours).squares_m2 for hours in time_constants_h])

    def select(self, chosen: Mask) -> "_Lulls":
        rows, counts = np.repeat(chosen, self.counts), self.counts[chosen]
        return _Lulls(self.hours[rows], self.depth_m[rows], np.cumsum(counts) - counts, self.times[chosen])


def usable_depth_m(series: pd.DataFrame, sensor: LevelSensor | None) -> Floats:
    """Return the logged depths, with NaN where the probe was out of the water or beyond its range."""
    depth_m = column(series, "depth_m")
    if sensor is None:
        return depth_m
    shallowest_m, deepest_m = sensor.depth_m - sensor.range_m, sensor.depth_m
    return np.where(
        (depth_m > shallowest_m + SAME_LEVEL_M) & (depth_m < deepest_m - SAME_LEVEL_M), depth_m, np.nan
    )


def find_recoveries(
    series: pd.DataFrame, depth_m: Floats, timeline: Timeline, diameter_m: float
) -> SensorRecoveries:
    """Find the lulls in a series with `strokes` and `flags`, and fit a capacity to each and to each month."""
    lulls = _find_lulls(series, depth_m, timeline)
    if not len(lulls.starts):
        return SensorRecoveries(0, (), ())
    squares = lulls.squares_m2(_TIME_CONSTANTS_H)
    scatter_m = np.sqrt(squares.min(axis=0) / (lulls.counts - 3))
    undisturbed = scatter_m <= _DISTURBED_RATIO * max(float(np.median(scatter_m)), LEAST_NOISE_M)
    lulls, squares = lulls.select(undisturbed), squares[:, undisturbed]
    freedom = int((lulls.counts - 3).sum())
    variance = max(float(squares.min(axis=0).sum()) / freedom, LEAST_NOISE_M**2)

    area_m2 = wells.well_area_m2(diameter_m)
    time_constant_h, factor = _lowest_points(_TIME_CONSTANTS_H, squares, variance, student_t(freedom))
    known = factor <= _WIDEST_FACTOR
    single = tuple(
        Recovery(start, wells.specific_capacity_m2_h(area_m2, hours))
        for start, hours in zip(
            lulls.times[known].to_pydatetime(), time_constant_h[known].tolist(), strict=True
        )
    )
    month_of = (lulls.times.year * 12 + lulls.times.month).to_numpy()
    months = (
        _fit_month(lulls.select(month_of == month), squares[:, month_of == month], area_m2, variance)
        for month in np.unique(month_of)
    )
    return SensorRecoveries(len(lulls.starts), tuple(month for month in months if month), single)


def _find_lulls(series: pd.DataFrame, depth_m: Floats, timeline: Timeline) -> _Lulls:
    strokes = column(series, "strokes")
    counting = (series["flags"].to_numpy() & int(Flag.STROKE_DEAD | Flag.TIME_UNCERTAIN)) == 0
    idle = (strokes == 0) & counting & ~timeline.after_gap
    # The depth at the end of the last interval with strokes is the first point of the recovery.
    opens = (strokes > 0) & np.append(idle[1:], False)
    opener = np.maximum.accumulate(np.where(idle, 0, np.arange(len(series))))
    ends_h = timeline.end_s / 3600
    rows = np.flatnonzero(opens[opener] & np.isfinite(depth_m) & (ends_h - ends_h[opener] <= _LONGEST_LULL_H))

    starts = np.flatnonzero(np.diff(opener[rows], prepend=-1))
    counts = np.diff(starts, append=len(rows))
    first_h = ends_h[rows[starts]]
    times = pd.to_datetime(np.round(first_h * 3600).astype("int64"), unit="s", utc=True).tz_convert(
        timeline.zone
    )
    lulls = _Lulls(ends_h[rows] - np.repeat(first_h, counts), depth_m[rows], starts, times)
    rise_m = lulls.depth_m[starts] - lulls.depth_m[starts + counts - 1]
    return lulls.select((counts >= FEWEST_READINGS) & (rise_m >= LEAST_RISE_M))


def _lowest_points(
    searched_h: Floats, squares: Floats, variance: float, student: float
) -> tuple[Floats, Floats]:
    """Return each column's best time constant, and the factor that bounds its 95 % interval.

    Both come from the parabola through the lowest three points of the search.
    """
    log_step = np.log(searched_h[1] / searched_h[0])
    lowest = squares.argmin(axis=0)
    middle = np.clip(lowest, 1, len(squares) - 2)
    before, at, after = (squares[middle + step, np.arange(squares.shape[1])] for step in (-1, 0, 1))
    bend = np.maximum(before - 2 * at + after, np.finfo(float).tiny)
    inside = lowest == middle
    shift = np.where(inside, before - after, 0.0) / (2 * bend)
    log_factor = student * log_step * np.sqrt(2 * variance) / np.sqrt(bend)
    factor = np.where(inside, np.exp(np.minimum(log_factor, 10.0)), np.inf)
    return searched_h[middle] * np.exp(shift * log_step), factor


def _fit_month(lulls: _Lulls, squares: Floats, area_m2: float, variance: float) -> SensorMonth | None:
    """Fit one time constant to a month's lulls, each with its own rest level and drawdown."""
    student = student_t(int((lulls.counts - 2).sum()) - 1)
    (first_h,), _ = _lowest_points(_TIME_CONSTANTS_H, squares.sum(axis=1, keepdims=True), variance, student)
    closer_h = first_h * _CLOSER
    pooled = lulls.squares_m2(closer_h).sum(axis=1, keepdims=True)
    (time_constant_h,), (factor,) = _lowest_points(closer_h, pooled, variance, student)
    if factor > _WIDEST_FACTOR:
        return None
    lines = lulls.fit(time_constant_h)
    capacity = wells.specific_capacity_m2_h(area_m2, float(time_constant_h))
    middle = lulls.times.mean().to_pydatetime(warn=False)
    return SensorMonth(
        month=f"{middle:%Y-%m}",
        recoveries=len(lulls.starts),
        specific_capacity_m2_h=capacity,
        specific_capacity_low_m2_h=capacity / float(factor),
        specific_capacity_high_m2_h=capacity * float(factor),
        rest_depth_m=float(np.average(lines.rest_m, weights=1 / lines.rest_variance)),
        middle=middle,
    )
