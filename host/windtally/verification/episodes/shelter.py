"""A rotor that trees or buildings shelter from one direction. It stands in wind that usually turns it."""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, beside, clusters, marked
from windtally.timeseries.bins import UsualRate
from windtally.verification.episodes.scales import CLEAR_SHARE, LASTING_H, MOST_BREAKDOWNS, NEGLIGIBLE_SHARE
from windtally.verification.episodes.weighing import Cause, Episode, by_the_wind
from windtally.verification.readings import Readings

SHELTERED_WIND = 0.75  # a rotor is sheltered if it runs as it would in less than this share of the wind
SHELTERED_H = 8.0  # of wind that would turn the open rotor: the mean length of a stop from shelter


@dataclass(frozen=True)
class Shelter:
    share: float  # of the wind, that reaches the sheltered rotor
    seen: bool  # in its running; otherwise it is only possible


def shelter_of(readings: Readings, running: Mask, cause: Ints) -> Shelter | None:
    """Find how far the rotor is sheltered, from its slow running in good wind. None if it seldom is."""
    held_back = clusters(cause == Cause.HEAVIER_LOAD, cause == 0)
    lasting = (rows for rows in held_back if readings.timeline.hours[rows] @ running[rows] > LASTING_H)
    running = running & ~marked(lasting, len(running))  # that is friction, or early furling
    rows = running & ~beside(~running) & np.isfinite(readings.wind_m_s)
    wind_m_s, rate, hours = readings.wind_m_s[rows], readings.rate[rows], readings.timeline.hours[rows]
    usual = UsualRate.of(wind_m_s, rate)
    if usual is None:
        return None
    rising = np.maximum.accumulate(usual.median)
    # In lighter wind a sheltered rotor stands, and near the top of its curve an open one begins to furl.
    start_m_s, top_m_s = np.quantile(wind_m_s, 0.05), usual.wind_m_s[np.argmax(rising > 0.9 * rising[-1])]
    telling = (wind_m_s * SHELTERED_WIND > (1 + CLEAR_SHARE) * start_m_s) & (wind_m_s <= top_m_s)
    felt = np.interp(rate[telling], rising, usual.wind_m_s) / wind_m_s[telling]
    if np.sum(felt < SHELTERED_WIND) > NEGLIGIBLE_SHARE * len(felt):
        return Shelter(float(np.quantile(felt[felt < SHELTERED_WIND], 0.1)), seen=True)
    # In a record with little wind strong enough to turn a rotor that gets half of it, that stays possible.
    unrefuted = hours @ (wind_m_s / 2 > start_m_s) < LASTING_H
    return Shelter(1 / 2, seen=False) if unrefuted else None


def add_shelter(stops: list[Episode], shelter: Shelter, wanted_h: Floats, sheltered_h: Floats) -> None:
    """Score shelter, which explains a stop in wind too light for the sheltered rotor unless it is too long.

    The hours are each row's in the operating range: that of the open rotor, and that of the sheltered one.
    """
    faults = [each for each in stops if each.cause is Cause.BREAKDOWN]
    fits = np.array([by_the_wind(sheltered_h[each.rows].sum()) for each in faults])
    lengths_h = np.array([wanted_h[each.rows].sum() for each in faults])
    if np.sum(fits > 0) > (0 if shelter.seen else MOST_BREAKDOWNS):
        scores = np.log(np.sum(fits > 0)) + np.minimum(fits, 0) - lengths_h / SHELTERED_H
        for episode, score in zip(faults, scores.tolist(), strict=True):
            episode.scores[Cause.SHELTER] = score
