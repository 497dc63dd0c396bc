"""The one thing that a record leaves open and that matters most to its figures."""

import numpy as np

from windtally.arrays import hull, sums
from windtally.facts import Fact
from windtally.verification.episodes.scales import NEGLIGIBLE_SHARE
from windtally.verification.episodes.weighing import Cause
from windtally.verification.interval_table import IntervalTable
from windtally.verification.now import Now


def open_question(table: IntervalTable, now: Now) -> Fact | None:
    """Return the two causes that leave the state now in doubt, or else much of the water."""
    doubt = table.doubt
    # Any lull or storm could hide a short breakdown. The intervals allow for that, and nobody could tell.
    doubted = doubt.has_rival & (doubt.likeliest != Cause.WIND)
    if not doubted.any():
        return None
    stakes_m3 = np.maximum(
        *(abs(sums(doubt.episode, each * doubted)) for each in (doubt.water_m3, doubt.lost_m3))
    )
    rows = doubt.episode == stakes_m3.argmax()
    if now.in_doubt and now.as_of == table.timeline.span(slice(None))[1]:
        rows = doubt.episode == doubt.episode[doubted][-1]
    elif stakes_m3.max() <= 2 * NEGLIGIBLE_SHARE * (np.nansum(table.water_m3) + table.outage_m3.sum()):
        return None
    spread = hull(rows, slice(0, len(rows)))
    at_times = bool(np.any(~rows[spread] & (table.water_m3[spread] > 0)))
    likeliest, rival = (Cause(int(each[rows][0])) for each in (doubt.likeliest, doubt.rival))
    return Fact(
        "either_cause",
        span=table.timeline.span(spread),
        at_times=at_times,
        likeliest=Fact("cause_in_words", cause=_name(likeliest)),
        rival=Fact("cause_in_words", cause=_name(rival)),
        settled_by=_name(next(each for each in _EASIEST_FIRST if each in likeliest | rival)),
    )


# Of the two causes, the one that is easier to check settles the question.
_EASIEST_FIRST = (
    *(Cause.TANK_FULL, Cause.HOURS_OFF, Cause.NO_LOAD, Cause.BREAKDOWN),
    *(Cause.COUNTED_TWICE, Cause.COUNTS_MISSED),
)


def _name(cause: Cause) -> str:
    return (cause.name or "usual").lower()
