"""Each message's advice is taken out of the message and followed, as a user would follow it."""

import re
import shlex
from datetime import UTC

import pytest

import windtally
from tests.support.data_files import make_site, stamped, write
from windtally.archive.reference import load_reference
from windtally.archive.weather import load_weather
from windtally.config.loading import load_site
from windtally.errors import UserError
from windtally.readers.read_options import NO_OPTIONS, ReadOptions
from windtally.readers.series import read_series
from windtally.readers.weather import read_weather
from windtally.workflows.plan import plan_site


def days(heading, row, count=3):
    return stamped(f"date,tmax_c,tmin_c,{heading}", [f"30,20,{row}"] * count, "2023-01-01", 1440, "%Y-%m-%d")


ONE_DAY = stamped("time,wind_m_s", [3, 4, 5], layout="%d/%m/%Y %H:%M")
THOUSANDS = stamped("time;wind_km_day", ["1,250", "1,300"], separator=";")
SERIES = {
    "date order": ONE_DAY,
    "decimal mark": stamped("time;meter_l", ["1,250", "1,300"], separator=";"),
    "wind unit": stamped("time,wind (Hz)", [3, 4]),
    "meter unit": stamped("time,strokes,meter", ["9,3", "7,2"]),
    "wind beside Fahrenheit": stamped("time,temp,wind", ["71,7", "75,8"]),
    "rate": stamped("time,stroke rate", [30, 20]),
    "factor": stamped("time,strokes,meter (l x10)", ["9,3", "7,2"]),
    "total or not": stamped("time,strokes", [1, 2, 4, 7, 9, 12, 15]),
    "impossible values": stamped("time,strokes,meter_l", ["9,-30", "7,-20", "8,-25"]),
}
WEATHER = {
    "noon sun": days("solar_w_m2", 800),
    "temperature in tenths": days("tdew_c", 150),
    "factor": days("rain x10", 15),
    "rain unit": days("rain", "3 pts"),
    "a year of floods": stamped("time,rain_mm", [9, 7] * 1460, "2023-01-01", 180),
    "all day": stamped("time,rain_mm", [0] * 24 + [2] * 24 + [5] * 24, "2023-01-01", 60),
    "date order": stamped("time,tmax_c", [30], "2023-01-02", layout="%d/%m/%Y"),
}


def refusal(read, *arguments, **options):
    with pytest.raises(UserError) as refused:
        read(*arguments, **options)
    return str(refused.value)


def advised(message):
    """Each option that a message spells out in full, as reading options."""
    found = re.findall(r"""--(map "[^"]+"|(?:unit|counts|decimal|date-order) [\w/]+)""", message)
    assert found, message
    pairs = [shlex.split(each) for each in found]
    return [
        ReadOptions(mapping=(value,)) if flag == "map" else ReadOptions(**{flag.replace("-", "_"): value})
        for flag, value in pairs
    ]


@pytest.mark.parametrize("fault", SERIES)
def test_every_option_that_an_import_advises_works(tmp_path, fault):
    path = write(tmp_path, SERIES[fault])
    for options in advised(refusal(read_series, path, NO_OPTIONS, UTC)):
        assert len(read_series(path, options, UTC).table)


@pytest.mark.parametrize("fault", WEATHER)
def test_every_key_that_a_weather_file_advises_works(tmp_path, fault):
    section = '[irrigation.weather]\nfile = "data.csv"\n'
    write(make_site(tmp_path, section), WEATHER[fault])
    message = refusal(load_weather, tmp_path, load_site(tmp_path))
    keys = re.findall(r'\[irrigation\.weather\] (\w+ = (?:\[".*?"\]|".*?"))', message)
    assert keys
    assert "--" not in message.replace(str(tmp_path), "")
    for key in keys:
        if fault == "a year of floods" and "ignore" in key:
            continue  # it is the only column
        assert len(load_weather(tmp_path, load_site(make_site(tmp_path, section + key))).table)


def test_the_advice_in_a_note_works_too(tmp_path):
    path = write(tmp_path, days("solar,wind (Hz)", "250,4"))
    solar, wind = (advised(note)[0] for note in read_weather(path).notes if note.startswith("Left out"))
    assert read_weather(path, solar).table["solar_mj_m2"].iloc[0] == pytest.approx(21.6)
    assert read_weather(path, wind).table["wind_m_s"].iloc[0] == pytest.approx(1.788, abs=1e-3)


def test_plans_options_are_for_the_weather_if_it_has_no_wind_file(tmp_path):
    plan = f"[plan]\nwind_m_s = {[4] * 12}\n[irrigation]\neto_mm_day = {[5] * 12}\n"
    plan += '[irrigation.weather]\nfile = "data.csv"\n'
    write(make_site(tmp_path, plan), days("solar_w_m2,rain_mm", "800,1", 365))
    assert "sun at noon" in refusal(plan_site, tmp_path)
    result = plan_site(tmp_path, reading=ReadOptions(mapping=("ignore=solar_w_m2",)))
    assert "Its rain comes to 365 mm a year." in result.irrigation.weather_notes


def test_the_key_that_a_reference_file_advises_works(tmp_path):
    named = 'reference_file = "data.csv"\n'
    write(make_site(tmp_path, named), ONE_DAY)
    advice = re.search(
        r'(\[anemometer\.\w+\]) (\w+ = "\w+")', refusal(load_reference, tmp_path, load_site(tmp_path))
    )
    site = load_site(make_site(tmp_path, named + "\n".join(advice.groups())))
    assert load_reference(tmp_path, site).index[0].month == 6


@pytest.mark.parametrize("text", [ONE_DAY, THOUSANDS.replace("wind_km_day", "wind run (km)")])
def test_python_is_advised_arguments_that_it_has(tmp_path, text):
    path = write(tmp_path, text)
    name, value = re.search(r'(\w+)="(\w+)"', refusal(windtally.read_wind, path)).groups()
    assert len(windtally.read_wind(path, **{name: value}))


def test_python_takes_a_columns_number_and_names_a_wrong_word(tmp_path):
    path = write(tmp_path, stamped("time,a,b", ["3,7", "4,8"]))
    assert windtally.read_wind(path, column=2)["wind_m_s"].tolist() == [3, 4]
    assert "stamp is 'middle'" in refusal(windtally.read_wind, path, column=2, stamp="middle")
