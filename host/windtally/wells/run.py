"""Simulating the water level under the windpump, to find the dry hours and the water lost."""

from dataclasses import dataclass, replace

import numpy as np

from windtally.arrays import Floats, Ints, Mask, quotients
from windtally.timeseries.meter import INTAKE_MARGIN_M
from windtally.timeseries.timeline import Timeline
from windtally.wells.model import WellModel
from windtally_core.wells import pump_well

# The sensor may be read less often than the counters; gaps up to this long are interpolated.
_LONGEST_INTERPOLATION_H = 2.0
# After this many of the well's time constants, only two parts in a billion of a drawdown remain.
_WARM_UP_TIME_CONSTANTS = 20


@dataclass(frozen=True)
class Steps:
    """The water that the windpump could lift in each time step, and the well's properties at that time."""

    hours: Floats
    lift_m3: Floats
    capacity_m2_h: Floats
    limit_m: Floats  # from the rest level down to the intake
    area_m2: float

    def __getitem__(self, rows: Mask) -> "Steps":
        columns = self.hours[rows], self.lift_m3[rows], self.capacity_m2_h[rows], self.limit_m[rows]
        return Steps(*columns, self.area_m2)

    def merged(self, starts: Ints) -> "Steps":
        """Merge the steps into longer ones, each beginning at one of `starts`."""
        hours, lift_m3 = np.add.reduceat(self.hours, starts), np.add.reduceat(self.lift_m3, starts)
        return replace(
            self,
            hours=hours,
            lift_m3=lift_m3,
            capacity_m2_h=self.capacity_m2_h[starts],
            limit_m=self.limit_m[starts],
        )


@dataclass(frozen=True)
class Losses:
    dry_h: Floats
    lost_m3: Floats


def steps_of(model: WellModel, lift_m3: Floats, timeline: Timeline) -> Steps:
    """Pair each interval's `lift_m3` from an unlimited well with the model. An unknown lift counts as 0."""
    return Steps(
        hours=timeline.hours,
        lift_m3=np.maximum(np.nan_to_num(lift_m3), 0.0),
        capacity_m2_h=model.capacity_m2_h.at(timeline.end_s),
        limit_m=model.dry_depth_m - model.rest_depth_m.at(timeline.end_s),
        area_m2=model.area_m2,
    )


def run_well(steps: Steps) -> Losses:
    """Simulate the drawdown s from rest: area × ds/dt = pump flow − specific capacity × s, in m and hours.

    At the intake the pump lifts only the inflow. The level does not change across a gap in the record.
    """
    flows_m3_h = steps.lift_m3 / steps.hours
    dry_h, lost_m3 = np.zeros(len(flows_m3_h)), np.zeros(len(flows_m3_h))
    if np.all(flows_m3_h <= steps.capacity_m2_h * steps.limit_m):
        return Losses(dry_h, lost_m3)
    columns = (flows_m3_h, steps.hours, steps.capacity_m2_h, steps.limit_m)
    drawdown_m, area_m2 = 0.0, steps.area_m2
    # A memoryview yields plain floats, which are quick, without a list of ten years' worth.
    rows = zip(*(np.ascontiguousarray(column).data for column in columns), strict=True)
    for index, (flow, hours, capacity, limit) in enumerate(rows):
        drawdown_m, dry, lost = pump_well(drawdown_m, flow, hours, area_m2, capacity, limit)
        if dry:
            dry_h[index], lost_m3[index] = dry, lost
    return Losses(dry_h, lost_m3)


def losses_in_record(
    model: WellModel, lift_m3: Floats, timeline: Timeline, depth_m: Floats | None = None
) -> Losses:
    """Find each interval's losses from the sensor's `depth_m` where it was read, and else from the model."""
    steps = steps_of(model, lift_m3, timeline)
    if depth_m is None or not np.isfinite(depth_m).any():
        return run_well(steps)
    depth_m = _interpolated(timeline.end_s / 3600, depth_m)
    sensed, seen = (
        _sensed_losses(steps, model.dry_depth_m - depth_m, timeline.after_gap),
        np.isfinite(depth_m),
    )
    unseen = ~seen & (steps.lift_m3 > 0)
    rows = _with_warm_up(unseen, steps)
    modelled = run_well(steps[rows])
    sensed.dry_h[unseen], sensed.lost_m3[unseen] = (
        modelled.dry_h[unseen[rows]],
        modelled.lost_m3[unseen[rows]],
    )
    return sensed


def _with_warm_up(wanted: Mask, steps: Steps) -> Mask:
    """Mark the `wanted` steps, and the earlier steps that still affect the level in them."""
    time_constants = np.cumsum(steps.capacity_m2_h * steps.hours / steps.area_m2)
    next_wanted = np.minimum.accumulate(np.where(wanted, time_constants, np.inf)[::-1])[::-1]
    return np.asarray(next_wanted - time_constants <= _WARM_UP_TIME_CONSTANTS)


def _interpolated(ends_h: Floats, depth_m: Floats) -> Floats:
    known = np.isfinite(depth_m)
    read_h = np.concatenate([[-np.inf], ends_h[known], [np.inf]])
    following = np.searchsorted(read_h, ends_h)
    close = read_h[following] - read_h[following - 1] <= _LONGEST_INTERPOLATION_H
    return np.where(known | close, np.interp(ends_h, ends_h[known], depth_m[known]), np.nan)


def _sensed_losses(steps: Steps, above_intake_m: Floats, after_gap: Mask) -> Losses:
    """Find the losses in steps that end at the intake, where the pump got only inflow and stored water."""
    dry = above_intake_m <= INTAKE_MARGIN_M
    before_m = np.where(after_gap, 0.0, np.append(0.0, above_intake_m[:-1]))
    held_m3 = steps.area_m2 * np.where(before_m > INTAKE_MARGIN_M, before_m, 0.0)
    excess_m3 = steps.lift_m3 - steps.capacity_m2_h * np.maximum(steps.limit_m, 0.0) * steps.hours
    lost_m3 = np.where(dry, np.maximum(excess_m3 - held_m3, 0.0), 0.0)
    return Losses(quotients(lost_m3, excess_m3, otherwise=0.0) * steps.hours, lost_m3)
