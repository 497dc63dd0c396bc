from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from tests.support.machines import (
    TURBINE,
    Shape,
    at,
    fault,
    gusty_record,
    kinds,
    make_site,
    placed_m3,
    shaped_record,
    true_efficiency,
    verify,
    visit,
    wind,
)
from windtally.simulation.rotor import Machine
from windtally.text.wording import words

# A name, the site's mean wind, and a function from wind and faults to a record.
MACHINES = {
    "gusty": (4.0, gusty_record),
    "gusty and often furled": (7.5, gusty_record),
    "geared, in light wind": (
        2.6,
        lambda *given: gusty_record(*given, machine=Machine(strokes_per_turn=0.3)),
    ),
    "wide hysteresis": (4.0, lambda w, *f: shaped_record(w, Shape(stop_m_s=2, start_m_s=4.2), *f)),
    "slow to unfurl": (6.5, lambda w, *f: shaped_record(w, Shape(furling_m_s=11, unfurling_m_s=7.5), *f)),
    "flat curve": (5.0, lambda w, *f: shaped_record(w, Shape(exponent=0.3, rated_m_s=4), *f)),
    "turbine": (7.0, lambda w, *f: shaped_record(w, TURBINE, *f)),
}
every_machine = pytest.mark.parametrize("name", MACHINES)
both_steps = pytest.mark.parametrize("interval_s", [600, 3600])


def run(name, interval_s, *faults):
    mean_m_s, machine = MACHINES[name]
    return machine(wind(120, mean_m_s, interval_s), *faults)


@every_machine
@both_steps
def test_a_healthy_machine_of_any_shape_has_no_outage_and_no_fault(name, interval_s):
    site = make_site({"design_wind_m_s": None})
    result = verify(run(name, interval_s), site)
    assert (result.outages, kinds(result), result.working_efficiency.value) == ((), set(), 1)


@every_machine
@both_steps
def test_breakdowns_are_found_and_weighed_whatever_the_curve(name, interval_s):
    record = run(name, interval_s, fault("breakdown", 20, 29), fault("breakdown", 70.3, 74.1))
    result = verify(record)
    efficiency, truth = result.working_efficiency, true_efficiency(record)
    assert len(result.outages) == 2
    assert efficiency.value == pytest.approx(truth, abs=0.01)
    assert efficiency.low <= truth <= efficiency.high
    assert placed_m3(record, result.outages) >= 0.98 * record["outage_m3"].sum()


@pytest.mark.parametrize("name", ["gusty", "geared, in light wind", "wide hysteresis", "flat curve"])
@both_steps
def test_the_strokes_of_a_broken_rod_are_no_water(name, interval_s):
    record = run(name, interval_s, fault("broken_rod", 50, 60))
    result = verify(record)
    assert [outage.kind for outage in result.outages] == ["unloaded"]
    assert result.water.measured_m3 == pytest.approx(record["water_m3"].sum(), rel=0.005)
    assert result.working_efficiency.value == pytest.approx(true_efficiency(record), abs=0.01)


@pytest.mark.parametrize("trouble", ["breakdown", "broken_rod"])
def test_a_machine_that_is_down_for_most_of_the_record_is_still_judged(trouble):
    record = gusty_record(wind(120), fault(trouble, 35, 999))
    result = verify(record)
    assert result.working_efficiency.value == pytest.approx(true_efficiency(record), abs=0.02)
    assert [outage.ongoing for outage in result.outages] == [True]
    assert result.working_efficiency.mean_repair_h is None


@both_steps
def test_many_short_stops_do_not_pass_for_a_habit(interval_s):
    stops = [fault("breakdown", day, day + 0.25) for day in np.arange(1, 118, 1.7)]
    record = run("turbine", interval_s, *stops)
    assert verify(record).working_efficiency.value == pytest.approx(true_efficiency(record), abs=0.01)


