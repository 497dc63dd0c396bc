"""Finding outliers, such as misread levels, in a recharge test. Depth increases downwards."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from windtally.arrays import Floats, Ints, Mask
from windtally.wells.phases import FEWEST_READINGS, LEAST_RISE_M, SAME_LEVEL_M
from windtally.wells.recovery_curve import LEAST_NOISE_M, fit_curve, fit_lines

# A reading is a spike when it jumps this many times further than its neighbours move.
_SPIKE_RATIO = 3.0
# A reading is a misfit if leaving it out cuts the scatter by this factor.
_MISFIT_GAIN = 2.5
# With fewer readings, those that remain would fit any curve.
_FEWEST_FOR_MISFIT = 6
# A few readings may fit closely by chance, so their scatter is taken as at least a measuring tape's error.
_FEW_READINGS, _TAPE_ERROR_M = 8, 0.01
# This many readings with the largest residuals are tested, as well as the first and the last.
_SUSPECTS = 4
# A run of typing slips has at most this many readings, such as 6.8 to 6.1 for 6.08 to 6.01.
_LONGEST_RUN = 9
# A run is held against the curve through this many readings on each side, and no fewer in all.
_NEIGHBOURS = 6
# A run at either end has neighbours on one side only, so it may be no longer than this.
_LONGEST_END_RUN = 5
# A slip lies this many times further from that curve than the neighbours do.
_SLIP_RATIO = 6.0
# The neighbours must fit closely, unless it lies this many times further, as with a lost decimal point.
_GROSS_RATIO = 50.0
# Runs are sought only between the sharpest bends, which bounds the time that a logger's record takes.
_MOST_BENDS = 60
# Time constants tried for that curve, as multiples of the time that it spans.
_TRIED = np.geomspace(0.05, 30, 100)


class _Run(NamedTuple):
    doubt: float  # of two runs that contradict each other, the one with less is believed
    slips: Ints
    neighbours: Ints


def find_runs(hours: Floats, depth_m: Floats, *, logged: bool) -> Mask:
    """Mark short runs of readings that lie far from the one curve on which the readings around them lie.

    Pumping again is no such run, since it sets the recovery back. Nor are the ends of a `logged` record.
    """
    count, runs = len(depth_m), []
    share = np.diff(hours)[:-1] / (hours[2:] - hours[:-2])
    bends_m = np.abs(np.diff(depth_m)[:-1] - share * (depth_m[2:] - depth_m[:-2]))
    bends = [row + 1 for row in np.argsort(-bends_m)[:_MOST_BENDS].tolist() if bends_m[row] > SAME_LEVEL_M]
    cuts = sorted({*bends, *(row + 1 for row in bends), *(() if logged else (0, count))})
    for first, stop in combinations(cuts, 2):
        shortest, longest = (2, _LONGEST_END_RUN) if first == 0 or stop == count else (1, _LONGEST_RUN)
        if shortest <= stop - first <= longest and (run := _as_run(hours, depth_m, first, stop)):
            runs.append(run)
    wrong, judged = np.zeros((2, count), dtype=bool)
    for _, slips, neighbours in sorted(runs, key=lambda run: run.doubt):
        if not (judged[slips].any() or wrong[neighbours].any()):
            wrong[slips] = judged[slips] = judged[neighbours] = True
    return np.asarray(wrong)


def _as_run(hours: Floats, depth_m: Floats, first: int, stop: int) -> _Run | None:
    """Hold the readings from `first` up to `stop` against their neighbours."""
    run = np.arange(first, stop)
    before = np.arange(max(first - _NEIGHBOURS, 0), first)
    after = np.arange(stop, min(stop + _NEIGHBOURS, len(hours)))
    if len(before) and len(after) and depth_m[after[0]] > depth_m[after[-1]] + SAME_LEVEL_M:
        before = before[depth_m[before].argmax() :]  # the earlier ones are of the pumping
    neighbours = np.concatenate([before, after])
    if len(neighbours) < _NEIGHBOURS or np.ptp(np.delete(depth_m, run)) < LEAST_RISE_M:
        return None
    curve_m, squares_m2 = _curve_through(hours, depth_m, neighbours, run)
    scatter_m = max(np.sqrt(squares_m2 / (len(neighbours) - 3)), _TAPE_ERROR_M)
    off_m, limit_m = np.abs(depth_m[run] - curve_m), _SLIP_RATIO * scatter_m
    # Beyond its last reading, the curve is less sure.
    least_m = LEAST_RISE_M if len(before) and len(after) else 2 * LEAST_RISE_M
    edge_m = off_m[[0, -1]].min()
    if scatter_m > max(SAME_LEVEL_M, edge_m / _GROSS_RATIO) or edge_m < limit_m or off_m.max() < least_m:
        return None
    # Unless the water is seen to move on both sides, the run may be true: pumping, or a quick recovery.
    if not all(len(side) > 2 and np.ptp(depth_m[side]) > LEAST_RISE_M for side in (before, after)) and (
        _joins(hours, depth_m, before, run, limit_m)
        or _joins(hours, depth_m, after, run[::-1], limit_m)
        or _is_pumping(depth_m, run, curve_m)
    ):
        return None
    slips = run[off_m > limit_m]
    return _Run(scatter_m * len(slips) / len(neighbours), slips, neighbours)


def _joins(hours: Floats, depth_m: Floats, side: Ints, run: Ints, limit_m: float) -> bool:
    """Tell whether the start of `run` goes on smoothly from the readings on one `side` of it."""
    both = np.append(side, run[: max(_NEIGHBOURS - 1 - len(side), 1)])
    if not len(side) or len(both) < FEWEST_READINGS:
        return False
    alone_m2, joined_m2 = (_curve_through(hours, depth_m, rows, run)[1] for rows in (side, both))
    return joined_m2 - alone_m2 < limit_m**2


def _is_pumping(depth_m: Floats, run: Ints, curve_m: Floats) -> bool:
    """Tell whether a run at an end of the record shows the water at rest or being drawn down."""
    run_m = depth_m[run]
    if run[0] == 0:
        falls_to_the_recovery = np.diff(depth_m[: len(run) + 1]).min() > -LEAST_RISE_M
        rises = run_m[0] - run_m[-1] > max(SAME_LEVEL_M, (curve_m[0] - curve_m[-1]) / 2)
        return bool(falls_to_the_recovery and not rises)
    return bool(run[-1] == len(depth_m) - 1 and run_m[0] > curve_m[0] and run_m[1] - run_m[0] > SAME_LEVEL_M)


def _curve_through(hours: Floats, depth_m: Floats, rows: Ints, at: Ints) -> tuple[Floats, float]:
    """Fit a rise or a fall to some `rows`. Return its depths `at` others, and its squared residuals' sum."""
    both = hours[np.concatenate([rows, at])]
    decay = np.exp((both.min() - both) / (np.ptp(both) * _TRIED[:, None]))
    lines = fit_lines(decay[:, : len(rows)], depth_m[rows], np.zeros(1, dtype=np.intp))
    best = lines.squares_m2.argmin()
    at_m = lines.rest_m[best] + lines.drawdown_m[best] * decay[best, len(rows) :]
    return at_m, lines.squares_m2[best].item()


