"""The causes that can explain an episode, and how they are weighed against each other.

Each cause gets a score: the logarithm of how common such an episode is, plus that of how well it fits the
readings. The highest score gives the result. A cause that comes close to it remains plausible, and the
result's interval spans that too.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntFlag, auto

import numpy as np

from windtally.arrays import Floats, Ints

PLAUSIBLE_WITHIN = 3.0  # of the highest score: a cause is ruled out when another is 20 times as likely
OUTAGE_EVIDENCE_H = 1.0 - 1e-3  # an hour, less a tolerance for the logger's clock, and twice that is sure


class Cause(IntFlag):
    """Why a windpump stood still, or counted other than its usual strokes for the wind."""

    WIND = auto()  # a lull or a storm
    SHELTER = auto()  # from one direction
    BREAKDOWN = auto()
    FURLED = auto()  # a visit says so
    HOURS_OFF = auto()
    TANK_FULL = auto()
    NO_LOAD = auto()  # a broken rod, or a dry well
    LIGHTER_LOAD = auto()
    HEAVIER_LOAD = auto()  # or furling in lighter wind
    WIND_MISREAD = auto()
    WIND_DRIFTED = auto()
    COUNTED_TWICE = auto()
    COUNTS_MISSED = auto()


Scores = dict[Cause, float]

OUTAGES = Cause.BREAKDOWN | Cause.NO_LOAD
MISCOUNTS = Cause.COUNTED_TWICE | Cause.COUNTS_MISSED


@dataclass(frozen=True)
class Episode:
    """Some rows of a record, with the score of each cause that could explain them."""

    rows: Ints
    scores: Scores
    wind_factor: Floats | float = 1.0  # the wind at the rotor over the reading, if they differed
    stroke_factor: Floats | float = 1.0  # what to multiply the strokes by, if they were miscounted
    wind_shift_m_s: Floats | float = 0.0  # what to add to the wind, if it drifted

    @property
    def cause(self) -> Cause:
        return likeliest(self.scores)

    @property
    def rivals(self) -> list[Cause]:
        """The other causes that remain plausible."""
        least = max(self.scores.values()) - PLAUSIBLE_WITHIN
        return [cause for cause, score in self.scores.items() if score > least and cause != self.cause]


def likeliest(scores: Scores) -> Cause:
    return max(scores, key=scores.__getitem__)


def by_the_wind(in_range_h: float) -> float:
    """Score a lull or a storm against a breakdown, by the stop's hours of wind in the operating range."""
    return PLAUSIBLE_WITHIN * (OUTAGE_EVIDENCE_H - in_range_h)


def causes_by_row(episodes: Iterable[Episode], length: int) -> Ints:
    """Return each row's likeliest cause, or 0 if it is in no episode. A later episode overrules."""
    cause = np.zeros(length, dtype=np.intp)
    for episode in episodes:
        cause[episode.rows] = episode.cause
    return cause
