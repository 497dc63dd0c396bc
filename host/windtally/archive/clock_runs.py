"""The terms in which a logger's clock is corrected, and how far clocks can be wrong.

A *run* is a part of the log during which the clock never stopped. *Ticks* are the seconds of that clock, with
the jumps from setting it taken out. An *anchor* is a tick whose true time is known from a laptop.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from windtally.arrays import Integers
from windtally_core.settings import LONGEST_INTERVAL_S

LAPTOP_ERROR_S = 300  # a laptop that is seldom online is often this far out, and still useful
WORST_DRIFT = 100e-6  # a DS3231 keeps 2 ppm and a bare crystal 20; beyond this a laptop was wrong
LOOSEST_FIT_S = 2 * LONGEST_INTERVAL_S  # at each of two stops, the logger's guess may be an interval out
WORST_TIMER_DRIFT = 0.01  # with a dead clock the processor times its sleeps, but not its time awake


class Anchor(NamedTuple):
    tick: int
    offset_s: float  # true time minus tick
    vouched: bool = False  # the user said, with --move-dates, that this laptop is right


@dataclass
class Run:
    first_tick: int
    last_tick: int
    own_offset_s: int  # what the clock itself said at the start
    anchors: list[Anchor] = field(default_factory=list)
    rebuilt_until: int = -1  # the times of ticks up to this one were counted back
    guessed: bool = False
    loose: bool = False  # the lengths of the stops before and after it are unknown
    overruled: bool = False  # a later laptop showed that an earlier one was wrong

    @property
    def start_s(self) -> float:
        return self.first_tick + self.anchors[0].offset_s

    @property
    def end_s(self) -> float:
        return self.last_tick + self.anchors[-1].offset_s

    def shift(self, seconds: float) -> None:
        self.anchors = [Anchor(anchor.tick, anchor.offset_s + seconds) for anchor in self.anchors]


def find_leap(ticks: Integers, earlier: Anchor, later: Anchor) -> tuple[int, int] | None:
    """Find the ticks on either side of a forward jump of the clock, if just one explains two anchors."""
    ahead_s = earlier.offset_s - later.offset_s
    between = ticks[(ticks >= earlier.tick) & (ticks <= later.tick)]
    excess_s = np.diff(between) - ahead_s
    # After a leap the alarm still rings within the hour.
    (fitting,) = np.nonzero((excess_s > 0) & (excess_s <= 2 * LONGEST_INTERVAL_S))
    if ahead_s < 0 or len(fitting) != 1:
        return None
    return int(between[fitting[0]]), int(between[fitting[0] + 1])
