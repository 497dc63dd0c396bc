from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

from tests.support.planning import daily_supply, site_with, wind_source
from windtally.design.supply import Supply
from windtally.errors import UserError
from windtally.planning.balance import water_use
from windtally.planning.demand import site_demand
from windtally.planning.sizing import size_windpump
from windtally.text.wording import words

DRY_ZONE = {
    "wind_m_s": [3.0, 2.8, 2.5, 2.4, 3.0, 4.0, 4.15, 4.35, 3.9, 3.0, 2.6, 2.9],
    "demand_m3_day": [0, 0, 0, 0, 15, 40, 45, 40, 23, 0, 0, 0],
}
STEADY = {"demand_m3_day": [30] * 12}
PRICES = {"rotor_cost_per_m2": 200, "tank_cost_per_m3": 10}


def sized(site, wind=None):
    return size_windpump(wind_source(site, wind), wind_source(site, wind).supply(), site_demand(site))


def by_the_rule(m3_day, head_m, wind_m_s):
    return pytest.approx(np.sqrt(4 / np.pi * 1.135 * m3_day * head_m / wind_m_s**3), rel=5e-4)


@pytest.fixture(scope="module")
def wind():
    """An hourly year with spells of about two days."""
    random = np.random.default_rng(3)
    speeds = np.repeat(random.gamma(8, 0.5, 183), 48)[:8760] * random.uniform(0.6, 1.4, 8760)
    hours = pd.date_range("2001-01-01", periods=8760, freq="h", tz="UTC")
    return pd.DataFrame({"duration_s": 3600.0, "wind_m_s": speeds.round(1)}, index=hours)


def test_the_rule_from_monthly_means():
    sizing = sized(site_with(plan=DRY_ZONE))
    assert (sizing.rule_diameter_m, sizing.critical_month) == (by_the_rule(45, 7, 4.15), 7)
    assert (sizing.months[0].rule_diameter_m, sizing.wind_source) == (None, "monthly_means")


def test_a_month_of_deep_water_can_be_the_critical_one():
    sizing = sized(site_with({"monthly_head_m": [7] * 8 + [14] + [7] * 3}, plan=DRY_ZONE))
    assert (sizing.rule_diameter_m, sizing.critical_month) == (by_the_rule(23, 14, 3.9), 9)


def test_a_record_takes_the_place_of_the_means(wind):
    sizing = sized(site_with(plan={**DRY_ZONE, **STEADY}), wind)
    means = wind.wind_m_s.groupby(wind.index.month).mean()
    assert (sizing.rule_diameter_m, sizing.critical_month) == (
        by_the_rule(30, 7, means.min()),
        means.idxmin(),
    )


@pytest.mark.parametrize("years", [1, 5])
def test_a_frequency_table_gives_what_its_record_gives(wind, years):
    wind = wind.assign(wind_m_s=wind.wind_m_s.round())
    counts = pd.crosstab(wind.index.month, wind.wind_m_s)
    table = {"wind_classes_m_s": list(counts.columns), "wind_hours": (years * counts).to_numpy().tolist()}
    from_table, from_record = sized(site_with(plan=STEADY, sizing=table)), sized(site_with(plan=STEADY), wind)
    assert from_table.wind_source == "frequency_table"
    assert from_table.rule_diameter_m == pytest.approx(from_record.rule_diameter_m)
    assert from_table.diameter_m == pytest.approx(from_record.diameter_m)


def test_a_frequency_table_may_hold_percentages():
    site = site_with(plan=STEADY, sizing={"wind_classes_m_s": [2, 4, 6], "wind_hours": [[25, 50, 25]] * 12})
    assert sized(site).rule_diameter_m == by_the_rule(30, 7, 4)


def test_a_frequency_table_with_a_month_missing_needs_the_plan():
    site = site_with(sizing={"wind_classes_m_s": [3, 4], "wind_hours": [[300, 300]] * 11 + [[]]})
    with pytest.raises(UserError, match="December has no hours"):
        wind_source(site).supply()


def test_the_given_tank_and_the_one_that_never_fails():
    site = site_with(plan={"demand_m3_day": [10] * 12, "tank_m3": 20})
    tank = size_windpump(wind_source(site), daily_supply([60, 0, 0, 0, 0]), site_demand(site)).tank
    assert (tank.never_fails_m3, tank.days_short) == pytest.approx((40, 146))
    assert (tank.shortage_m3, tank.overflow_m3) == pytest.approx((73 * 20, 73 * 30))
    assert tank.lost_area_share == pytest.approx(0.4)


