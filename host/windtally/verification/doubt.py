"""What the water and its loss would be if an episode had one of its other plausible causes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, sums
from windtally.verification.episodes.weighing import MISCOUNTS, OUTAGES, Cause, Episode


@dataclass(frozen=True)
class Doubt:
    """For each row, how its figures change under the rival cause that changes them most. 0 without one."""

    episode: Ints  # a number for the episode
    likeliest: Ints
    rival: Ints
    water_m3: Floats
    lost_m3: Floats

    def __getitem__(self, rows: slice | Mask) -> "Doubt":
        return Doubt(*(values[rows] for values in vars(self).values()))

    @property
    def has_rival(self) -> Mask:
        return np.asarray(self.rival != self.likeliest)

    def spread(self, changes_m3: Floats) -> tuple[float, float]:
        """Return how far a total could fall and rise. Not all episodes go one way, so they add as squares."""
        totals_m3 = sums(self.episode, np.nan_to_num(changes_m3))
        return float(np.linalg.norm(totals_m3[totals_m3 < 0])), float(
            np.linalg.norm(totals_m3[totals_m3 > 0])
        )


def doubts(
    episodes: Sequence[Episode], water_m3: Floats, counted_m3: Floats, curve_m3: Floats, metered: Mask
) -> Doubt:
    """Work out the rivals. `counted_m3` is the water by the strokes, and `curve_m3` a sound windpump's."""
    count = len(water_m3)
    doubt = Doubt(*np.zeros((3, count), dtype=np.intp), *np.zeros((2, count)))
    for number, episode in enumerate(episodes, 1):
        rows, likeliest = episode.rows, episode.cause
        if likeliest & OUTAGES:  # a stop overrules a spell of running that reaches into it
            for values in vars(doubt).values():
                values[rows] = 0
        if not episode.rivals:
            continue

        def figures(cause: Cause, rows: Ints = rows, episode: Episode = episode) -> Floats:
            as_counted = counted_m3[rows] / (episode.stroke_factor if episode.cause & MISCOUNTS else 1)
            if cause & OUTAGES:
                return np.array([0 * as_counted, curve_m3[rows]])
            lifted = as_counted * (episode.stroke_factor if cause & MISCOUNTS else 1)
            return np.array([np.where(metered[rows], water_m3[rows], lifted), 0 * lifted])

        changes = {rival: np.nan_to_num(figures(rival) - figures(likeliest)) for rival in episode.rivals}
        rival = max(changes, key=lambda each: abs(changes[each]).sum())
        if changes[rival].any():
            doubt.episode[rows], doubt.likeliest[rows], doubt.rival[rows] = number, likeliest, rival
            doubt.water_m3[rows], doubt.lost_m3[rows] = changes[rival]
    return doubt
