"""Totalling the time that was flagged or is missing, by its reason."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from windtally.arrays import Mask
from windtally.facts import Fact
from windtally.timeseries.intervals import Flag
from windtally.verification.interval_table import IntervalTable


@dataclass(frozen=True)
class FlaggedTime:
    """The time under one flag. Of its `hours`, `left_out_h` count in no ratio, nor as calm or downtime."""

    flag: str
    meaning: Fact
    hours: float
    left_out_h: float
    first: datetime | None
    last: datetime | None


def flagged_time(table: IntervalTable, period_h: float) -> tuple[FlaggedTime, ...]:
    """List each reason that applies to some of the period, with its hours and its first and last time."""
    timeline, left_out = table.timeline, ~table.valid

    def entry(flag: str, rows: Mask) -> FlaggedTime:
        first, last = timeline.span(rows)
        hours, left_out_h = (round(float(timeline.hours[each].sum()), 6) for each in (rows, rows & left_out))
        return FlaggedTime(flag, Fact("flag_meaning", flag=flag), hours, left_out_h, first, last)

    unflagged = left_out & (table.flags == 0)
    reasons = {str(flag.name).lower(): (table.flags & int(flag)) > 0 for flag in Flag} | {
        "too_long": table.too_long,
        "no_wind_reading": unflagged & ~table.too_long & np.isnan(table.wind_m_s),
        "no_pump_reading": unflagged & np.isnan(table.water_m3),
    }
    entries = [entry(flag, rows) for flag, rows in reasons.items() if rows.any()]
    gap_h = round(period_h - float(timeline.hours.sum()), 6)
    gaps = np.flatnonzero(timeline.after_gap)
    if len(gaps) or gap_h > 0.01 * period_h:
        first = timeline.moment(timeline.end_s[gaps[0] - 1]) if len(gaps) else None
        last = timeline.moment(timeline.start_s[gaps[-1]]) if len(gaps) else None
        entries.insert(0, FlaggedTime("gap", Fact("flag_meaning", flag="gap"), gap_h, gap_h, first, last))
    return tuple(entries)
