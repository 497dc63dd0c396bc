import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from tests.support.machines import START, make_site, wind
from tests.support.planning import wind_source
from windtally.design.assumptions import design_assumptions
from windtally.design.from_site import design_model
from windtally.errors import UserError

TABLE = {"model": "table", "table_wind_m_s": [3.5, 4.5, 5.5, 6.5], "table_flow_m3_h": [3.2, 4.2, 6.5, 8.5]}
MODELS = [
    {"model": name} for name in ("piston", "seasonal_rule", "scaled_seasonal_rule", "constant_efficiency")
]
MODELS.append(TABLE)
GEOMETRY = {"design_wind_m_s": None, "pump_bore_mm": 100, "pump_stroke_mm": 60, "peak_efficiency": 0.17}


def year_m3(windpump=None, plan=None, **tables):
    site = make_site(windpump, plan={"wind_m_s": [4.0] * 12} | (plan or {}), **tables)
    return sum(wind_source(site).supply().monthly_m3)


def table_of(hub_wind):
    return pd.DataFrame({"duration_s": hub_wind.index.diff()[1].total_seconds(), "wind_m_s": hub_wind})


def test_the_seasonal_rule_gives_the_published_volume():
    daily_m3 = year_m3({"rotor_diameter_m": 2.95}, {"model": "seasonal_rule", "working_efficiency": 1}) / 365
    assert daily_m3 == pytest.approx(55, abs=0.1)


def test_the_piston_curve_agrees_with_the_rule_at_its_design_wind():
    assert year_m3() / year_m3(plan={"model": "seasonal_rule"}) == pytest.approx(
        1.039 * 0.16 * 0.6 / 0.1, rel=0.002
    )


def test_the_design_wind_follows_from_the_pump():
    assert design_model(make_site(GEOMETRY)).design_wind_m_s == pytest.approx(2.845, abs=0.001)


def test_without_pump_or_design_wind_the_seasons_mean_is_taken():
    plan = {"wind_m_s": [5, 3] + [9] * 10, "demand_m3_day": [1, 1] + [0] * 10}
    assert design_model(make_site({"design_wind_m_s": None}, plan=plan)).design_wind_m_s == 4


@pytest.mark.parametrize("plan", MODELS, ids=lambda plan: plan["model"])
@pytest.mark.parametrize("pump", [{}, GEOMETRY], ids=["given", "from the pump"])
def test_every_correction_goes_the_right_way(plan, pump):
    plain_m3 = year_m3(pump, plan)
    assert year_m3(pump, plan, altitude_m=1800) < plain_m3
    assert year_m3(pump, plan | {"air_temperature_c": 35}) < plain_m3
    assert year_m3(pump, plan | {"wind_height_m": 20}) < plain_m3
    assert year_m3(pump | {"pipe_length_m": 200, "pipe_bore_mm": 32}, plan) < plain_m3
    assert year_m3(pump | {"monthly_head_m": [7] * 6 + [10] * 6}, plan) < plain_m3


def test_a_site_at_1800_m_has_a_sixth_less():
    assert year_m3(altitude_m=1800) / year_m3() == pytest.approx(5 / 6, abs=0.01)


def test_pipe_friction_is_that_of_the_flow_that_results():
    # 1 l/s loses 0.0066 m a metre in a 50 mm bore, so a table of 3.6 × 7.66 / 7 at 7 m gives 3.6 m³/h.
    plan = TABLE | {"table_flow_m3_h": [3.6 * 7.66 / 7] * 4}
    model = design_model(make_site({"pipe_length_m": 100, "pipe_bore_mm": 50}, plan=plan))
    assert model.flow_m3_h([5.0]) == pytest.approx([3.6], rel=0.002)


def test_a_promised_volume_replaces_the_model_and_keeps_its_seasons():
    site = make_site(plan={"promised_m3_year": 5000, "wind_m_s": [5] + [3] * 11})
    monthly_m3 = wind_source(site).supply().monthly_m3
    assert sum(monthly_m3) == pytest.approx(5000)
    assert monthly_m3[0] > 2 * monthly_m3[2]


def test_a_steady_wind_record_gives_the_design_flow_every_day():
    steady = wind(365, interval_s=3600) * 0 + 4
    supply = wind_source(make_site(), table_of(steady)).supply()
    design_m3_h = 0.16 * 0.6 * np.pi * 1.5**2 * 4**3 / (9810 * 7) * 3600
    assert supply.daily_m3.to_numpy() == pytest.approx(np.full(365, 24 * 0.8 * design_m3_h), rel=0.001)


def test_daily_means_are_spread_as_rayleigh_wind():
    daily = pd.Series(4.0, pd.date_range(START, periods=365, freq="D"))
    assert sum(wind_source(make_site(), table_of(daily)).supply().monthly_m3) == pytest.approx(
        year_m3(), rel=0.002
    )


def test_three_windy_months_are_no_year():
    windy = table_of(wind(90, 7.0, 3600))
    with pytest.raises(UserError, match="only 3 of the 12"):
        wind_source(make_site(), windy).supply()
    planned = make_site(plan={"wind_m_s": [3.0] * 12})
    assert wind_source(planned, windy).supply().monthly_m3[3:] == wind_source(planned).supply().monthly_m3[3:]


@pytest.mark.parametrize(
    ("windpump", "plan", "complaint"),
    [
        ({"pump_bore_mm": 100}, {}, "go together"),
        ({"pump_bore_mm": 0.1, "pump_stroke_mm": 60}, {}, "pump_bore_mm"),
        ({"start_wind_m_s": 4.0}, {}, "must be less than design_wind_m_s"),
        ({"monthly_head_m": [0] * 12}, {}, "holds a zero"),
        ({"peak_efficiency": 0.7}, {}, "between 0 and 0.59"),
        ({}, {"model": "table"}, "two or more values"),
        ({}, TABLE | {"model": "piston"}, "not used"),
        ({}, TABLE | {"table_wind_m_s": [3, 5, 4, 6]}, "must rise"),
        ({}, {"working_efficiency": 0}, "more than 0"),
        ({}, {"wind_m_s": [30] * 12}, "in m/s"),
    ],
)
def test_an_impossible_machine_or_plan_is_refused(windpump, plan, complaint):
    with pytest.raises(ValidationError, match=complaint):
        make_site(windpump, plan=plan)


def test_a_table_that_ends_below_the_furling_speed_holds_its_last_value_and_says_so():
    model = design_model(make_site({"furling_wind_m_s": 11}, plan=TABLE))
    assert model.flow_m3_h([2.9, 6.5, 9.0, 11.0, 11.1]) == pytest.approx([0, 8.5, 8.5, 8.5, 0], rel=0.001)
    assert "table_held" in [each.fact.kind for each in design_assumptions(model)]
    whole = design_model(make_site({"furling_wind_m_s": 6}, plan=TABLE))
    assert "table_held" not in [each.fact.kind for each in design_assumptions(whole)]