def test_a_machine_that_starts_crisply_has_its_stops_found_close_to_the_start():
    hub_wind = wind(120)
    hub_wind[at(50) : at(50.125)] = np.linspace(3.8, 3.9, 19)
    crisp = Shape(stop_m_s=2.7, start_m_s=3.0, wind_error=0)
    assert verify(shaped_record(hub_wind, crisp)).outages == ()
    (outage,) = verify(shaped_record(hub_wind, crisp, fault("breakdown", 50, 50.1))).outages
    assert abs(outage.start - at(50)) <= pd.Timedelta(minutes=10)


def test_a_rod_that_is_broken_when_the_record_starts_is_no_later_friction():
    record = gusty_record(wind(120), fault("broken_rod", 0, 15))
    result = verify(record)
    assert kinds(result) == {"running_unloaded"}
    assert result.water.measured_m3 == pytest.approx(record["water_m3"].sum(), rel=0.01)


def lightened(hub_wind):
    """From day 60 the well is full, and the pump runs a third faster."""
    record = shaped_record(hub_wind, Shape(rated_hz=1.1, rod_gain=1.33), fault("broken_rod", 60, 999))
    return record.assign(water_m3=record["strokes"] * 0.0008)


@pytest.mark.parametrize(
    ("diameter_m", "visits"),
    [(3.0, []), (2.0, [visit("bucket_test", 100, value=0.8)])],
    ids=["design", "bucket"],
)
def test_months_of_faster_pumping_are_water_if_the_design_or_a_bucket_bears_them_out(diameter_m, visits):
    record = lightened(wind(150))
    result = verify(record, make_site({"rotor_diameter_m": diameter_m}), visits)
    assert (result.outages, kinds(result)) == ((), {"running_faster"})
    assert result.water.measured_m3 == pytest.approx(record["water_m3"].sum())


def test_months_of_strokes_far_beyond_the_design_are_no_water():
    assert kinds(verify(lightened(wind(150)), make_site({"rotor_diameter_m": 2.0}))) == {"running_unloaded"}


def test_an_anemometer_that_lost_a_cup_is_no_broken_rod():
    record = shaped_record(wind(150, 5.0), Shape())
    record.loc[at(80) :, "wind_m_s"] *= 0.7
    result = verify(record)
    assert (result.outages, kinds(result)) == ((), {"anemometer_fault"})


def test_a_meter_confirms_a_broken_rod():
    record = gusty_record(wind(), fault("broken_rod", 20, 26), meter=True)
    (outage,) = verify(record, make_site(meter={"litres_per_pulse": 10})).outages
    assert (outage.kind, outage.confirmed) == ("unloaded", True)
    assert outage.lost_m3 == pytest.approx(record["outage_m3"].sum(), rel=0.02)


def test_a_bench_record_with_two_wind_speeds_is_judged_exactly():
    times = pd.date_range(at(0), periods=240, freq="h")
    windy = times.hour >= 12
    record = pd.DataFrame(
        {"duration_s": 3600.0, "wind_m_s": np.where(windy, 6, 1), "strokes": 4000 * windy}, times
    )
    record.loc[at(3) : at(5), "strokes"] = 0
    result = verify(record)
    (outage,) = result.outages
    assert (outage.start, outage.end, outage.lost_m3) == (at(3.5), at(5.5), pytest.approx(24 * 3.2))
    assert result.working_efficiency.value == pytest.approx(0.8)


def test_a_rod_that_rocks_does_not_end_an_outage():
    record = gusty_record(wind(), fault("breakdown", 20, 30))
    record["strokes"] += np.random.default_rng(0).poisson(0.5, len(record))
    assert len(verify(record).outages) == 1


def test_a_gap_within_an_outage_is_not_counted_as_lost():
    record = gusty_record(wind(), fault("breakdown", 20, 30))
    record = record[(record.index < at(23)) | (record.index >= at(27))]
    result = verify(record)
    assert sum(outage.lost_m3 for outage in result.outages) == pytest.approx(
        record["outage_m3"].sum(), rel=0.03
    )
    assert not any(outage.start < at(25) < outage.end for outage in result.outages)


