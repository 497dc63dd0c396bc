"""A rotor that trees or buildings shelter from one direction. It then stands in wind that usually turns it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Mask
from windtally.verification.episodes.weighing import MOST_BREAKDOWNS, Cause, Episode, by_the_wind

LEAST_SHELTERED_SHARE = 0.05  # of the running in wind that would turn a sheltered rotor
# A record with less such running than this cannot rule shelter out. Half the wind is then assumed, if that
# explains more stops than a windpump has breakdowns.
LEAST_TELLING_H, ASSUMED_SHARE = 100.0, 0.5


@dataclass(frozen=True)
class Shelter:
    share: float  # of the wind, that reaches the sheltered rotor
    seen: bool  # in its running; otherwise it is only possible


def shelter_of(speeds: Sequence[Episode], wind_m_s: Floats, hours: Floats, running: Mask) -> Shelter | None:
    """Find how far the rotor is sheltered, from its spells of slow running. None if it seldom is."""
    factor, running = np.ones(len(running)), running & np.isfinite(wind_m_s)
    for each in (each for each in speeds if each.cause is Cause.SHELTER):
        factor[each.rows] = each.wind_factor
    if not running.any():
        return None
    sheltered = running & (factor < 1)
    share = float(np.quantile(factor[sheltered], 0.25)) if sheltered.any() else ASSUMED_SHARE
    telling_h = hours * running * (wind_m_s * share > np.quantile(wind_m_s[running], 0.1))
    if telling_h @ sheltered > LEAST_SHELTERED_SHARE * telling_h.sum():
        return Shelter(share, seen=True)
    return Shelter(ASSUMED_SHARE, seen=False) if telling_h.sum() < LEAST_TELLING_H else None


def add_shelter(stops: list[Episode], shelter: Shelter, wanted_h: Floats, sheltered_h: Floats) -> None:
    """Score shelter, which explains a stop in wind too light for the sheltered rotor unless it is too long.

    The hours are each row's in the operating range: that of the open rotor, and that of the sheltered one.
    """
    faults = [each for each in stops if each.cause is Cause.BREAKDOWN]
    fits = np.array([by_the_wind(sheltered_h[each.rows].sum()) for each in faults])
    lengths_h = np.array([wanted_h[each.rows].sum() for each in faults])
    if np.sum(fits > 0) > (0 if shelter.seen else MOST_BREAKDOWNS):
        scores = np.log(np.sum(fits > 0)) + fits - lengths_h / (2 * np.median(lengths_h[fits > 0]))
        for episode, score in zip(faults, scores.tolist(), strict=True):
            episode.scores[Cause.SHELTER] = score
