import json

import numpy as np
import pytest

from tests.support.planning import PLAIN_CROP, daily_supply, farm, plot, site_with, weather_of
from windtally.design.supply import Supply
from windtally.planning.irrigation import plan_irrigation
from windtally.text.wording import as_json, word, words

PRICED = {"revenue_per_ha": 1000, "cost_per_ha": 300}
FROM_PAN = {"eto_mm_day": None, "weather": {"file": "w.csv"}, "pan_coefficient": 1}


def years_of_pan(*mm_day):
    weather = weather_of(end=f"{2000 + len(mm_day)}-12-31", pan_mm=0)
    weather.table["pan_mm"] = np.array(mm_day, dtype=float)[weather.table.index.year - 2001]
    return weather


def test_a_site_without_irrigation_has_no_result():
    assert plan_irrigation(site_with(), daily_supply(10)) is None


def test_ample_water_gives_the_full_harvest():
    result = plan_irrigation(farm(plot(**PRICED)), daily_supply(150))
    assert (result.need_m3, result.command_area_ha) == pytest.approx((10_000, 1.5))
    assert (result.plots[0].relative_yield, result.gross_margin.windpump) == (1, 700)
    assert result.gross_margin.rainfed == 0
    assert result.plots[0].interval_days[2] == pytest.approx(50 / 5)


def test_a_fifth_less_water_costs_ky_fifths_of_the_harvest():
    site = farm(plot(**PRICED), crops={"plain": {**PLAIN_CROP, "ky": 1.25}})
    result = plan_irrigation(site, daily_supply(80))
    assert (result.plots[0].need_met, result.plots[0].relative_yield) == pytest.approx((0.8, 0.75))
    assert (result.gross_margin.windpump, result.gross_margin.full_supply) == pytest.approx((450, 700))


def test_rain_alone_has_a_margin_where_it_nearly_suffices():
    rain_mm = [4 * days for days in (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)]
    result = plan_irrigation(farm(plot(**PRICED), rain_mm=rain_mm, effective_rain=1), daily_supply(0))
    assert (result.gross_margin.windpump, result.gross_margin.rainfed) == pytest.approx((500, 500))


def test_a_shortage_falls_on_the_crop_with_least_to_lose():
    site = farm(
        plot(revenue_per_ha=1000),
        plot(crop="dear", revenue_per_ha=3000),
        crops=dict.fromkeys(("plain", "dear"), PLAIN_CROP),
    )
    result = plan_irrigation(site, daily_supply(160))
    assert [each.relative_yield for each in result.plots] == pytest.approx([0.6, 1.0])
    assert (result.gross_margin.windpump, result.gross_margin.equal_shares) == pytest.approx((3600, 3200))
    assert (result.sharing, result.months[3].water_first) == ("by_value", ("dear", "plain"))


def test_two_sowings_of_one_crop_are_told_apart_in_the_order_of_watering():
    site = farm(plot(revenue_per_ha=1000), plot(sow="2 Mar", revenue_per_ha=3000))
    april = plan_irrigation(site, daily_supply(160)).months[3]
    assert words(april.water_first) == ["plain of 2 Mar", "plain of 1 Mar"]


def test_people_drink_before_crops():
    result = plan_irrigation(farm(plot(), sections={"demand": {"people": 1000}}), daily_supply(100))
    assert (result.command_area_ha, result.plots[0].need_met) == pytest.approx((0.7, 0.7))


def test_a_field_sown_twice_is_counted_once():
    result = plan_irrigation(
        farm(plot(), plot(sow="1 Aug"), plot(sow="1 Sep", area_ha=0.5)), daily_supply(75)
    )
    assert (result.planned_area_ha, result.command_area_ha) == pytest.approx((1.5, 0.75))


def test_a_deficit_beyond_the_formula_is_warned_of():
    result = plan_irrigation(farm(plot()), daily_supply(30))
    assert "lacks over half its water in 100 % of seasons" in word(result.warnings[-1])


def test_without_plots_the_area_is_that_of_grass():
    result = plan_irrigation(farm(eto_mm_day=[5] * 5 + [10] + [5] * 6), daily_supply(100))
    assert (result.command_area_ha, result.critical_month, result.plots) == (pytest.approx(0.5), 6, ())


@pytest.mark.parametrize(("probability", "eto_mm_day"), [(0.75, 9), (0.5, 6)])
def test_dependable_area_is_the_rank_that_the_user_picks(probability, eto_mm_day):
    site = farm(plot(), probability=probability, **FROM_PAN)
    result = plan_irrigation(site, daily_supply(100, years=11), years_of_pan(*range(1, 12)))
    assert result.dependable_area_ha == pytest.approx(5 / eto_mm_day)
    assert not any("dependable" in warning for warning in words(result.warnings))


def test_a_year_of_wind_meets_the_same_years_weather():
    supply = daily_supply([200] * 365 + [100] * 365, years=2, start="2002-01-01")
    result = plan_irrigation(farm(plot(), **FROM_PAN), supply, years_of_pan(5, 10, 5))
    assert result.plots[0].worst_relative_yield == 1


@pytest.mark.parametrize(
    ("weather_years", "wind_years", "warning"),
    [
        (5, 12, "rests on 5 years of weather."),
        (12, 1, "rests on 1 year of wind."),
        (2, 1, "at least 3 years"),
    ],
)
def test_short_records_are_warned_of(weather_years, wind_years, warning):
    weather = years_of_pan(*[5] * weather_years)
    result = plan_irrigation(farm(plot(), **FROM_PAN), daily_supply(100, wind_years), weather)
    assert warning in word(result.warnings[0])
    assert (result.dependable_area_ha is None) == (weather_years == 2)


@pytest.mark.parametrize("changes", [{}, {"rain_mm": [900] * 12}, {"eto_mm_day": [0] * 12}])
@pytest.mark.parametrize("m3", [0.0, 500.0])
def test_no_water_and_no_need_give_plain_answers(changes, m3):
    result = plan_irrigation(
        farm(plot(**PRICED), plot(sow="31 Dec", **PRICED), **changes), Supply((m3,) * 12)
    )
    json.dumps(as_json(result), allow_nan=False)
    assert (result.command_area_ha is None) == bool(changes)
    assert all(0 <= each.relative_yield <= 1 for each in result.plots)


def test_a_season_across_the_new_year_gives_what_it_gives_half_a_year_later():
    """As south of the equator. Supply and climate are the same every day, so only the calendar differs."""
    south, north = (
        plan_irrigation(farm(plot(sow=sow, revenue_per_ha=1000)), daily_supply(80, years=4))
        for sow in ("1 Dec", "1 Jun")
    )
    for result in (south, north):
        assert (result.need_m3, result.dependable_area_ha) == pytest.approx((10000, 0.8))
        assert result.gross_margin.windpump == pytest.approx(800)
