import math
from datetime import UTC, datetime

import pytest
from openpyxl import Workbook

from tests.support.data_files import stamped, starts, write
from windtally.errors import UserError
from windtally.readers.read_options import ReadOptions
from windtally.readers.series import read_series
from windtally.timeseries.intervals import Flag

NAN = math.nan


@pytest.fixture
def series_of(tmp_path):
    def read(heading, rows, **options):
        return read_series(write(tmp_path, stamped(f"time,{heading}", rows)), ReadOptions(**options), UTC)

    return read


def close(values):
    return pytest.approx(values, nan_ok=True, abs=1e-5)


@pytest.mark.parametrize(
    ("heading", "column", "expected"),
    [
        ("wind_pulses", "wind_pulses", [60, 30]),
        ("Anemometer (counts)", "wind_pulses", [60, 30]),
        ("Pump Strokes", "strokes", [60, 30]),
        ("upper strokes", "strokes", [60, 30]),
        ("strokes per minute", "strokes", [600, 300]),
        ("strokes_per_minute_avg", "strokes", [600, 300]),
        ("StrokesPerMin", "strokes", [600, 300]),
        ("stroke rate (spm)", "strokes", [600, 300]),
        ("Strokes (Hz)", "strokes", [36000, 18000]),
        ("strokes_per_day", "strokes", [60 / 144, 30 / 144]),
        ("Strokes / 5 min", "strokes", [120, 60]),
        ("strokes_10min", "strokes", [60, 30]),
        ('"Counts, # (LGR S/N: 1, SEN S/N: 4, LBL: strokes)"', "strokes", [60, 30]),
        ("wind pulses per minute", "wind_pulses", [600, 300]),
        ("flow_m3_s", "meter_m3", [36000, 18000]),
        ("water_m3_day", "meter_m3", [60 / 144, 30 / 144]),
        ("flow_l_per_hour", "meter_m3", [0.01, 0.005]),
        ("Q (gpm)", "meter_m3", [2.271247, 1.135624]),
        ("water (1000 l)", "meter_m3", [60, 30]),
        ("meter_pulses", "meter_pulses", [60, 30]),
        ("water_litres", "meter_m3", [0.06, 0.03]),
        ("Volume (m³)", "meter_m3", [60, 30]),
        ("Flow (l/min)", "meter_m3", [0.6, 0.3]),
        ("Water depth (cm)", "depth_m", [0.6, 0.3]),
        ("depth_ft", "depth_m", [18.288, 9.144]),
    ],
)
def test_each_quantity_is_found_by_its_heading(series_of, heading, column, expected):
    table = series_of(heading, [60, 30]).table.dropna(axis="columns")
    assert set(table) == {column, "duration_s"}
    assert table[column].tolist() == close(expected)


def test_an_unknown_machine_is_read_through_a_map(series_of):
    rows = ["310,40,12,520,68,3600", "290,35,9,530,77,3590"]
    heading = "Ch1,Ch2,Ch3,Ch4,Ch5,Vbat (mV)"
    with pytest.raises(UserError, match="--map strokes=COLUMN"):
        series_of(heading, rows)
    mapping = ("strokes=Ch2", "meter_l=Ch3", "depth_cm=Ch4", "temperature_f=Ch5")
    row = series_of(heading, rows, column="Ch1", unit="pulses", height_m=6, mapping=mapping).table.iloc[0]
    assert row.dropna().to_dict() == close(
        {"duration_s": 600, "wind_pulses": 310, "wind_height_m": 6, "strokes": 40, "meter_m3": 0.012}
        | {"depth_m": 5.2, "temperature_c": 20, "battery_v": 3.6}
    )


def test_a_column_that_is_not_read_is_named(series_of):
    assert "Not read: 'level'" in " ".join(series_of("strokes,level", ["5,1", "3,1"]).notes)


def test_water_with_no_unit_is_refused_unless_it_is_ignored(series_of):
    with pytest.raises(UserError, match="unit of column 'flow'"):
        series_of("strokes,flow", ["5,1", "3,1"])
    table = series_of("strokes,flow", ["5,1", "3,1"], mapping=("ignore=flow",)).table
    assert "meter_m3" not in table


