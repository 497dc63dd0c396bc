"""Comparing a recharge test with the recharge that the design assumed."""

from dataclasses import dataclass
from typing import Literal

from windtally.wells.model import hand_yield_m3_h
from windtally.wells.recharge import Recharge

# The geometry method gives about half the steady yield, so it shows a shortage only below half.
_GEOMETRY_SHORT_RATIO = 0.5


@dataclass(frozen=True)
class JudgedTest:
    """A test's best estimate of the steady yield, and its `ratio` to the assumed recharge."""

    method: Literal["curve", "optimum_yield", "geometry"]
    yield_m3_h: float
    ratio: float | None
    verdict: Literal["enough", "short", "unclear"] | None
    test: Recharge


def judge_test(test: Recharge, assumed_m3_h: float | None) -> JudgedTest:
    """Compare the yield by the best available method with the assumed recharge.

    The verdict is "unclear" if the methods disagree, or if the assumed value lies in the yield's interval.
    """
    method: Literal["curve", "optimum_yield", "geometry"] = "curve"
    best_m3_h, low_m3_h, high_m3_h = test.yield_m3_h, test.yield_low_m3_h, test.yield_high_m3_h
    by_hand_m3_h = hand_yield_m3_h(test) or 0.0
    if best_m3_h is None or low_m3_h is None or high_m3_h is None:
        method = "optimum_yield" if by_hand_m3_h == test.optimum_yield_m3_h else "geometry"
        best_m3_h = low_m3_h = high_m3_h = by_hand_m3_h
        if method == "geometry":
            high_m3_h /= _GEOMETRY_SHORT_RATIO
    if assumed_m3_h is None:
        return JudgedTest(method, best_m3_h, None, None, test)
    verdict: Literal["enough", "short", "unclear"] = "unclear"
    if test.methods_agree is not False and not low_m3_h < assumed_m3_h <= high_m3_h:
        verdict = "enough" if low_m3_h >= assumed_m3_h else "short"
    return JudgedTest(method, best_m3_h, best_m3_h / assumed_m3_h, verdict, test)
