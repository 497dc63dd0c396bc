"""Finding outliers, such as misread levels, in a recharge test. Depth increases downwards."""

import numpy as np

from windtally.arrays import Floats, Mask
from windtally.wells.phases import FEWEST_READINGS, LEAST_RISE_M, SAME_LEVEL_M
from windtally.wells.recovery_curve import LEAST_NOISE_M, fit_curve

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
# Across such a run, the water rises at most this many times faster than before it, or slower than after it.
_TREND_RATIO = 1.5


def find_runs(hours: Floats, depth_m: Floats) -> Mask:
    """Mark short runs of readings that leave a recovery, after which it goes on as if nothing had happened.

    Pumping again is no such run, since it sets the recovery back.
    """
    wrong = np.zeros(len(depth_m), dtype=bool)
    for before in np.flatnonzero(np.abs(np.diff(depth_m)) > LEAST_RISE_M).tolist():
        if not before or wrong[before]:
            continue
        earlier = [row for row in range(max(before - 2, 0), before) if not wrong[row]]
        for after in range(before + 2, min(before + _LONGEST_RUN + 2, len(depth_m) - 1)) if earlier else ():
            if _goes_on(hours, depth_m, earlier[0], before, after):
                if _comes_back_at_once(hours, depth_m, after):
                    wrong[before + 1 : after] = _off_the_trend(hours, depth_m, before, after)
                break
    return wrong


def _goes_on(hours: Floats, depth_m: Floats, earlier: int, before: int, after: int) -> bool:
    """Tell whether the rise from `before` to `after` fits the speeds at which the water rises either side."""
    later = min(after + 2, len(depth_m) - 1)
    most_m, risen_m, least_m = (
        (depth_m[one] - depth_m[other]) / (hours[other] - hours[one]) * (hours[after] - hours[before])
        for one, other in ((earlier, before), (before, after), (after, later))
    )
    fits = least_m / _TREND_RATIO - SAME_LEVEL_M <= risen_m <= most_m * _TREND_RATIO + SAME_LEVEL_M
    return bool(fits and min(most_m, risen_m, least_m) > -SAME_LEVEL_M)


def _comes_back_at_once(hours: Floats, depth_m: Floats, after: int) -> bool:
    """Tell whether the step to `after` is unlike the next. Water that was drawn down returns smoothly."""
    speeds_m_h = np.diff(depth_m[after - 1 : after + 2]) / np.diff(hours[after - 1 : after + 2])
    step_m, expected_m = speeds_m_h * (hours[after] - hours[after - 1])
    return bool(abs(step_m - expected_m) > 2 * SAME_LEVEL_M + (_TREND_RATIO - 1) * abs(expected_m))


def _off_the_trend(hours: Floats, depth_m: Floats, before: int, after: int) -> Mask:
    run_m, ends = depth_m[before + 1 : after], [before, after]
    off_m: Floats = np.abs(run_m - np.interp(hours[before + 1 : after], hours[ends], depth_m[ends]))
    outside_m = np.maximum(run_m - depth_m[before], depth_m[after] - run_m).max()
    # A well at rest may be pumped and refill within a few readings, so the water must be seen to be rising.
    risen_m = depth_m[:before].max() - depth_m[before]
    rising = risen_m > LEAST_RISE_M and (
        depth_m[before] - depth_m[after] > SAME_LEVEL_M or outside_m < risen_m
    )
    is_run = rising and outside_m > LEAST_RISE_M and (off_m > LEAST_RISE_M).sum() > 1
    return (off_m > SAME_LEVEL_M) & bool(is_run)


def find_spikes(hours: Floats, depth_m: Floats) -> Mask:
    """Mark single readings that lie far from their neighbours, without assuming a shape for the curve."""
    spikes = np.zeros(len(depth_m), dtype=bool)
    if len(depth_m) <= FEWEST_READINGS:
        return spikes
    spikes[0], spikes[-1] = _first_lacks_decimal_point(depth_m), _last_jumps(hours, depth_m)
    rows = np.flatnonzero(~spikes)
    spikes[rows[1:-1]] = _outside_their_neighbours(depth_m[rows])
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
