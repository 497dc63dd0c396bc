"""Preparing a test's readings: removing outliers, finding the phases and fitting the recovery curve."""

from dataclasses import dataclass, replace

import numpy as np

from windtally.arrays import Floats, Mask
from windtally.errors import UserError
from windtally.facts import Fact, Note
from windtally.wells.field_test import Level, Readings
from windtally.wells.outliers import find_misfit, find_runs, find_spikes
from windtally.wells.phases import LEAST_RISE_M, SAME_LEVEL_M, Phases, find_phases, first_jump, slug_rest_m
from windtally.wells.recovery_curve import Curve, fit_curve, has_another_shape

# With more of the rise than this before the second reading, the readings missed the recovery.
_MISSED_SHARE = 0.8
# A capacity whose interval spans more than this factor is not reported.
_WIDEST_RANGE = 4.0
# Beyond this factor, about ±20 %, the user is told how to do better.
_WIDE_RANGE = 1.5
# Scatter as a share of the rise: above the first the fit is poor, and above the second it is worthless.
_POOR_SCATTER, _WORTHLESS_SCATTER = 0.03, 0.12
# Above this share, the fit is also poor if the residuals show that the curve has another shape.
_WAVY_SCATTER = 0.01
# A last reading that comes after more than this share of the test dominates the fit.
_LONE_SHARE = 0.5
# Even a wide well in rock refills within this time. A longer rise is the water table's own.
_LONGEST_TEST_H = 10 * 24.0
# So is a rise that takes longer than this and does not follow the curve.
_LONGEST_POOR_TEST_H = 48.0
_MOST_NAMED = 10


@dataclass(frozen=True)
class Trace:
    """A test's cleaned readings. `hours` count from the pump's stop; `depth_m` always increases downwards."""

    hours: Floats
    depth_m: Floats
    level: Level
    phases: Phases
    stop_min: float  # the time at which the pump stopped, as the readings count it
    outliers: tuple[tuple[float, float], ...] = ()  # (hours, depth_m) of each
    curve: Curve | None = None
    too_fast: bool = False
    fits_badly: bool = False
    notes: tuple[Note, ...] = ()
    mirror_m: float | None = None  # the rest level about which a falling-head test was turned into a recovery

    def as_read(self, depth_m: Floats) -> Floats:
        """Return depths of the trace or of its curve as they were in the well."""
        return depth_m if self.mirror_m is None else 2 * self.mirror_m - depth_m

    def recovery(self) -> tuple[Floats, Floats]:
        span = slice(self.phases.stop, self.phases.last + 1)
        return self.hours[span], self.depth_m[span]

    def pumping(self) -> tuple[Floats, Floats]:
        """Return the readings of the pumping phase, from the last one at the starting level."""
        span = slice(self.phases.first, self.phases.stop + 1)
        hours, depth_m = self.hours[span], self.depth_m[span]
        start = np.flatnonzero(depth_m <= depth_m.min() + SAME_LEVEL_M)[-1]
        return hours[start:], depth_m[start:]

    def pumping_h(self) -> float:
        return -float(self.pumping()[0][0])

    def cycle(self) -> tuple[float, float] | None:
        """Return the hours at which the water left and regained the highest level that both phases reach."""
        (down_h, down_m), (up_h, up_m) = self.pumping(), self.recovery()
        level_m = max(down_m[0], up_m[-1])
        # A single reading before the lowest does not show when the pump was started.
        if len(down_h) < 3 or up_m[0] - level_m < LEAST_RISE_M:
            return None
        left_h = np.interp(level_m, np.maximum.accumulate(down_m), down_h)
        back = int(np.argmax(up_m <= level_m))
        return float(left_h), float(np.interp(level_m, up_m[[back, back - 1]], up_h[[back, back - 1]]))

    def mean_cycle_drawdown_m(self) -> float | None:
        cycle = self.cycle()
        if cycle is None or self.curve is None:
            return None
        return float(np.interp(np.linspace(*cycle, 200), self.hours, self.depth_m).mean() - self.curve.rest_m)


