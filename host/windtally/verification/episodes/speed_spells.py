"""Split a pump's running into spells that follow its usual curve and spells that follow another."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from windtally.arrays import Floats, Ints, marked
from windtally.timeseries.bins import UsualRate, bin_numbers
from windtally.timeseries.quality_control import STILL_M_S
from windtally.verification.episodes.curves import Curves
from windtally.verification.episodes.running_hours import RunningHours
from windtally.verification.episodes.scales import CLEAR_SHARE, DAY_H, LASTING_H, MOST_BREAKDOWNS
from windtally.verification.episodes.standing import lightest_m_s
from windtally.verification.episodes.weighing import Cause, likeliest

CHANGE_COST = 16.0  # in log-likelihood, for each change of curve; even a large change needs some hours
# The errors of hours in the same wind are alike, so however many there are, they count as at most this many.
READINGS_PER_BIN = 3.0


@dataclass(frozen=True)
class Spell:
    hours: slice
    fits: dict[Cause, float]  # the log-likelihood of each cause's best curve; Cause(0) is the usual curve
    wind_factor: Floats  # for each hour, the true wind over the reading if it was misread
    gain: float  # its strokes over the usual
    in_light_air: bool  # it turned in wind too light to drive the pump

    @property
    def is_free(self) -> bool:
        """Whether it is that of a free rotor."""
        return self.in_light_air and likeliest(self.fits) is not Cause.WIND_MISREAD

    @property
    def reads_high(self) -> bool:
        """Whether the anemometer read more wind than the rotor got, if it was misread."""
        return bool(self.wind_factor.mean() < 1)


def speed_spells(hours: RunningHours) -> tuple[list[Spell], UsualRate | None]:
    """Return the spells off the usual curve, and that curve.

    The usual curve is the commonest one. But a fault can last for most of a record, and a logger is usually
    fitted to a sound windpump. So if the record begins on another curve, that one is taken instead.
    """
    spells, usual = _spells(hours, hours.commonest_curve())
    opening = _sound_opening(hours, spells, usual) if usual else None
    first_spells, first = _spells(hours, opening.commonest_curve()) if opening else ([], None)
    return (first_spells, first) if first else (spells, usual)


def _sound_opening(hours: RunningHours, spells: list[Spell], usual: UsualRate) -> RunningHours | None:
    """Return the first hours, if they are off the `usual` curve and that is more likely the faulty one."""
    loaded = [each for each in spells if not each.is_free]
    as_usual = ~marked((each.hours for each in spells), len(hours))
    opening = marked((each.hours for each in loaded), len(hours)) & (np.cumsum(as_usual) < 2 * DAY_H)
    early = hours[opening]
    slower = _gain(early, usual) < 1
    if slower and usual.wind_m_s[0] < 2 * STILL_M_S and len(early) > DAY_H:
        return early  # only a free rotor turns in so little wind
    # Shade and shelter come and go, so the curve that they give is no earlier state of the windpump.
    returns = sum((each.gain < 1) == slower and likeliest(each.fits) is Cause.WIND_MISREAD for each in loaded)
    # A switch may have counted twice from the start, and been mended.
    designed = early.design_rate.sum()
    mended = usual.held(early.wind_m_s).sum() / (1 + CLEAR_SHARE) < designed < early.rate.sum() * 2 / 3
    return early if len(early) > LASTING_H and returns <= MOST_BREAKDOWNS and not mended else None


def _gain(hours: RunningHours, usual: UsualRate) -> float:
    return float(hours.rate.sum() / max(usual.held(hours.wind_m_s).sum(), 1))


def _spells(hours: RunningHours, usual: UsualRate | None) -> tuple[list[Spell], UsualRate | None]:
    """Learn the curve again from all the hours that agree with `usual`, and find the spells off it."""
    if usual is None:
        return [], None
    curves = Curves.of(usual)
    learnt = hours[curves.cause[_best_path(hours, curves)] == 0].curve()
    if learnt and len(learnt.wind_m_s) > len(usual.wind_m_s) / 2:
        usual, curves = learnt, Curves.of(learnt)
    path = _best_path(hours, curves)
    kinds = curves.cause[path] * np.where(curves.wind_factor[path] < 1, -1, 1)
    ends = [0, *(np.flatnonzero(np.diff(kinds)) + 1).tolist(), len(hours)]
    spells = (_spell(hours, slice(*each), curves, path, usual) for each in pairwise(ends) if kinds[each[0]])
    return [each for each in spells if likeliest(each.fits)], usual


def _spell(hours: RunningHours, part: slice, curves: Curves, path: Ints, usual: UsualRate) -> Spell:
    sample = hours[part][:: 1 + (part.stop - part.start) // 1000]
    bins = bin_numbers(sample.wind_m_s)
    weights = 1 / (2 + np.bincount(bins)[bins] / READINGS_PER_BIN)
    fits = weights @ curves.fits(sample.wind_m_s, sample.rate)
    by_cause = {cause: float(fits[curves.cause & cause > 0].max()) for cause in curves.causes}
    misread = curves.cause == Cause.WIND_MISREAD
    curve = np.where(misread[path[part]], path[part], np.where(misread, fits, -np.inf).argmax())
    return Spell(
        part,
        {Cause(0): float(fits[curves.cause == 0].max()), **by_cause},
        curves.wind_factor[curve],
        _gain(sample, usual),
        lightest_m_s(sample.wind_m_s) < (1 - CLEAR_SHARE) ** 2 * lightest_m_s(hours.wind_m_s[curves.cause[path] == 0]),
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
