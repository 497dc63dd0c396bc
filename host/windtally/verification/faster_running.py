"""Telling a rotor that lost its load from a pump that has only become faster.

Rain that fills the well, a bearing that was oiled, and an anemometer that lost a cup all raise the strokes
for a given wind, abruptly and for months. To call that a broken rod would wipe out a season's water.
"""

from collections.abc import Callable, Iterator

import numpy as np

from windtally.arrays import Floats, Mask, marked
from windtally.verification.unloaded import Spell, Strokes

# The gain fades in some winds, so one cause shows as several spells with no more than this between them.
EPISODE_BREAK_H = 7 * 24.0
LONG_EPISODE_H = 21 * 24.0  # an owner who had no water for longer would have said so
BEYOND_DESIGN = 1.1  # a machine that only comes up to its design has not lost its load
# Behind an anemometer that reads low, a rotor has the top speed it always had, in what seems less wind.
STRONGEST_SHARE, SAME_TOP, LESS_WIND = 0.03, 0.04, 0.9


def sort_spells(
    strokes: Strokes, spells: list[Spell], design_rate: Callable[[], Floats]
) -> tuple[list[slice], list[slice]]:
    """The rows that ran unloaded, and those that ran faster but still lifted water.

    `design_rate` gives the strokes an hour that the design expects in each row, or NaN.
    """
    unloaded: list[slice] = []
    faster: list[slice] = []
    usual = strokes.running & ~marked((spell.rows for spell in spells), len(strokes.rate))
    for episode in _episodes(strokes, spells):
        rows = slice(episode[0].rows.start, episode[-1].rows.stop)
        length_h = sum(strokes.hours[spell.rows].sum() for spell in episode)
        in_doubt = length_h >= LONG_EPISODE_H and not strokes.reported[rows].any()
        if in_doubt and (_was_tested(strokes, rows) or _looks_loaded(strokes, episode, usual, design_rate())):
            faster.append(rows)
        else:
            unloaded += [spell.rows for spell in episode]
    return unloaded, faster


def _episodes(strokes: Strokes, spells: list[Spell]) -> Iterator[list[Spell]]:
    episode: list[Spell] = []
    for spell in spells:
        if episode and strokes.hours[episode[-1].rows.stop : spell.rows.start].sum() > EPISODE_BREAK_H:
            yield episode
            episode = []
        episode.append(spell)
    if episode:
        yield episode


def _was_tested(strokes: Strokes, rows: slice) -> bool:
    """A bucket filled on the first day may have come before the fault, and one on the last after its cure."""
    day = strokes.day[rows]
    first_day = day[0] if rows.start else -np.inf
    last_day = day[-1] if rows.stop < len(strokes.day) else np.inf
    return bool((strokes.tested[rows] & (day > first_day) & (day < last_day)).any())


def _looks_loaded(strokes: Strokes, episode: list[Spell], usual: Mask, design_rate: Floats) -> bool:
    rows = marked((spell.rows for spell in episode), len(usual))
    hours = strokes.hours * rows
    if usual.any() and _wind_reads_low(strokes, rows & strokes.running, usual):
        return True
    free_h = sum(hours[spell.rows].sum() for spell in episode if spell.in_light_air)
    return bool(free_h < hours.sum() / 2 and strokes.rate @ hours <= BEYOND_DESIGN * (design_rate @ hours))


def _wind_reads_low(strokes: Strokes, rows: Mask, usual: Mask) -> bool:
    (wind_m_s, rate), (usual_m_s, usual_rate) = _at_the_top(strokes, rows), _at_the_top(strokes, usual)
    return abs(rate / usual_rate - 1) <= SAME_TOP and wind_m_s < LESS_WIND * usual_m_s


def _at_the_top(strokes: Strokes, rows: Mask) -> tuple[float, float]:
    """The strongest winds among these rows, and the rate in them."""
    strongest = rows & (strokes.wind_m_s >= np.quantile(strokes.wind_m_s[rows], 1 - STRONGEST_SHARE))
    return float(np.median(strokes.wind_m_s[strongest])), float(np.median(strokes.rate[strongest]))