def test_a_running_total_is_counted_for_the_time_before_each_reading(series_of):
    table = series_of("strokes", [70000, 70190, 70190, 70925]).table
    assert table["strokes"].tolist() == [190, 0, 735]
    assert starts(table)[0] == "2025-06-01 06:00"


def test_a_few_rising_counts_are_per_interval_and_that_is_named(series_of):
    record = series_of("strokes", [0, 190, 520, 735])
    assert record.table["strokes"].tolist() == [0, 190, 520, 735]
    assert "--counts" in " ".join(record.notes)


@pytest.mark.parametrize(
    ("totals", "expected"),
    [
        ([65300, 65400, 65500, 64, 164], [100, 100, 100, 100]),
        ([5000, 5100, 5200, 30, 130], [100, 100, NAN, 100]),
        ([5000, 5100, 0, 0, 5400, 5500], [100, NAN, 0, NAN, 100]),
        ([5000, 5100, 95200, 5300, 5400, 5500], [100, NAN, NAN, 100, 100]),
    ],
    ids=["wrap", "reset", "dropout", "spike"],
)
def test_a_total_that_falls_invents_no_strokes(series_of, totals, expected):
    table = series_of("strokes,wind_m_s", [f"{total},4" for total in totals], counts="total").table
    assert table["strokes"].tolist()[1:] == close(expected)


def test_strokes_counted_during_a_gap_are_kept_but_get_no_wind(series_of):
    table = series_of("strokes,wind_m_s", ["5000,3", "5100,4", None, None, "5400,5", "5500,6"]).table
    assert table["duration_s"].tolist() == [600, 600, 1800, 600]
    assert table["strokes"].tolist() == close([NAN, 100, 300, 100])
    assert table["wind_m_s"].tolist() == close([3, 4, NAN, 6])
    assert table["flags"].tolist() == [0, 0, Flag.MISSED_WAKES, 0]


def test_a_total_that_is_often_reset_is_not_guessed_at(series_of):
    with pytest.raises(UserError, match="--counts total"):
        series_of("strokes", [10 * (at % 24) for at in range(100)])


def test_a_count_of_999_is_a_count_and_one_of_minus_999_is_none(series_of):
    table = series_of("strokes,wind_m_s", ["200,4", "999,9", "-999,5", "100,3"]).table
    assert table["strokes"].tolist() == close([200, 999, NAN, 100])


def test_a_short_climb_is_refused_unless_the_wind_climbs_too(series_of):
    with pytest.raises(UserError, match="--counts"):
        series_of("strokes", [0, 190, 710, 1445, 2085, 2120])
    table = series_of("wind_m_s,strokes", [f"{at / 4},{at * 30}" for at in range(40)]).table
    assert table["strokes"].tolist() == list(range(0, 1200, 30))


def test_a_meter_read_on_odd_days_gives_the_water_since_the_last_reading(tmp_path):
    days = {"01": 1000, "08": 1100, "17": 1250, "22": 1300, "29": 1400}
    text = "date,meter (m3)\n" + "".join(f"2025-06-{day},{total}\n" for day, total in days.items())
    table = read_series(write(tmp_path, text), ReadOptions(), UTC).table
    assert [time[8:10] for time in starts(table)] == ["01", "08", "17", "22"]
    assert (table["duration_s"] / 86400).tolist() == [7, 9, 5, 7]
    assert table["meter_m3"].tolist() == [100, 150, 50, 100]


def test_a_mapped_column_may_be_a_rate(series_of):
    table = series_of("Ch1,Ch2 (l/s)", ["6,2", "3,1"], mapping=("strokes_per_min=Ch1", "meter=Ch2")).table
    assert (table["strokes"].tolist(), table["meter_m3"].tolist()) == ([60, 30], [1.2, 0.6])


@pytest.mark.parametrize(
    ("heading", "cause"), [("stroke rate", "per what"), ("water (l x 10)", "factor"), ("wind_x10", "factor")]
)
def test_a_heading_that_is_only_half_understood_is_refused(series_of, heading, cause):
    with pytest.raises(UserError, match=cause):
        series_of(heading, [60, 30])


