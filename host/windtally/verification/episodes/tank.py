"""Test stops against a water balance of the tank: a stop for a full tank begins full, and ends in time."""

from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np

from windtally.arrays import Floats, Ints, Mask, sums
from windtally.timeseries.timeline import Timeline
from windtally.verification.episodes.scales import BY_CHANCE, MOST_BREAKDOWNS
from windtally.verification.episodes.weighing import PLAUSIBLE_WITHIN, Cause, Episode

# Real use is seldom the stated demand, so the balance is run for these multiples of it. With no demand they
# are multiples of the mean pumping. With no tank's size it is run for tanks that hold these days of use.
USE_FACTORS, TANK_DAYS = np.exp(0.06 * np.arange(-12, 13)), np.array([1.0, 3.0, 9.0])
USE_SPREAD = 0.3  # the standard deviation of the logarithm of that multiple, and of the use in one stop
FULL_WITHIN = (0.02, 0.05, 0.1, 0.2, 0.4)  # the shares of the tank that the balance may be out by
STRAY_SHARE = 0.05  # of the stops for a full tank, at which the balance is simply wrong
UNDECLARED = -4.0  # the log-odds that a full tank stops the water, although site.toml does not say so


@dataclass(frozen=True)
class Tank:
    """What site.toml says of the tank. `use_m3` is the demand in each row. Zero means unknown."""

    declared: bool
    volume_m3: float
    use_m3: Floats

    def is_met_by(self, water_m3: Floats) -> bool:
        """Tell whether this water is about the demand."""
        return bool(abs(water_m3.sum() - self.use_m3.sum()) < USE_SPREAD * self.use_m3.sum())


def with_the_tank(
    stops: list[Episode], tank: Tank, timeline: Timeline, water_m3: Floats, windy_h: Floats
) -> list[Episode]:
    """Score a full tank for each stop. `windy_h` is each row's time with wind to run in.

    If it is in doubt whether a full tank ever stops the water, the stops that it would explain stand or fall
    together, and so become one episode.
    """
    unexplained = np.array([each.cause in (Cause.BREAKDOWN, Cause(0)) for each in stops], dtype=bool)
    if unexplained.sum() <= BY_CHANCE * (not tank.declared) or not water_m3.any():
        return stops
    good = windy_h > timeline.hours / 2
    first = np.array([each.rows[0] for each in stops])
    last = np.array([each.rows[-1 - np.argmax(good[each.rows][::-1])] for each in stops])
    pumping_h = windy_h * (water_m3 > 0)
    pumping_h[np.concatenate([each.rows for each in stops])] = 0
    evidence, at_start, drawn = _best_balance(tank, timeline, water_m3, pumping_h, (first, unexplained))

    # The windpump is let go when some usual share of the tank has been used.
    used = np.log(np.maximum(drawn[last] - drawn[first], 0) + FULL_WITHIN[0])
    likely = used[unexplained & (at_start > -1) & (used < 0)]
    usual = np.quantile(likely, 3 / 4) if len(likely) > BY_CHANCE else np.log(1 / 2)
    too_long = np.maximum(used - usual, 0) / USE_SPREAD
    scores = np.log(2 * (1 + len(likely))) + at_start - too_long**2 / 2

    # Among so many balances, one is full at a few stops by chance.
    odds = np.inf if tank.declared else UNDECLARED + evidence * (1 - BY_CHANCE / unexplained.sum())
    fits = unexplained & (scores > 0)
    if odds >= PLAUSIBLE_WITHIN:
        for episode, score in zip(stops, scores.tolist(), strict=True):
            episode.scores[Cause.TANK_FULL] = score
    elif odds > -PLAUSIBLE_WITHIN and fits.sum() > (BY_CHANCE if tank.volume_m3 else MOST_BREAKDOWNS):
        fitting = list(compress(stops, fits))
        rows = np.concatenate([each.rows for each in fitting])
        return [*compress(stops, ~fits), Episode(rows, {fitting[0].cause: 0.0, Cause.TANK_FULL: odds})]
    return stops


def _best_balance(
    tank: Tank, timeline: Timeline, water_m3: Floats, pumping_h: Floats, stops: tuple[Ints, Mask]
) -> tuple[float, Floats, Floats]:
    """Find the balance that is most surely full at the start of the stops that nothing else explains.

    Return the log-likelihood ratio of a full tank against chance: in all, and for each stop. Also return the
    running total of the water drawn from the tank, in tankfuls. Breakdowns begin in `pumping_h`.
    """
    (first, unexplained), share_of_time = stops, timeline.hours / timeline.hours.sum()
    use_m3 = tank.use_m3 if tank.use_m3.any() else share_of_time * water_m3.sum()
    volumes_m3 = [tank.volume_m3] if tank.volume_m3 else TANK_DAYS * 24 * use_m3.sum() / timeline.hours.sum()
    factor, volume_m3 = (each.ravel() for each in np.meshgrid(USE_FACTORS, volumes_m3))

    # The balance moves in steps that end on the hour, and at each stop.
    begins = np.diff(timeline.start_s // 3600, prepend=-np.inf) > 0
    begins[first] = True
    step = np.cumsum(begins, dtype=np.intp) - 1
    empty = np.full((step[-1] + 2, len(factor)), 0.5, dtype=np.float32)  # the empty share, before each step
    empty[1:] = (np.outer(sums(step, use_m3), factor) - sums(step, water_m3)[:, None]) / volume_m3
    for before, after in pairwise(empty):
        np.minimum(np.maximum(before + after, 0), 1, out=after)

    weights = sums(step, pumping_h) / max(pumping_h.sum(), 1e-9)
    best = (-np.inf, np.zeros(len(first)), 0)
    for within in FULL_WITHIN:
        full = np.exp(-empty / within)
        by_chance = np.maximum(weights @ full[1:], 2 * STRAY_SHARE)
        ratios = STRAY_SHARE + (1 - STRAY_SHARE) * full[step[first]] / by_chance
        # One stop in five may be a breakdown even so.
        totals = np.log(0.2 + 0.8 * ratios[unexplained]).sum(axis=0) - (np.log(factor) / USE_SPREAD) ** 2 / 2
        choice = int(totals.argmax())
        if totals[choice] > best[0]:
            best = (float(totals[choice]), np.log(ratios[:, choice]), choice)
    evidence, at_start, choice = best
    return evidence, at_start, np.cumsum(use_m3 * factor[choice] - water_m3) / volume_m3[choice]
