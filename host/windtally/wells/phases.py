"""Splitting a test's readings into the pumping phase and the recovery. Depth increases downwards."""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats
from windtally.english import counted
from windtally.errors import UserError
from windtally.wells.recovery_curve import fit_curve

# The curve has three unknowns, so three readings fit it exactly whatever they are.
FEWEST_READINGS = 4
# Three times the error of a reading with a tape: levels closer than this are the same level.
SAME_LEVEL_M = 0.03
# A smaller rise cannot be told from that error.
LEAST_RISE_M = 0.08
# The level counts as having changed direction once it goes back by this share of its whole range.
_TURN_SHARE = 0.1
# The pump was still running if the level stayed at its lowest this many times longer than in a free recovery.
_HELD_RATIO = 3.0
# Lowering a probe through the water looks like a rise, and is over within this time.
_SUDDEN_H = 2 / 60
# A quicker rise is a recovery if it slows down: its second half takes this many times longer than its first.
_SLOWING_RATIO, _FEWEST_SLOWING = 2.0, 8
# A recovery only slows down, so a step this many times faster than all before it is a disturbance.
_JUMP_RATIO = 5.0
# A recovery is over after this many times as long as its first two thirds took.
_OVER_AFTER = 6.0


@dataclass(frozen=True)
class Phases:
    """Indices of readings: pumping runs from `first` to `stop`, and the recovery from `stop` to `last`."""

    first: int
    stop: int
    last: int
    recoveries: int  # how many the readings hold; the one with the greatest rise is chosen
    jump_m: float  # a greater rise that was passed over as too sudden, or 0


def find_phases(hours: Floats, depth_m: Floats, source: str, *, logged: bool = False) -> Phases:
    """Find the greatest recovery and the pumping before it. Raises UserError if there is no recovery.

    Readings that were `logged` may run on long after the test, so the recovery is also given an end.
    """
    if len(depth_m) < FEWEST_READINGS:
        raise _too_few(source, f"it has only {counted(len(depth_m), 'reading')}")
    rises = _rises(depth_m)
    if not rises:
        raise _no_recovery(depth_m, source)
    sizes_m = [float(depth_m[low] - depth_m[high]) for low, high in rises]
    gradual = [_how_gradual(hours[low : high + 1], depth_m[low : high + 1]) for low, high in rises]
    chosen = max(range(len(rises)), key=lambda n: (gradual[n], sizes_m[n]))
    jumps_m = [size_m for size_m in sizes_m if size_m > sizes_m[chosen]]
    deepest, last = rises[chosen]
    first = rises[chosen - 1][1] if chosen else 0
    stop = _pump_stop(hours, depth_m, first, deepest, last)
    if depth_m[stop] - depth_m[last] < SAME_LEVEL_M:
        raise _no_recovery(depth_m, source)
    if last - stop + 1 < FEWEST_READINGS:
        raise _too_few(source, f"only {last - stop + 1} readings show the water rising")
    if logged:
        last = stop + _end_of_recovery(hours[stop : last + 1] - hours[stop], depth_m[stop : last + 1])
    return Phases(first, stop, last, len(rises) - len(jumps_m), max(jumps_m, default=0.0))


def slug_rest_m(hours: Floats, depth_m: Floats) -> float | None:
    """Return the rest level of a falling-head test, in which the water is raised at once and sinks back.

    None if the readings are no such test, or also hold a recovery, which is the better guide to a yield.
    """
    rises = _rises(depth_m) if len(depth_m) > FEWEST_READINGS else []
    if not rises or any(_how_gradual(hours[a : b + 1], depth_m[a : b + 1]) for a, b in rises):
        return None
    low, high = max(rises, key=lambda rise: depth_m[rise[0]] - depth_m[rise[1]])
    rest_m, raised_m = float(depth_m[low]), depth_m[low] - depth_m[high]
    if len(depth_m) - high < FEWEST_READINGS or depth_m[-1] - depth_m[high] < raised_m / 2:
        return None
    # Lowering a probe and then pumping looks the same at first, but heads for some other level.
    heading_m = fit_curve(hours[high:] - hours[high], depth_m[high:]).rest_m
    return rest_m if abs(heading_m - rest_m) < 2 * _TURN_SHARE * raised_m else None


def rises_unpumped_and_sinks(hours: Floats, depth_m: Floats) -> bool:
    """Tell whether the readings are a test upside down: one gradual rise from the start, then a fall."""
    rises = _rises(depth_m)
    if len(rises) != 1:
        return False
    ((low, high),) = rises
    turn_m = max(LEAST_RISE_M, _TURN_SHARE * float(np.ptp(depth_m)))
    if depth_m[low] - depth_m[0] > turn_m or depth_m[-1] - depth_m[high] < turn_m:
        return False
    return _how_gradual(hours[low : high + 1], depth_m[low : high + 1]) > 0


