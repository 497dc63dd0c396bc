"""What makes a column the wind or the time, and which readings of the wind are believed."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from tests.support.data_files import stamped, starts, write
from windtally.errors import UserError
from windtally.readers.read_options import NO_OPTIONS
from windtally.readers.series import read_series

GUSTS = "Ráfaga|Racha máxima|Rafales|Rajada|Raffica|Böen|Windspitze|Windstoot|Vindkast|Porywy|Порыв|阵风"


@pytest.mark.parametrize("gust", GUSTS.split("|"))
def test_a_gust_is_passed_over_in_the_common_languages(wind_of, gust):
    wind = wind_of(stamped(f"time,{gust} (m/s),Media (m/s)", ["9,3", "8,4"]))
    assert wind.table["wind_m_s"].tolist() == [3, 4]
    assert f"Not read: '{gust} (m/s)' (--column chooses the wind)." in wind.notes


@pytest.mark.parametrize(
    "heading",
    ["ms", "Elapsed (ms)", "Load (kN)", "Speed (rpm)", "Motor speed", "Current (m/s)", "Wind energy"],
)
def test_a_column_that_only_resembles_wind_is_not_read_as_wind(tmp_path, heading):
    record = read_series(write(tmp_path, stamped(f"time,{heading},strokes", ["0,9", "5,8"])), NO_OPTIONS, UTC)
    assert "wind_m_s" not in record.table
    assert any(note.startswith(f"Not read: '{heading}'") for note in record.notes)


@pytest.mark.parametrize(
    ("heading", "height_m"),
    [
        ("u10,v10", 10),
        ("u2,v2", 2),
        ("U (m/s),V (m/s)", None),
        ("ugrd,vgrd", None),
        ("u_component_of_wind_10m,v_component_of_wind_10m", 10),
        ("eastward_wind,northward_wind", None),
    ],
)
def test_two_components_give_the_speed(wind_of, heading, height_m):
    text = stamped(f"time,{heading}", ["3,4", "-6,8", "-5,-12", "0,-2"])
    for column in (None, heading.split(",")[1]):
        wind = wind_of(text, column=column)
        assert (wind.table["wind_m_s"].tolist(), wind.height_m) == ([5, 10, 13, 2], height_m)


def test_components_at_two_heights_need_a_choice_and_one_alone_is_refused(wind_of):
    text = stamped("time,u10,v10,u100,v100", ["3,4,6,8", "-3,4,-6,8"])
    with pytest.raises(UserError, match="several wind columns: 'u10', 'u100'"):
        wind_of(text)
    assert wind_of(text, column="u100").table["wind_m_s"].tolist() == [10, 10]
    with pytest.raises(UserError, match="often below zero"):
        wind_of(stamped("time,u (m/s)", [3, -2.5, 4, -1.5, 5, -3.5, 2]))


@pytest.mark.parametrize(
    ("heading", "layout"),
    [
        ("created_at", "%Y-%m-%d %H:%M:%S UTC"),
        ("last_updated", "%Y-%m-%dT%H:%M"),
        ("Czas", "%Y%m%d%H"),
        ("dt", None),
        ("Tarih,Saat", "%d.%m.%Y,%H"),
        ("Gun,Istasyon,Saat", "%Y-%m-%d,17,%H:%M"),
        ("Rok,Miesiac,Dzien,Godzina", "%Y,%m,%d,%H"),
        ("Vuosi,Kk,Pv,Tunti,Minuutti", "%Y,%m,%d,%H,%M"),
    ],
)
def test_the_time_is_found_under_any_heading(wind_of, heading, layout):
    step = timedelta(minutes=20 if "Minuutti" in heading else 60)
    times = [datetime(2024, 2, 28, 20, tzinfo=UTC) + step * at for at in range(30)]
    rows = [f"40001,{time.strftime(layout) if layout else int(time.timestamp())},3.5" for time in times]
    wind = wind_of("\n".join([f"id,{heading},wind_m_s", *rows, ""]))
    assert starts(wind.table) == [f"{time:%Y-%m-%d %H:%M}" for time in times]


def test_one_day_with_a_short_year_is_not_guessed(wind_of):
    with pytest.raises(UserError, match="dmy for 23 Nov 2015, or --date-order ymd for 15 Nov 2023"):
        wind_of(stamped("time,wind", [3, 4, 5], "2023-11-15 06:00", layout="%y/%m/%d %H:%M"))
    two_days = stamped("time,wind", [3, 4, 5], "2023-11-15 23:40", layout="%y/%m/%d %H:%M")
    assert starts(wind_of(two_days).table)[0] == "2023-11-15 23:40"


@pytest.mark.parametrize(
    ("value", "hours", "words"),
    [(0.0, 120, "Left out 5 days"), (0.3, 120, "frozen"), (4.2, 30, "stuck"), (41.0, 1, "bounced")],
)
def test_a_faulty_anemometer_is_named_and_kept_out_of_the_mean(wind_of, value, hours, words):
    sound = (1 + 4 * np.random.default_rng(1).weibull(2, 300)).round(2).tolist()
    wind = wind_of(stamped("time,wind_m_s", [*sound[:100], *[value] * hours, *sound[100:]], minutes=60))
    assert wind.table["wind_m_s"].tolist() == sound
    assert any(words in note and "from 5 Jun 2025 10:00" in note for note in wind.notes)


def test_a_real_calm_stays_in_the_mean(wind_of):
    assert len(wind_of(stamped("time,wind_m_s", [3, 4, *[0] * 60, 5], minutes=60)).table) == 63
