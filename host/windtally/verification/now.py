"""The windpump's state when its record ended."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

import numpy as np

from windtally.verification.episodes.weighing import OUTAGES, Cause
from windtally.verification.interval_table import IntervalTable
from windtally.verification.states import State

LEAST_PUMPING_H = 0.5  # less than this, or a single row, does not show that an outage is over
LONGEST_UNSEEN_H = 72.0  # after this long with a dead sensor or a dry well, the state is no longer known


@dataclass(frozen=True)
class Now:
    """The state at `as_of`, the end of the whole record. It has lasted from `since`.

    A windpump in service is `pumping`, also while it waits for wind, for morning or for room in the tank.
    """

    state: Literal["pumping", "stopped", "unloaded", "unknown"]
    since: datetime | None = None
    as_of: datetime | None = None
    on_purpose: bool = False  # it is stopped because a visit says that it was furled
    in_doubt: bool = False  # the record allows both that it is in service and that it is not


def state_now(record: IntervalTable) -> Now:
    """Read the state from the last rows that show it. A lull or a storm shows nothing."""
    timeline, count = record.timeline, len(record.state)
    if not count:
        return Now("unknown")
    down, furled = record.is_in(State.STOPPED, State.UNLOADED), record.cause == Cause.FURLED
    ran = np.flatnonzero(~down & (record.water_m3 > 0))
    enough = np.flatnonzero(np.cumsum(timeline.hours[ran[::-1]]) > LEAST_PUMPING_H)
    proven = int(ran[-1 - max(1, enough[0])]) if len(enough) and len(ran) > 1 else -1
    out = np.flatnonzero(down | furled)
    last = max(proven, out.max(initial=-1))

    def since(row: int) -> tuple[datetime, datetime]:
        return timeline.span(slice(min(row, count - 1), None))

    unseen = record.is_in(State.UNKNOWN, State.WELL_DRY) | np.isnan(record.wind_m_s)
    quiet = max(last, ran.max(initial=-1)) + 1
    if last < 0 or (not down[last] and timeline.hours[quiet:] @ unseen[quiet:] > LONGEST_UNSEEN_H):
        return Now("unknown", *since(quiet))
    if furled[last]:
        return Now("stopped", *since(int(out[furled[out] & (out > proven)][0])), on_purpose=True)
    if down[last]:
        state: Literal["stopped", "unloaded"] = (
            "stopped" if record.state[last] == State.STOPPED else "unloaded"
        )
        doubted = record.doubt.has_rival[last]
        return Now(state, *since(int(out[down[out] & (out > proven)][0])), in_doubt=bool(doubted))
    # Every lull could hide a breakdown, so only a stop in good wind, or fast running, raises a doubt.
    doubted = (record.doubt.rival[-1] & OUTAGES) and record.doubt.likeliest[-1] != Cause.WIND
    return Now("pumping", *since(int(ran[ran > out.max(initial=-1)][0])), in_doubt=bool(doubted))
