"""A synthetic hourly year of wind from twelve monthly means, to assess a well without a wind record."""

import numpy as np
import pandas as pd

from windtally.arrays import Floats
from windtally.design.model import HOURS_IN_MONTH

# A well is emptied by spells of wind, so the order of the hours matters. They follow three waves, given as
# (period in hours, weight): passing weather, the day, and squalls.
_WAVES = ((103.0, 1.0), (24.0, 1.0), (7.3, 0.7))
_COMMON_YEAR = "2001-01-01"


def typical_year(monthly_mean_m_s: Floats) -> pd.DataFrame:
    """Return a table of `duration_s` and `wind_m_s`, with a Rayleigh distribution in each month.

    The speed that is not exceeded for a share p of the month is v = mean × √(−4/π × ln(1 − p)).
    """
    hours = np.arange(int(HOURS_IN_MONTH.sum()))
    windiness = np.sum([weight * np.sin(2 * np.pi * hours / period) for period, weight in _WAVES], axis=0)
    months = np.split(windiness, np.cumsum(HOURS_IN_MONTH[:-1]).astype(int))
    winds_m_s = []
    for month, mean_m_s in zip(months, monthly_mean_m_s, strict=True):
        share_below = (month.argsort().argsort() + 0.5) / len(month)
        winds_m_s.append(mean_m_s * np.sqrt(-4 / np.pi * np.log1p(-share_below)))
    times = pd.date_range(_COMMON_YEAR, periods=len(hours), freq="h", tz="UTC")
    return pd.DataFrame({"duration_s": 3600.0, "wind_m_s": np.concatenate(winds_m_s)}, index=times)
