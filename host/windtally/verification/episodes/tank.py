"""Test stops against a water balance of the tank: a stop for a full tank begins full, and ends in time."""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, sums
from windtally.timeseries.timeline import Timeline

# Real use is seldom the stated demand, so the balance is run for these multiples of it. Without a demand they
# are multiples of the mean pumping, and without a tank's size it is run for tanks of these many days' use.
USE_FACTORS, TANK_DAYS = np.exp(0.06 * np.arange(-12, 13)), np.array([1.0, 3.0, 9.0])
USE_SPREAD = 0.3  # the standard deviation of the logarithm of that multiple
FULL_WITHIN = np.array([0.02, 0.05, 0.1, 0.2, 0.4])  # the shares of the tank that the balance may be out by
STRAY_SHARE = 0.05  # of the stops for a full tank, at which the balance is simply wrong
UNDECLARED = -4.0  # the log-odds that a full tank stops the water, although site.toml does not say so
LEAST_LENGTH_SPREAD = 0.25  # of the logarithm of the water that is used during such a stop


@dataclass(frozen=True)
class Tank:
    """What is known of the tank and its use. `use_m3` is the stated demand in each row."""

    declared: bool
    volume_m3: float
    use_m3: Floats | None


def tank_scores(
    tank: Tank,
    timeline: Timeline,
    water_m3: Floats,
    running_h: Floats,
    ends: tuple[Ints, Ints],
    unexplained: Mask,
) -> tuple[float, Floats]:
    """Return the log-odds that a full tank stops this windpump at all, and if so, that it caused each stop.

    The odds are against a breakdown. Each stop runs from row `first` to `last`, its last with wind to run in.
    `running_h` is each row's time running in such wind, which is when breakdowns begin.
    """
    first, last = ends
    if not unexplained.any() or not water_m3.any():
        return -np.inf, np.full(len(first), -np.inf)
    stated = tank.use_m3 is not None and tank.use_m3.any()
    use_m3 = (
        tank.use_m3
        if stated and tank.use_m3 is not None
        else timeline.hours * water_m3.sum() / timeline.hours.sum()
    )
    volumes_m3 = (
        np.array([tank.volume_m3]) if tank.volume_m3 else TANK_DAYS * 24 * use_m3.sum() / timeline.hours.sum()
    )
    factor, volume_m3 = (each.ravel() for each in np.meshgrid(USE_FACTORS, volumes_m3))

    # The balance moves in steps that end on the hour, and at each stop.
    begins = np.diff(timeline.start_s // 3600, prepend=-np.inf) > 0
    begins[first] = True
    step = np.cumsum(begins, dtype=np.intp) - 1
    changes = (np.outer(sums(step, use_m3), factor) - sums(step, water_m3)[:, None]) / volume_m3
    empty = np.full((len(changes) + 1, len(factor)), 0.5)  # the empty share of the tank, before each step
    for place, change in enumerate(changes):
        np.minimum(np.maximum(empty[place] + change, 0), 1, out=empty[place + 1])

    # How much likelier is each stop's level if it came from a full tank, than if it came at any time?
    weights = sums(step, running_h) / max(running_h.sum(), 1e-9)
    best = (-np.inf, np.zeros(len(first)), 0)
    for within in FULL_WITHIN.tolist():
        full = np.exp(-empty / within)
        ratios = STRAY_SHARE + (1 - STRAY_SHARE) * full[step[first]] / np.maximum(weights @ full[1:], 0.1)
        totals = (
            np.log((1 + 4 * ratios[unexplained]) / 5).sum(axis=0) - 0.5 * (np.log(factor) / USE_SPREAD) ** 2
        )
        choice = int(totals.argmax())
        if totals[choice] > best[0]:
            best = (float(totals[choice]), np.log(ratios[:, choice]), choice)
    evidence, at_start, choice = best

    # The windpump is let go once some usual share of the tank is used, and always before it is dry.
    used_m3 = np.cumsum(use_m3 * factor[choice] - water_m3)
    used = np.log(np.maximum(used_m3[last] - used_m3[first], 0) / volume_m3[choice] + FULL_WITHIN[0])
    likely = used[unexplained & (at_start > -1) & (used < 0)]
    usual, spread = np.log(0.5), 2 * LEAST_LENGTH_SPREAD
    if len(likely) > 3:
        usual = float(np.quantile(likely, 0.75))
        spread = float(
            np.clip(np.quantile(likely, 0.9) - usual, LEAST_LENGTH_SPREAD, 2 * LEAST_LENGTH_SPREAD)
        )
    too_long = 0.5 * (np.maximum(used - usual, 0) / spread) ** 2
    scores = np.log(3 * (1 + len(likely))) + at_start - too_long
    return np.inf if tank.declared else UNDECLARED + evidence * max(0, 1 - 3 / unexplained.sum()), scores
