"""From a record with gaps to calendar months and to whole years of days, for the tank's balance."""

import numpy as np
import pandas as pd

from windtally.arrays import Floats, Mask
from windtally.design.supply import Supply
from windtally.timeseries.means import LEAST_MONTH_H, whole_day_means
from windtally.timeseries.timeline import Timeline, month_numbers
from windtally_core.constants import DAYS_IN_MONTH

# Fewer whole days than this show too few lulls to try a tank against.
LEAST_PATTERN_DAYS = 14


def daily_supply(
    monthly_m3: Floats, water_m3: Floats, timeline: Timeline, usual_m3: Floats | None = None
) -> Supply:
    """`monthly_m3`, spread over whole years in the pattern of `water_m3` (NaN where unknown).

    A recorded day keeps its place. Other days repeat, in order, the recorded days of the same calendar month
    or else of the whole record, so that lulls keep their lengths. Each calendar month is then scaled.
    Other months borrow from `usual_m3`, if given: the same rows without their own season's stops.
    """
    monthly = tuple(monthly_m3.tolist())
    days, daily_m3 = whole_day_means(water_m3 / timeline.hours, timeline)
    if len(days) < LEAST_PATTERN_DAYS:
        return Supply(monthly)
    lent_m3 = daily_m3 if usual_m3 is None else whole_day_means(usual_m3 / timeline.hours, timeline)[1]
    years = max(1, round((days[-1] - days[0] + 1) / 365.25))
    first = pd.Timestamp(np.datetime64(int(days[0]), "D"))
    dates = pd.date_range(first, first + pd.DateOffset(years=years), inclusive="left")
    pattern = np.full(max(len(dates), days[-1] - days[0] + 1), np.nan)
    pattern[days - days[0]] = daily_m3
    pattern = pattern[: len(dates)]
    recorded_months = month_numbers(days) % 12
    months = dates.month.to_numpy() - 1
    for month, month_m3 in enumerate(monthly):
        rows: Mask = months == month
        pattern[rows] = _filled(pattern[rows], daily_m3[recorded_months == month], lent_m3)
        pattern[rows] *= month_m3 / DAYS_IN_MONTH[month] / pattern[rows].mean()
    return Supply(monthly, pd.Series(pattern, index=dates))


def _filled(days_m3: Floats, same_month_m3: Floats, record_m3: Floats) -> Floats:
    """A month's pattern with no day unknown, and never all zero, so that it can be scaled."""
    unknown = np.isnan(days_m3)
    donors_m3 = same_month_m3 if len(same_month_m3) * 24 >= LEAST_MONTH_H else record_m3
    days_m3[unknown] = np.resize(donors_m3, unknown.sum())
    for candidate in (days_m3, np.resize(record_m3[::-1], len(days_m3))):
        if candidate.any():
            return candidate
    return np.ones(len(days_m3))