def test_being_left_furled_after_a_storm_is_an_outage():
    stormy = wind()
    stormy[at(20) : at(20.5)] = np.linspace(16, 20, 73)
    assert verify(gusty_record(stormy)).outages == ()
    assert len(verify(gusty_record(stormy, fault("breakdown", 20, 23))).outages) == 1


def test_a_safety_device_that_waits_after_each_storm_makes_no_outage():
    hub_wind = wind(120, 6.0)
    record = shaped_record(hub_wind, Shape(furling_m_s=99))
    record["strokes"] *= hub_wind.rolling("150min").max() < 10
    assert verify(record).outages == ()


@both_steps
def test_a_rod_that_adds_only_a_sixth_is_found_if_it_lasts(interval_s):
    shape = Shape(rod_gain=1.16, wind_error=0.01)
    record = shaped_record(wind(120, interval_s=interval_s), shape, fault("broken_rod", 50, 62))
    assert verify(record).working_efficiency.value == pytest.approx(true_efficiency(record), abs=0.01)


def test_a_recorded_breakdown_that_the_log_does_not_show_is_pointed_out():
    result = verify(gusty_record(wind()), visits=[visit("breakdown", 20, 25)])
    assert result.outages == ()
    assert any(
        "no outage for the breakdown recorded from 21 Jan 2025" in each for each in words(result.conclusions)
    )


def test_a_visit_gives_the_cause_and_the_cost():
    visits = [visit("breakdown", 21, 25, cost=450, note="tail spring"), visit("repair", 50, cost=9)]
    (outage,) = verify(gusty_record(wind(), fault("breakdown", 20, 26)), visits=visits).outages
    assert (outage.confirmed, outage.cause, outage.repair_cost) == (True, "tail spring", 450)
    assert outage.hours == pytest.approx(144, abs=12)


@pytest.mark.parametrize("until", [39, None])
def test_furling_on_purpose_is_no_outage(until):
    record = gusty_record(wind(), fault("furled", 20, 40))
    result = verify(record, visits=[visit("furled", 20, until)])
    assert (result.outages, result.working_efficiency.value) == ((), 1)
    assert result.water.deliberate_m3 == pytest.approx(record["furled_m3"].sum(), rel=0.02)


def test_a_stop_that_outlasts_the_recorded_furling_is_an_outage_from_then():
    record = gusty_record(wind(), fault("furled", 20, 40))
    (outage,) = verify(record, visits=[visit("furled", 20, 29)]).outages
    assert at(30) <= outage.start < at(31)


def test_a_stop_out_of_season_leaves_the_seasons_efficiency_whole():
    record = gusty_record(wind(59), fault("breakdown", 5, 20))
    result = verify(record, make_site(plan={"demand_m3_day": [0, 30] + [0] * 10}))
    assert (result.working_efficiency.in_season, result.outages[0].in_season) == (1, False)
    assert result.working_efficiency.value == pytest.approx(true_efficiency(record), abs=0.01)


def test_a_period_inside_an_outage_is_judged_by_the_whole_record():
    record = gusty_record(wind(), fault("breakdown", 20, 40))
    result = verify(record, first_day=at(25).date(), last_day=at(29).date())
    assert (result.working_efficiency.value, result.period.hours, result.coverage) == (0, 120, 1)
    assert result.outages[0].lost_m3 == pytest.approx(record["outage_m3"][at(25) : at(30)].sum(), rel=0.03)


def test_a_smaller_pump_runs_faster_and_is_not_taken_for_a_broken_rod():
    hub_wind, light = wind(90), replace(Machine(), stop_m_s=1.5, start_m_s=1.9, litres_per_stroke=0.3)
    record = pd.concat(
        [gusty_record(hub_wind[: at(44.999)]), gusty_record(hub_wind[at(45) :], machine=light)]
    )
    result = verify(record, visits=[visit("pump_changed", 45, value=0.3)])
    assert (result.outages, kinds(result)) == ((), set())
    assert result.water.measured_m3 == pytest.approx(record["water_m3"].sum(), rel=1e-3)
