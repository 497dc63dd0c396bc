"""Time-weighted means of a record with gaps, by calendar month and by day."""

import numpy as np

from windtally.arrays import Floats, Ints, quotients, sums
from windtally.timeseries.timeline import Timeline

# Weather changes every few days, so less than a week of data does not represent a month.
LEAST_MONTH_H = 7 * 24
# Wind has a daily cycle, so the mean of a day is biased if more than a quarter of it is missing.
LEAST_DAY_H = 18.0
LONGEST_DAY_H = 25.0  # when daylight saving ends


def monthly_means(values: Floats, timeline: Timeline, least_h: float = LEAST_MONTH_H) -> Floats:
    """Return the time-weighted mean of each calendar month; NaN if it has under `least_h` hours of data."""
    known = np.isfinite(values)
    months, hours = timeline.month[known] % 12, timeline.hours[known]
    seen_h = sums(months, hours, 12)
    totals = sums(months, values[known] * hours, 12)
    return np.where(seen_h >= least_h, quotients(totals, seen_h), np.nan)


def whole_day_means(values: Floats, timeline: Timeline) -> tuple[Ints, Floats]:
    """Return the local days with at least LEAST_DAY_H hours of data, and the time-weighted mean of each."""
    known = np.isfinite(values) & (timeline.hours <= LONGEST_DAY_H)
    first = timeline.day.min() if len(known) else 0
    places = timeline.day[known] - first
    hours = sums(places, timeline.hours[known])
    whole = np.flatnonzero(hours >= LEAST_DAY_H)
    return first + whole, sums(places, (values * timeline.hours)[known])[whole] / hours[whole]