def find_spikes(hours: Floats, depth_m: Floats) -> Mask:
    """Mark single readings that lie far from their neighbours, without assuming a shape for the curve."""
    spikes = np.zeros(len(depth_m), dtype=bool)
    if len(depth_m) <= FEWEST_READINGS:
        return spikes
    spikes[0], spikes[-1] = _first_lacks_decimal_point(depth_m), _last_jumps(hours, depth_m)
    rows = np.flatnonzero(~spikes)
    spikes[rows[1:-1]] = _outside_their_neighbours(depth_m[rows])
    # The lowest reading stands out too if the pumping was not read, but the recovery goes on from it.
    for row in np.flatnonzero(spikes[1:-1] & (depth_m[:-2] < depth_m[2:]))[:_MOST_BENDS] + 1:
        after = np.arange(row + 1, min(row + 1 + _NEIGHBOURS, len(depth_m)))
        spikes[row] = not _joins(hours, depth_m, after, np.array([row]), LEAST_RISE_M)
    return spikes


def find_misfit(hours: Floats, depth_m: Floats, rest_m: float | None) -> int | None:
    """Return the index of a reading that is no spike but spoils the fit of a recovery, if there is one."""
    if len(hours) < _FEWEST_FOR_MISFIT:
        return None
    whole = fit_curve(hours, depth_m, rest_m)
    residuals_m = np.abs(depth_m - whole.depth_m(hours))
    if residuals_m.max() < 2 * SAME_LEVEL_M:
        return None

    def scatter_without_m(index: int) -> float:
        kept_h = np.delete(hours, index)
        return fit_curve(kept_h - kept_h[0], np.delete(depth_m, index), rest_m).scatter_m

    # A reading at either end pulls the curve to itself, so its residual may be small.
    suspects = {0, len(hours) - 1, *np.argsort(residuals_m)[-_SUSPECTS:].tolist()}
    scatter_m, worst = min((scatter_without_m(index), index) for index in suspects)
    least_m = _TAPE_ERROR_M if len(hours) < _FEW_READINGS else LEAST_NOISE_M
    return int(worst) if whole.scatter_m > _MISFIT_GAIN * max(scatter_m, least_m) else None


