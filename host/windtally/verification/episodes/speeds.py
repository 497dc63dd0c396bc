"""Explain the spells in which a pump counted more or fewer strokes than usual for the wind."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, quotients, sums
from windtally.config.visit import Event, Visit
from windtally.timeseries.bins import bin_numbers
from windtally.verification.episodes.curves import WIND_STEP_M_S, Curves
from windtally.verification.episodes.drift import drifts
from windtally.verification.episodes.running_hours import RunningHours
from windtally.verification.episodes.speed_spells import PRIOR, Spell, speed_spells
from windtally.verification.episodes.weighing import Cause, Episode
from windtally.verification.readings import Readings

RECORDED = 10.0  # added to the score of a cause that a visit supports
NOTICED_DAYS = (
    15.0  # the longer a pump seems to lift nothing, the likelier it is that someone would have said
)
SHELTER_DAYS = 1.0  # the wind keeps to one direction for about this long
HEALS_ITSELF = -4.0  # for a fault that ends with no visit, of a kind that people would not notice and mend
LOADED_RATE_RATIO = 1.1  # up to this multiple of the design's stroke rate, the rotor may still be loaded

# Takes row numbers, and returns the strokes per hour that the design model expects there; NaN if unknown.
DesignRate = Callable[[Ints], Floats]


@dataclass(frozen=True)
class _Context:
    readings: Readings
    visits: Sequence[Visit]
    design_rate: DesignRate
    running: Mask


def speed_episodes(
    readings: Readings, running: Mask, pump: slice, visits: Sequence[Visit], design_rate: DesignRate
) -> list[Episode]:
    """Find and weigh the episodes in the rows of one pump. `running` marks the rows that may be used."""
    rows = pump.start + np.flatnonzero((running & np.isfinite(readings.wind_m_s + readings.strokes))[pump])
    hours = RunningHours.of(readings, rows, pump.stop)
    episodes = []
    for drift in drifts(hours):
        part = hours[drift.hours]
        cause = Cause.WIND_MISREAD if drift.at_all_speeds else Cause.LIGHTER_LOAD
        episodes.append(Episode(_rows(part), {cause: 0.0}, wind_shift_m_s=_by_row(part, drift.shift_m_s)))
        hours.wind_m_s[drift.hours] += drift.shift_m_s

    context = _Context(readings, visits, design_rate, running)
    spells, curves = speed_spells(hours)
    if curves:
        episodes += _weighed(spells, hours, curves, context)
    return episodes


def _weighed(
    spells: list[Spell], hours: RunningHours, curves: Curves, context: _Context
) -> Iterator[Episode]:
    all_scores = [_scores(spell, hours, context) for spell in spells]
    # Shade and ice come and go, so each such spell makes the next likelier. Each broken rod is a new event.
    likeliest = [max(scores, key=scores.__getitem__) for scores in all_scores]
    for spell, scores, own in zip(spells, all_scores, likeliest, strict=True):
        for cause in {Cause.WIND_MISREAD, Cause.WIND} & set(scores):
            scores[cause] += 2 * np.log1p(likeliest.count(cause) - (own == cause))
        part = hours[spell.hours]
        episode = Episode(
            _rows(part),
            scores,
            wind_shift_m_s=_by_row(part, (spell.wind_factor - 1) * part.wind_m_s),
            stroke_factor=_by_row(part, _usual_over_counted(part, curves)),
        )
        if episode.cause:
            yield episode


def _scores(spell: Spell, hours: RunningHours, context: _Context) -> dict[Cause, float]:
    readings, part = context.readings, hours[spell.hours]
    rows = _rows(part)[context.running[part.rows]]
    days, ended = (part.day[-1] - part.day[0]), spell.hours.stop < len(hours)

    def recorded(at: Ints | slice, *events: Event) -> Mask:
        return readings.timeline[at].during(context.visits, *events)  # type: ignore[index]

    scores = {cause: fit + PRIOR.get(cause, 0.0) for cause, fit in spell.fits.items()}
    if np.mean(spell.wind_factor) < 1:  # the rotor got less wind than was read
        scores[Cause.WIND] = scores[Cause.WIND_MISREAD] + 3 - np.log1p(days / SHELTER_DAYS)
    for cause in (Cause.COUNTED_TWICE, Cause.COUNTS_MISSED, Cause.LIGHTER_LOAD):
        scores[cause] += HEALS_ITSELF * ended * (days < NOTICED_DAYS)
    scores[Cause.NO_LOAD] += RECORDED * (recorded(rows, Event.BREAKDOWN, Event.WELL_DRY).mean() > 0.5)
    scores[Cause.NO_LOAD] -= min(days / NOTICED_DAYS, 3)
    scores[Cause.LIGHTER_LOAD] += (
        RECORDED * recorded(rows[:1], Event.REPAIR, Event.MAINTENANCE, Event.CUPS_REPLACED)[0]
    )
    scores[Cause.WIND_MISREAD] += RECORDED * recorded(rows[:1], Event.ANEMOMETER_CHANGED)[0]
    if (
        np.nansum(readings.strokes[rows])
        > LOADED_RATE_RATIO * context.design_rate(rows) @ readings.timeline.hours[rows]
    ):
        scores[Cause.LIGHTER_LOAD] -= 2

    # A meter or a bucket that took water outranks any inference. A test on the first day may precede the
    # fault, and one on the last may follow the repair.
    day = readings.timeline.day[rows]
    inner = rows[((day > day[0]) | (not spell.hours.start)) & ((day < day[-1]) | (not ended))]
    tests = [visit for visit in context.visits if visit.value]
    if np.nansum(readings.meter_m3[rows]) or readings.timeline[inner].during(tests, Event.BUCKET_TEST).any():  # type: ignore[index]
        del scores[Cause.NO_LOAD]
    return scores


def _usual_over_counted(hours: RunningHours, curves: Curves) -> Floats:
    """Return for each hour the usual strokes over those counted, taken over all hours of like wind."""
    wind_m_s = np.minimum(hours.wind_m_s, curves.strongest_m_s)
    usual = curves.rate[np.rint(wind_m_s / WIND_STEP_M_S).astype(np.intp), 0]
    bins = bin_numbers(wind_m_s)
    return quotients(sums(bins, usual), sums(bins, hours.rate), otherwise=1.0)[bins]


def _rows(hours: RunningHours) -> Ints:
    return np.arange(hours.rows.start, hours.rows.stop)


def _by_row(hours: RunningHours, values: Floats) -> Floats:
    return np.repeat(values, hours.stop_row - hours.first_row)
