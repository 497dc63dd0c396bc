import numpy as np
import pandas as pd
import pytest

from windtally.archive.joining import join_sources
from windtally.archive.overlay import overlay
from windtally.timeseries.intervals import RawIntervals, raw_table

MIDNIGHT = pd.Timestamp("2025-08-23", tz="UTC")
WIND = raw_table(
    pd.DataFrame(
        {"duration_s": 600.0, "wind_m_s": np.arange(18.0)},
        index=pd.date_range(MIDNIGHT, periods=18, freq="10min", name="time"),
    )
)
JOINS = {
    "levels later": lambda levels: overlay(WIND, levels).table,
    "levels first": lambda levels: overlay(levels, WIND).table,
    "own logger": lambda levels: join_sources(RawIntervals(WIND, ()), RawIntervals(levels, ())).table,
}


@pytest.mark.parametrize("join", JOINS.values(), ids=JOINS)
@pytest.mark.parametrize(("every_min", "first_min", "count"), [(1, 0, 18), (15, 7, 12), (60, 0, 3)])
def test_level_logger_adds_depths_and_leaves_the_wind_whole(join, every_min, first_min, count):
    ends_min = np.arange(first_min, 200, every_min)
    starts = pd.DatetimeIndex(MIDNIGHT + pd.to_timedelta(ends_min - every_min, unit="min"), name="time")
    levels = pd.DataFrame({"duration_s": every_min * 60.0, "depth_m": 5 + ends_min / 100}, index=starts)
    joined = join(raw_table(levels)).loc[WIND.index]
    assert joined[["duration_s", "wind_m_s"]].equals(WIND[["duration_s", "wind_m_s"]])
    errors_m = (joined["depth_m"] - (5.1 + np.arange(18) / 10)).dropna()
    assert list(errors_m) == pytest.approx([0] * count)
