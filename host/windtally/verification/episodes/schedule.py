"""The hours of the day and the days of the week in which the owner keeps the windpump furled."""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, quotients, sums
from windtally.config.operation import MINUTES_IN_DAY, WEEKDAYS, Operation, minutes_of_day
from windtally.timeseries.timeline import Timeline

LATE_OWNER_H = 2.0
OFF_SHARE = 0.3  # an hour or a weekday is off if the windpump runs in it this seldom, against the best one
LEAST_REPEATS = 4  # days or weeks on which that was seen
REACH_REPEATS = (
    20  # a habit may be kept in one season only, so it is judged over this many days or weeks around
)


@dataclass(frozen=True)
class Schedule:
    """The rows that are off: as `[operation]` declares, and by the hours and weekdays that the record shows."""

    declared: Mask
    found_hours: Mask
    found_days: Mask

    @property
    def off(self) -> Mask:
        return self.declared | self.found_hours | self.found_days


def weekday(timeline: Timeline) -> Ints:
    """Return each row's day of the week, from 0 for Monday. 1970 began on a Thursday."""
    return (timeline.day + 3) % 7


def schedule_of(timeline: Timeline, operation: Operation, good_wind: Mask, stands: Mask) -> Schedule:
    """Find the schedule. `good_wind` marks the rows in which a sound windpump in service would run."""
    declared = np.isin(
        weekday(timeline), [n for n, day in enumerate(WEEKDAYS) if day[:3] in operation.stopped_days]
    )
    if operation.stopped_hours:
        start, end = minutes_of_day(operation.stopped_hours)
        declared |= (timeline.minute_of_day - start) % MINUTES_IN_DAY < (end - start) % MINUTES_IN_DAY
    hours = timeline.hours * (good_wind & ~declared)
    found_hours = _off(timeline.day, timeline.hour_of_day, hours, stands)
    found_days = _off((timeline.day + 3) // 7, weekday(timeline), hours * ~found_hours, stands)
    return Schedule(declared, found_hours & ~declared, found_days & ~declared)


def _off(cycle: Ints, slot: Ints, hours: Floats, stands: Mask) -> Mask:
    """Mark the rows in the slots (hours, or weekdays) of each cycle (day, or week) that are mostly off."""
    if not hours.any():
        return np.zeros(len(hours), dtype=bool)
    cycle = cycle - cycle.min()
    shape = (cycle.max() + 1, slot.max() + 1)
    seen_h, ran_h = (
        sums(cycle * shape[1] + slot, each, shape[0] * shape[1]).reshape(shape)
        for each in (hours, hours * ~stands)
    )
    seen = (seen_h > 0) & (
        ran_h.sum(axis=1, keepdims=True) > 0
    )  # a whole cycle without running shows no habit

    def around(values: Floats) -> Floats:
        totals = np.cumsum(np.pad(values, ((REACH_REPEATS + 1, REACH_REPEATS), (0, 0))), axis=0)
        return np.asarray(totals[2 * REACH_REPEATS + 1 :] - totals[: shape[0]])

    # Nights are often too calm to tell, so the whole record adds the weight of a few cycles to each.
    ran, weight = quotients(ran_h, seen_h, 0.0), LEAST_REPEATS / np.maximum(seen.sum(axis=0), 1)
    share = quotients(
        around(ran) + weight * ran.sum(axis=0), (around(seen * 1.0) + LEAST_REPEATS) * (weight <= 1)
    )
    limit = OFF_SHARE * np.nan_to_num(share).max(axis=1, keepdims=True)
    # An hour or two may be low by chance, or through the day's use of a tank, so they must be lower still.
    off = share < np.where((share < limit).mean(axis=1, keepdims=True) > 1 / 8, limit, limit / 3)
    return np.asarray(off[cycle, slot])


def near(off: Mask, timeline: Timeline) -> Mask:
    """Mark the rows that are off, or within the time by which an owner may be early or late."""
    before_s = np.maximum.accumulate(np.where(off, timeline.end_s, -np.inf))
    after_s = np.minimum.accumulate(np.where(off, timeline.start_s, np.inf)[::-1])[::-1]
    return np.asarray(np.minimum(timeline.start_s - before_s, after_s - timeline.end_s) < 3600 * LATE_OWNER_H)
