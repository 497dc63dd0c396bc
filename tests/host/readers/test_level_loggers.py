import re
from datetime import UTC, timedelta, timezone

import numpy as np
import pandas as pd
import pytest

from tests.support import level_files as files
from tests.support.level_files import AIR_M, FEET, HEIGHTS_M, KPA, PSI, rows
from windtally.errors import UserError
from windtally.readers.read_options import ReadOptions
from windtally.readers.series import read_series
from windtally.readers.well_test import FileOptions, read_well_test

EAST_AFRICA = timezone(timedelta(hours=3))
DEPTHS_M = [9 - each for each in HEIGHTS_M]  # with the probe 9 m down
DIP = "2025-08-23 09:00=6.5"
ABOVE_THE_PROBE = {
    "Solinst CSV": files.solinst_csv(),
    "Solinst CSV in feet": files.solinst_csv("ft", factor=FEET),
    "Solinst CSV in kPa": files.solinst_csv("kPa", factor=KPA),
    "Solinst .lev": files.solinst_lev(),
    "Solinst .xle": files.solinst_xle(),
    "Diver CSV, compensated": files.diver_csv(),
    "HOBO sensor depth": files.hobo("Sensor Depth, feet", factor=FEET),
    "HOBO differential": files.hobo("Diff Pres, psi", factor=PSI),
    "Win-Situ depth": files.win_situ(factor=FEET),
    "Win-Situ vented": files.win_situ("Pressure (mBar)", factor=10 * KPA),
    "VuSitu CSV": files.vusitu_csv(),
    "VuSitu HTML": files.vusitu_html(),
    "no preamble": "time,Sensor Depth (m),Temp (C)\n" + rows("{t},{v:.4f},18.5"),
    "a depth that follows a pressure": "time,Depth (cm),Pressure (cmH2O)\n"
    + rows("{t},{v:.2f},{v:.2f}", factor=100),
}
NOT_COMPENSATED = {
    "Solinst": files.solinst_csv(air_m=AIR_M),
    "Solinst, older": files.solinst_old_csv(),
    "Solinst with an offset": files.solinst_csv(offset=-8, air_m=AIR_M - 8),
    "Diver .mon": files.diver_mon(),
    "Diver CSV": files.diver_csv("Pressure[cmH2O]", AIR_M),
    "HOBO": files.hobo(factor=KPA, air_m=AIR_M),
    "Win-Situ": files.win_situ("Depth (m)", "Pres(A) 30ft", air_m=AIR_M),
}


def each_of(texts):
    return pytest.mark.parametrize("text", texts.values(), ids=texts)


@pytest.fixture
def saved(tmp_path):
    def save(text, name="logger.txt"):
        (tmp_path / name).write_text(text, encoding="cp1252", newline="\r\n")
        return tmp_path / name

    return save


def imported(path, **options):
    return read_series(path, ReadOptions(**options), EAST_AFRICA)


@each_of(ABOVE_THE_PROBE)
def test_water_above_the_probe_is_a_height_in_a_well_test(saved, text):
    readings = read_well_test(saved(text), FileOptions())
    assert (readings.level, readings.minutes) == ("height", tuple(range(0, 80, 5)))
    assert readings.levels_m == pytest.approx(HEIGHTS_M, abs=1e-3)
    assert not re.search("compensated|Set aside|missing", " ".join(readings.notes))


@each_of(ABOVE_THE_PROBE)
def test_water_above_the_probe_is_imported_only_with_the_probes_depth(saved, text):
    with pytest.raises(UserError, match=r"water above the probe.*--probe-depth"):
        imported(saved(text))
    table = imported(saved(text), probe_depth_m=9, stamp="end").table
    assert list(table) == ["duration_s", "depth_m"]
    assert list(table["depth_m"]) == pytest.approx(DEPTHS_M, abs=1e-3)
    assert table.index[1] == pd.Timestamp("2025-08-23 06:00Z")


