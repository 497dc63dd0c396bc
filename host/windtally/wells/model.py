"""The model of a well: its size, and its specific capacity and rest level through time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from windtally.arrays import Floats
from windtally.config.well import Well
from windtally.facts import Fact
from windtally.timeseries.timeline import EPOCH, day_number
from windtally.wells.recharge import Recharge
from windtally.wells.sensor import SensorMonth
from windtally_core.constants import DAY_S
from windtally_core.wells import well_area_m2

# The source of the specific capacity, best first. The last two divide a yield by the whole drawdown. That is
# good enough for a warning, but too rough to reduce the water that the strokes show.
Basis = Literal["level_sensor", "tests", "stated", "hand_tests", "assumed"]

_YEAR_DAYS = 365.2425


@dataclass(frozen=True)
class PiecewiseLinear:
    """A quantity that is known on some days, and interpolated linearly between them.

    Days count from 1970. If `yearly`, the pattern repeats each year, whichever year a value is from.
    """

    days: tuple[float, ...]
    values: tuple[float, ...]
    yearly: bool = True

    def at(self, seconds: Floats) -> Floats:
        return np.interp(seconds / DAY_S, self.days, self.values, period=_YEAR_DAYS if self.yearly else None)


@dataclass(frozen=True)
class WellModel:
    basis: Basis
    area_m2: float
    dry_depth_m: float
    capacity_m2_h: PiecewiseLinear
    rest_depth_m: PiecewiseLinear

    @property
    def trusted(self) -> bool:
        return self.basis in ("level_sensor", "tests", "stated")


def well_diameter_m(well: Well, tests: Sequence[Recharge]) -> float | None:
    return well.diameter_m or next((test.diameter_m for test in reversed(tests) if test.diameter_m), None)


def build_model(well: Well, tests: Sequence[Recharge], months: Sequence[SensorMonth]) -> WellModel | Fact:
    """Build the well's model from the best evidence, or return a fact that says why there can be none."""
    diameter_m, dry_depth_m = well_diameter_m(well, tests), well.dry_depth_m
    rest = _rest_depth(well, tests, months)
    if diameter_m is None or dry_depth_m is None or rest is None:
        needed = {"diameter_m": diameter_m, "intake_depth_m": dry_depth_m, "rest_depth_m": rest}
        return Fact("well_keys_missing", keys=tuple(key for key, value in needed.items() if value is None))
    if min(rest.values) >= dry_depth_m:
        return Fact("rest_level_below_intake", rest_depth_m=min(rest.values), intake_depth_m=dry_depth_m)
    found = _capacity(well, tests, months, dry_depth_m - min(rest.values))
    if found is None:
        return Fact("well_test_needed")
    return WellModel(found[0], well_area_m2(diameter_m), dry_depth_m, found[1], rest)


def hand_yield_m3_h(test: Recharge) -> float | None:
    """Return the optimum yield, or else the geometry method's. If the methods disagree, return the lower."""
    known = [value for value in (test.optimum_yield_m3_h, test.geometry_m3_h) if value is not None]
    return min(known) if test.methods_agree is False else next(iter(known), None)


def _capacity(
    well: Well, tests: Sequence[Recharge], months: Sequence[SensorMonth], drawdown_m: float
) -> tuple[Basis, PiecewiseLinear] | None:
    if months:
        return "level_sensor", _from_sensor(months, [month.specific_capacity_m2_h for month in months])
    good = [test for test in tests if test.fit == "good"]
    if fitted := _from_tests([(test.date, test.specific_capacity_m2_h) for test in good or tests], min):
        return "tests", fitted
    if well.specific_capacity_m2_h:
        return "stated", _by_month([well.specific_capacity_m2_h] * 12)
    if by_hand := _from_tests(
        [(test.date, (hand_yield_m3_h(test) or 0) / drawdown_m or None) for test in tests], min
    ):
        return "hand_tests", by_hand
    if well.assumed_recharge_m3_h:
        return "assumed", _by_month([well.assumed_recharge_m3_h / drawdown_m] * 12)
    return None


def _rest_depth(
    well: Well, tests: Sequence[Recharge], months: Sequence[SensorMonth]
) -> PiecewiseLinear | None:
    """Take the rest depth from the sensor, else twelve stated depths, else tests, else one stated depth."""
    if months:
        return _from_sensor(months, [month.rest_depth_m for month in months])
    stated = _by_month(well.monthly_rest_depth_m) if well.monthly_rest_depth_m else None
    if isinstance(well.rest_depth_m, tuple):
        return stated
    return _from_tests([(test.date, test.rest_depth_m) for test in tests], max) or stated


def _from_sensor(months: Sequence[SensorMonth], values: Sequence[float]) -> PiecewiseLinear:
    return PiecewiseLinear(
        tuple(month.middle.timestamp() / DAY_S for month in months), tuple(values), yearly=False
    )


def _from_tests(
    found: Sequence[tuple[date | None, float | None]], poorest: Callable[[list[float]], float]
) -> PiecewiseLinear | None:
    """Interpolate between each calendar month's latest test, as cleaning or deepening outdates older ones.

    Of two tests on one day, either may be the correction, so the `poorest` value counts.
    """
    by_day: dict[date, list[float]] = {}
    for day, value in found:
        if value is not None:
            by_day.setdefault(day or EPOCH, []).append(value)
    latest = {day.month: (float(day_number(day)), poorest(by_day[day])) for day in sorted(by_day)}
    if not latest:
        return None
    days, values = zip(*latest.values(), strict=True)
    return PiecewiseLinear(days, values)


def _by_month(values: Sequence[float]) -> PiecewiseLinear:
    return PiecewiseLinear(tuple((month + 0.5) * _YEAR_DAYS / 12 for month in range(12)), tuple(values))
