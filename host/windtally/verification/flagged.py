"""How much time was flagged or missing, and why."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from windtally.arrays import Mask, hull
from windtally.timeseries.intervals import Flag
from windtally.verification.interval_table import IntervalTable

MEANINGS = {
    Flag.MISSED_WAKES: "The logger missed a wake; the next record holds the counts.",
    Flag.COUNTS_LOST: "A counter was reset, dead or may have wrapped, so its count is unknown.",
    Flag.TIME_REBUILT: "The clock was lost, and the times were worked out from a download.",
    Flag.TIME_UNCERTAIN: "The clock was lost, and the dates are a guess. The water counts in the total only.",
    Flag.LOGGER_EVENT: "The logger had new cells, a flat battery or a reset; the counts hold.",
    Flag.FAST_MODE: "Logged at short intervals for a well test.",
    Flag.WIND_BOUNCE: "The wind read far more than is possible, or than the pump bore out.",
    Flag.WIND_DEAD: "No wind was read while the pump worked, or for longer than any calm lasts.",
    Flag.WIND_STUCK: "The wind read the same for hours on end.",
    Flag.STROKE_BOUNCE: "More strokes were counted than this machine can make.",
    Flag.STROKE_DEAD: "The stroke switch missed what a meter or visit saw, or was dead with the anemometer.",
    Flag.METER_FAULT: "The meter stood while the pump was loaded, or read too much; strokes stand in.",
}


@dataclass(frozen=True)
class FlaggedTime:
    """`left_out_h` is the part of `hours` that is in no ratio, and counts as neither calm nor downtime."""

    flag: str
    meaning: str
    hours: float
    left_out_h: float
    first: datetime | None
    last: datetime | None


def flagged_time(table: IntervalTable, period_h: float) -> tuple[FlaggedTime, ...]:
    timeline, left_out = table.timeline, ~table.valid

    def entry(flag: str, meaning: str, rows: Mask) -> FlaggedTime:
        first, last = timeline.span(hull(rows, slice(0, len(rows))))
        hours, left_out_h = (round(float(timeline.hours[each].sum()), 6) for each in (rows, rows & left_out))
        return FlaggedTime(flag, meaning, hours, left_out_h, first, last)

    kinds = [
        (str(flag.name).lower(), meaning, (table.flags & int(flag)) > 0) for flag, meaning in MEANINGS.items()
    ]
    unflagged = left_out & (table.flags == 0)
    kinds += [
        ("too_long", "The interval is too long for its mean wind to tell its output.", table.too_long),
        (
            "no_wind_reading",
            "The record has no wind here.",
            unflagged & ~table.too_long & np.isnan(table.wind_m_s),
        ),
        (
            "no_pump_reading",
            "The record has neither strokes nor water here.",
            unflagged & np.isnan(table.water_m3),
        ),
    ]
    entries = [entry(*kind) for kind in kinds if kind[2].any()]
    gap_h = round(period_h - float(timeline.hours.sum()), 6)
    gaps = np.flatnonzero(timeline.after_gap)
    if len(gaps) or gap_h > 0.01 * period_h:
        first = timeline.moment(timeline.end_s[gaps[0] - 1]) if len(gaps) else None
        last = timeline.moment(timeline.start_s[gaps[-1]]) if len(gaps) else None
        entries.insert(0, FlaggedTime("gap", "Nothing was recorded.", gap_h, gap_h, first, last))
    return tuple(entries)
