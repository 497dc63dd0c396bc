import numpy as np
import pandas as pd
import pyet
import pytest

from tests.support.planning import site_with, weather_of
from windtally.archive.weather import load_weather
from windtally.errors import UserError
from windtally.planning.climate import site_climate
from windtally.planning.reference_et import reference_et
from windtally.text.wording import word, words

STATION = {"tmax_c": 30, "tmin_c": 15, "rh_max": 80, "rh_min": 30, "solar_mj_m2": 15, "wind_m_s": 2}


def site_at(latitude=20.0, altitude_m=0, **irrigation):
    return site_with(
        latitude=latitude, altitude_m=altitude_m, irrigation={"weather": {"file": "w.csv"}, **irrigation}
    )


def eto(site, weather):
    return reference_et(site, site.irrigation, weather)


def climate(weather, **irrigation):
    site = site_at(**irrigation)
    return site_climate(site, site.irrigation, weather)


@pytest.mark.parametrize(("latitude", "altitude_m"), [(-34.0, 20), (1.0, 1800), (45.0, 400)])
def test_fao56_and_hargreaves_agree_with_pyet(latitude, altitude_m):
    draw = np.random.default_rng(1).uniform
    weather = weather_of(
        tmax_c=draw(22, 38, 365),
        tmin_c=draw(5, 20, 365),
        rh_max=draw(60, 100, 365),
        rh_min=draw(10, 55, 365),
        sunshine_h=draw(1, 8, 365),
        wind_m_s=draw(0.5, 6, 365),
    )
    day, place = weather.table, np.radians(latitude)
    mean_c = (day.tmax_c + day.tmin_c) / 2
    known = {"tmax": day.tmax_c, "tmin": day.tmin_c, "rhmax": day.rh_max, "rhmin": day.rh_min}
    theirs = pyet.pm_fao56(mean_c, day.wind_m_s, n=day.sunshine_h, elevation=altitude_m, lat=place, **known)
    assert eto(site_at(latitude, altitude_m), weather).eto_mm.to_numpy() == pytest.approx(theirs, abs=0.02)

    # pyet lets the latent heat vary with temperature, where FAO-56 fixes it.
    theirs = pyet.hargreaves(mean_c, day.tmax_c, day.tmin_c, place)
    ours = eto(site_at(latitude, eto_method="hargreaves"), weather).eto_mm
    assert ours.to_numpy() == pytest.approx(theirs, rel=0.012)


def test_fao56_meets_the_maricopa_stations_own_figure(real_data):
    path = real_data / "daily" / "azmet_maricopa_2003_2020.csv"
    site = site_at(33.069, 361, weather={"file": path.name, "wind_height_m": 3})
    ours = eto(site, load_weather(path.parent, site)).eto_mm
    assert ours.to_numpy() == pytest.approx(pd.read_csv(path)["ETref"], abs=0.02)


def test_each_day_takes_the_best_method_that_it_has_the_columns_for():
    weather = weather_of(**STATION, pan_mm=[np.nan, 8, np.nan, *[8] * 362])
    weather.table.iloc[1:3, weather.table.columns.get_loc("solar_mj_m2")] = np.nan
    days = eto(site_at(), weather)
    assert list(days.method[:4]) == ["fao56", "pan", "hargreaves", "fao56"]
    assert days.eto_mm.iloc[1] == pytest.approx(0.8 * 8)  # light wind, medium humidity, 100 m of green
    assert "On 1 day evapotranspiration is by Hargreaves." in words(climate(weather).notes)


def test_modified_penman_gives_a_tenth_to_a_quarter_more_than_fao56():
    """The overestimate for which FAO replaced it."""
    weather = weather_of(**{**STATION, "solar_mj_m2": 20})
    ratio = eto(site_at(eto_method="penman"), weather).eto_mm.sum() / eto(site_at(), weather).eto_mm.sum()
    assert 1.1 < ratio < 1.25


def test_a_pan_in_fallow_or_with_its_own_coefficient():
    weather = weather_of(pan_mm=10, rh_mean=30, wind_m_s=6)
    assert eto(site_at(None, pan_ground="fallow", pan_fetch_m=10), weather).eto_mm.iloc[0] == pytest.approx(5)
    assert eto(site_at(None, pan_coefficient=0.95), weather).eto_mm.iloc[0] == pytest.approx(9.5)


