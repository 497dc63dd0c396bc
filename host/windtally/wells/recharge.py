"""Analysing a recharge test by three methods.

The geometry method gives Q = ¼π d² × rise / time, and the optimum yield is Q = Qp × tp / (tp + tr), for a
pump rate Qp, a pumping time tp and a recovery time tr (both CWD 84-1 appendix VI). The recovery curve gives Q
= specific capacity × drawdown. Flows are in m³/h, lengths in m and times in hours.
"""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal

import numpy as np

from windtally.config.well import Well
from windtally.errors import UserError
from windtally.facts import Fact, Note
from windtally.jsonform import NOT_IN_JSON
from windtally.wells.field_test import FieldTest
from windtally.wells.trace import Trace, trace_readings
from windtally_core import wells

# The optimum yield should equal the curve's mean inflow over the same cycle, to within this factor.
_AGREEMENT_WITH_CURVE = 1.3
# The geometry method may differ by this factor, since it includes the slow end of the recovery.
_AGREEMENT_BY_HAND = 2.0
# With less of the drawdown recovered, the water has not come back to the level at which pumping began.
_FULL_RECOVERY = 0.9
# A yield at more than this many times the drawdown that was tested is an extrapolation, and gets a note.
_FAR_BEYOND_TEST = 2.0


@dataclass(frozen=True)
class Recharge:
    """The results of one test. Each `_low` and `_high` pair is a 95 % interval; `notes` explain a None.

    `yield_m3_h` is the steady yield with the water held `yield_drawdown_m` below its rest level.
    """

    source: str
    date: date | None
    diameter_m: float | None
    readings: int = 0
    rise_m: float | None = None
    recovery_minutes: float | None = None
    pumping_minutes: float | None = None
    recovered_share: float | None = None
    geometry_m3_h: float | None = None
    optimum_yield_m3_h: float | None = None
    fit: Literal["good", "poor"] | None = None
    specific_capacity_m2_h: float | None = None
    specific_capacity_low_m2_h: float | None = None
    specific_capacity_high_m2_h: float | None = None
    rest_depth_m: float | None = None
    rest_depth_low_m: float | None = None
    rest_depth_high_m: float | None = None
    rest_height_m: float | None = None
    yield_drawdown_m: float | None = None
    yield_m3_h: float | None = None
    yield_low_m3_h: float | None = None
    yield_high_m3_h: float | None = None
    methods_agree: bool | None = None
    notes: tuple[Note, ...] = ()
    trace: Trace | None = field(default=None, metadata=NOT_IN_JSON)


def analyse_test(test: FieldTest, well: Well | None = None, drawdown_m: float | None = None) -> Recharge:
    """Apply every method for which the test has the data.

    The yield is for `drawdown_m`, or else down to the well's intake, or else for the test's own drawdown.
    """
    result = Recharge(test.source, test.day, test.diameter_m)
    if test.readings is None:
        return _compare_methods(_from_numbers(result, test))
    if test.diameter_m is None:
        raise UserError(f"{test.source}: give the well's inner diameter at the water, as in --diameter 3.")
    well = well or Well()
    trace = trace_readings(test.readings, test.source, test.rest_level_m, well.bottom_depth_m)
    result = _with_geometry(result, trace, test.diameter_m)
    result = _with_curve(result, trace, test.diameter_m, drawdown_m, well.dry_depth_m)
    result = _with_optimum_yield(result, trace, test)
    if result.geometry_m3_h is None and result.optimum_yield_m3_h is None:
        raise UserError(f"{test.source}:", notes=result.notes)
    return _compare_methods(result)


def _from_numbers(result: Recharge, test: FieldTest) -> Recharge:
    geometry = optimum = None
    if test.recovery_minutes and test.diameter_m and test.rise_m:
        geometry = wells.geometry_yield_m3_h(test.diameter_m, test.rise_m, test.recovery_minutes / 60)
    if test.recovery_minutes and test.pump_m3_h and test.pumping_minutes:
        optimum = wells.optimum_yield_m3_h(
            test.pump_m3_h, test.pumping_minutes / 60, test.recovery_minutes / 60
        )
    half_given = (test.rise_m and not geometry) or ((test.pump_m3_h or test.pumping_minutes) and not optimum)
    if half_given or not (geometry or optimum):
        raise UserError(
            "Give a file of readings; or --diameter, --rise and --recovery-minutes for the geometry method; "
            "or --pump-m3-h, --pumping-minutes and --recovery-minutes for the optimum yield."
        )
    return replace(
        result,
        rise_m=test.rise_m,
        recovery_minutes=test.recovery_minutes,
        pumping_minutes=test.pumping_minutes,
        geometry_m3_h=geometry,
        optimum_yield_m3_h=optimum,
        notes=(Fact("capacity_needs_readings"),),
    )


