"""Deciding which laptop to believe, where laptops disagreed about the time.

The dates are *confirmed* once the laptops of two visits have agreed. Until then the later laptop is believed.
From then on, a laptop that contradicts them is ignored, however often, unless its user vouches for it.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from windtally.archive.clock_runs import LAPTOP_ERROR_S, LOOSEST_FIT_S, Anchor, Run, find_leap
from windtally.arrays import Floats, Integers

LONGEST_VISIT_S = 1800  # anchors closer together than this are one laptop's word, given twice
CLEARLY_SHORTER = 0.1  # a stop seldom happens to last so nearly as long as two laptops differ


@dataclass(frozen=True)
class LoggerClock:
    """The tick of each record, and the most error that the clock can have gathered by then."""

    ticks: Integers
    error_s: Floats

    def tolerance_s(self, one: Anchor, other: Anchor) -> float:
        rows = np.searchsorted(self.ticks[:-1], [one.tick, other.tick])
        return LAPTOP_ERROR_S + float(np.ptp(self.error_s[rows]))

    def agree(self, one: Anchor, other: Anchor) -> bool:
        return abs(one.offset_s - other.offset_s) <= self.tolerance_s(one, other)


@dataclass(frozen=True)
class Dispute:
    """The last time that a laptop contradicted the confirmed dates."""

    laptop_time_s: float
    confirmed_time_s: float
    is_open: bool = True  # no laptop has been believed since


def settle_disputes(runs: list[Run], clock: LoggerClock) -> Dispute | None:
    """Take the anchors that are not to be believed out of `runs`, whose anchors must be in order."""
    offered = [run.anchors for run in runs]
    confirmed, dispute = _keep_confirmed_dates(runs, clock)
    vouched = False
    for later, earlier in pairwise(at for at in reversed(range(len(runs))) if runs[at].anchors):
        vouched |= any(anchor.vouched for anchor in runs[later].anchors)
        run, following = runs[earlier], runs[later].anchors[-1]
        if earlier not in confirmed:
            _decide_across_stop(run, run.anchors, following, CLEARLY_SHORTER, clock)
        elif vouched:  # the last laptop before the stop may be the one that the user says was right
            _decide_across_stop(run, offered[earlier][-1:], following, 1, clock)
    return dispute


def _keep_confirmed_dates(runs: list[Run], clock: LoggerClock) -> tuple[set[int], Dispute | None]:
    """Drop each anchor that contradicts confirmed dates. Return the numbers of the confirmed runs."""
    confirmed: set[int] = set()
    standing, dispute = None, None  # the last anchor of a confirmed run, and the last that contradicted one
    for number, run in enumerate(runs):
        offered, run.anchors = run.anchors, []
        for anchor in offered:
            if anchor.vouched:
                dispute = None
            elif standing and _contradicts(anchor, standing, clock, after_stop=number not in confirmed):
                dispute = Dispute(anchor.tick + anchor.offset_s, anchor.tick + standing.offset_s)
                continue
            if anchor.vouched or number in confirmed or _confirms(anchor, run.anchors, clock):
                confirmed.add(number)
                standing = anchor
            run.anchors.append(anchor)
            dispute = dispute and replace(dispute, is_open=False)
    return confirmed, dispute


def _confirms(anchor: Anchor, earlier: list[Anchor], clock: LoggerClock) -> bool:
    return any(anchor.tick - each.tick > LONGEST_VISIT_S and clock.agree(each, anchor) for each in earlier)


def _contradicts(anchor: Anchor, standing: Anchor, clock: LoggerClock, *, after_stop: bool) -> bool:
    if after_stop and anchor.offset_s > standing.offset_s:  # the clock may have stood for any length of time
        return False
    return not clock.agree(standing, anchor) and find_leap(clock.ticks, standing, anchor) is None


def _decide_across_stop(
    run: Run, rivals: list[Anchor], following: Anchor, shorter_by: float, clock: LoggerClock
) -> None:
    """Believe one of `rivals` instead, if that makes the stop before `following` shorter by a factor."""

    def stop_s(anchor: Anchor) -> float:
        length_s = following.offset_s - anchor.offset_s
        return abs(length_s) if length_s > -LOOSEST_FIT_S else math.inf

    believed, best = run.anchors[-1], min(rivals, key=stop_s)
    leapt = find_leap(clock.ticks, best, believed) is not None
    if stop_s(best) < shorter_by * stop_s(believed) and not (leapt or clock.agree(best, believed)):
        run.anchors, run.overruled = [each for each in rivals if clock.agree(each, best)], True
