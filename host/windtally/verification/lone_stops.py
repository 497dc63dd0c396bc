"""Find outages near the limits of the operating range, at wind speeds where stops are otherwise very rare.

The operating range has wide margins, because gusts make starting and furling unpredictable. Some windpumps
start and furl at sharply defined speeds. For those, a stop is an outage even inside the margins.
"""

import numpy as np

from windtally.arrays import Floats, Ints, Mask, sums
from windtally.timeseries.bins import bin_numbers

LONE_EVIDENCE_H = 2.0 - 1e-3  # twice the time needed inside the operating range, as the margin is smaller
LEAST_SEEN_H = 100.0  # of data in a wind bin and its two neighbours
NEVER_SHARE = 0.003  # stops are very rare in a bin if all other stops take at most this share of its time
CANDIDATE_SHARE = 0.1  # one short stop cannot explain a bin that is stopped for more than this share


def lone_stop_hours(wind_m_s: Floats, hours: Floats, stop: Ints, normal: Mask) -> Floats:
    """Return the hours of each row that count as evidence of such an outage.

    `stop` is the number of each row's stop, or 0 while running. `normal` marks the rows with a known wind
    speed that are not in an outage already found or in a deliberate stop.
    """
    evidence_h = np.zeros(len(stop))
    stopped = normal & (stop > 0)
    if not stopped.any():
        return evidence_h
    bins = bin_numbers(np.nan_to_num(wind_m_s))
    count = int(bins.max()) + 1

    def hours_around(rows: Mask | Ints) -> Floats:
        return np.convolve(sums(bins[rows], hours[rows], count), np.ones(3))[1:-1]

    seen_h, stopped_h = hours_around(normal), hours_around(stopped)
    seldom = (seen_h >= LEAST_SEEN_H) & (stopped_h < CANDIDATE_SHARE * seen_h)
    for number in np.flatnonzero(sums(stop, hours * (stopped & seldom[bins])) >= LONE_EVIDENCE_H):
        rows = np.flatnonzero(stopped & (stop == number))
        never = seldom & (stopped_h - hours_around(rows) <= NEVER_SHARE * seen_h)
        # If the wind rose above those bins, in or just before the stop, the rotor may still be furled.
        stormy = not never[bins[max(rows[0] - 1, 0) : rows[-1] + 1].max() :].any()
        evidence_rows = rows[never[bins[rows]]]
        if not stormy and hours[evidence_rows].sum() >= LONE_EVIDENCE_H:
            evidence_h[evidence_rows] = hours[evidence_rows]
    return evidence_h
