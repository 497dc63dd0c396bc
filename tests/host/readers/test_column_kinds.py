"""Amounts, rates, running totals and held values give the same answer. The truth is made first."""

from datetime import UTC

import numpy as np
import pytest

from tests.support.data_files import stamped, write
from windtally.errors import UserError
from windtally.readers.read_options import NO_OPTIONS, ReadOptions
from windtally.readers.series import read_series
from windtally.readers.weather import read_weather

DAYS = 40


def showers(seed):
    """Hourly rain in tips of 0.2 mm, in spells. None falls in the hour in which a gauge is emptied."""
    random = np.random.default_rng(seed)
    wet = np.convolve(random.random(DAYS * 24) < 0.03, np.ones(3), "same") > 0
    rain = (wet * random.integers(1, 12, DAYS * 24) * 0.2).reshape(DAYS, 24)
    rain[:, [0, 9, 21]] = 0
    return rain


def since(hour, rain):
    return np.roll(np.roll(rain.ravel(), -hour).reshape(rain.shape).cumsum(axis=1).ravel(), hour)


def by_day(tmp_path, heading, values, name="rain_mm", minutes=60, **options):
    text = stamped(f"time,{heading}", np.ravel(values).round(4).tolist(), "2024-01-01 00:00", minutes)
    return read_weather(write(tmp_path, text), ReadOptions(**options)).table[name].to_numpy()


WAYS = {
    "amounts": ("Rain total (mm)", lambda rain: rain),
    "since midnight": ("rain_mm", lambda rain: since(0, rain)),
    "since nine": ("rain_mm", lambda rain: since(9, rain)),
    "since another zone's midnight": ("rain_mm", lambda rain: since(21, rain)),
    "never reset": ("rain_mm", lambda rain: 512 + rain.cumsum()),
    "reset twice": (
        "Rain (mm)",
        lambda rain: np.concatenate([part.cumsum() for part in np.split(rain, [13, 27])]),
    ),
    "in inches": ("Precip Accum (in)", lambda rain: since(0, rain) / 25.4),
    "a rate per day": ("Precipitation (mm d-1)", lambda rain: rain * 24),
    "the day's total in each row": ("Daily rain (mm)", lambda rain: np.repeat(rain.sum(axis=1), 24)),
}


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_writing_rain_gives_the_same_days(tmp_path, way, seed):
    heading, written = WAYS[way]
    rain = showers(seed)
    rain[[0, -1]] = 0
    assert by_day(tmp_path, heading, written(rain)) == pytest.approx(rain.sum(axis=1), abs=0.01)


@pytest.mark.parametrize("heading", ["Rain Rate (mm/hr)", "rain_1h (mm)", "Hourly Rain (mm)", "rain_mm_h"])
def test_a_rate_per_hour_in_shorter_rows_is_not_summed(tmp_path, heading):
    rain = showers(3)[:5]
    assert by_day(tmp_path, heading, np.repeat(rain, 4), minutes=15) == pytest.approx(rain.sum(axis=1))


def test_a_seasons_total_in_daily_rows_is_followed(tmp_path):
    rain = showers(4).sum(axis=1)
    assert by_day(tmp_path, "rain_mm", rain.cumsum(), minutes=1440)[1:] == pytest.approx(rain[1:])


def test_showers_at_one_hour_and_a_brightening_spring_are_amounts(tmp_path):
    afternoons = np.tile([0] * 14 + [2, 2, 2] + [0] * 7, 12)
    assert by_day(tmp_path, "rain_mm", afternoons).tolist() == [6] * 12
    spring = np.linspace(12, 24, 60)
    assert by_day(tmp_path, "solar_mj_m2", spring, "solar_mj_m2", 1440) == pytest.approx(spring, abs=1e-3)


@pytest.mark.parametrize(
    ("heading", "name"), [("Solar (MJ/m2)", "solar_mj_m2"), ("sunshine_h", "sunshine_h")]
)
def test_sun_since_midnight_is_a_running_total(tmp_path, heading, name):
    hours = np.random.default_rng(5).random((6, 24)).round(2) * (np.abs(np.arange(24) - 12) < 6)
    assert by_day(tmp_path, heading, hours.cumsum(axis=1), name) == pytest.approx(hours.sum(axis=1))


def test_of_several_rain_columns_the_most_exact_is_read_and_the_others_are_named(tmp_path):
    rain = showers(6)[:8]
    rows = [
        f"{9 * amount:.1f},{total:.1f},3,4"
        for amount, total in zip(rain.ravel(), since(0, rain), strict=True)
    ]
    text = stamped("time,Rain Rate(mm/hr),Daily Rain(mm),Yağış (mm),Pressure", rows, "2024-01-01 00:00", 60)
    record = read_weather(write(tmp_path, text))
    assert record.table["rain_mm"].to_numpy() == pytest.approx(rain.sum(axis=1))
    assert any(note.startswith("Not read: 'Rain Rate(mm/hr)', 'Yağış (mm)', 'Pres") for note in record.notes)