def trace_readings(
    readings: Readings, source: str, rest_level_m: float | None = None, bottom_depth_m: float | None = None
) -> Trace:
    """Remove the outliers from the readings, find their phases and fit the recovery curve.

    Heights are converted to depths below the rim if the depth of the bottom is known.
    """
    level, mark_m, sign = readings.level, 0.0, 1.0
    notes: tuple[Note, ...] = readings.notes
    if level == "height":
        sign = -1.0
        # Heights that start at 0, or that reach above the rim, were not measured from the bottom.
        heights_m = sorted(readings.levels_m) or [0.0]
        in_well = heights_m[0] > 0 and heights_m[len(heights_m) // 2] < (bottom_depth_m or 0)
        if bottom_depth_m and in_well and not readings.logged:
            level, mark_m = "depth", bottom_depth_m
            notes += (Fact("heights_from_well_bottom", bottom_depth_m=bottom_depth_m),)
    hours, depth_m = np.array(readings.minutes) / 60, mark_m + sign * np.array(readings.levels_m)
    rest_m = None if rest_level_m is None else mark_m + sign * rest_level_m

    if (mirror_m := slug_rest_m(hours, depth_m)) is not None:
        mirror_m = rest_m = mirror_m if rest_m is None else rest_m
        notes += (Fact("falling_head_test", rise_m=float(mirror_m - depth_m.min())),)
        depth_m = 2 * mirror_m - depth_m

    outliers = _find_outliers(hours, depth_m, rest_m, source, logged=readings.logged)
    phases = find_phases(hours[~outliers], depth_m[~outliers], source, logged=readings.logged)
    stop_h = float(hours[~outliers][phases.stop])
    trace = Trace(
        hours[~outliers] - stop_h, depth_m[~outliers], level, phases, stop_h * 60, mirror_m=mirror_m
    )
    if rest_m is not None and rest_m > trace.recovery()[1].min() + LEAST_RISE_M:
        raise UserError(
            f"{source}: the water rises above the rest level of {rest_level_m:g} m. Give --rest-level in "
            "metres from the same mark as the readings, or leave it out to have it fitted."
        )
    if outliers.any():
        examples = tuple(
            Fact("level_reading", level_m=readings.levels_m[n], time_min=hours[n] * 60)
            for n in np.flatnonzero(outliers)[:_MOST_NAMED]
        )
        notes += (Fact("level_outliers_set_aside", count=int(outliers.sum()), examples=examples),)
    if phases.stop == 0 and outliers[0] and depth_m[0] > trace.depth_m[0]:
        notes += (Fact("fast_start_set_aside"),)
    if phases.jump_m:
        notes += (Fact("sudden_rise_left_out", rise_m=phases.jump_m),)
    if phases.recoveries > 1:
        notes += (Fact("several_recoveries", count=phases.recoveries),)
    points = tuple(zip(hours[outliers] - stop_h, depth_m[outliers], strict=True))
    trace = replace(trace, outliers=points, notes=notes)
    return _fitted(trace, rest_m, source, logged=readings.logged)


def _find_outliers(
    hours: Floats, depth_m: Floats, rest_m: float | None, source: str, *, logged: bool
) -> Mask:
    outliers = find_runs(hours, depth_m, logged=logged)
    outliers[~outliers] = find_spikes(hours[~outliers], depth_m[~outliers])
    rows = np.flatnonzero(~outliers)
    phases = find_phases(hours[rows], depth_m[rows], source, logged=logged)
    rows = rows[phases.stop : phases.last + 1]
    if _early_share(depth_m[rows]) <= _MISSED_SHARE:
        misfit = find_misfit(hours[rows] - hours[rows[0]], depth_m[rows], rest_m)
        if misfit is not None:
            outliers[rows[misfit]] = True
    return outliers


def _early_share(depth_m: Floats) -> float:
    """Return the share of the rise that lies between the first two readings."""
    return float((depth_m[0] - depth_m[1]) / (depth_m[0] - depth_m[-1]))


def _fitted(trace: Trace, rest_m: float | None, source: str, *, logged: bool) -> Trace:
    hours, depth_m = trace.recovery()
    rise_m = depth_m[0] - depth_m[-1]
    if _early_share(depth_m) > _MISSED_SHARE:
        early_m = depth_m[0] - depth_m[1]
        note = Fact("recovery_too_fast", early_m=early_m, rise_m=rise_m, time_min=hours[1] * 60)
        return replace(trace, too_fast=True, notes=(*trace.notes, note))
    curve = fit_curve(hours, depth_m, rest_m)
    fits_badly = (curve.scatter_m > max(_POOR_SCATTER * rise_m, SAME_LEVEL_M)) or (
        curve.scatter_m > _WAVY_SCATTER * rise_m and has_another_shape(curve, hours, depth_m)
    )
    if fits_badly:
        _refuse_a_jump(trace, source)
    refusal = _why_no_curve(curve, rise_m, trace.level, fits_badly)
    # A logger also records rain and tides, and a yield by the geometry method would follow from any of them.
    too_long = hours[-1] > (_LONGEST_POOR_TEST_H if fits_badly else _LONGEST_TEST_H)
    if logged and ((refusal and fits_badly) or rise_m < LEAST_RISE_M or too_long):
        raise UserError(
            f"{source}: the greatest rise, of {rise_m:.2f} m from minute {trace.stop_min:.0f}, does not look "
            "like a well refilling after pumping. If the file holds a test, give its start and end with "
            "--from and --to."
        )
    if refusal:
        return replace(trace, notes=(*trace.notes, refusal))
    notes = _cautions(trace, curve, fits_badly)
    return replace(trace, curve=curve, fits_badly=bool(fits_badly), notes=trace.notes + notes)


def _refuse_a_jump(trace: Trace, source: str) -> None:
    hours, depth_m = trace.recovery()
    if jump := first_jump(hours, depth_m):
        before_min, after_min = trace.stop_min + hours[jump - 1 : jump + 1] * 60
        raise UserError(
            f"{source}: the level jumps by {depth_m[jump - 1] - depth_m[jump]:.2f} m during the recovery, as "
            "when a probe is moved or water runs in. Use the readings on one side of the jump, with "
            f"--to {round(before_min, 5):.12g} or --from {round(after_min, 5):.12g} (in minutes), or repeat "
            "the test."
        )


def _why_no_curve(curve: Curve, rise_m: float, level: Level, fits_badly: bool) -> Fact | None:
    shortest_h, longest_h = curve.time_constant_range_h
    above_rim = level == "depth" and curve.rest_m < -LEAST_RISE_M
    unsettled = not curve.bounded or longest_h > _WIDEST_RANGE * shortest_h or above_rim
    if curve.scatter_m > _WORTHLESS_SCATTER * rise_m or (unsettled and fits_badly):
        return Fact("recovery_curve_unusable", scatter_cm=curve.scatter_m * 100, rise_cm=rise_m * 100)
    if unsettled:
        return Fact("recovery_not_slowing")
    return None


def _cautions(trace: Trace, curve: Curve, fits_badly: bool) -> tuple[Fact, ...]:
    notes = []
    shortest_h, longest_h = curve.time_constant_range_h
    if fits_badly:
        notes.append(Fact("recovery_curve_fits_badly", scatter_cm=curve.scatter_m * 100))
    elif longest_h > _WIDE_RANGE * shortest_h:
        notes.append(Fact("capacity_interval_wide"))
    hours = trace.recovery()[0]
    if hours[-1] - hours[-2] > _LONE_SHARE * hours[-1]:
        notes.append(Fact("curve_depends_on_last_reading"))
    # An earlier rise may have been a slug's, which lifts the water above its rest level.
    before_m = trace.depth_m[0] if trace.phases.first else trace.depth_m[: trace.phases.stop + 1].min()
    if curve.rest_range_m[0] - before_m > LEAST_RISE_M:
        notes.append(Fact("rest_level_lower_than_before", fall_m=curve.rest_m - before_m))
    return tuple(notes)
