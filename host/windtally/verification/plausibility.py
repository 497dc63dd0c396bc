"""Results that are likelier to come from a slip in a unit or a setting than from the machine."""

import numpy as np

from windtally.arrays import column, weighted_quantiles
from windtally.config.windpump import BETZ_LIMIT
from windtally.verification.operating_range import LEAST_RUNNING_H
from windtally.verification.result import Verification
from windtally.wording import number, percent

BEST_WINDPUMP_EFFICIENCY = 0.4  # good rotors reach this at their best, before any loss in the pump
# A pump would need four times its load to start in twice the wind. Knots are twice m/s, and km/h 3.6 times.
LATEST_START_FACTOR = 2.0
LATEST_USUAL_START_M_S = 6.5
# Wind and strokes from two clocks show as many short outages, and agree far better once one is moved.
MANY_OUTAGES, LONGEST_LAG_H, BETTER_AGREEMENT = 5, 14, 0.05


def is_impossible(result: Verification) -> bool:
    """Whether the water holds more power than any rotor can take from the wind."""
    return _usual_efficiency(result) > BETZ_LIMIT


def doubt(result: Verification) -> str | None:
    """What to check before the figures are believed, if anything."""
    efficiency, start_m_s = _usual_efficiency(result), result.performance.start_wind_m_s
    if efficiency > BEST_WINDPUMP_EFFICIENCY:
        return (
            f"These figures put {percent(efficiency)} of the wind's power into the water, which no windpump "
            "does. Check the litres per stroke, the head, the rotor's diameter, and the wind's unit."
        )
    designed_m_s = result.design.start_wind_m_s
    if start_m_s and start_m_s > max(LATEST_START_FACTOR * designed_m_s, LATEST_USUAL_START_M_S):
        return (
            f"It seems to start only in {number(start_m_s, 1)} m/s, against {number(designed_m_s, 1)} m/s by "
            "design. Check the wind's unit and the anemometer's slope before blaming the wind or the machine."
        )
    if len(result.outages) >= MANY_OUTAGES and (lag_h := _lag_h(result)):
        return (
            f"The strokes run {number(abs(lag_h), 1)} h {'behind' if lag_h > 0 else 'ahead of'} the wind, "
            "which makes false outages. Import the files again with the right --timezone and --stamp."
        )
    return None


def _usual_efficiency(result: Verification) -> float:
    """That at which the middle cubic metre was lifted. The peak would not do: stray light winds raise it."""
    lifted = [
        (each.efficiency, each.flow_m3_h * each.hours)
        for each in result.curve
        if each.efficiency and each.flow_m3_h
    ]
    if not (lifted and result.performance.running_h >= LEAST_RUNNING_H):
        return 0.0
    efficiencies, water_m3 = np.array(lifted).T
    return weighted_quantiles(efficiencies, water_m3, 0.5)[0]


def _lag_h(result: Verification) -> float:
    """By how much the strokes follow the wind, if clearly so."""
    wind_m_s, strokes = (column(result.intervals, name) for name in ("hub_wind_m_s", "strokes"))
    known = result.intervals["valid"].to_numpy() & np.isfinite(strokes)
    known &= wind_m_s < result.design.furling_wind_m_s
    if not (known.any() and np.ptp(wind_m_s[known]) and np.ptp(strokes[known])):
        return 0.0
    wind, pump = (
        np.where(known, (each - each[known].mean()) / each[known].std(), 0.0) for each in (wind_m_s, strokes)
    )
    step_h = float(result.intervals["duration_s"].median()) / 3600
    reach = int(LONGEST_LAG_H / step_h)
    agreement = np.correlate(np.pad(pump, reach), wind) / known.sum()
    best = int(agreement.argmax())
    return (best - reach) * step_h if agreement[best] > agreement[reach] + BETTER_AGREEMENT else 0.0