@each_of(NOT_COMPENSATED)
def test_pressure_with_the_air_in_it_is_named_and_needs_a_dip(saved, text):
    readings = read_well_test(saved(text), FileOptions())
    assert np.diff(readings.levels_m) == pytest.approx(np.diff(HEIGHTS_M), abs=2e-3)
    assert "compensated for the pressure of the air" in " ".join(readings.notes)
    with pytest.raises(UserError, match='--dip "2025-08-23 09:00='):
        imported(saved(text), probe_depth_m=30)
    assert list(imported(saved(text), dip=DIP).table["depth_m"]) == pytest.approx(DEPTHS_M, abs=2e-3)


@pytest.mark.parametrize("text", [files.diver_mon(), files.vusitu_html()], ids=["Diver", "VuSitu"])
def test_zone_in_the_preamble_holds(saved, text):
    table = read_series(saved(text), ReadOptions(dip=DIP), UTC).table
    assert table.index[1] == pd.Timestamp("2025-08-23 06:00Z")


def test_air_pressure_in_the_same_file_is_taken_off(saved):
    text = files.hobo(more=',"Abs Pres Barom., psi"', cells=f",{AIR_M * PSI:.4f}", factor=KPA, air_m=AIR_M)
    assert list(imported(saved(text), probe_depth_m=9).table["depth_m"]) == pytest.approx(DEPTHS_M, abs=1e-3)


def test_solinst_file_named_compensated_may_have_ten_metres_above_the_probe(saved):
    path = saved(files.solinst_csv(air_m=10), "Bore2Compensated.csv")
    assert list(imported(path, probe_depth_m=19).table["depth_m"]) == pytest.approx(DEPTHS_M, abs=1e-3)


def test_depth_to_water_is_a_depth_and_an_elevation_is_not(saved):
    to_water = saved(files.win_situ("Level Depth To Water (m)", heights_m=DEPTHS_M))
    assert read_well_test(to_water, FileOptions()).level == "depth"
    assert list(imported(to_water).table["depth_m"]) == pytest.approx(DEPTHS_M, abs=1e-3)
    elevation = saved(files.win_situ("Level Surface Elevation (m)", air_m=1450))
    assert read_well_test(elevation, FileOptions()).level == "height"
    with pytest.raises(UserError, match="does not count from the probe"):
        imported(elevation, probe_depth_m=9)
    assert list(imported(elevation, dip=DIP).table["depth_m"]) == pytest.approx(DEPTHS_M, abs=1e-3)


def test_only_a_name_that_says_so_makes_a_loggers_level_a_depth(saved):
    path = saved(files.solinst_csv("ft", heights_m=DEPTHS_M, factor=FEET))
    with pytest.raises(UserError, match="depth_to_water=LEVEL"):
        imported(path, mapping=("depth_ft=LEVEL",))
    table = imported(path, mapping=("depth_to_water=LEVEL",)).table
    assert list(table["depth_m"]) == pytest.approx(DEPTHS_M, abs=1e-3)


@pytest.mark.parametrize("air_m", [0.0, AIR_M])
def test_readings_in_the_air_are_set_aside(saved, air_m):
    heights_m = [0.01, 0.05, 0.04, 4, 4, 4, 4, 3.2, *HEIGHTS_M, 0.06, 0.02]
    path = saved(files.solinst_csv(heights_m=heights_m, air_m=air_m))
    assert read_well_test(path, FileOptions()).minutes == tuple(range(15, 120, 5))
    record = imported(path, dip="2025-08-23 09:20=5")
    assert (len(record.table), record.table["depth_m"].max()) == (21, pytest.approx(6.5))
    assert "Set aside 5 readings with the probe out of the water." in record.notes


def test_water_that_falls_below_the_probe_is_named_and_not_imported(saved):
    heights_m = [1.5, 1, 0.5, 0.01, 0, 0.01, *(each - 2.3 for each in HEIGHTS_M)]
    path = saved(files.solinst_csv(heights_m=heights_m))
    assert "The water was below the probe for 3 readings." in read_well_test(path, FileOptions()).notes
    assert len(imported(path, probe_depth_m=9).table) == 19


