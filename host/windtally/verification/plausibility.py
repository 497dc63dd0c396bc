"""Spotting results that are more likely due to a wrong unit or setting than to the windpump."""

import numpy as np

from windtally.arrays import column, ratio, weighted_quantiles
from windtally.config.windpump import BETZ_LIMIT
from windtally.facts import Fact
from windtally.verification.episodes.operating_range import LEAST_RUNNING_H
from windtally.verification.findings.matching import speed_factor
from windtally.verification.result import Verification

BEST_WINDPUMP_EFFICIENCY = 0.4  # good rotors reach this at their best, before any loss in the pump
# A pump would need four times its load to start in twice the wind. Knots are twice m/s, and km/h 3.6 times.
LATEST_START_FACTOR = 2.0
LATEST_USUAL_START_M_S = 6.5
SUSPECT_SLOPE = 1.2  # a sound machine's speeds come closer than this to its design's
# Wind and strokes from two clocks agree far better once one is moved.
LONGEST_LAG_H, BETTER_AGREEMENT = 14, 0.05


def is_impossible(result: Verification) -> bool:
    """Tell whether the water lifted took more power than any rotor can draw from the wind (Betz's limit)."""
    return _usual_efficiency(result) > BETZ_LIMIT


def doubt(result: Verification) -> Fact | None:
    """Return the first sign of a wrong unit, setting or clock, which must be checked before all else."""
    if lag_h := _lag_h(result):
        return Fact("strokes_behind_wind" if lag_h > 0 else "strokes_ahead_of_wind", lag_h=abs(lag_h))
    efficiency, start_m_s = _usual_efficiency(result), result.performance.start_wind_m_s
    if efficiency > BEST_WINDPUMP_EFFICIENCY:
        return Fact("efficiency_too_high", efficiency=efficiency)
    designed_m_s = result.design.start_wind_m_s
    if start_m_s and start_m_s > max(LATEST_START_FACTOR * designed_m_s, LATEST_USUAL_START_M_S):
        return Fact("starts_too_late", start_m_s=start_m_s, designed_m_s=designed_m_s)
    return Fact("slope_suspect", factor=factor) if (factor := suspect_slope(result)) else None


def suspect_slope(result: Verification) -> float | None:
    """Return the factor by which the anemometer seems to misread, if the design and the plan both say so."""
    factor = speed_factor(result.performance, result.design)
    if result.design.design_wind_basis not in ("given", "pump") or 1 / SUSPECT_SLOPE < factor < SUSPECT_SLOPE:
        return None
    against_plan = ratio(result.wind.mean_m_s, result.wind.planned_mean_m_s) or factor
    return factor if np.log(against_plan) / np.log(factor) > 0.5 else None


def _usual_efficiency(result: Verification) -> float:
    """Return the median efficiency, weighted by water. The peak would be raised by stray light winds."""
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
    """Return the hours by which the strokes lag the wind, by cross-correlation; 0 unless that is clear."""
    wind_m_s, strokes = (column(result.intervals, name) for name in ("hub_wind_m_s", "strokes"))
    known = result.intervals["valid"].to_numpy() & np.isfinite(strokes)
    known &= (wind_m_s < result.design.furling_wind_m_s) & (
        result.intervals["state"] != "deliberate"
    ).to_numpy()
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
