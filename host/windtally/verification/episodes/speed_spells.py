"""Split a pump's running into spells that follow its usual curve and spells that follow another."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from windtally.arrays import Floats, Ints
from windtally.timeseries.bins import bin_numbers
from windtally.verification.episodes.curves import Curves
from windtally.verification.episodes.running_hours import RunningHours
from windtally.verification.episodes.weighing import Cause

CHANGE_COST = 16.0  # in log-likelihood, for each change of curve; a large change needs about six hours
# The errors of hours in the same wind are alike, so however many there are, they count as at most this many.
READINGS_PER_BIN = 3.0
LEAST_STAGE_H, MOST_STAGES = 72, 10

# The logarithm of how common each cause is. A sensor fault ranks above a fault of the machine.
PRIOR = {
    Cause.WIND_MISREAD: -3.0,
    Cause.COUNTED_TWICE: -4.0,
    Cause.NO_LOAD: -4.0,
    Cause.COUNTS_MISSED: -5.0,
    Cause.HEAVIER_LOAD: -5.0,
    Cause.LIGHTER_LOAD: -6.0,
}
FROM_THE_START = -4.0  # a logger is usually fitted to a sound windpump


@dataclass(frozen=True)
class Spell:
    hours: slice
    fits: dict[Cause, float]  # the log-likelihood of each cause's best curve; Cause(0) is the usual curve
    wind_factor: Floats  # for each hour, if the wind was misread


def speed_spells(hours: RunningHours) -> tuple[list[Spell], Curves | None]:
    """Return the spells off the usual curve, and that curve with its variants.

    The usual curve is first taken from one stage of the record, and then from all hours that agree with it.
    """
    curves, spells = _curves_of_a_sound_stage(hours), []
    if curves is None:
        return [], None
    for _ in range(2):
        usual = hours[_best_path(hours, curves) == 0].curve()
        curves = Curves.of(usual) if usual else curves
    path = _best_path(hours, curves)
    kinds = curves.cause[path] * np.where(curves.wind_factor[path] < 1, -1, 1)
    for start, stop in pairwise(np.flatnonzero(np.diff(kinds, prepend=-1 << 30, append=-1 << 30)).tolist()):
        if path[start]:
            spells.append(weigh(hours, slice(start, stop), curves, path))
    return spells, curves


def weigh(hours: RunningHours, part: slice, curves: Curves, path: Ints) -> Spell:
    fits = _curve_fits(hours[part], curves)
    misread = curves.cause == Cause.WIND_MISREAD
    factor = curves.wind_factor[
        np.where(misread[path[part]], path[part], np.where(misread, fits, -np.inf).argmax())
    ]
    return Spell(part, _cause_fits(fits, curves), factor)


def _curve_fits(hours: RunningHours, curves: Curves) -> Floats:
    every = hours[:: 1 + len(hours) // 1000]
    bins = bin_numbers(every.wind_m_s)
    weights = 1 / (2 + np.bincount(bins)[bins] / READINGS_PER_BIN)
    return np.asarray(weights @ curves.fits(every.wind_m_s, every.rate))


def _cause_fits(fits: Floats, curves: Curves) -> dict[Cause, float]:
    return {Cause(0): float(fits[0])} | {
        cause: float(fits[curves.cause & cause > 0].max()) for cause in PRIOR
    }


def _curves_of_a_sound_stage(hours: RunningHours) -> Curves | None:
    """Cut the record into stages, and choose the one whose curve explains the others with the least fault.

    The commonest curve will not do, because a fault can last for most of a record.
    """
    count = min(len(hours) // LEAST_STAGE_H, MOST_STAGES)
    stages = [hours[part] for part in np.array_split(np.arange(len(hours)), max(count, 1))]
    best: tuple[float, Curves | None] = (-np.inf, None)
    for usual in filter(None, (stage.curve() for stage in stages)):
        curves, score, causes = Curves.of(usual), 0.0, set()
        for place, stage in enumerate(stages):
            fits = _cause_fits(_curve_fits(stage, curves), curves)
            cause = max(fits, key=lambda each: fits[each] + PRIOR.get(each, 0))  # noqa: B023
            score += fits[cause] + FROM_THE_START * (bool(cause) and not place)
            causes.add(cause)
        score += sum(PRIOR.get(cause, 0) for cause in causes)
        if score > best[0]:
            best = (score, curves)
    return best[1]


def _best_path(hours: RunningHours, curves: Curves) -> Ints:
    """Return the curve that each hour follows on the likeliest path (Viterbi's method)."""
    totals = np.where(curves.cause > 0, -CHANGE_COST, 0.0).astype(np.float32)
    entered = np.zeros(len(totals), dtype=np.intp)
    leaders = []
    for first in range(0, len(hours), 2000):  # in parts, to bound the memory
        part = hours[first : first + 2000]
        for hour, fits in enumerate(curves.fits(part.wind_m_s, part.rate), first):
            totals += fits
            leader = totals.argmax()
            leaders.append((leader, entered[leader]))
            totals -= totals[leader]
            entered[totals < -CHANGE_COST] = hour + 1
            np.maximum(totals, -CHANGE_COST, out=totals)
    path, stop = np.zeros(len(hours), dtype=np.intp), len(hours)
    while stop:
        leader, start = leaders[stop - 1]
        path[start:stop], stop = leader, start
    return path
