from datetime import date, time

import openpyxl
import pytest

from windtally.errors import UserError
from windtally.readers.well_test import FileOptions, read_well_test

MINUTES = (0, 30, 60, 120, 180, 270)
DEPTHS = (6.0, 5.8, 5.62, 5.31, 5.06, 4.77)


def read(tmp_path, heading, times=MINUTES, levels=DEPTHS, separator=",", **options):
    rows = [f"{moment}{separator}{level}" for moment, level in zip(times, levels, strict=True)]
    path = tmp_path / "test.csv"
    path.write_text("\n".join([heading, *rows, ""]), encoding="utf-8")
    return read_well_test(path, FileOptions(**options))


@pytest.mark.parametrize(
    ("heading", "times"),
    [
        ("minutes", MINUTES),
        ("Time (min)", MINUTES),
        ("t_min", MINUTES),
        ("elapsed_s", [60 * each for each in MINUTES]),
        ("hours", [0, 0.5, 1, 2, 3, 4.5]),
        ("time", [f"{each} min" for each in MINUTES]),
        ("time", ["8:00", "8:30", "9:00", "10:00", "11:00", "12:30"]),
        ("time", ["22:00", "22:30", "23:00", "00:00", "01:00", "02:30"]),
        ("time", ["11:00", "11:30", "12:00", "1:00", "2:00", "3:30"]),
        ("time", ["11:00 AM", "11:30 AM", "12:00 PM", "1:00 PM", "2:00 PM", "3:30 PM"]),
        ("heure", ["8h00", "8h30", "9h00", "10h00", "11h00", "12h30"]),
        ("elapsed (h:mm)", ["0:00", "0:30", "1:00", "2:00", "3:00", "4:30"]),
        ("elapsed (mm:ss)", [f"{each}:00" for each in MINUTES]),
        ("time", [f"03/08/2025 {each}" for each in ("8:00", "8:30", "9:00", "10:00", "11:00", "12:30")]),
        ("hours,minutes", [f"{each // 60},{each % 60}" for each in MINUTES]),
        ("hour,minute", [f"{(22 + each // 60) % 24},{each % 60}" for each in MINUTES]),
        ("time (min:sec)", [f"{each}:00" for each in MINUTES]),
        ("minutes,well depth (m)", [f"{each},8.0" for each in MINUTES]),
        ("no,minutes", [f"{n},{each}" for n, each in enumerate(MINUTES, 1)]),
    ],
)
def test_every_way_of_writing_the_time_gives_the_same_readings(tmp_path, heading, times):
    readings = read(tmp_path, f"{heading},depth_m", times)
    assert (readings.minutes, readings.levels_m, readings.level) == (MINUTES, DEPTHS, "depth")
    assert readings.notes == ()


@pytest.mark.parametrize("joint", [" ", ","])
def test_dates_carry_the_test_over_midnight_and_give_its_day(tmp_path, joint):
    clocks = ("03 22:00", "03 22:30", "03 23:00", "04 00:00", "04 01:00", "04 02:30")
    readings = read(
        tmp_path, f"date{joint}time,depth_m", [f"2025-08-{each}".replace(" ", joint) for each in clocks]
    )
    assert (readings.minutes, readings.day) == (MINUTES, date(2025, 8, 3))


@pytest.mark.parametrize(
    ("heading", "levels", "level"),
    [
        ("Depth to water (cm)", [round(100 * each) for each in DEPTHS], "depth"),
        ("depth in cm", [round(100 * each) for each in DEPTHS], "depth"),
        ("depth_ft", [each / 0.3048 for each in DEPTHS], "depth"),
        ("depth_m", [-each for each in DEPTHS], "depth"),
        ("Water level below rim", [f"{each} m" for each in DEPTHS], "depth"),
        ("height_m", DEPTHS, "height"),
        ("Depth of water above bottom (m)", DEPTHS, "height"),
        ("rise_m", DEPTHS, "height"),
        ("Recovery (cm)", [round(100 * each) for each in DEPTHS], "height"),
        ("residual drawdown (m)", DEPTHS, "drawdown"),
    ],
)
def test_heading_gives_the_unit_and_the_way_of_measuring(tmp_path, heading, levels, level):
    readings = read(tmp_path, f"minutes,{heading}", levels=levels)
    assert (readings.levels_m, readings.level) == (pytest.approx(DEPTHS), level)


