"""What the anemometer and the stroke switch of a simulated windpump count, sound or faulty."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from windtally.arrays import Floats
from windtally.simulation.faults import Fault, Trouble, during, severity

CUPS_STALL_M_S = 0.4  # below this an anemometer's bearings hold it still
STICKING_RATIO = 1.5  # a worn bearing holds the cups at rest more firmly than it drags on them when they turn
ROCKING_WIND_M_S = 5.0  # the wind for which the size of a rocking rod is given


@dataclass(frozen=True)
class Sensors:
    """The anemometer stands at hub height."""

    slope_m_s_per_hz: float = 0.6667
    offset_m_s: float = 0.0
    meter_litres_per_pulse: float = 10.0
    depth_noise_m: float = 0.01
    doubled_share: float = 1.0  # of the fast strokes, while the switch bounces
    missed_share: float = 0.5  # of the fast strokes, while the switch misses


def anemometer_hz(
    sensors: Sensors, faults: Sequence[Fault], times: pd.DatetimeIndex, gusts_m_s: Floats
) -> Floats:
    """The anemometer's mean pulse rate in each interval, from the gusts that reach it."""
    drag_m_s = severity(faults, times, Trouble.BEARING_WEAR, grows=True)[:, None]
    turning = gusts_m_s > max(CUPS_STALL_M_S, sensors.offset_m_s) + STICKING_RATIO * drag_m_s
    rate: Floats = (turning * (gusts_m_s - sensors.offset_m_s - drag_m_s)).mean(axis=1)
    rate /= sensors.slope_m_s_per_hz
    rate *= 1 + severity(faults, times, Trouble.WIND_BOUNCE)
    rate *= 1 + severity(faults, times, Trouble.WRONG_SLOPE)
    rate *= 1 - severity(faults, times, Trouble.ICED_ANEMOMETER)
    return rate * ~during(faults, times, Trouble.DEAD_ANEMOMETER)


def counts_per_stroke(
    sensors: Sensors, faults: Sequence[Fault], times: pd.DatetimeIndex, strokes_hz: Floats
) -> Floats:
    """What the switch counts for one stroke, at the pump's speed in each gust."""
    counts = np.ones_like(strokes_hz)
    errors = {Trouble.DOUBLE_COUNT: sensors.doubled_share, Trouble.MISSED_COUNTS: -sensors.missed_share}
    for trouble, error in errors.items():
        limit_hz = severity(faults, times, trouble)[:, None] / 60
        counts += error * ((limit_hz > 0) & (strokes_hz > limit_hz))
    return counts


def rocking_hz(faults: Sequence[Fault], times: pd.DatetimeIndex, gusts_m_s: Floats) -> Floats:
    """How often a standing rod rocks past the switch in each gust. The rate is in proportion to the wind."""
    return severity(faults, times, Trouble.ROCKING_ROD)[:, None] / 60 * gusts_m_s / ROCKING_WIND_M_S
