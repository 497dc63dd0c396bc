"""Distinguish a rotor that has lost its load from a pump that runs faster but still lifts water.

A rising water level, an oiled bearing or a lost anemometer cup also raises the stroke rate at a given wind
speed, suddenly and for months. Treating that as a broken rod would wrongly remove a season's water.
"""

from collections.abc import Callable, Iterator

import numpy as np

from windtally.arrays import Floats, Mask, marked
from windtally.verification.unloaded import Spell, Strokes

# The speed gain is too small to see in some winds, so spells up to this far apart form one episode.
EPISODE_BREAK_H = 7 * 24.0
LONG_EPISODE_H = 21 * 24.0  # an owner who had no water for longer would have reported it
LOADED_RATE_RATIO = 1.1  # up to this multiple of the design's stroke rate, the rotor may still be loaded
# An anemometer reads low if, in the strongest 3 % of winds, the stroke rate is within 4 % of its usual
# value while the wind speed is under 90 % of its usual value.
STRONGEST_SHARE, TOP_RATE_TOLERANCE, LOW_WIND_RATIO = 0.03, 0.04, 0.9


def classify_spells(
    strokes: Strokes, spells: list[Spell], design_rate: Callable[[], Floats]
) -> tuple[list[slice], list[slice]]:
    """Divide the spells of fast running into those with no load and those that still lifted water.

    `design_rate` returns the strokes per hour that the design model expects in each row, or NaN.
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
    """Tell whether a bucket test lies inside these rows.

    A test on the first day may precede the fault, and one on the last may follow the repair, so neither
    counts.
    """
    day = strokes.day[rows]
    first_day = day[0] if rows.start else -np.inf
    last_day = day[-1] if rows.stop < len(strokes.day) else np.inf
    return bool((strokes.tested[rows] & (day > first_day) & (day < last_day)).any())


def _looks_loaded(strokes: Strokes, episode: list[Spell], usual: Mask, design_rate: Floats) -> bool:
    """Tell whether an episode of fast running can be explained without a loss of load.

    Either the anemometer reads low, or the rotor mostly stops in light air and is not much faster than
    designed.
    """
    rows = marked((spell.rows for spell in episode), len(usual))
    hours = strokes.hours * rows
    if usual.any() and _wind_reads_low(strokes, rows & strokes.running, usual):
        return True
    light_air_h = sum(hours[spell.rows].sum() for spell in episode if spell.in_light_air)
    return bool(
        light_air_h < hours.sum() / 2 and strokes.rate @ hours <= LOADED_RATE_RATIO * (design_rate @ hours)
    )


def _wind_reads_low(strokes: Strokes, rows: Mask, usual: Mask) -> bool:
    (wind_m_s, rate), (usual_m_s, usual_rate) = (
        _top_wind_and_rate(strokes, rows),
        _top_wind_and_rate(strokes, usual),
    )
    return abs(rate / usual_rate - 1) <= TOP_RATE_TOLERANCE and wind_m_s < LOW_WIND_RATIO * usual_m_s


def _top_wind_and_rate(strokes: Strokes, rows: Mask) -> tuple[float, float]:
    """Return the median wind speed and stroke rate in the strongest winds among these rows."""
    strongest = rows & (strokes.wind_m_s >= np.quantile(strokes.wind_m_s[rows], 1 - STRONGEST_SHARE))
    return float(np.median(strokes.wind_m_s[strongest])), float(np.median(strokes.rate[strongest]))
