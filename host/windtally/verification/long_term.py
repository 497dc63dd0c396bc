"""Measure-correlate-predict: the site's long-term monthly wind, from a long record at a station nearby."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from windtally.arrays import Floats, Ints, column
from windtally.facts import Fact
from windtally.timeseries.means import monthly_means, whole_day_means
from windtally.timeseries.timeline import Timeline

LEAST_SHARED_DAYS = 21
LEAST_CORRELATION = 0.6  # under this the station explains about a third of the site's weather, or less
WEATHER_SPELL_DAYS = 3.0  # days are not independent


@dataclass(frozen=True)
class Correlation:
    shared_days: int
    correlation: float  # of the daily means
    reference_years: float
    monthly_wind_m_s: tuple[float, ...]  # at the hub
    error: float  # one standard deviation of those winds, as a share


def shared_days(site: tuple[Ints, Floats], station: tuple[Ints, Floats]) -> tuple[Ints, Floats, Floats]:
    """Take two results of `whole_day_means`. Return the days that both have, and the means of each."""
    days, at_site, at_station = np.intersect1d(site[0], station[0], return_indices=True)
    return days, site[1][at_site], station[1][at_station]


def correlate(wind_m_s: Floats, timeline: Timeline, reference: pd.DataFrame) -> Correlation | Fact:
    """Estimate the site's long-term monthly wind from a reference station, or say why that cannot be done.

    The line between the daily means is the variance ratio's: site = μ_site + σ_site / σ_ref × (ref − μ_ref).
    A least-squares line would be flattened by the noise in both records, and would understate the seasons.
    The reference's height and unit cancel.
    """
    station = Timeline.of(reference, timeline.zone)
    station_m_s = column(reference, "wind_m_s")
    station_days = whole_day_means(station_m_s, station)
    _, here, there = shared_days(whole_day_means(wind_m_s, timeline), station_days)
    station_months = monthly_means(station_m_s, station)
    if len(here) < LEAST_SHARED_DAYS:
        return Fact("reference_shares_too_little", count=len(here), needed=LEAST_SHARED_DAYS)
    if np.isnan(station_months).any():
        return Fact("reference_lacks_months")
    correlation = float(np.corrcoef(here, there)[0, 1]) if here.std() > 0 and there.std() > 0 else 0.0
    if correlation < LEAST_CORRELATION:
        return Fact("reference_too_loose", correlation=correlation)

    slope = here.std() / there.std()
    monthly_m_s = np.maximum(here.mean() + slope * (station_months - there.mean()), 0.0)
    misses = here - here.mean() - slope * (there - there.mean())
    # A line is surest in the middle of its data, and the true slope lies between r and 1/r times this one.
    level_m_s = misses.std() * np.sqrt(WEATHER_SPELL_DAYS / len(here))
    reach_m_s = (1 - correlation) * abs(monthly_m_s.mean() - here.mean())
    return Correlation(
        shared_days=len(here),
        correlation=correlation,
        reference_years=len(station_days[0]) / 365.25,
        monthly_wind_m_s=tuple(monthly_m_s.tolist()),
        error=float(np.hypot(level_m_s, reach_m_s) / max(monthly_m_s.mean(), 1.0)),
    )
