"""Split a pump's running into spells that follow its usual curve and spells that follow another."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from windtally.arrays import Floats, Ints
from windtally.timeseries.bins import UsualRate, bin_numbers
from windtally.verification.episodes.curves import Curves
from windtally.verification.episodes.running_hours import RunningHours
from windtally.verification.episodes.weighing import Cause

CHANGE_COST = 16.0  # in log-likelihood, for each change of curve; even a large change needs some hours
# The errors of hours in the same wind are alike, so however many there are, they count as at most this many.
READINGS_PER_BIN = 3.0
DAY_H = 24
LASTING_H = 150  # hours of running, about two weeks; ice and shade do not last as long
DESIGN_TOLERANCE = 1.2  # a sound windpump makes up to this multiple of the strokes of its design


@dataclass(frozen=True)
class Spell:
    hours: slice
    fits: dict[Cause, float]  # the log-likelihood of each cause's best curve; Cause(0) is the usual curve
    wind_factor: Floats  # for each hour, the true wind over the reading if it was misread


def speed_spells(hours: RunningHours) -> tuple[list[Spell], UsualRate | None]:
    """Return the spells off the usual curve, and that curve.

    The usual curve is the commonest one. But a fault can last for most of a record, and a logger is usually
    fitted to a sound windpump. So a spell at the very start gives the curve instead, unless it is plainly the
    fault itself.
    """
    spells, usual = _spells(hours, hours.commonest_curve())
    if usual and spells and spells[0].hours.start < DAY_H and _was_sound(spells, hours, usual):
        return _spells(hours, hours[spells[0].hours].curve() or usual)
    return spells, usual


def _was_sound(spells: list[Spell], hours: RunningHours, usual: UsualRate) -> bool:
    """Tell whether the first spell shows the sound windpump, and the commonest curve a later fault."""
    first, early = spells[0], hours[spells[0].hours]
    cause = max(first.fits, key=first.fits.__getitem__)
    if (
        cause is Cause.WIND_MISREAD
        and sum(each.fits[cause] >= max(each.fits.values()) for each in spells) > 2
    ):
        return False  # it comes and goes with the wind's direction
    gain = early.rate.sum() / max(usual.held(early.wind_m_s).sum(), 1)
    if gain < 1:
        return len(early) > DAY_H and gain > 1 / 3  # no fault trebles the strokes: it was creeping
    if cause is Cause.NO_LOAD and early.wind_m_s.min() < 0.75 * usual.wind_m_s[0]:
        return False  # it turned in wind too light to drive the pump
    fast = early[early.design_rate > early.design_rate.max() / 2]
    first_share, later_share = (
        each.sum() / max(fast.design_rate.sum(), 1) for each in (fast.rate, usual.held(fast.wind_m_s))
    )
    only_later_as_designed = abs(later_share - 1) < DESIGN_TOLERANCE - 1 and first_share > DESIGN_TOLERANCE**2
    return len(early) > LASTING_H and not only_later_as_designed


def _spells(hours: RunningHours, usual: UsualRate | None) -> tuple[list[Spell], UsualRate | None]:
    """Learn the curve again from all the hours that agree with `usual`, and find the spells off it."""
    if usual is None:
        return [], None
    curves = Curves.of(usual)
    usual = hours[curves.cause[_best_path(hours, curves)] == 0].curve() or usual
    curves = Curves.of(usual)
    path = _best_path(hours, curves)
    kinds = curves.cause[path] * np.where(curves.wind_factor[path] < 1, -1, 1)
    ends = [0, *(np.flatnonzero(np.diff(kinds)) + 1).tolist(), len(hours)]
    return [_spell(hours, slice(*each), curves, path) for each in pairwise(ends) if kinds[each[0]]], usual


def _spell(hours: RunningHours, part: slice, curves: Curves, path: Ints) -> Spell:
    sample = hours[part][:: 1 + (part.stop - part.start) // 1000]
    bins = bin_numbers(sample.wind_m_s)
    weights = 1 / (2 + np.bincount(bins)[bins] / READINGS_PER_BIN)
    fits = weights @ curves.fits(sample.wind_m_s, sample.rate)
    by_cause = {cause: float(fits[curves.cause & cause > 0].max()) for cause in curves.causes}
    misread = curves.cause == Cause.WIND_MISREAD
    curve = np.where(misread[path[part]], path[part], np.where(misread, fits, -np.inf).argmax())
    return Spell(
        part, {Cause(0): float(fits[curves.cause == 0].max()), **by_cause}, curves.wind_factor[curve]
    )


def _best_path(hours: RunningHours, curves: Curves) -> Ints:
    """Return the curve that each hour follows on the likeliest path (Viterbi's method)."""
    totals = np.where(curves.cause > 0, -CHANGE_COST / 2, 0.0).astype(np.float32)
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
