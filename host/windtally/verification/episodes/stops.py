"""Explain each stop of the water: by the wind, the owner's hours off, a full tank, or a breakdown."""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, sums
from windtally.config.operation import Operation
from windtally.timeseries.timeline import Timeline
from windtally.verification.episodes.held_back import HeldBack
from windtally.verification.episodes.operating_range import operating_range
from windtally.verification.episodes.schedule import Schedule, near, schedule_of
from windtally.verification.episodes.standing import core_winds_m_s
from windtally.verification.episodes.tank import Tank, tank_scores
from windtally.verification.episodes.weighing import PLAUSIBLE_WITHIN, Cause, Episode

OUTAGE_EVIDENCE_H = 1.0 - 1e-3  # one hour in the operating range, less a tolerance for the logger's clock
LONGEST_BRIDGED_GAP_S = 24 * 3600  # in a longer data gap, a windpump could be repaired and fail again
LEAST_SHUTTINGS = 5


@dataclass(frozen=True)
class Motion:
    """What the rotor and the water did in each row."""

    timeline: Timeline
    wind_m_s: Floats  # NaN where it says nothing about the loaded rotor
    rate: Floats
    stands: Mask
    held: HeldBack
    water_m3: Floats
    furled: Mask  # by a visit
    shelter: float | None  # the share of the wind that reaches the rotor when it is sheltered


@dataclass(frozen=True)
class Stops:
    episodes: list[Episode]
    in_range_h: Floats | None  # for each row; None if the windpump ran too little to estimate its range
    schedule: Schedule


def explain_stops(motion: Motion, operation: Operation, tank: Tank) -> Stops:
    """Weigh each stop that had wind to run in. A breakdown scores 0, and so does a pump that drew no water."""
    timeline, stands, wind_m_s = motion.timeline, motion.stands, motion.wind_m_s
    known = np.isfinite(motion.rate)
    stop = np.zeros(len(known), dtype=np.intp)
    stop[known] = _number_stops(stands[known], motion.furled[known], timeline[known])

    low_m_s, high_m_s = core_winds_m_s(wind_m_s, motion.rate * timeline.hours)
    good_wind = known & ~motion.furled & (wind_m_s >= 0.9 * low_m_s) & (wind_m_s <= 2 * high_m_s - low_m_s)
    schedule = schedule_of(timeline, operation, good_wind, stands)
    off = schedule.off
    planned = [
        Episode(np.flatnonzero(stands & off), {Cause.HOURS_OFF: 0.0}),
        Episode(np.flatnonzero(stands & motion.furled), {Cause.FURLED: 0.0}),
    ]
    no_flow = [
        Episode(np.arange(rows.start, rows.stop), {Cause.NO_LOAD: 0.0}) for rows, _ in motion.held.no_flow
    ]
    limits = operating_range(wind_m_s, motion.rate, stop, stands & (off | motion.furled), timeline)
    if limits is None:
        return Stops([*no_flow, *planned], None, schedule)

    windy_h = limits.weights(wind_m_s) * timeline.hours * known
    wanted_h = windy_h * ~limits.after_storm * ~off
    on_duty_h = wanted_h * ~near(off, timeline)
    members = np.flatnonzero((sums(stop, windy_h * ~motion.furled) > 0)[stop] & (stop > 0))
    episodes = []
    for rows in np.split(members, np.flatnonzero(np.diff(stop[members])) + 1) if len(members) else ():
        scores = {Cause.WIND: _by_the_wind(wanted_h[rows].sum()), Cause.BREAKDOWN: 0.0}
        if off[rows].any():
            scores[Cause.HOURS_OFF] = _by_the_wind(on_duty_h[rows].sum()) + 0.5
        episodes.append(Episode(rows, scores))
    if motion.shelter:
        sheltered_h = np.minimum(limits.weights(motion.shelter * wind_m_s) * timeline.hours, wanted_h)
        _add_shelter(episodes, wanted_h, sheltered_h)
    # A float either shuts a valve, while the pump runs on, or furls the rotor.
    throttled = [Episode(np.arange(rows.start, rows.stop), {Cause(0): 0.0}) for rows in motion.held.throttled]
    valve = _with_the_tank(throttled, motion, windy_h, tank) if len(throttled) > LEAST_SHUTTINGS else []
    if any(each.cause is Cause.TANK_FULL for each in valve):
        for episode, (_, as_loaded) in zip(no_flow, motion.held.no_flow, strict=True):
            episode.scores[Cause.TANK_FULL] = 2 * PLAUSIBLE_WITHIN * (1 if as_loaded else -1)
    else:
        episodes = _with_the_tank(episodes, motion, windy_h * ~off, tank)
    return Stops([*valve, *episodes, *no_flow, *planned], windy_h * ~limits.after_storm, schedule)


def _number_stops(stopped: Mask, furled: Mask, timeline: Timeline) -> Ints:
    """Number the stops from 1. A long data gap, or the start or end of a recorded furling, splits a stop."""
    changes = np.diff(stopped, prepend=False) | np.diff(furled, prepend=False)
    begins = stopped & (changes | (timeline.missing_before_s > LONGEST_BRIDGED_GAP_S))
    return np.asarray(np.cumsum(begins) * stopped)


def _by_the_wind(in_range_h: float) -> float:
    """Score a lull or a storm. One hour in the operating range makes a breakdown likelier, and two rule it out."""
    return PLAUSIBLE_WITHIN * (OUTAGE_EVIDENCE_H - in_range_h)


def _add_shelter(episodes: list[Episode], wanted_h: Floats, sheltered_h: Floats) -> None:
    """Score shelter, which explains a stop in wind too light for the sheltered rotor, if it is not too long."""
    faults = [each for each in episodes if each.cause is Cause.BREAKDOWN]
    fits = np.array([_by_the_wind(sheltered_h[each.rows].sum()) for each in faults])
    lengths_h = np.array([wanted_h[each.rows].sum() for each in faults])
    if (fits > 0).any():
        scores = np.log1p(np.sum(fits > 0)) + fits - lengths_h / lengths_h[fits > 0].mean()
        for episode, score in zip(faults, scores.tolist(), strict=True):
            episode.scores[Cause.SHELTER] = score


def _with_the_tank(episodes: list[Episode], motion: Motion, windy_h: Floats, tank: Tank) -> list[Episode]:
    """Score a full tank. If it is in doubt whether one ever stops the water, its stops are one episode."""
    first = np.array([each.rows[0] for each in episodes], dtype=np.intp)
    last = np.array(
        [each.rows[-1 - np.argmax(windy_h[each.rows][::-1] > 0)] for each in episodes], dtype=np.intp
    )
    unexplained = np.array([each.cause in (Cause.BREAKDOWN, Cause(0)) for each in episodes], dtype=bool)
    pumping_h = windy_h * (motion.water_m3 > 0)
    for each in episodes:
        pumping_h[each.rows] = 0
    odds, scores = tank_scores(tank, motion.timeline, motion.water_m3, pumping_h, (first, last), unexplained)
    if odds < -PLAUSIBLE_WITHIN:
        return episodes
    if odds < PLAUSIBLE_WITHIN and (fits := unexplained & (scores > 0)).any():
        fitting = [each for each, fit in zip(episodes, fits, strict=True) if fit]
        whole = Episode(
            np.concatenate([each.rows for each in fitting]), {fitting[0].cause: 0.0, Cause.TANK_FULL: odds}
        )
        return [*(each for each, fit in zip(episodes, fits, strict=True) if not fit), whole]
    for episode, score in zip(episodes, scores.tolist(), strict=True):
        episode.scores[Cause.TANK_FULL] = score
    return episodes
