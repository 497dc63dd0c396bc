"""Fitting depth = rest + drawdown × exp(−t / time constant) to a recovery.

For a given time constant the other two unknowns are a straight-line fit, so the search is over one number.
That needs no starting guess, cannot fail to converge, and gives the confidence interval as well.
"""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask

# Readings are written to the centimetre, which alone scatters them by 3 mm.
LEAST_NOISE_M = 0.003
# Time constants tried, as multiples of the test's length: from an instant recovery to a straight line.
_SEARCHED = np.geomspace(1 / 300, 100, 120)
_REFINED_STEPS = 201
# A logger that reads every second gives far more. They would cost time and memory, and change nothing.
_MOST_FITTED = 2000
# The significance level of the F test in `has_another_shape`.
_FALSE_ALARM = 0.001
# Student's t at 95 % for few degrees of freedom, where the series in `student_t` is too coarse.
_SMALL_SAMPLE_T = {1: 12.71, 2: 4.30, 3: 3.18, 4: 2.78}


@dataclass(frozen=True)
class Lines:
    """Straight-line fits of depth against decay, one for each recovery and each time constant tried."""

    rest_m: Floats
    drawdown_m: Floats
    squares_m2: Floats  # the sum of squared residuals
    rest_variance: Floats  # of `rest_m`, in units of the variance of one reading


@dataclass(frozen=True)
class Curve:
    """A fitted recovery with its 95 % intervals. `bounded` is false if they reach the end of the search."""

    time_constant_h: float
    rest_m: float
    drawdown_m: float
    edge: tuple[tuple[float, float], ...]  # (time constant, rest level) along the 95 % region's boundary
    bounded: bool
    scatter_m: float

    @property
    def time_constant_range_h(self) -> tuple[float, float]:
        return min(hours for hours, _ in self.edge), max(hours for hours, _ in self.edge)

    @property
    def rest_range_m(self) -> tuple[float, float]:
        return min(rest for _, rest in self.edge), max(rest for _, rest in self.edge)

    def depth_m(self, hours: Floats) -> Floats:
        return self.rest_m + self.drawdown_m * np.exp(-hours / self.time_constant_h)


def student_t(freedom: int) -> float:
    """Return the two-sided 95 % point of Student's t, by the Cornish-Fisher series."""
    return _SMALL_SAMPLE_T.get(freedom, 1.96 + 2.372 / freedom + 2.82 / freedom**2 + 2.56 / freedom**3)


def fit_lines(decay: Floats, depth_m: Floats, starts: Ints) -> Lines:
    """Fit depth = rest + drawdown × decay along the last axis, in the groups that begin at `starts`."""
    count = np.diff(starts, append=len(depth_m))

    def mean(values: Floats) -> Floats:
        means: Floats = np.add.reduceat(values, starts, axis=-1) / count
        return means

    mean_decay, mean_depth = mean(decay), mean(depth_m)
    spread = np.maximum(mean(decay * decay) - mean_decay**2, np.finfo(float).eps)
    covariance = mean(decay * depth_m) - mean_decay * mean_depth
    drawdown_m = covariance / spread
    unexplained = mean(depth_m * depth_m) - mean_depth**2 - drawdown_m * covariance
    return Lines(
        rest_m=mean_depth - drawdown_m * mean_decay,
        drawdown_m=drawdown_m,
        squares_m2=count * np.maximum(unexplained, 0.0),
        rest_variance=(1 + mean_decay**2 / spread) / count,
    )


def fit_curve(hours: Floats, depth_m: Floats, rest_m: float | None = None) -> Curve:
    """Fit one recovery whose `hours` start at 0. The rest level is fitted too unless it is given."""
    every = -(-len(hours) // _MOST_FITTED)
    hours, depth_m = hours[::every], depth_m[::every]
    searched = _SEARCHED * hours[-1]
    profile = _profile(searched, hours, depth_m, rest_m)
    near = _around(searched, profile.squares_m2 == profile.squares_m2.min())
    lines = _profile(near, hours, depth_m, rest_m)
    best = int(lines.squares_m2.argmin())
    rest, drawdown = float(lines.rest_m[best]), float(lines.drawdown_m[best])

    residuals = depth_m - rest - drawdown * np.exp(-hours / near[best])
    squares = float(residuals @ residuals)
    freedom = len(hours) - (3 if rest_m is None else 2)
    variance = max(squares / freedom, LEAST_NOISE_M**2)
    correlation = max(float(residuals[1:] @ residuals[:-1]) / (variance * freedom), 0.0)
    # Autocorrelated residuals carry less information than their number suggests.
    allowed = squares + student_t(freedom) ** 2 * variance * (1 + correlation) / (1 - correlation)

    inside = (profile.squares_m2 <= allowed) | (profile.squares_m2 == profile.squares_m2.min())
    tried = np.append(_around(searched, inside), near[best])
    lines = _profile(tried, hours, depth_m, rest_m)
    slack = allowed - lines.squares_m2
    kept = slack >= 0
    rests, margin_m = lines.rest_m[kept], np.sqrt(slack[kept] * lines.rest_variance[kept])
    return Curve(
        time_constant_h=float(near[best]),
        rest_m=rest,
        drawdown_m=drawdown,
        edge=tuple(
            zip(tried[kept].tolist() * 2, np.append(rests - margin_m, rests + margin_m).tolist(), strict=True)
        ),
        bounded=not (inside[0] or inside[-1]),
        scatter_m=float(np.sqrt(squares / freedom)),
    )


def has_another_shape(curve: Curve, hours: Floats, depth_m: Floats) -> bool:
    """Tell by an F test whether a curve with two more parameters fits significantly better."""
    freedom = len(hours) - 5
    if freedom < 1:
        return False
    powers = np.vander(np.exp(-hours / curve.time_constant_h), 5)
    freer_m = powers @ np.linalg.lstsq(powers, depth_m, rcond=None)[0]
    freer, plain = (float(((depth_m - fitted_m) ** 2).sum()) for fitted_m in (freer_m, curve.depth_m(hours)))
    return bool(freer < plain * _FALSE_ALARM ** (2 / freedom))


def _around(grid: Floats, chosen: Mask) -> Floats:
    """Return a finer grid over the chosen points, out to their neighbours on either side."""
    places = np.flatnonzero(chosen)
    low, high = max(places[0] - 1, 0), min(places[-1] + 1, len(grid) - 1)
    return np.geomspace(grid[low], grid[high], _REFINED_STEPS)


def _profile(time_constants_h: Floats, hours: Floats, depth_m: Floats, rest_m: float | None) -> Lines:
    """Fit one recovery at each of several time constants."""
    decay = np.exp(-hours / time_constants_h[:, None])
    if rest_m is None:
        free = fit_lines(decay, depth_m, np.zeros(1, dtype=np.intp))
        return Lines(*(values[:, 0] for values in vars(free).values()))
    below_m = depth_m - rest_m
    drawdown_m = decay @ below_m / (decay * decay).sum(axis=1)
    squares_m2 = ((below_m - drawdown_m[:, None] * decay) ** 2).sum(axis=1)
    return Lines(np.full_like(drawdown_m, rest_m), drawdown_m, squares_m2, np.zeros_like(drawdown_m))
