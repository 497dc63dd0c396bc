"""A multi-bladed rotor on a piston pump, from its torque, gust by gust.

This is on purpose not the analyser's design model: the torque curve is bent, the machine starts at a
higher wind than it stops at, it turns out of the wind by degrees, and it answers to gusts, not to means.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from windtally.arrays import Floats

FREE_RUNNING_LOAD = 0.08  # bearings and the rod's stump, as a share of the pump's torque
UNFURL_SHARE = 0.8  # the tail swings back only when the storm has eased to this share of the furling speed
YAW_SHARPNESS = 8  # how abruptly the side vane caps the wind on the rotor; infinity would be a corner


@dataclass(frozen=True)
class Machine:
    rotor_diameter_m: float = 3.0
    litres_per_stroke: float = 0.8
    strokes_per_turn: float = 1.0
    runaway_tip_speed_ratio: float = 2.7
    torque_bend: float = 1.4  # torque falls as 1 − (speed / runaway speed) ** torque_bend
    stop_m_s: float = 2.5  # where the standing rotor's torque equals the pump's mean torque
    start_m_s: float = 3.1  # where it overcomes the pump's peak torque
    rated_m_s: float = 8.0
    furling_m_s: float = 13.0


def latch(sets: NDArray[np.bool_], clears: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """True from each moment in `sets` until the next in `clears`, reading row after row."""
    moments = np.arange(1, sets.size + 1, dtype=np.int32)
    last_set = np.maximum.accumulate(moments * sets.ravel())
    last_clear = np.maximum.accumulate(moments * clears.ravel())
    return (last_set > last_clear).reshape(sets.shape)


def turns_hz(machine: Machine, gusts_m_s: Floats, load: Floats, governing: Floats) -> Floats:
    """The rotor's turns per second in each gust.

    For each row, `load` scales the torque to be overcome, and `governing` the rated and furling speeds.
    """
    stop_m_s = machine.stop_m_s * np.sqrt(load)[:, None]
    start_m_s = machine.start_m_s * np.sqrt(load)[:, None]
    rated_m_s = machine.rated_m_s * governing[:, None]
    furling_m_s = machine.furling_m_s * governing[:, None]

    furled = latch(gusts_m_s > furling_m_s, gusts_m_s < UNFURL_SHARE * furling_m_s)
    turning = latch(gusts_m_s > start_m_s, gusts_m_s < stop_m_s) & ~furled

    on_rotor_m_s = gusts_m_s / (1 + (gusts_m_s / rated_m_s) ** YAW_SHARPNESS) ** (1 / YAW_SHARPNESS)
    spare_torque = 1 - (stop_m_s / np.maximum(on_rotor_m_s, stop_m_s)) ** 2
    tip_speed_m_s = machine.runaway_tip_speed_ratio * spare_torque ** (1 / machine.torque_bend) * on_rotor_m_s
    rate: Floats = turning * tip_speed_m_s / (np.pi * machine.rotor_diameter_m)
    return rate


def strokes(machine: Machine, rotor_hz: Floats, interval_s: float) -> Floats:
    """The strokes made in each interval, from the rotor's speed in each of its gusts."""
    made: Floats = interval_s * (machine.strokes_per_turn * rotor_hz.mean(axis=1))
    return made
