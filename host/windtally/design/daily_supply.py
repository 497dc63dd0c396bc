"""Turn a record with gaps into whole years of daily supply, for the water balance of the tank."""

import numpy as np
import pandas as pd

from windtally.arrays import Floats, Mask
from windtally.design.supply import Supply
from windtally.timeseries.means import LEAST_MONTH_H, whole_day_means
from windtally.timeseries.timeline import Timeline, month_numbers
from windtally_core.constants import DAYS_IN_MONTH

# A record with fewer whole days than this has too few lulls to test the size of a tank.
LEAST_PATTERN_DAYS = 14


def daily_supply(
    monthly_m3: Floats, water_m3: Floats, timeline: Timeline, usual_m3: Floats | None = None
) -> Supply:
    """Spread twelve monthly volumes over whole years of days, in the pattern of a record.

    `water_m3` is the water in each interval, NaN where unknown. A recorded day keeps its date. Missing days
    repeat the recorded days of the same calendar month in order, so that lulls keep their lengths. Each
    calendar month is then scaled to `monthly_m3`.

    A month with under a week of data repeats the whole record instead, taken from `usual_m3` if that is
    given. `usual_m3` is `water_m3` without the losses from stops that would not recur.
    """
    monthly = tuple(monthly_m3.tolist())
    days, daily_m3 = whole_day_means(water_m3 / timeline.hours, timeline)
    if len(days) < LEAST_PATTERN_DAYS:
        return Supply(monthly)
    fallback_m3 = daily_m3 if usual_m3 is None else whole_day_means(usual_m3 / timeline.hours, timeline)[1]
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
        pattern[rows] = _filled(pattern[rows], daily_m3[recorded_months == month], fallback_m3)
        pattern[rows] *= month_m3 / DAYS_IN_MONTH[month] / pattern[rows].mean()
    return Supply(monthly, pd.Series(pattern, index=dates))


def _filled(days_m3: Floats, same_month_m3: Floats, record_m3: Floats) -> Floats:
    """Fill a month's unknown days. The result is never all zero, so that it can be scaled."""
    unknown = np.isnan(days_m3)
    donors_m3 = same_month_m3 if len(same_month_m3) * 24 >= LEAST_MONTH_H else record_m3
    days_m3[unknown] = np.resize(donors_m3, unknown.sum())
    for candidate in (days_m3, np.resize(record_m3[::-1], len(days_m3))):
        if candidate.any():
            return candidate
    return np.ones(len(days_m3))
