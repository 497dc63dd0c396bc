"""Explain the spells in which a pump counted more or fewer strokes than usual for the wind."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from windtally.arrays import Floats, quotients
from windtally.config.visit import Event, Visit
from windtally.timeseries.bins import UsualRate
from windtally.timeseries.quality_control import STILL_M_S
from windtally.timeseries.timeline import day_number
from windtally.verification.episodes.drift import drifts
from windtally.verification.episodes.running_hours import RunningHours
from windtally.verification.episodes.speed_spells import DESIGN_TOLERANCE, LASTING_H, Spell, speed_spells
from windtally.verification.episodes.weighing import MISCOUNTS, PLAUSIBLE_WITHIN, Cause, Episode, Scores

# The logarithm of how common each cause is. A sensor fault ranks above a fault of the machine.
PRIOR = {
    Cause.WIND_MISREAD: -3.0,
    Cause.COUNTED_TWICE: -4.0,
    Cause.NO_LOAD: -4.0,
    Cause.COUNTS_MISSED: -5.0,
    Cause.HEAVIER_LOAD: -5.0,
    Cause.LIGHTER_LOAD: -6.0,
}
RECORDED = 10.0  # added to the score of a cause that a visit supports
SURE_GAIN = 1.15  # many things add less to the strokes, so a free rotor must then also turn in light air
NOTICED_DAYS = 15.0  # for each such time that a pump seems to lift nothing, unreported, that scores 1 less
# What a visit at the start of a spell supports.
_BEGUN_BY = {
    Cause.LIGHTER_LOAD: (Event.REPAIR, Event.MAINTENANCE, Event.CUPS_REPLACED),
    Cause.WIND_MISREAD: (Event.ANEMOMETER_CHANGED,),
}


def speed_episodes(hours: RunningHours, visits: Sequence[Visit]) -> list[Episode]:
    """Find and weigh the episodes of one pump.

    A sensor fault that lasts can hide a second fault. So it is put right before the rest is weighed.
    """
    episodes, stalls = [], np.zeros(len(hours), dtype=bool)
    for drift in drifts(hours):
        cause = Cause.WIND_DRIFTED if drift.at_all_speeds else Cause.LIGHTER_LOAD
        part = hours[drift.hours]
        episodes.append(Episode(part.rows, {cause: 0.0}, wind_shift_m_s=part.by_row(drift.shift_m_s)))
        stalls[drift.hours] = part.wind_m_s < drift.shift_m_s + STILL_M_S * (drift.shift_m_s > 0)
        part.wind_m_s[:] += drift.shift_m_s
    hours, drifted = hours.without(stalls), [each.rows for each in episodes]

    spells, usual = speed_spells(hours)
    if usual is None:
        return episodes
    if lasting := list(_lasting_faults(_chains(spells, hours, visits))):
        for spell, scores in lasting:
            episodes.append(episode := _episode(spell, scores, hours, usual))
            part = hours[spell.hours]
            part.metered[:] |= Cause.NO_LOAD not in scores  # a bucket test holds for the whole spell
            if episode.cause is Cause.WIND_MISREAD:
                part.wind_m_s[:] *= spell.wind_factor
            else:
                part.rate[:] *= _stroke_factor(part, usual)
        spells, usual = speed_spells(hours)

    chains = _chains(spells, hours, visits)
    weighed = [each for chain in chains for each in _with_one_rod(chain)]
    # Shade and ice come and go, so each such spell makes the next likelier. A rod seldom breaks again.
    misread = Counter(spell.reads_high for spell, scores in weighed if _likeliest(scores) is Cause.WIND_MISREAD)
    rods = sum(any(_likeliest(scores) is Cause.NO_LOAD for _, scores in chain) for chain in chains)
    for spell, scores in weighed:
        others = np.log1p(misread[spell.reads_high] - (_likeliest(scores) is Cause.WIND_MISREAD))
        scores[Cause.WIND_MISREAD] += PLAUSIBLE_WITHIN * others
        scores[Cause(0)] += others  # a little of either cannot be told from the usual curve
        if spell.reads_high:  # a wrong slope would have lasted
            scores[Cause.SHELTER] = scores.pop(Cause.WIND_MISREAD)
        if Cause.NO_LOAD in scores:
            scores[Cause.NO_LOAD] -= PLAUSIBLE_WITHIN * np.log(max(1, rods - 1))
        if Cause.NO_LOAD in scores and any(
            np.isin(hours.first_row[spell.hours.start], each) for each in drifted
        ):
            scores[Cause.NO_LOAD] -= RECORDED  # what is left of a drift looks just like a free rotor
        if usual and _likeliest(scores):
            episodes.append(_episode(spell, scores, hours, usual))
    return episodes


def _likeliest(scores: Scores) -> Cause:
    return max(scores, key=scores.__getitem__)


def _chains(
    spells: list[Spell], hours: RunningHours, visits: Sequence[Visit]
) -> list[list[tuple[Spell, Scores]]]:
    """Score the spells, and group those that touch. Such a chain most likely has one cause throughout."""
    chains: list[list[tuple[Spell, Scores]]] = []
    for spell in spells:
        if not chains or chains[-1][-1][0].hours.stop < spell.hours.start:
            chains.append([])
        chains[-1].append((spell, _scores(spell, hours, visits)))
    for chain in (chain for chain in chains if len(chain) > 1):
        common = _likeliest(
            {cause: sum(scores.get(cause, -np.inf) for _, scores in chain) for cause in PRIOR}
        )
        for _, scores in chain:
            scores[common] += 2 * PLAUSIBLE_WITHIN
    return chains


def _with_one_rod(chain: list[tuple[Spell, Scores]]) -> list[tuple[Spell, Scores]]:
    """A broken rod does not heal for a while. So what lies between two spells of free running is the same."""
    free = [place for place, (_, scores) in enumerate(chain) if _likeliest(scores) is Cause.NO_LOAD]
    for before, after in pairwise(free):
        for spell, scores in chain[before + 1 : after]:
            if Cause.NO_LOAD in scores and len(spell.wind_factor) < LASTING_H:
                scores[Cause.NO_LOAD] = max(scores.values()) + RECORDED
    return chain


def _lasting_faults(chains: list[list[tuple[Spell, Scores]]]) -> Iterator[tuple[Spell, Scores]]:
    """Yield each long part of a chain for which one sensor fault is mostly the likeliest cause."""
    for chain in chains:
        longest, scores = max(chain, key=lambda each: len(each[0].wind_factor))
        alike = [
            spell.hours for spell, each in chain if each.get(_likeliest(scores), -np.inf) > each[Cause(0)]
        ]
        length = alike[-1].stop - alike[0].start if alike else 0
        if _likeliest(scores) & (Cause.WIND_MISREAD | MISCOUNTS) and length > LASTING_H:
            factor = np.full(length, np.median(longest.wind_factor))
            yield replace(longest, hours=slice(alike[0].start, alike[-1].stop), wind_factor=factor), scores


def _scores(spell: Spell, hours: RunningHours, visits: Sequence[Visit]) -> Scores:
    part = hours[spell.hours]
    days, ended = int(part.day[-1] - part.day[0]), spell.hours.stop < len(hours)

    def recorded(*events: Event) -> Floats:
        found = np.zeros(len(part))
        for visit in (visit for visit in visits if visit.event in events and visit.value != 0):
            found[
                (part.day >= day_number(visit.date)) & (part.day <= day_number(visit.until or visit.date))
            ] = 1
        return found

    scores = {cause: fit + PRIOR.get(cause, 0.0) for cause, fit in spell.fits.items()}
    if ended and days < NOTICED_DAYS:  # nobody would notice these, so nobody would mend them so soon
        for cause in (*MISCOUNTS, Cause.LIGHTER_LOAD):
            scores[cause] -= PLAUSIBLE_WITHIN
    if ended and days < 2:  # and a rod is seldom mended so soon
        scores[Cause.NO_LOAD] -= PLAUSIBLE_WITHIN
    if not spell.in_light_air and spell.gain < SURE_GAIN:
        scores[Cause.NO_LOAD] -= RECORDED
        scores[Cause.LIGHTER_LOAD] -= RECORDED
    scores[Cause.NO_LOAD] -= min(days / NOTICED_DAYS, PLAUSIBLE_WITHIN)
    scores[Cause.NO_LOAD] += RECORDED * (recorded(Event.BREAKDOWN, Event.WELL_DRY).mean() > 0.5)
    for cause, events in _BEGUN_BY.items():
        scores[cause] += RECORDED * recorded(*events)[0]
    if part.rate.sum() > DESIGN_TOLERANCE * part.design_rate.sum():
        scores[Cause.LIGHTER_LOAD] -= PLAUSIBLE_WITHIN / 2

    # A meter or a bucket that took water outranks any inference. A test on the first day may precede the
    # fault, and one on the last may follow the repair.
    inner = ((part.day > part.day[0]) | (not spell.hours.start)) & ((part.day < part.day[-1]) | (not ended))
    tested = recorded(Event.BUCKET_TEST)[inner].any()
    scores[Cause.NO_LOAD] -= 2 * RECORDED * tested  # in a short spell, the test's date may yet be wrong
    if part.metered.mean() > 0.5 or (tested and days >= NOTICED_DAYS):
        del scores[Cause.NO_LOAD]
    return scores


def _episode(spell: Spell, scores: Scores, hours: RunningHours, usual: UsualRate) -> Episode:
    part = hours[spell.hours]
    return Episode(
        part.rows, scores, part.by_row(spell.wind_factor), part.by_row(_stroke_factor(part, usual))
    )


def _stroke_factor(hours: RunningHours, usual: UsualRate) -> Floats:
    """Return each hour's true strokes over those counted, if they were miscounted."""
    own = hours.curve()
    counted = hours.rate if own is None else own.held(hours.wind_m_s)
    known = (hours.wind_m_s >= usual.wind_m_s[0]) & (counted > 0)
    return np.clip(quotients(usual.held(hours.wind_m_s), counted * known, otherwise=1.0), 1 / 3, 3)