def test_a_sensor_at_rest_may_read_a_little_below_zero(series_of):
    rows = ["-0.02,-1.7", "2.1,-3.25", "5.5,410.6", "6.1,620.2", "-8,-400"]
    table = series_of("wind_m_s,strokes,temp_c", [f"{row},20" for row in rows]).table
    assert table["wind_m_s"].tolist() == close([0, 2.1, 5.5, 6.1, NAN])
    assert table["strokes"].tolist() == close([0, 0, 410.6, 620.2, NAN])


def test_minus_one_alone_is_no_count(series_of):
    table = series_of("wind_m_s,strokes", ["5,400", "4,-1", "6,620", "5,-1", "4,300"]).table
    assert table["strokes"].tolist() == close([400, NAN, 620, NAN, 300])


@pytest.mark.parametrize("rows_per_reset", [6, 144], ids=["hourly", "daily"])
def test_a_total_that_is_reset_by_the_clock_loses_nothing(series_of, rows_per_reset):
    counts = [100 + at * 37 % 50 for at in range(rows_per_reset * 4)]
    totals = [sum(counts[at - at % rows_per_reset : at + 1]) for at in range(len(counts))]
    assert series_of("strokes", totals).table["strokes"].tolist() == counts[1:]


def test_a_rising_count_beside_a_running_total_is_one_too(series_of):
    table = series_of("meter (m3),strokes", ["1200,450", "1201,1810", "1203,4800"]).table
    assert table["strokes"].tolist() == [1360, 2990]


@pytest.mark.parametrize(
    ("heading", "usual", "odd"),
    [
        ("wind_m_s,strokes", "3,100", "4.5,200,checked by hand"),
        ("wind_m_s,strokes", "3,100", "4.5,200,,mean,3.4"),
        ("wind_m_s,strokes,note", "3,100,", "4.5,200,checked, all fine"),
        ("wind_m_s,strokes,note", "3,100,fine", "4.5,200"),
    ],
)
def test_a_remark_added_or_left_off_does_not_cost_its_row(series_of, heading, usual, odd):
    assert series_of(heading, [usual, odd, usual]).table["wind_m_s"].tolist() == [3, 4.5, 3]


@pytest.mark.parametrize("odd", ["4,5,200,", "4,5,200,checked", "4,5,n/a,", "200,", "200,checked"])
def test_a_row_whose_numbers_have_shifted_is_set_aside(series_of, odd):
    record = series_of("wind_m_s,strokes,note", ["3,100,", odd, "3,100,", "3,100,"])
    assert record.table["wind_m_s"].tolist() == [3, 3, 3]
    assert "too many or too few cells (line 3)" in " ".join(record.notes)


def test_sums_beside_the_table_in_a_workbook_do_not_cost_their_rows(tmp_path):
    book = Workbook()
    book.active.append(["time", "strokes"])
    for minute, beside in ((0, []), (10, [700]), (20, [])):
        book.active.append([datetime(2025, 6, 1, 6, minute), 300 - minute, *beside])
    book.save(tmp_path / "record.xlsx")
    table = read_series(tmp_path / "record.xlsx", ReadOptions(), UTC).table
    assert table["strokes"].tolist() == [300, 290, 280]


def test_lines_that_a_spreadsheet_put_in_quotes_whole_are_split(tmp_path):
    text = "".join(f'"{line}"\n' for line in stamped("time,strokes", [30, 20]).splitlines())
    assert read_series(write(tmp_path, text), ReadOptions(), UTC).table["strokes"].tolist() == [30, 20]


def test_counts_that_fall_with_the_wind_each_hour_are_no_total(series_of):
    counts = [300, 400, 450, 450, 450, 450] * 5
    rows = [f"{3 + at % 6},{count}" for at, count in enumerate(counts)]
    assert series_of("wind_m_s,strokes", rows).table["strokes"].tolist() == counts


@pytest.mark.parametrize("reading", ["-127", "25 deg"])
def test_a_broken_thermometer_does_not_cost_the_file(series_of, reading):
    record = series_of("strokes,temp", [f"{count},{reading}" for count in (30, 20, 10)])
    assert set(record.table) == {"duration_s", "strokes"}
    assert "Left out 'temp'" in " ".join(record.notes)
