import numpy as np
import pandas as pd
import pytest

from tests.support.machines import at, make_site, visit
from windtally.errors import UserError
from windtally.timeseries.calibration import calibrate
from windtally.timeseries.intervals import raw_table


def raw(**columns):
    return raw_table(
        pd.DataFrame({"duration_s": 600.0, **columns}, index=pd.DatetimeIndex([at(0), at(1), at(2)]))
    )


def test_a_changed_anemometer_has_its_own_slope_from_that_day():
    site = make_site(anemometer={"slope_m_s_per_hz": 0.8, "offset_m_s": 0.447})
    series = calibrate(
        raw(wind_pulses=[3000, 0, 3000]), site, [visit("anemometer_changed", 2, value=1.25)]
    ).table
    assert series["wind_m_s"].tolist() == pytest.approx([4.447, 0, 6.697])


def test_wind_is_carried_to_the_hub_from_the_height_that_its_file_states():
    site = make_site({"hub_height_m": 6}, anemometer={"height_m": 10})
    series = calibrate(raw(wind_m_s=4.0, wind_height_m=[np.nan, 6, 10]), site).table
    assert series["hub_wind_m_s"].tolist() == pytest.approx([3.648, 4, 3.648], abs=0.001)


def test_pulses_without_a_slope_are_refused():
    with pytest.raises(UserError, match="slope_m_s_per_hz is missing"):
        calibrate(raw(wind_pulses=100), make_site(anemometer={"slope_m_s_per_hz": None}))


def test_a_cut_level_loop_and_an_unwired_meter_are_unknown():
    series = calibrate(raw(level_ma=[12, 0, 4], meter_pulses=0), make_site(level_sensor={"depth_m": 9})).table
    assert series["depth_m"].tolist() == pytest.approx([6.5, np.nan, 9], nan_ok=True)
    assert series["meter_m3"].isna().all()
