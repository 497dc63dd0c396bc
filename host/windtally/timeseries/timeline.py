"""The position of each interval of a table in the site's local calendar."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, tzinfo

import numpy as np
import pandas as pd

from windtally.arrays import Floats, Ints, Mask, column
from windtally.config.visit import Event, Visit

EPOCH = date(1970, 1, 1)
# Clock corrections move a logger's timestamps by a few seconds. More missing time than this is a gap.
GAP_TOLERANCE_S = 30.0


@dataclass(frozen=True)
class Timeline:
    """The times of each interval. An interval belongs to the local hour, day and month of its midpoint."""

    zone: tzinfo
    start_s: Floats  # since 1970, UTC
    end_s: Floats
    hours: Floats  # the length of the interval
    minute_of_day: Ints
    day: Ints  # local days since 1970
    month: Ints  # local months since 1970, so that `month % 12` is 0 in January

    @classmethod
    def of(cls, table: pd.DataFrame, zone: tzinfo) -> "Timeline":
        starts = pd.DatetimeIndex(table.index).as_unit("ns").tz_convert(None).to_numpy()
        duration_s = column(table, "duration_s")
        middles = pd.DatetimeIndex(starts + (duration_s * 500).astype("timedelta64[ms]"), tz=UTC)
        local = middles.tz_convert(zone).tz_localize(None).to_numpy()
        start_s = starts.astype(np.int64) / 1e9
        day, minute = np.divmod(local.astype("datetime64[m]").astype(np.intp), 24 * 60)
        return cls(zone, start_s, start_s + duration_s, duration_s / 3600, minute, day, month_numbers(day))

    def moment(self, seconds: float) -> datetime:
        """Convert seconds since 1970 (UTC) to local time."""
        return (datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=round(seconds))).astimezone(self.zone)

    def span(self, rows: slice | Mask) -> tuple[datetime, datetime]:
        """Return the start of the first of these rows and the end of the last, in local time."""
        return self.moment(self.start_s[rows][0]), self.moment(self.end_s[rows][-1])

    def __getitem__(self, rows: slice | Mask | Ints) -> "Timeline":
        times = self.start_s[rows], self.end_s[rows], self.hours[rows]
        return Timeline(self.zone, *times, self.minute_of_day[rows], self.day[rows], self.month[rows])

    def days(self, first: date | None, last: date | None) -> slice:
        """Return the rows from local day `first` to `last`, inclusive. None leaves that end open."""
        start = np.searchsorted(self.day, day_number(first)) if first else 0
        stop = np.searchsorted(self.day, day_number(last), side="right") if last else len(self.day)
        return slice(int(start), int(max(start, stop)))

    def during(self, visits: Iterable[Visit], *events: Event) -> Mask:
        """Mark the rows on the days of every visit that records one of `events`."""
        inside = np.zeros(len(self.day), dtype=bool)
        for visit in visits:
            if visit.event in events:
                inside[self.days(visit.date, visit.until or visit.date)] = True
        return inside

    @property
    def hour_of_day(self) -> Ints:
        return self.minute_of_day // 60

    @property
    def after_gap(self) -> Mask:
        """Whether time is missing just before each interval."""
        return self.missing_before_s > GAP_TOLERANCE_S

    @property
    def missing_before_s(self) -> Floats:
        return np.asarray(self.start_s - np.concatenate([self.start_s[:1], self.end_s[:-1]]))


def day_number(day: date) -> int:
    return (day - EPOCH).days


def month_numbers(day: Ints) -> Ints:
    """Return the month of each day. Both are counted from the start of 1970."""
    places, days = pd.factorize(day)  # date conversion is slow, so each day is converted only once
    return np.asarray(days.astype("datetime64[D]").astype("datetime64[M]").astype(np.intp)[places])


def month_label(month: int) -> str:
    """Format a month counted from 1970 as, for example, `2025-06`."""
    return f"{1970 + month // 12}-{month % 12 + 1:02}"