def test_pumps_pressure_beside_a_typed_level_is_not_the_level(saved):
    path = saved("seconds,pressure (bar),drawdown (m)\n" + rows("{s},{n},{v:.4f}", DEPTHS_M))
    assert read_well_test(path, FileOptions()).level == "drawdown"


WEATHER_M = [AIR_M + 0.002 * n for n in range(60)]


@pytest.mark.parametrize(
    "text",
    [
        files.solinst_csv("kPa", place="Baro, shed", heights_m=WEATHER_M, factor=KPA),
        files.hobo(title="Barologger", heights_m=WEATHER_M, factor=KPA),
        files.win_situ("Barometric Pressure (PSI)", heights_m=WEATHER_M, factor=PSI),
    ],
    ids=["Solinst", "HOBO", "In-Situ"],
)
def test_barometric_loggers_file_is_said_to_hold_no_water_level(saved, text):
    with pytest.raises(UserError, match="no water level"):
        read_well_test(saved(text), FileOptions())
    with pytest.raises(UserError, match="no water level"):
        imported(saved(text), dip=DIP)


def test_rising_barometer_with_no_name_is_no_recovery(saved):
    with pytest.raises(UserError, match="no faster than the pressure of the air"):
        read_well_test(saved(files.hobo(heights_m=WEATHER_M, factor=KPA)), FileOptions())


def test_station_keeps_its_wind_and_air_temperature_beside_a_probe(saved):
    path = saved("time,wind_m_s,Air Temp (C),Sensor Depth (m)\n" + rows("{t},3.5,31,{v:.4f}"))
    without = imported(path)
    assert "depth_m" not in without.table
    assert any(note.startswith("No depth was read") for note in without.notes)
    first = imported(path, probe_depth_m=9).table.iloc[0]
    assert list(first[["wind_m_s", "temperature_c", "depth_m"]]) == [3.5, 31, 6.5]


def test_depth_beside_the_airs_pressure_stays_a_depth(saved):
    path = saved("time,depth_m,Pressure (hPa)\n" + rows("{t},{v:.4f},{n}", DEPTHS_M))
    assert list(imported(path).table["depth_m"]) == pytest.approx(DEPTHS_M, abs=1e-3)
    assert read_well_test(path, FileOptions()).level == "depth"


def test_times_finer_than_the_clock_come_from_the_loggers_own_column(saved):
    eighths = read_well_test(saved(files.solinst_xle(step_s=0.125)), FileOptions())
    assert eighths.minutes == pytest.approx(np.arange(16) / 480, abs=1e-5)
    without_seconds = read_well_test(saved(files.win_situ(step_s=10, factor=FEET)), FileOptions())
    assert without_seconds.minutes == pytest.approx(np.arange(16) / 6, abs=1e-5)


def test_xle_that_is_cut_gives_its_whole_readings_and_says_so(saved):
    text = files.solinst_xle()
    readings = read_well_test(saved(text[: text.rindex("</ch1>") - 4]), FileOptions())
    assert readings.levels_m == pytest.approx(HEIGHTS_M[:-1], abs=1e-3)
    assert "end of the file is missing" in " ".join(readings.notes)
    with pytest.raises(UserError, match="holds no readings"):
        read_well_test(saved(text[:200]), FileOptions())


def test_entities_in_an_xle_are_never_expanded(saved):
    nested = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    prologue = f'<!DOCTYPE a [<!ENTITY e0 "ha">{nested}<!ENTITY big "&e12;">]>'
    assert len(read_well_test(saved(files.solinst_xle(prologue)), FileOptions()).minutes) == 16


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"probe_depth_m": 2}, "above the rim"),
        ({"probe_depth_m": -9}, "from the rim down to the probe"),
        ({"probe_depth_m": 9, "dip": DIP}, "not both"),
        ({"dip": "4.5"}, "give the date, the time and the depth"),
        ({"dip": "2025-08-24 09:00=4.5"}, "between 2025-08-23 09:00 and 2025-08-23 10:15"),
    ],
)
def test_probe_depth_or_dip_that_cannot_be_right_is_refused(saved, options, message):
    with pytest.raises(UserError, match=message):
        imported(saved(files.solinst_csv()), **options)
