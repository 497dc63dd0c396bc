from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd
import pytest

from tests.support.planning import wind_source
from tests.support.wells import (
    MONTHLY_WIND_M_S,
    field_test,
    measured,
    planned,
    recovery,
    simulated_series,
    site_with,
    studied,
)
from windtally.design.supply import Supply
from windtally.simulation.dug_well import DugWell, draw
from windtally.text.wording import as_json, word
from windtally.wells.assessment import study_well
from windtally.wells.field_test import FieldTest

TRUE_WELL = DugWell(3.0, rest_depth_m=4.0, intake_depth_m=7.0, specific_capacity_m2_h=0.8)
SHAFT = {"diameter_m": 3.0, "intake_depth_m": 7.0}
STATED = {**SHAFT, "rest_depth_m": 4.0, "specific_capacity_m2_h": 0.8}
PLAN = {
    "wind_m_s": MONTHLY_WIND_M_S,
    "demand_m3_day": [0, 0, 0, 0, 15, 40, 45, 40, 23, 0, 0, 0],
    "tank_m3": 25,
}


@pytest.fixture(scope="module")
def steady():
    return simulated_series(TRUE_WELL)


@pytest.fixture(scope="module")
def seasonal():
    return simulated_series(replace(TRUE_WELL, seasonal_swing=0.4))


def assess(site, series, tests=(), deducted=True):
    monthly_m3 = series["water_m3"].groupby(series.index.month).sum()
    supply = Supply(tuple(monthly_m3), series["water_m3"].tz_localize(None).resample("D").sum())
    return measured(site, tests, series, supply, deducted)


def unsensed(series):
    return series.assign(depth_m=np.nan)


def test_site_that_says_nothing_of_its_well_has_no_study(steady):
    assert studied(site_with(None), (), unsensed(steady)) is None


def test_sensor_follows_the_capacity_through_the_seasons(seasonal):
    months = studied(site_with(SHAFT), (), seasonal).findings.sensor.months
    assert [month.month for month in months] == [f"2025-{n:02}" for n in range(1, 13)]
    for month in months:
        true_m2_h = 0.8 * (1 + 0.4 * np.cos(2 * np.pi * month.middle.timetuple().tm_yday / 365))
        assert month.specific_capacity_m2_h == pytest.approx(true_m2_h, rel=0.1)
        assert month.rest_depth_m == pytest.approx(4.0, abs=0.2)


def test_water_drawn_by_hand_in_some_lulls_does_not_bend_the_capacity(steady):
    disturbed = steady.copy()
    disturbed.loc[(disturbed.index.day % 5 == 0) & (disturbed.index.hour % 4 == 0), "depth_m"] += 0.3
    months = studied(site_with(SHAFT), (), disturbed).findings.sensor.months
    assert np.median([month.specific_capacity_m2_h for month in months]) == pytest.approx(0.8, rel=0.03)


def test_level_that_never_moves_gives_no_capacity_and_no_loss(steady):
    study = studied(site_with(SHAFT), (), steady.assign(depth_m=4.0))
    assert study.findings.sensor.months == ()
    assert "too few clear recoveries" in word(study.findings.notes[0])
    assert study.lost_m3(steady["healthy_m3"].to_numpy()).sum() == 0


@pytest.mark.parametrize("every", [1, 6])
def test_loss_from_the_sensor_matches_the_truth(seasonal, every):
    read = seasonal.assign(depth_m=seasonal["depth_m"].where(np.arange(len(seasonal)) % every == 0))
    lost_m3 = studied(site_with(SHAFT), (), read).lost_m3(read["healthy_m3"].to_numpy())
    assert lost_m3.sum() == pytest.approx(seasonal["well_m3"].sum(), rel=0.05)
    assert (lost_m3 <= read["healthy_m3"]).all()


def test_sensor_overrules_a_capacity_that_would_have_run_the_well_dry(steady):
    study = studied(site_with(STATED), (), steady.assign(depth_m=4.0))
    assert study.lost_m3(steady["healthy_m3"].to_numpy()).sum() == 0


def test_probe_that_hangs_above_the_intake_leaves_the_dry_hours_to_the_model(steady):
    site = site_with(SHAFT, level_sensor={"depth_m": 6.5, "range_m": 5.0})
    study = studied(site, (), steady.assign(depth_m=steady["depth_m"].clip(upper=6.5)))
    assert study.lost_m3(steady["healthy_m3"].to_numpy()).sum() == pytest.approx(
        steady["well_m3"].sum(), rel=0.05
    )


def test_one_kept_test_gives_the_true_loss_and_dry_hours(steady):
    test = field_test(*recovery(capacity_m2_h=0.8), day=date(2025, 3, 1))
    found = assess(site_with({**SHAFT, "assumed_recharge_m3_h": 4.0}, plan=PLAN), unsensed(steady), [test])
    assert (found.tests[0].verdict, found.tests[0].ratio) == ("short", pytest.approx(0.6, rel=0.01))
    assert (found.run.basis, found.run.limited_by, found.run.deducted) == ("tests", "well", True)
    lost_m3 = studied(site_with(SHAFT), [test], unsensed(steady)).lost_m3(steady["healthy_m3"].to_numpy())
    assert lost_m3.sum() == pytest.approx(steady["well_m3"].sum(), rel=0.01)
    assert found.run.lost_m3_year == pytest.approx(steady["well_m3"].sum(), rel=0.01)
    assert found.run.dry_hours == pytest.approx((steady["well_m3"] > 0).sum() / 6, rel=0.05)
    assert 0 < found.run.useful_lost_m3_year < found.run.lost_m3_year
    assert as_json(found)["run"]["months"][5]["month"] == 6


