"""The hours and days in which the owner of a simulated windpump keeps it furled."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from windtally.arrays import Mask


@dataclass(frozen=True)
class Schedule:
    """Hours are those of the record's clock, and Monday is day 0."""

    stopped_hours: tuple[float, float] | None = None  # from and until, as (19, 6)
    stopped_days: tuple[int, ...] = ()
    jitter_h: float = 0.0  # standard deviation of the moments at which the owner comes
    forgotten_share: float = 0.0  # of the daily stops


def time_off(schedule: Schedule, times: pd.DatetimeIndex, rng: np.random.Generator) -> Mask:
    """Which intervals start while the owner has the windpump furled."""
    # The days begin a week early, because the record may start during a stop.
    days = pd.date_range(times[0].normalize() - pd.Timedelta(days=7), times[-1], freq="D")
    clock_h = np.asarray((times - days[0]).total_seconds()) / 3600
    spells_h: list[tuple[float, float]] = []
    stopped = schedule.stopped_days
    for number, weekday in enumerate(days.day_of_week):
        if schedule.stopped_hours and rng.random() >= schedule.forgotten_share:
            first_h, last_h = schedule.stopped_hours
            spells_h.append((24 * number + first_h, (last_h - first_h) % 24))
        if weekday in stopped and (number == 0 or (weekday - 1) % 7 not in stopped):
            in_a_row = next((count for count in range(7) if (weekday + count) % 7 not in stopped), len(days))
            spells_h.append((24 * number, 24 * in_a_row))
    off = np.zeros(len(times), dtype=bool)
    for start_h, length_h in spells_h:
        ends_h = np.array([start_h, start_h + length_h]) + rng.normal(0, schedule.jitter_h, 2)
        first, last = np.searchsorted(clock_h, ends_h)
        off[first:last] = True
    return off
