from datetime import UTC
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest
from scipy.stats import weibull_min

from tests.support.machines import START
from windtally.timeseries.timeline import Timeline
from windtally.timeseries.wind_statistics import WindStatistics, wind_statistics


def statistics_of(table, zone):
    return wind_statistics(table["wind_m_s"].to_numpy(dtype=float), Timeline.of(table, zone))


def hourly(speeds):
    return pd.DataFrame(
        {"duration_s": 3600.0, "wind_m_s": speeds}, pd.date_range(START, periods=len(speeds), freq="h")
    )


@pytest.mark.parametrize("k", [1.3, 2.0, 3.5])
def test_the_weibull_fit_meets_scipys(k):
    speeds = 5 * np.random.default_rng(0).weibull(k, 3000)
    shape, _, scale = weibull_min.fit(speeds, floc=0)
    found = statistics_of(hourly(speeds), UTC)
    assert (found.weibull_k, found.weibull_c_m_s) == pytest.approx((shape, scale), rel=0.002)


def test_rayleigh_wind_has_an_energy_pattern_factor_of_six_over_pi():
    speeds = np.random.default_rng(0).rayleigh(3, 50000)
    assert statistics_of(hourly(speeds), UTC).energy_pattern_factor == pytest.approx(6 / np.pi, rel=0.01)


def test_the_annual_mean_weighs_each_calendar_month_once():
    table = hourly(np.full(24 * (365 + 31), 3.0))
    table.loc[table.index.month == 1, "wind_m_s"] = 15.0
    found = statistics_of(table, UTC)
    assert found.annual_mean_m_s == pytest.approx(4.0)
    assert found.mean_m_s == pytest.approx((62 * 15 + 334 * 3) / 396)


def test_part_of_a_year_has_no_annual_mean_and_shows_each_months_coverage():
    found = statistics_of(hourly(np.full(24 * 45, 5.0)), UTC)
    assert found.annual_mean_m_s is None
    assert [month.coverage for month in found.months[:3]] == [1, 0.5, 0]
    assert found.weibull_k is None


@pytest.mark.parametrize("zone", [UTC, ZoneInfo("Asia/Colombo"), ZoneInfo("America/Denver")])
@pytest.mark.parametrize("first_day", [0, 165])
def test_a_whole_year_covers_every_month_wherever_it_begins(zone, first_day):
    table = hourly(np.full(24 * (first_day + 365), 5.0)).iloc[24 * first_day :]
    found = statistics_of(table, zone)
    assert [month.coverage for month in found.months] == pytest.approx([1] * 12, abs=0.001)


def test_a_month_that_one_of_two_years_missed_is_half_covered():
    table = hourly(np.full(24 * 730, 5.0))
    table.loc["2026-06", "wind_m_s"] = np.nan
    assert statistics_of(table, UTC).months[5].coverage == 0.5


def test_the_daily_pattern_is_in_local_time():
    table = hourly(np.tile(np.arange(24) == 9, 10) * 8.0)
    assert np.argmax(statistics_of(table, ZoneInfo("Africa/Nairobi")).hourly_mean_m_s) == 12


def test_a_gap_is_no_calm_and_ends_a_lull():
    found = statistics_of(hourly([5] + [1] * 7 + [np.nan] * 2 + [1] * 9 + [5]), UTC)
    assert found.coverage == 0.9
    assert (found.lulls.longest_h, found.lulls.counts[0].count) == (9, 2)
    assert found.lulls.longest_start == START + pd.Timedelta(hours=10)


def test_a_record_without_wind_has_no_statistics():
    assert statistics_of(hourly([np.nan] * 5), UTC) == WindStatistics()


@pytest.mark.parametrize("name", ["America/Denver", "Australia/Lord_Howe", "Asia/Kathmandu"])
def test_local_days_and_minutes_agree_with_pandas_through_changes_of_the_clock(name):
    starts = pd.date_range("1985-10-01", periods=9000, freq="47min", tz="UTC")
    timeline = Timeline.of(pd.DataFrame({"duration_s": 600.0}, index=starts), ZoneInfo(name))
    local = (starts + pd.Timedelta(minutes=5)).tz_convert(name)
    assert timeline.minute_of_day.tolist() == (local.hour * 60 + local.minute).tolist()
    assert timeline.month.tolist() == ((local.year - 1970) * 12 + local.month - 1).tolist()
