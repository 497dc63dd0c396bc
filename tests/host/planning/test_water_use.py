import numpy as np
import pytest

from tests.support.planning import daily_supply, farm, plot, site_with
from windtally.design.supply import Supply
from windtally.planning.balance import water_use
from windtally.planning.demand import Demand, site_demand
from windtally_core.constants import DAYS_IN_MONTH


def steady(m3_day):
    return Demand(tuple(m3_day * days for days in DAYS_IN_MONTH))


@pytest.mark.parametrize(("tank_m3", "met"), [(0, 0.2), (20, 0.6), (40, 1), (1000, 1)])
def test_the_tank_carries_a_windy_day_through_the_calm_ones(tank_m3, met):
    use = water_use(daily_supply([60, 0, 0, 0, 0]), steady(10), tank_m3)
    assert (use.method, use.pumped_m3) == ("daily", pytest.approx(73 * 60))
    assert (use.useful_m3, use.unmet_m3) == pytest.approx((3650 * met, 3650 * (1 - met)))


def test_a_huge_tank_makes_no_water():
    assert water_use(daily_supply(4), steady(10), 1e6).useful_m3 == pytest.approx(4 * 365)


def test_the_monthly_method_can_be_forced_and_hides_the_lulls():
    use = water_use(daily_supply([90, 0, 0, 0, 0]), steady(10), 0, monthly=True)
    assert (use.method, use.useful_m3) == ("monthly", 3650)


def test_monthly_wind_takes_each_months_lesser():
    use = water_use(Supply((100.0,) * 12), Demand((0, 50, 300, *[0] * 9)), 500)
    assert (use.method, use.useful_m3, use.unmet_m3) == ("monthly", 150, 200)


def test_without_a_demand_all_water_counts():
    use = water_use(daily_supply(2), site_demand(site_with()), 0)
    assert (use.method, use.useful_m3, use.unmet_m3) == ("no_demand", 730, None)


def test_people_and_livestock_need_no_crops():
    users = {"people": 100, "livestock": {"Cattle": 10, "llamas": 4}, "litres_per_head_day": {"llamas": 25}}
    assert site_demand(site_with(demand=users)).m3_day == pytest.approx([3 + 0.45 + 0.1] * 12)


def test_typed_months_stand_in_for_the_crops_and_drinking_water_is_added():
    demand = site_demand(
        farm(plot(), sections={"plan": {"demand_m3_day": [5] * 12}, "demand": {"people": 100}})
    )
    assert demand.m3_day == pytest.approx([8] * 12)
    assert [note.kind for note in demand.notes] == [
        "typed_demand_overrides_crops",
        "drinking_added_to_typed_demand",
    ]


def test_a_crop_needs_its_use_less_effective_rain_over_the_efficiency():
    demand = site_demand(farm(plot(), rain_mm=[0, 0, 0, 100, *[0] * 8]))
    assert demand.monthly_m3 == pytest.approx([0, 0, 3100, (150 - 84) * 20, 3100, 800, *[0] * 6])


def test_surplus_rain_waits_in_the_soil_as_far_as_the_roots_can_hold_it():
    demand = site_demand(farm(plot(), rain_mm=[0, 0, 0, 400, *[0] * 8], effective_rain=1))
    assert demand.monthly_m3[3:5] == pytest.approx([0, (155 - 50) * 20])


def test_pre_irrigation_comes_before_sowing_even_across_the_new_year():
    demand = site_demand(farm(plot(sow="1 Jan", pre_irrigation_mm=60)))
    assert demand.monthly_m3[11] == pytest.approx(60 * 20)
    assert sum(demand.monthly_m3) == pytest.approx(560 * 20)


def test_soil_depletion_is_lent_for_a_month_and_repaid_the_next():
    demand = site_demand(farm(plot(depletion_mm=50, depletion_month=4)))
    assert demand.monthly_m3[3:5] == pytest.approx([100 * 20, 205 * 20])


def test_a_crops_soil_carries_it_through_lulls_with_no_tank():
    gusty, site = daily_supply([400, 0]), farm(plot(sow="2 Mar"))
    crop_demand = site_demand(site)
    assert water_use(gusty, crop_demand, 0).useful_m3 == pytest.approx(10_000)
    assert water_use(gusty, Demand(crop_demand.monthly_m3), 0).useful_m3 == pytest.approx(5000, abs=5)


@pytest.mark.parametrize("seed", range(8))
def test_crops_use_no_water_that_was_not_pumped_and_more_tank_never_hurts(seed):
    random = np.random.default_rng(seed)
    supply = daily_supply(random.exponential(random.uniform(10, 150), 730), years=2, start="2001-08-01")
    site = farm(plot(), plot(sow="20 Nov", pre_irrigation_mm=30), sections={"demand": {"people": 50}})
    uses = [water_use(supply, site_demand(site), tank_m3) for tank_m3 in (0, 100, 1e5)]
    assert uses[0].useful_m3 <= uses[1].useful_m3 <= uses[2].useful_m3 + 1e-6
    assert uses[2].useful_m3 == pytest.approx(min(uses[2].pumped_m3, uses[2].demand_m3), rel=0.02)