def test_a_reservoir_covers_a_drought_that_spans_the_new_year():
    site = site_with(plan={"demand_m3_day": [10] * 12})
    supply = daily_supply([0] * 5 + [50] * 353 + [0] * 7)
    assert size_windpump(wind_source(site), supply, site_demand(site)).tank.never_fails_m3 == pytest.approx(
        120
    )


def test_drinking_water_loses_no_land():
    site = site_with(demand={"people": 300})
    assert (
        size_windpump(
            wind_source(site), daily_supply([60, 0, 0, 0, 0]), site_demand(site)
        ).tank.lost_area_share
        is None
    )


def met_by(layout, wind, tank_m3):
    """The share of the demand met, worked out afresh for a site that has this layout."""
    machine = {"rotor_diameter_m": layout[0], "design_wind_m_s": layout[1]}
    site = site_with(machine, plan=STEADY)
    use = water_use(wind_source(site, wind).supply(), site_demand(site), tank_m3)
    return use.useful_m3 / use.demand_m3


@pytest.mark.parametrize("reliability", [0.9, 1.0])
def test_the_least_cost_layout_just_reaches_the_reliability(wind, reliability):
    sizing = sized(site_with(plan=STEADY, sizing={**PRICES, "reliability": reliability}), wind)
    best = sizing.least_cost
    machine = best.rotor_diameter_m, best.design_wind_m_s
    assert (
        met_by(machine, wind, best.tank_m3) >= reliability - 1e-6 > met_by(machine, wind, 0.97 * best.tank_m3)
    )
    assert best.cost == pytest.approx(200 * np.pi / 4 * best.rotor_diameter_m**2 + 10 * best.tank_m3)
    assert all(small.tank_m3 >= large.tank_m3 for small, large in pairwise(sizing.layouts))


def test_no_rotor_and_pump_on_a_grid_does_it_for_less(wind):
    budget = 0.98 * sized(site_with(plan=STEADY, sizing=PRICES), wind).least_cost.cost
    for diameter_m in np.arange(2, 4, 0.25):
        tank_m3 = (budget - 200 * np.pi / 4 * diameter_m**2) / 10
        assert tank_m3 < 0 or all(
            met_by((diameter_m, m_s), wind, tank_m3) < 0.95 for m_s in (3, 3.5, 4, 4.5, 5.5)
        )


def test_dearer_tanks_call_for_a_larger_rotor(wind):
    cheap, dear = (
        sized(site_with(plan=STEADY, sizing={**PRICES, "tank_cost_per_m3": price}), wind).least_cost
        for price in (2, 100)
    )
    assert (dear.rotor_diameter_m > cheap.rotor_diameter_m, dear.tank_m3 < cheap.tank_m3) == (True, True)


def test_monthly_means_never_lead_to_a_pump_that_would_stand_idle():
    sizing = sized(site_with({"design_wind_m_s": 2}, plan={"wind_m_s": [4] * 12, **STEADY}, sizing=PRICES))
    assert sizing.least_cost.design_wind_m_s == 4


def test_monthly_means_give_the_two_published_layouts_and_no_dam():
    """CWD 84-3 §6: a rotor with a tank of 0.75 days, or twice its area with 0.1 days."""
    sizing = sized(site_with(plan=DRY_ZONE, sizing={"reliability": 1}))
    small, large = sizing.layouts
    assert (small.tank_m3, large.tank_m3) == pytest.approx((0.75 * 45, 0.1 * 45))
    assert 0 <= small.rotor_diameter_m - sizing.diameter_m < 0.13
    assert 0 <= large.rotor_diameter_m - 2**0.5 * sizing.diameter_m < 0.15


@pytest.mark.parametrize("on_sale", [None, [2, 2.5, 3.3, 5]])
def test_a_monthly_layout_reaches_its_reliability_when_it_is_planned(on_sale):
    layouts = sized(site_with(plan=DRY_ZONE, sizing={**PRICES, "rotor_diameters_m": on_sale})).layouts
    assert len(layouts) == 2
    for layout in layouts:
        machine = {"rotor_diameter_m": layout.rotor_diameter_m, "design_wind_m_s": layout.design_wind_m_s}
        assert sized(site_with(machine, plan={**DRY_ZONE, "tank_m3": layout.tank_m3})).tank.demand_met >= 0.95