def _first_lacks_decimal_point(depth_m: Floats) -> bool:
    """Tell whether the first reading would fit the next two if it were divided by 10 or 100.

    A jump alone proves nothing here, since a borehole may refill before the second reading.
    """
    first, second, third = depth_m[:3]
    reach_m = _SPIKE_RATIO * abs(third - second) + SAME_LEVEL_M
    fits = any(abs(first / factor - second) < reach_m for factor in (10, 100))
    return fits and abs(first - second) > _SPIKE_RATIO * max(reach_m, np.ptp(depth_m[1:]))


def _last_jumps(hours: Floats, depth_m: Floats) -> bool:
    """Tell whether the last reading is a spike. A larger rise is allowed after a long wait, as overnight."""
    step_m = depth_m[-1] - depth_m[-2]
    waited = (hours[-1] - hours[-2]) / (hours[-2] - hours[0]) if step_m < 0 else 0.0
    return bool(abs(step_m) > max(max(_SPIKE_RATIO, 2 * waited) * np.ptp(depth_m[:-1]), LEAST_RISE_M))


def _outside_their_neighbours(depth_m: Floats) -> Mask:
    """Mark the spikes among all readings but the first and the last."""
    before, here, after = depth_m[:-2], depth_m[1:-1], depth_m[2:]
    outside_m = np.maximum(here - np.maximum(before, after), np.minimum(before, after) - here)
    steps_m = np.pad(np.abs(np.diff(depth_m)), 1)
    usual_m = np.maximum.reduce([steps_m[:-3], steps_m[3:], np.abs(after - before) / 2])
    # The level turns sharply where the pump stops, so a low point after a fall gets a wider limit.
    stopped = (here > before) & (np.diff(depth_m, prepend=-np.inf)[:-2] > 0)
    limit_m = np.maximum(np.where(stopped, _SPIKE_RATIO * usual_m, 0.0), LEAST_RISE_M)
    # The neighbour of a spike looks like a smaller spike the other way.
    size_m = np.pad(np.abs(here - (before + after) / 2), 1)
    spikes: Mask = (outside_m > limit_m) & (size_m[1:-1] >= np.maximum(size_m[:-2], size_m[2:]))
    return spikes