def test_largest_pump_loses_five_percent_in_the_simulated_well(steady):
    pump = assess(site_with(STATED, plan=PLAN), unsensed(steady)).run.largest_pump
    wanted_m3 = pump.scale * steady["healthy_m3"].to_numpy()
    given_m3, _ = draw(TRUE_WELL, wanted_m3, 600)
    season = steady.index.month.isin(range(5, 10))
    assert 1 - given_m3[season].sum() / wanted_m3[season].sum() == pytest.approx(0.05, abs=0.004)
    assert pump.rotor_diameter_m == pytest.approx(3 * pump.scale**0.5)


def test_deepening_gains_a_little_less_than_in_a_simulation_that_ignores_the_extra_head(steady):
    for step in assess(site_with(STATED, plan=PLAN), unsensed(steady)).run.deepening:
        deeper = replace(TRUE_WELL, intake_depth_m=7.0 + step.deeper_m)
        most_m3 = draw(deeper, steady["healthy_m3"].to_numpy(), 600)[0].sum() - steady["water_m3"].sum()
        assert 0.5 * most_m3 < step.gain_m3_year < most_m3
        assert step.useful_gain_m3_year < step.gain_m3_year


@pytest.mark.parametrize("capacity_m2_h", [0.3, 0.8, 1.2, 1.6])
def test_deeper_never_gains_less(capacity_m2_h):
    site = site_with({**STATED, "specific_capacity_m2_h": capacity_m2_h}, plan=PLAN)
    run = planned(site)[0].run
    one, two = (step.gain_m3_year for step in run.deepening)
    assert 0 < one <= two + 1e-6 < run.lost_m3_year


def test_ample_well_leaves_the_wind_as_the_limit(steady):
    run = assess(site_with({**STATED, "specific_capacity_m2_h": 10.0}), unsensed(steady), deducted=False).run
    assert (run.limited_by, run.dry_hours, run.lost_m3_year, run.deepening) == ("wind", 0, 0, ())
    assert run.largest_pump.scale > 3


@pytest.mark.parametrize(
    ("well", "tests", "basis"),
    [
        ({"assumed_recharge_m3_h": 2.4}, (), "assumed"),
        ({}, [FieldTest("typed", date(2025, 3, 1), 3.0, rise_m=1.2, recovery_minutes=240)], "hand_tests"),
    ],
)
def test_rough_capacity_warns_but_takes_no_water_off(steady, well, tests, basis):
    site, series = site_with({**SHAFT, "rest_depth_m": 4.0, **well}), unsensed(steady)
    assert studied(site, tests, series).lost_m3(series["healthy_m3"].to_numpy()).sum() == 0
    found = assess(site, series, tests, deducted=False)
    assert (found.run.basis, found.run.deducted) == (basis, False)
    assert found.run.lost_m3 > 0
    assert "not been taken off" in word(found.notes[-1])


def test_what_is_lacking_for_a_run_is_named(steady):
    found = assess(site_with({"diameter_m": 3.0}), unsensed(steady))
    assert found.run is None
    assert "intake_depth_m and rest_depth_m" in word(found.notes[0])


def test_kept_test_that_cannot_be_analysed_is_left_out_with_the_reason():
    too_fast = field_test(range(6), [6, 4.1, 4.05, 4.02, 4, 4])
    findings = study_well(site_with(STATED), [too_fast]).findings
    assert findings.tests == ()
    assert word(findings.notes[0]).startswith(
        "A kept well test was left out. test.csv: 1.90 m of a rise of 2.00 m was over"
    )


def test_later_test_of_the_same_month_replaces_an_earlier_one():
    old = field_test(*recovery(capacity_m2_h=0.5), day=date(2023, 3, 1))
    new = field_test(*recovery(capacity_m2_h=2.0), day=date(2025, 3, 20))
    model = study_well(site_with(SHAFT), [new, old]).model
    assert model.capacity_m2_h.values == pytest.approx((2.0,), rel=0.01)


def test_plan_takes_the_loss_off_the_predicted_water_once(steady):
    site = site_with(STATED, plan={**PLAN, "working_efficiency": 0.8})
    wind = pd.DataFrame({"duration_s": 600.0, "wind_m_s": steady["true_wind_m_s"]})
    ample = wind_source(site, wind).supply()
    found, limited = planned(site, wind)
    assert sum(ample.monthly_m3) - sum(limited.monthly_m3) == pytest.approx(0.8 * found.run.lost_m3, rel=0.01)
    assert found.run.lost_m3_year == pytest.approx(0.8 * found.run.lost_m3, rel=0.01)

    guessed, monthly = planned(site)
    assert guessed.run.lost_share == pytest.approx(found.run.lost_share, abs=0.05)
    assert monthly.daily_m3 is None
    assert "made-up year" in word(guessed.notes[0])


def test_months_in_which_the_water_rests_below_the_intake_give_nothing():
    site = site_with({**STATED, "rest_depth_m": [4, 4, 4, 4, 5, 8, 8, 8, 6, 4, 4, 4]}, plan=PLAN)
    found, limited = planned(site)
    assert limited.monthly_m3[6] == pytest.approx(0, abs=1e-6)
    assert found.run.largest_pump is None