def test_monthly_means_keep_three_days_of_drinking_water():
    (layout,) = sized(site_with(plan={"wind_m_s": [4] * 12}, demand={"people": 300})).layouts
    assert layout.tank_m3 == pytest.approx(3 * 9)


def test_a_breakdown_is_named_and_calls_for_no_row_of_ever_larger_rotors():
    site = site_with(plan={"demand_m3_day": [10] * 12}, sizing={"reliability": 1})
    sizing = size_windpump(
        wind_source(site), daily_supply([40] * 100 + [0] * 12 + [40] * 253), site_demand(site)
    )
    assert [layout.tank_m3 for layout in sizing.layouts] == [pytest.approx(120, rel=0.011)]
    assert "a stop of 12 days" in " ".join(words(sizing.notes))


def test_no_layout_is_offered_for_next_to_no_water():
    assert sized(site_with(plan={**DRY_ZONE, "working_efficiency": 1e-300}, sizing=PRICES)).layouts == ()


def test_no_layout_stores_water_for_months_however_cheap_the_tank(wind):
    sizing = sized(site_with(plan=DRY_ZONE, sizing={**PRICES, "tank_cost_per_m3": 0.01}), wind)
    assert 10 * 45 < sizing.least_cost.tank_m3 <= 15 * 45


@pytest.mark.parametrize("sections", [{"plan": {"demand_m3_day": [1e14] * 12}}, {"demand": {"people": 1e14}}])
def test_an_impossible_demand_is_refused(sections):
    with pytest.raises(UserError, match="no windpump could serve"):
        site_demand(site_with(**sections))


def test_the_pump_follows_from_its_design_wind():
    """Rotor 3 m, head 7 m, efficiency 0.17: 0.4006 litres a stroke go with 2.845 m/s."""
    site = site_with(
        {"design_wind_m_s": 2.845, "peak_efficiency": 0.17}, plan=STEADY, sizing={"rotor_diameters_m": [3]}
    )
    (layout,) = size_windpump(wind_source(site), daily_supply(50), site_demand(site)).layouts
    assert layout.litres_per_stroke == pytest.approx(0.4006, rel=0.002)


def test_a_machine_that_gives_half_its_prediction_needs_twice_the_area(wind):
    site = site_with(plan=STEADY, sizing=PRICES)
    predicted = wind_source(site, wind).supply()
    halved = Supply(tuple(m3 / 2 for m3 in predicted.monthly_m3), predicted.daily_m3 / 2)
    plan, found = (
        size_windpump(wind_source(site, wind), supply, site_demand(site)) for supply in (predicted, halved)
    )
    assert found.diameter_m == pytest.approx(plan.diameter_m * 2**0.5)
    assert found.rule_diameter_m == plan.rule_diameter_m
    assert found.least_cost.rotor_diameter_m > plan.least_cost.rotor_diameter_m


def test_another_pump_does_not_escape_a_breakdown_in_the_record(wind):
    site = site_with(plan=STEADY, sizing={**PRICES, "reliability": 1, "rotor_diameters_m": [5]})
    daily = wind_source(site, wind).supply().daily_m3.copy()
    daily.loc["2001-06-01":"2001-06-10"] = 0
    (layout,) = size_windpump(wind_source(site, wind), daily_supply(daily), site_demand(site)).layouts
    assert layout.tank_m3 >= 10 * 30


@pytest.mark.parametrize(
    ("sections", "note"),
    [
        ({"plan": {"wind_m_s": [4] * 12}}, "no demand"),
        ({"plan": {"wind_m_s": [4] * 12, "demand_m3_day": [0] * 12}}, "no demand"),
        ({"plan": {"promised_m3_year": 5000, **STEADY}}, "needs the mean wind of January"),
        ({"plan": {"wind_m_s": [0] + [4] * 11, **STEADY}}, "Nothing is pumped in January"),
        ({"plan": {"wind_m_s": [0] * 12, **STEADY}, "sizing": PRICES}, "No rotor that was tried"),
    ],
)
def test_what_cannot_be_sized_is_none_and_says_why(sections, note):
    sizing = sized(site_with(**sections))
    assert sizing.rule_diameter_m is None
    assert note in " ".join(words(sizing.notes))
