"""Files that nobody here made. The expected values come from pandas, told the layout of each."""

import pandas as pd
import pytest

from tests.support.data_files import starts
from windtally.readers.read_options import ReadOptions
from windtally.readers.weather import read_weather
from windtally.readers.wind import read_wind

SPACES = {"sep": r"\s+", "header": None, "na_values": [-9999]}

# File; how pandas reads it; column and factor to m/s; first start in UTC, interval and height.
FILES = [
    ("wind/brightwind_mast_10min_1yr.csv", {}, "Spd40mN", 1, "2016-06-01 00:00", 600, 40),
    ("wind/tmy3_amarillo_723630.csv", {"skiprows": 1}, "Wspd (m/s)", 1, "2001-01-01 06:00", 3600, 10),
    ("wind/isdlite_725755-24101-2014.txt", SPACES, 8, 0.1, "2014-01-01 01:00", 3600, 10),
    ("wind/agrimet_fallon_hourly_2015.csv", {}, "WS", 0.44704, "2014-12-31 23:00", 3600, None),
    ("daily/azmet_maricopa_2003_2020.csv", {}, "Wndsp", 1, "2003-01-01 00:00", 86400, None),
    ("formats/coagmet_hyk02_2020.csv", {}, "windrun", 1 / 86.4, "2020-01-01 00:00", 86400, None),
    ("formats/epw_denver_tmy3.epw", {"skiprows": 8, "header": None}, 21, 1, "2001-01-01 07:00", 3600, 10),
    ("formats/midc_1min_20181018.csv", {}, "Avg Wind Speed @ 3m [m/s]", 1, "2018-10-18 07:00", 60, 3),
    ("formats/nasapower_daily_point.csv", {"skiprows": 14}, "WS10M", 1, "1983-01-01 00:00", 86400, 10),
]
WITH_SEVERAL_COLUMNS = [
    ("formats/toa5_brightwind_excel_saved.csv", {"skiprows": [0, 2, 3]},
     "Spd60mS", 1, "2016-01-09 15:20", 600, 60),
    ("formats/windographer_brightwind.txt", {"skiprows": 12, "sep": "\t"},
     "Spd80mN", 1, "2016-01-09 15:30", 600, 80),
    ("formats/open_meteo_berlin.csv", {"skiprows": 3},
     "wind_speed_80m (km/h)", 1 / 3.6, "2024-11-14 00:00", 3600, 80),
    ("formats/nrg_cloud_export_meas.txt", {"skiprows": 553, "sep": "\t"},
     "Ch11_Anem___Avg_m/s", 1, "2025-06-16 07:00", 60, None),
    ("formats/nrg_symphoniepro_bench_meas.txt", {"skiprows": 240, "sep": "\t"},
     "Ch2_Anem_85.00m_S_Avg_m/s", 1, "2022-03-17 05:00", 60, 85),
]  # fmt: skip


@pytest.mark.parametrize("case", FILES + WITH_SEVERAL_COLUMNS, ids=lambda case: case[0])
def test_every_speed_of_a_public_file_is_read(real_data, case):
    name, layout, column, factor, first, interval_s, height_m = case
    record = read_wind(real_data / name, ReadOptions(column=None if case in FILES else column))
    expected = pd.read_csv(real_data / name, **layout)[column].dropna() * factor
    assert record.table["wind_m_s"].tolist() == pytest.approx(expected.tolist())
    assert (starts(record.table[:1]), record.height_m) == ([first], height_m)
    assert set(record.table["duration_s"]) == {interval_s}


def test_azmet_weather_is_read_column_for_column(real_data):
    path = real_data / "daily/azmet_maricopa_2003_2020.csv"
    table, expected = read_weather(path).table, pd.read_csv(path)
    pairs = {"tmax_c": "Tmax", "tmin_c": "Tmin", "tdew_c": "Tdew", "rh_max": "RHmax", "rh_min": "RHmin"}
    for ours, theirs in (pairs | {"solar_mj_m2": "Srad", "wind_m_s": "Wndsp", "rain_mm": "Rain"}).items():
        assert table[ours].tolist() == pytest.approx(expected[theirs].tolist()), ours


def test_the_unusable_rain_of_a_typical_year_is_not_read(real_data):
    table = read_weather(real_data / "wind/tmy3_amarillo_723630.csv").table
    assert table["rain_mm"].isna().all()
    assert table["tmax_c"].notna().sum() == 365
