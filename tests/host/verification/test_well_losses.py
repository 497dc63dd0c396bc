"""The loss to the well enters the water, the shortfall and the well's own account once, and alike."""

from datetime import date

import pytest

from tests.support.wells import MONTHLY_WIND_M_S, simulated_series, site_with
from windtally.design.from_site import design_model
from windtally.planning.well_limit import assess_measured
from windtally.simulation.dug_well import DugWell
from windtally.timeseries.calibration import calibrate
from windtally.timeseries.intervals import raw_table
from windtally.verification.chain import verify_series
from windtally.wells.assessment import study_well

SHAFT = {"diameter_m": 3.0, "intake_depth_m": 7.0, "rest_depth_m": 4.0}


@pytest.fixture(scope="module")
def truth():
    return simulated_series(DugWell(specific_capacity_m2_h=0.6), days=240)


def verified(truth, sensors, well, **period):
    tables = {"plan": {"wind_m_s": MONTHLY_WIND_M_S}, "anemometer": {"slope_m_s_per_hz": 0.6667}}
    if "meter_pulses" in sensors:
        tables["meter"] = {"litres_per_pulse": 10}
    site = site_with({**SHAFT, **well}, **tables)
    series = calibrate(raw_table(truth[["duration_s", "wind_pulses", "strokes", *sensors]]), site)
    study = study_well(site, (), series)
    record = verify_series(series, design_model(site), well=study, **period)
    return record, assess_measured(study, record.intervals, record.timeline, record.supply, None)


@pytest.mark.parametrize(
    ("sensors", "tolerance"),
    [(["depth_m"], 0.03), (["depth_m", "meter_pulses"], 0.03), (["meter_pulses"], 0.08), ([], 0.2)],
)
def test_water_and_loss_match_the_truth(truth, sensors, tolerance):
    record, well = verified(truth, sensors, {"specific_capacity_m2_h": 0.6})
    assert record.water.measured_m3 == pytest.approx(truth["water_m3"].sum(), rel=0.015)
    assert record.water.well_m3 == pytest.approx(truth["well_m3"].sum(), rel=tolerance)
    assert well.run.lost_m3 == pytest.approx(record.water.well_m3)
    assert (well.run.limited_by, record.outages) == ("well", ())


def test_run_covers_the_period_that_was_asked_for(truth):
    _, well = verified(truth, ["depth_m"], {}, first_day=date(2025, 7, 1), last_day=date(2025, 7, 31))
    assert well.run.hours == pytest.approx(31 * 24)
    assert well.run.lost_m3 == pytest.approx(truth.loc["2025-07", "well_m3"].sum(), rel=0.1)


def test_untested_assumption_takes_no_water_off(truth):
    record, well = verified(truth, [], {"assumed_recharge_m3_h": 1.8})
    assert (record.water.well_m3, well.run.deducted, well.run.limited_by) == (0, False, "well")