def test_semicolons_decimal_commas_and_a_title(tmp_path):
    levels = [str(each).replace(".", ",") for each in DEPTHS]
    assert (
        read(tmp_path, "Puits 3\n\nminutes;profondeur (m)", levels=levels, separator=";").levels_m == DEPTHS
    )


def test_workbook_with_times_of_day(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Time", "Depth (m)"])
    for minutes, depth_m in zip(MINUTES, DEPTHS, strict=True):
        book.active.append([time(8 + minutes // 60, minutes % 60), depth_m])
    book.save(tmp_path / "test.xlsx")
    readings = read_well_test(tmp_path / "test.xlsx", FileOptions())
    assert (readings.minutes, readings.levels_m) == (MINUTES, DEPTHS)


def test_newest_first_and_repeated_or_empty_rows(tmp_path):
    readings = read(tmp_path, "minutes,depth_m", (300, 270, *MINUTES[::-1]), ("", 4.77, *DEPTHS[::-1]))
    assert (readings.minutes, readings.levels_m) == (MINUTES, DEPTHS)
    assert ["line 2" in readings.notes[0], "line 4" in readings.notes[1]] == [True, True]


def test_time_that_starts_again_when_the_pump_stops_is_run_on(tmp_path):
    readings = read(tmp_path, "minutes,depth_m", (0, 30, 60, 90, *MINUTES), (4, 4.8, 5.5, 6, *DEPTHS))
    assert readings.minutes == (0, 30, 60, 90, 120, 150, 210, 270, 360)


@pytest.mark.parametrize(
    ("times", "levels", "minutes"),
    [
        ((0, 90, 0, 30, 60), (4, 6, 6, 5.8, 5.62), (0, 90, 120, 150)),
        ((0, 45, 90, 60, 120, 180), (4, 5.1, 6, 5.62, 5.31, 5.06), (0, 45, 90, 150, 210, 270)),
        ((0, 30, 120, 60, 180, 270), (6, 5.8, 5.31, 5.62, 5.06, 4.77), MINUTES),
    ],
)
def test_time_that_goes_back_starts_again_only_where_the_level_turns(tmp_path, times, levels, minutes):
    assert read(tmp_path, "minutes,depth_m", times, levels).minutes == minutes


@pytest.mark.parametrize(
    ("heading", "times", "minutes"),
    [
        ("hours", [0, 0.25, 0.5, 1, 1.5, 2], (0, 15, 30, 60, 90, 120)),
        ("hours", [0, 0.1, 0.2, 0.5, 1, 2], (0, 6, 12, 30, 60, 120)),
        ("time", ["8:00", "18:00"] * 3, (0, 600, 1440, 2040, 2880, 3480)),
        ("time", ["16:00", "17:00", "18:00", "7:00", "7:30", "8:00"], (0, 60, 120, 900, 930, 960)),
    ],
)
def test_decimal_hours_and_nights_without_readings_are_no_slips(tmp_path, heading, times, minutes):
    assert read(tmp_path, f"{heading},depth_m", times).minutes == minutes


@pytest.mark.parametrize(
    ("heading", "times", "levels", "cure"),
    [
        ("time,depth_m", MINUTES, DEPTHS, "--time-unit"),
        ("", MINUTES, DEPTHS, "--time-unit"),
        ("hours,depth_m", [8.15, 8.30, 8.45, 9.00, 9.30, 10.00], DEPTHS, "times of day"),
        ("time,depth_m", ["14:00", "14:30", "14:10", "16:00", "17:00", "18:30"], DEPTHS, "line 4"),
        ("hours,depth_m", [0, "0.20", "0.40", "1.00", "1.20", "1.40"], DEPTHS, "hours and minutes"),
        ("minutes,depth_m", ["8:00", "8:30", "9:00", "10:00", "11:00", "12:30"], DEPTHS, "h:mm"),
        ("time,depth_m", ["9:00", "9:20", "19:40", "10:00", "10:20", "13:40"], DEPTHS, "line 4: 19:40"),
        ("minutes,depth", MINUTES, [100 * each for each in DEPTHS], "depth_cm"),
        ("minutes,level", MINUTES, [4, 3, 2, 1, 2, 3], "--level"),
        ("minutes,depth_m", MINUTES, [""] * 6, "no readings under 'depth_m'"),
        ("minutes,note", MINUTES, list("abcdef"), "minutes,depth_m"),
    ],
)
def test_what_could_be_misread_is_refused_with_the_cure(tmp_path, heading, times, levels, cure):
    with pytest.raises(UserError, match=cure):
        read(tmp_path, heading, times, levels)
