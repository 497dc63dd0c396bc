"""The hours of the day and the days of the week in which the owner keeps the windpump furled."""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, quotients, sums
from windtally.config.operation import MINUTES_IN_DAY, WEEKDAYS, Operation, minutes_of_day
from windtally.timeseries.timeline import Timeline
from windtally.verification.episodes.scales import BY_CHANCE, LASTING_DAYS

LATE_OWNER_H = 2.0  # an owner may be this early or late


@dataclass(frozen=True)
class Schedule:
    """The rows that are off: as `[operation]` declares, and by the hours and days that the record shows."""

    declared: Mask
    found_hours: Mask
    found_days: Mask

    @property
    def off(self) -> Mask:
        return self.declared | self.found_hours | self.found_days


def weekday(timeline: Timeline) -> Ints:
    """Return each row's day of the week, from 0 for Monday. 1970 began on a Thursday."""
    return (timeline.day + 3) % 7


def schedule_of(
    timeline: Timeline, operation: Operation, good_wind: Mask, stands: Mask, off_share: float
) -> Schedule:
    """Find the schedule. `good_wind` marks the rows in which a sound windpump in service would run.

    A time is off if the windpump runs in it for under `off_share` of what it does at its best time.
    """
    days = [number for number, day in enumerate(WEEKDAYS) if day[:3] in operation.stopped_days]
    declared = np.isin(weekday(timeline), days)
    if operation.stopped_hours:
        start, end = minutes_of_day(operation.stopped_hours)
        declared |= (timeline.minute_of_day - start) % MINUTES_IN_DAY < (end - start) % MINUTES_IN_DAY
    hours = timeline.hours * (good_wind & ~declared)
    found_hours = _off(timeline.day, (timeline.hour_of_day, 24), hours, stands, off_share)
    found_days = _off(
        (timeline.day + 3) // 7, (weekday(timeline), 7), hours * ~found_hours, stands, off_share
    )
    return Schedule(declared, found_hours & ~declared, found_days & ~declared)


def near(off: Mask, timeline: Timeline) -> Mask:
    """Mark the rows that are off, or within the time by which an owner may be early or late."""
    before_s = np.maximum.accumulate(np.where(off, timeline.end_s, -np.inf))
    after_s = np.minimum.accumulate(np.where(off, timeline.start_s, np.inf)[::-1])[::-1]
    return np.minimum(timeline.start_s - before_s, after_s - timeline.end_s) < 3600 * LATE_OWNER_H


def _off(cycle: Ints, slots: tuple[Ints, int], hours: Floats, stands: Mask, off_share: float) -> Mask:
    """Mark the rows in the slots (hours, or weekdays) of each cycle (day, or week) that are mostly off."""
    if not hours.any():
        return np.zeros(len(hours), dtype=bool)
    (slot, count), cycle = slots, cycle - cycle.min()
    seen_h, ran_h = (
        sums(cycle * count + slot, each, (cycle.max() + 1) * count).reshape(-1, count)
        for each in (hours, hours * ~stands)
    )
    seen = (seen_h > 0) & ran_h.any(axis=1, keepdims=True)  # a whole cycle without running shows no habit

    def around(values: Floats) -> Floats:
        """Sum the nearby cycles, as a habit may last one season. The whole record adds a little."""
        totals = np.cumsum(np.pad(values, ((LASTING_DAYS + 1, LASTING_DAYS), (0, 0))), axis=0)
        whole = values.sum(axis=0) * np.minimum(1, BY_CHANCE / np.maximum(seen.sum(axis=0), 1))
        return np.asarray(totals[2 * LASTING_DAYS + 1 :] - totals[: len(values)] + whole)

    repeats, ran = around(seen.astype(float)), around(quotients(ran_h, seen_h, 0.0))
    known = seen.sum(axis=0) > BY_CHANCE
    best = quotients(ran, repeats * known, 0.0).max(axis=1, keepdims=True)

    # Take the unbroken stretch in which it runs least.
    first, length = np.divmod(np.arange(count * (count - 1)), count - 1)
    stretches = (np.arange(count) - first[:, None]) % count <= length[:, None]
    stretch = stretches[((best * repeats / 2 - ran) @ stretches.T).argmax(axis=1)]
    seldom = (ran * stretch).sum(axis=1) < off_share * (best * repeats * stretch * known).sum(axis=1)
    off = stretch & (seldom & (stretch.mean(axis=1) > 1 / 8))[:, None]
    return np.asarray(off[cycle, slot])
