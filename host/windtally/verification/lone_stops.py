"""Stops near the edges of the band of good wind, which this machine's own record still gives away.

The band keeps wide margins for the luck of gusts. A machine that starts and furls crisply needs less: a
stop in winds where it has otherwise all but never stood is an outage, however near the edge.
"""

import numpy as np

from windtally.arrays import Floats, Ints, Mask, sums
from windtally.timeseries.bins import bin_numbers

LONE_EVIDENCE_H = 2.0 - 1e-3  # twice what the band asks for, since the margin is thinner
LEAST_SEEN_H = 100.0  # in a wind and the bins beside it
NEVER_SHARE = 0.003
CANDIDATE_SHARE = 0.1  # no single stop of a few hours makes up more of those hours


def lone_stop_hours(wind_m_s: Floats, hours: Floats, stop: Ints, sound: Mask) -> Floats:
    """Each row's hours of evidence. `stop` numbers the stops, and `sound` leaves out the known outages."""
    evidence_h = np.zeros(len(stop))
    standing = sound & (stop > 0)
    if not standing.any():
        return evidence_h
    bins = bin_numbers(np.nan_to_num(wind_m_s))
    count = int(bins.max()) + 1

    def hours_around(rows: Mask | Ints) -> Floats:
        return np.convolve(sums(bins[rows], hours[rows], count), np.ones(3))[1:-1]

    seen_h, standing_h = hours_around(sound), hours_around(standing)
    seldom = (seen_h >= LEAST_SEEN_H) & (standing_h < CANDIDATE_SHARE * seen_h)
    for number in np.flatnonzero(sums(stop, hours * (standing & seldom[bins])) >= LONE_EVIDENCE_H):
        rows = np.flatnonzero(standing & (stop == number))
        never = seldom & (standing_h - hours_around(rows) <= NEVER_SHARE * seen_h)
        # A stop that began in a stronger wind may be a safety device that is slow to come back.
        stormy = not never[bins[max(rows[0] - 1, 0) : rows[-1] + 1].max() :].any()
        telling = rows[never[bins[rows]]]
        if not stormy and hours[telling].sum() >= LONE_EVIDENCE_H:
            evidence_h[telling] = hours[telling]
    return evidence_h