def _with_geometry(result: Recharge, trace: Trace, diameter_m: float) -> Recharge:
    hours, depth_m = trace.recovery()
    rise_m, recovery_h = float(depth_m[0] - depth_m[-1]), float(hours[-1])
    return replace(
        result,
        readings=len(hours),
        rise_m=rise_m,
        recovery_minutes=recovery_h * 60,
        geometry_m3_h=None if trace.too_fast else wells.geometry_yield_m3_h(diameter_m, rise_m, recovery_h),
        notes=trace.notes,
        trace=trace,
    )


def _with_curve(
    result: Recharge, trace: Trace, diameter_m: float, drawdown_m: float | None, dry_depth_m: float | None
) -> Recharge:
    curve = trace.curve
    if curve is None:
        return result
    area_m2 = wells.well_area_m2(diameter_m)
    shortest_h, longest_h = curve.time_constant_range_h
    capacity, low, high = (
        wells.specific_capacity_m2_h(area_m2, hours)
        for hours in (curve.time_constant_h, longest_h, shortest_h)
    )
    shallowest_m, deepest_m = curve.rest_range_m
    held_m = curve.rest_m + curve.drawdown_m
    if dry_depth_m is not None and trace.level == "depth":
        held_m = dry_depth_m
    # A slower curve has a shallower rest level, so the two errors partly cancel in the yield.
    yields = [
        wells.steady_yield_m3_h(wells.specific_capacity_m2_h(area_m2, hours), drawdown_m or held_m - rest_m)
        for hours, rest_m in ((curve.time_constant_h, curve.rest_m), *curve.edge)
    ]
    result = replace(
        result,
        recovered_share=float(-np.expm1(-trace.recovery()[0][-1] / curve.time_constant_h)),
        fit="poor" if trace.fits_badly else "good",
        specific_capacity_m2_h=capacity,
        specific_capacity_low_m2_h=low,
        specific_capacity_high_m2_h=high,
        yield_drawdown_m=drawdown_m or max(held_m - curve.rest_m, 0.0),
        yield_m3_h=yields[0],
        yield_low_m3_h=min(yields),
        yield_high_m3_h=max(yields),
    )
    if (drawdown_m or held_m - curve.rest_m) > _FAR_BEYOND_TEST * curve.drawdown_m:
        result = _noted(result, Fact("yield_beyond_tested_drawdown", drawdown_m=curve.drawdown_m))
    if trace.level == "depth":
        return replace(
            result, rest_depth_m=curve.rest_m, rest_depth_low_m=shallowest_m, rest_depth_high_m=deepest_m
        )
    result = _noted(result, Fact("rest_depth_unknown"))
    return replace(result, rest_height_m=-curve.rest_m if trace.level == "height" else None)


def _with_optimum_yield(result: Recharge, trace: Trace, test: FieldTest) -> Recharge:
    cycle = trace.cycle()
    if cycle is not None and test.pumping_minutes is None:
        result = replace(result, pumping_minutes=trace.pumping_h() * 60)
        if test.pump_m3_h is None:
            return _noted(result, Fact("optimum_yield_needs_pump_rate"))
        pumping_h, recovery_h = -cycle[0], cycle[1]
    elif test.pump_m3_h and test.pumping_minutes:
        result = replace(result, pumping_minutes=test.pumping_minutes)
        if not trace.too_fast and (result.recovered_share or 0.0) < _FULL_RECOVERY:
            return _noted(result, Fact("optimum_yield_needs_full_recovery"))
        pumping_h, recovery_h = test.pumping_minutes / 60, float(trace.recovery()[0][-1])
    elif test.pump_m3_h or test.pumping_minutes:
        return _noted(result, Fact("optimum_yield_needs_rate_and_time"))
    else:
        return result
    return replace(result, optimum_yield_m3_h=wells.optimum_yield_m3_h(test.pump_m3_h, pumping_h, recovery_h))


def _compare_methods(result: Recharge) -> Recharge:
    """Check the optimum yield, which depends on the pump's rate, against a method that uses the diameter."""
    optimum, expected = result.optimum_yield_m3_h, result.geometry_m3_h
    if optimum is None or expected is None:
        return result
    method, tolerance = "geometry", _AGREEMENT_BY_HAND
    drawdown_m = result.trace.mean_cycle_drawdown_m() if result.trace else None
    if drawdown_m and result.specific_capacity_m2_h:
        expected = wells.steady_yield_m3_h(result.specific_capacity_m2_h, drawdown_m)
        method, tolerance = "curve", _AGREEMENT_WITH_CURVE
    if optimum / tolerance <= expected <= optimum * tolerance:
        return replace(result, methods_agree=True)
    note = Fact("yield_methods_disagree", method=method, optimum_m3_h=optimum, other_m3_h=expected)
    return _noted(replace(result, methods_agree=False), note)


def _noted(result: Recharge, note: Fact) -> Recharge:
    return replace(result, notes=(*result.notes, note))