def test_the_same_wind_measured_higher_up_dries_less():
    low, high = (eto(site_at(), weather_of(wind_height_m=m, **STATION)).eto_mm.sum() for m in (2, 10))
    assert high < low


def test_the_polar_night_has_a_value_every_day():
    weather = weather_of(tmax_c=2, tmin_c=-5, rh_mean=80, sunshine_h=0, wind_m_s=3)
    assert (eto(site_at(78), weather).eto_mm >= 0).all()


def test_a_gap_takes_its_months_mean_and_a_part_year_is_left_out():
    weather = weather_of(end="2002-03-31", pan_mm=4, rain_mm=1)
    weather.table.loc["2001-06", "pan_mm"] = 8
    weather.table.loc["2001-06-10":"2001-06-12", "pan_mm"] = np.nan
    found = climate(weather, pan_coefficient=1)
    assert found.eto.labels == (2001,)
    assert found.eto.values[0, 161] == 8
    assert "lacks evapotranspiration on 3 days" in " ".join(words(found.notes))


def test_a_record_from_july_to_june_is_one_year():
    found = climate(weather_of("2003-07-01", "2004-06-30", pan_mm=4, rain_mm=1), pan_coefficient=1)
    assert found.eto.values.sum() == 4 * 365


def test_typed_rain_fills_a_file_that_has_none():
    weather = weather_of(end="2002-12-31", pan_mm=4)
    assert "No rain was given" in word(climate(weather).notes[0])
    assert climate(weather, rain_mm=[100] * 12).effective_rain_mm.sum(axis=1) == pytest.approx([12 * 84] * 2)


@pytest.mark.parametrize(
    ("weather", "changes", "message"),
    [
        (weather_of(**STATION), {"latitude": None}, "needs the site's latitude"),
        (weather_of(tmax_c=30, tmin_c=15), {"eto_method": "fao56"}, "w.csv: no day has highest and lowest"),
        (weather_of(rain_mm=1), {}, "w.csv: no day has"),
        (weather_of(end="2001-05-01", **STATION), {}, "w.csv: no year has"),
        (weather_of(end="2001-11-30", **STATION), {}, "w.csv: has no evapotranspiration for Dec"),
        (weather_of("2004-02-29", "2004-02-29", **STATION), {}, "w.csv: no year has"),
    ],
)
def test_weather_that_cannot_serve_is_refused(weather, changes, message):
    with pytest.raises(UserError, match=message):
        climate(weather, **changes)


def test_advice_on_the_weather_file_names_keys_of_site_toml(tmp_path):
    with pytest.raises(UserError, match=r"\[irrigation.weather\] file: there is no"):
        load_weather(tmp_path, site_at())
    (tmp_path / "w.csv").write_text(
        "date,tmax,tmin,wind run\n2020-01-01,30,20,86.4\n2020-01-02,30,20,172.8\n"
    )
    with pytest.raises(UserError, match=r"\[irrigation.weather\] wind_unit furlongs"):
        load_weather(tmp_path, site_at(weather={"file": "w.csv", "wind_unit": "furlongs"}))
    weather = load_weather(tmp_path, site_at(weather={"file": "w.csv", "wind_unit": "km/day"}))
    assert list(weather.table.wind_m_s) == pytest.approx([1, 2])


def test_a_southern_site_whose_latitude_lacks_its_minus_is_refused():
    warm_in_january = 24 + 6 * np.cos(np.arange(365) * 2 * np.pi / 365)
    weather = weather_of(tmax_c=warm_in_january + 6, tmin_c=warm_in_january - 6)
    south, north = (site_with(latitude=each, irrigation={"weather": {"file": "w.csv"}}) for each in (-25, 25))
    eto = reference_et(south, south.irrigation, weather)["eto_mm"]
    assert eto["2001-01"].mean() > 2 * eto["2001-07"].mean()
    with pytest.raises(UserError, match="South is negative"):
        reference_et(north, north.irrigation, weather)