@pytest.mark.parametrize("heading", ["Precip_Rate_mm", "Hourly Rain(mm)", "p (mm/h)"])
def test_a_rate_stays_a_rate_when_it_is_mapped(tmp_path, heading):
    rain = showers(3)[:5]
    days = by_day(tmp_path, heading, np.repeat(rain, 4), minutes=15, mapping=(f"rain_mm={heading}",))
    assert days == pytest.approx(rain.sum(axis=1))


def test_a_first_row_that_still_holds_the_day_before_is_not_counted(tmp_path):
    totals = np.r_[14, 0, 0, np.arange(21)]
    assert by_day(tmp_path, "Solar accumulated (MJ/m2)", totals, "solar_mj_m2").tolist() == [20]


def test_a_days_extremes_are_its_rows_own_and_incomplete_days_are_named(tmp_path):
    rows = [
        None if 30 <= hour < 36 else f"20,23,{'T' if hour % 24 else 9 if hour == 24 else 5}"
        for hour in range(96)
    ]
    record = read_weather(write(tmp_path, stamped("time,temp_c,tmax_c,rain_mm", rows, "2024-01-01", 60)))
    assert record.table[["tmax_c", "rain_mm"]].fillna(-1).round(6).to_numpy().tolist() == [
        [23, 5],
        [-1, 9],
        [23, 5],
        [23, 5],
    ]
    assert any("of 1 day" in note and "may be too low" in note for note in record.notes)


def test_one_value_all_day_may_be_the_days_total_or_each_hours(tmp_path):
    with pytest.raises(UserError, match="the same all through each day"):
        by_day(tmp_path, "rain_mm", np.repeat([0, 2.4, 0, 1.2], 24))


def changes_only(values):
    return [
        None if 0 < at < len(values) - 1 and value == values[at - 1] else value
        for at, value in enumerate(values)
    ]


@pytest.mark.parametrize("calm", [0, 2], ids=["with calms", "without"])
def test_a_log_of_changes_has_the_mean_of_the_whole_log(wind_of, calm):
    walk = np.random.default_rng(7).integers(-1, 2, 600).cumsum()
    speeds = np.maximum(calm, walk - np.median(walk) + 2 * calm).tolist()
    wind = wind_of(stamped("time,wind_km_h", changes_only(speeds)))
    assert wind.table["wind_m_s"].to_numpy() * 3.6 == pytest.approx(speeds)


def test_an_ordinary_log_keeps_its_gaps_unless_the_user_says_that_values_hold(wind_of):
    speeds = np.random.default_rng(8).weibull(2, 100).round(2).tolist()
    text = stamped("time,wind_m_s", [*speeds[:50], *[None] * 200, *speeds[50:]])
    assert (len(wind_of(text).table), len(wind_of(text, gaps="held").table)) == (100, 300)


HISTORY = """\
entity_id,state,last_changed
sensor.pump_strokes,1000,2025-06-01T06:00:00.000Z
sensor.pump_strokes,1150,2025-06-01T06:14:10.000Z
sensor.pump_strokes,1400,2025-06-01T06:27:00.000Z
sensor.pump_strokes,1460,2025-06-01T06:49:00.000Z
sensor.wind_speed,4,2025-06-01T06:00:00.000Z
sensor.wind_speed,6,2025-06-01T06:15:00.000Z
sensor.wind_speed,unavailable,2025-06-01T06:30:00.000Z
sensor.wind_speed,2,2025-06-01T06:40:00.000Z
"""


def test_home_assistants_sensors_are_read_side_by_side(tmp_path):
    table = read_series(write(tmp_path, HISTORY), ReadOptions(counts="total"), UTC).table.fillna(-1)
    assert table["wind_m_s"].tolist()[:5] == [4, 5, 6, -1, 2]
    assert table["strokes"].tolist()[:5] == [-1, 150, 250, 0, 60]


STROKES = [264, 341, 440, 505, 418, 319, 363, 286]


@pytest.mark.parametrize("ending", ["2", "28", "", "28\0\0\0"])
def test_a_last_line_that_is_cut_short_is_set_aside(tmp_path, ending):
    text = (
        stamped("time,wind_m_s,strokes", [f"3.5,{count}" for count in STROKES]).removesuffix("286\n") + ending
    )
    record = read_series(write(tmp_path, text), NO_OPTIONS, UTC)
    assert record.table["strokes"].tolist() == STROKES[:-1]
    assert any("last line (9), which is cut short" in note for note in record.notes)


@pytest.mark.parametrize(("rows", "named"), [(STROKES, False), ([7, *STROKES, 28], True)])
def test_a_last_line_that_may_be_whole_is_kept(tmp_path, rows, named):
    record = read_series(write(tmp_path, stamped("time,strokes", rows).rstrip()), NO_OPTIONS, UTC)
    assert record.table["strokes"].tolist() == rows
    assert any("cut short" in note for note in record.notes) == named