def first_jump(hours: Floats, depth_m: Floats) -> int | None:
    """Return the first reading of a recovery at which the water has suddenly risen. `hours` start at 0."""
    steps_m, steps_h = -np.diff(depth_m)[1:], np.diff(hours)[1:]
    earlier_m_h = (depth_m[0] - depth_m[1:-1] + SAME_LEVEL_M) / hours[1:-1]
    jumps = np.flatnonzero((steps_m > LEAST_RISE_M) & (steps_m > _JUMP_RATIO * earlier_m_h * steps_h))
    return int(jumps[0]) + 2 if len(jumps) else None


def _end_of_recovery(hours: Floats, depth_m: Floats) -> int:
    """Return the last reading before the water table's own rise and fall, or the next slug, takes over."""
    last = len(hours) - 1
    if (jump := first_jump(hours, depth_m)) and jump >= FEWEST_READINGS:
        halfway_m = np.interp(hours[jump - 1] / 2, hours, depth_m)
        if depth_m[0] - halfway_m > max(LEAST_RISE_M, _SLOWING_RATIO * (halfway_m - depth_m[jump - 1])):
            last = jump - 1
    two_thirds_h = hours[np.argmax(depth_m <= (depth_m[0] + 2 * depth_m[last]) / 3)]
    over = int(np.searchsorted(hours, _OVER_AFTER * two_thirds_h))
    return min(last, max(over, FEWEST_READINGS))


def _rises(depth_m: Floats) -> list[tuple[int, int]]:
    """Return the first and last index of each stretch in which the water clearly rises."""
    turn_m = max(LEAST_RISE_M, _TURN_SHARE * float(np.ptp(depth_m)))
    rises: list[tuple[int, int]] = []
    low, high = 0, None
    depths = depth_m.tolist()
    for index, depth in enumerate(depths):
        if high is None:
            if depth > depths[low]:
                low = index
            elif depths[low] - depth > turn_m:
                high = index
        elif depth <= depths[high]:
            high = index
        elif depth - depths[high] > turn_m:
            rises.append((low, high))
            low, high = index, None
    if high is not None:
        fell_again = depths[-1] - depths[high] > LEAST_RISE_M
        rises.append((low, high if fell_again else len(depths) - 1))
    return rises


def _how_gradual(hours: Floats, depth_m: Floats) -> int:
    """Grade a rise: 2 if it is seen in progress for some time, 1 if it is quick but slows down, else 0."""
    share = (depth_m[0] - depth_m) / (depth_m[0] - depth_m[-1])
    under_way = (share > _TURN_SHARE) & (share < 1 - _TURN_SHARE)
    if under_way.sum() > 1 and np.ptp(hours[under_way]) > _SUDDEN_H:
        return 2
    early, late = (under_way & (share < 0.5)).sum(), (under_way & (share >= 0.5)).sum()
    return int(early > 1 and late >= max(_FEWEST_SLOWING, _SLOWING_RATIO * early))


def _pump_stop(hours: Floats, depth_m: Floats, first: int, deepest: int, last: int) -> int:
    """Find where the recovery starts: at the lowest level, or where pumping at that level ends."""
    lowest = first + np.flatnonzero(depth_m[first:last] >= depth_m[deepest] - SAME_LEVEL_M)
    arrived, left = int(lowest[0]), int(lowest[-1])
    third_m = (depth_m[left] - depth_m[last]) / 3
    onward = left + max(int(np.argmax(depth_m[left : last + 1] <= depth_m[left] - third_m)), 1)
    risen_m, taken_h = depth_m[left] - depth_m[onward], hours[onward] - hours[left]
    if (hours[left] - hours[arrived]) * risen_m > _HELD_RATIO * SAME_LEVEL_M * taken_h:
        return left
    return first if arrived == first else deepest


def _too_few(source: str, problem: str) -> UserError:
    return UserError(
        f"{source}: {problem}, too few to tell a recovery from a misreading. Take at least "
        f"{FEWEST_READINGS}, and better 10 to 20. For the geometry method alone, leave out the file and give "
        "--diameter, --rise and --recovery-minutes."
    )


def _no_recovery(depth_m: Floats, source: str) -> UserError:
    fall_m = float(depth_m[-1] - depth_m[0])
    if fall_m > LEAST_RISE_M:
        return UserError(
            f"{source}: the water falls by {fall_m:.2f} m and does not come back, so this is a drawdown "
            "during pumping and not a recovery; no yield follows from it. Stop the pump and go on reading "
            "while the well refills. If the water did rise, say how it was measured, with --level height or "
            "--level depth."
        )
    return UserError(
        f"{source}: the water rises by less than {LEAST_RISE_M * 100:.0f} cm, which is lost in the error of "
        "the readings. Pump the well down by a metre or more, and read until it is two thirds refilled."
    )
