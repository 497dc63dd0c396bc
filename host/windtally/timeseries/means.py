"""Time-weighted means of a record with gaps, by calendar month and by day."""

import numpy as np

from windtally.arrays import Floats, Ints, quotients, sums
from windtally.timeseries.timeline import Timeline

# Weather comes in spells of a few days, so less than a week says little about a month.
LEAST_MONTH_H = 7 * 24
# Wind follows the sun, so a day with more than a quarter missing misleads.
LEAST_DAY_H = 18.0
LONGEST_DAY_H = 25.0  # when daylight saving ends


def monthly_means(values: Floats, timeline: Timeline, least_h: float = LEAST_MONTH_H) -> Floats:
    """The time-weighted mean of each calendar month; NaN where less than `least_h` of it is known."""
    known = np.isfinite(values)
    months, hours = timeline.month[known] % 12, timeline.hours[known]
    seen_h = sums(months, hours, 12)
    totals = sums(months, values[known] * hours, 12)
    return np.where(seen_h >= least_h, quotients(totals, seen_h), np.nan)


def whole_day_means(values: Floats, timeline: Timeline) -> tuple[Ints, Floats]:
    """The local days that are nearly all known, and the time-weighted mean of each."""
    known = np.isfinite(values) & (timeline.hours <= LONGEST_DAY_H)
    first = timeline.day.min() if len(known) else 0
    places = timeline.day[known] - first
    hours = sums(places, timeline.hours[known])
    whole = np.flatnonzero(hours >= LEAST_DAY_H)
    return first + whole, sums(places, (values * timeline.hours)[known])[whole] / hours[whole]
