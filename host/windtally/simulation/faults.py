"""What can go wrong with a simulated windpump and its sensors, and when."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
import pandas as pd
from numpy.typing import NDArray


class Trouble(StrEnum):
    """The comments say what a fault's `size` means, where it has one."""

    BREAKDOWN = "breakdown"  # the rotor stands
    BROKEN_ROD = "broken_rod"  # the rotor runs free, and lifts nothing
    FURLED = "furled"  # stopped on purpose
    WORN_CUPS = "worn_cups"  # the share of each stroke that leaks by the end
    FRICTION = "friction"  # the share by which the load has grown by the end
    EARLY_FURLING = "early_furling"  # the share by which the rated and furling speeds are too low
    DEAD_ANEMOMETER = "dead_anemometer"
    WIND_BOUNCE = "wind_bounce"  # extra pulses for each true one
    DEAD_STROKE_SWITCH = "dead_stroke_switch"
    CREEPING = "creeping"  # the share of its speed at which a broken-down rotor still turns
    ROCKING_ROD = "rocking_rod"  # false counts a minute from a standing machine, in a wind of 5 m/s
    SHELTERED_ROTOR = "sheltered_rotor"  # the share of the wind that the rotor loses in one sector
    SHADED_ANEMOMETER = "shaded_anemometer"  # the share of the wind that the anemometer loses in one sector
    BEARING_WEAR = "bearing_wear"  # m/s by which the anemometer reads low by the end
    ICED_ANEMOMETER = "iced_anemometer"  # the share by which it reads low; at 1 it is frozen fast
    WRONG_SLOPE = "wrong_slope"  # the share by which it reads high; negative if it reads low
    DOUBLE_COUNT = "double_count"  # strokes a minute above which the switch bounces
    MISSED_COUNTS = "missed_counts"  # strokes a minute above which the switch misses


@dataclass(frozen=True)
class Fault:
    trouble: Trouble
    start: pd.Timestamp
    end: pd.Timestamp
    size: float = 1.0


def during(faults: Sequence[Fault], times: pd.DatetimeIndex, *troubles: Trouble) -> NDArray[np.bool_]:
    """Which intervals start while one of these troubles lasts."""
    inside = np.zeros(len(times), dtype=bool)
    for trouble in troubles:
        inside |= severity(faults, times, trouble) > 0
    return inside


def severity(
    faults: Sequence[Fault], times: pd.DatetimeIndex, trouble: Trouble, *, grows: bool = False
) -> NDArray[np.float64]:
    """The size of one trouble in each interval. One that `grows` rises evenly from nothing."""
    sizes = np.zeros(len(times))
    for fault in faults:
        if fault.trouble is trouble:
            inside = (times >= fault.start) & (times < fault.end)
            sizes[inside] = np.linspace(0, fault.size, inside.sum()) if grows else fault.size
    return sizes
