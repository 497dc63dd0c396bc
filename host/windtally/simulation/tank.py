"""A simulated storage tank, the use of its water, and what holds the windpump back when it is full."""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd

from windtally.arrays import Floats
from windtally.simulation.weather import red_noise

WAKING_HOURS = (6, 20)  # the owner goes to the windpump only between these
BUSIEST_HOUR = 13
USE_MEMORY_DAYS = 3  # hot and cool spells


class Control(StrEnum):
    FLOAT = "float"  # a float furls the rotor, and releases it at a lower level
    BY_HAND = "by_hand"  # the owner does the same, but late, and the tank overflows until then
    FLOAT_VALVE = "float_valve"  # the inlet shuts, and the pump runs on through a relief valve


@dataclass(frozen=True)
class Tank:
    volume_m3: float = 90.0
    use_m3_day: float = 30.0  # the true mean, which the plan may misstate
    control: Control = Control.FLOAT
    restart_share: float = 0.8  # of the volume: a furled rotor is released below this
    delay_h: float = 4.0  # by hand: the mean of the waking hours that pass before the owner acts
    daily_scatter: float = 0.15  # standard deviation of a day's use, as a share
    hourly_swing: float = 0.8  # the share by which use is above its mean at midday, and below it at night
    first_share: float = 0.6  # how full it is when the record begins


def use_m3(tank: Tank, times: pd.DatetimeIndex, interval_s: float, rng: np.random.Generator) -> Floats:
    """The water that people and stock would draw in each interval."""
    day = np.asarray((times - times[0].normalize()).days)
    by_day = np.maximum(0, 1 + tank.daily_scatter * red_noise(rng, day[-1] + 1, USE_MEMORY_DAYS))
    hour = np.asarray(times.hour + times.minute / 60)
    by_hour = 1 + tank.hourly_swing * np.cos((hour - BUSIEST_HOUR) * np.pi / 12)
    drawn_m3: Floats = tank.use_m3_day * interval_s / 86400 * by_day[day] * by_hour
    return drawn_m3


def fill(
    tank: Tank, offered_m3: Floats, times: pd.DatetimeIndex, interval_s: float, rng: np.random.Generator
) -> tuple[Floats, Floats, Floats]:
    """For each interval: the water delivered, the share of the time unfurled, and the water stored after it.

    Water that overflows has been delivered. Water that a relief valve returns to the well has not.
    """
    drawn_m3 = use_m3(tank, times, interval_s, rng)
    noticed = np.ones(len(times), dtype=bool)
    if tank.control is Control.BY_HAND:
        awake = (times.hour >= WAKING_HOURS[0]) & (times.hour < WAKING_HOURS[1])
        noticed = awake & (rng.random(len(times)) < -math.expm1(-interval_s / 3600 / tank.delay_h))

    rows = []
    stored_m3, furled, filled = tank.first_share * tank.volume_m3, False, False
    for offered, drawn, looks in zip(offered_m3.tolist(), drawn_m3.tolist(), noticed.tolist(), strict=True):
        if looks and tank.control is not Control.FLOAT_VALVE:
            furled = filled
        room_m3 = tank.volume_m3 - stored_m3 + drawn
        delivered, unfurled = (0.0, 0.0) if furled else (offered, 1.0)
        if delivered > room_m3 and tank.control is not Control.BY_HAND:
            delivered = room_m3
            unfurled = room_m3 / offered if tank.control is Control.FLOAT else 1.0
        stored_m3 = min(max(0.0, stored_m3 + delivered - drawn), tank.volume_m3)
        filled = delivered >= room_m3 or (filled and stored_m3 >= tank.restart_share * tank.volume_m3)
        rows.append((delivered, unfurled, stored_m3))
    delivered_m3, unfurled_share, level_m3 = np.array(rows).T
    return delivered_m3, unfurled_share, level_m3
