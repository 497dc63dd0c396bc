"""Sensors that lie, and a stopped machine that still counts. Neither may change the water."""

import pytest

from tests.support.machines import (
    fault,
    gusty_record,
    kinds,
    make_site,
    true_efficiency,
    verify,
    visit,
    wind,
)
from windtally.simulation.weather import Sector

pytestmark = pytest.mark.trials

BREAKDOWNS = (fault("breakdown", 20, 24), fault("breakdown", 80, 87))
both_steps = pytest.mark.parametrize("interval_s", [600, 3600])

# A name, the faults, and the finding that they should bring.
FAULTS = {
    "creeping": ([fault("creeping", 0, 120, 1 / 12)], None),
    "fast creeping": ([fault("creeping", 0, 120, 0.25)], None),
    "rocking": ([fault("rocking_rod", 0, 120, 1.0)], None),
    "shade": ([fault("shaded_anemometer", 0, 120, 0.25)], "anemometer_fault"),
    "bearing wear": ([fault("bearing_wear", 10, 120, 1.2)], "anemometer_fault"),
    "ice": ([fault("iced_anemometer", day, day + 3, 0.6) for day in (10, 50, 100)], "anemometer_fault"),
    "reads low": ([fault("wrong_slope", 40, 120, -0.25)], "anemometer_fault"),
    "reads high": ([fault("wrong_slope", 40, 120, 0.3)], "anemometer_fault"),
    "double count": ([fault("double_count", 40, 120, 60)], "stroke_sensor_fault"),
    "double count, mended": ([fault("double_count", 30, 75, 60)], "stroke_sensor_fault"),
    "missed counts": ([fault("missed_counts", 40, 120, 60)], "stroke_sensor_fault"),
}


def assert_true(record, result):
    found, water, true_m3 = result.working_efficiency, result.water, record["water_m3"].sum()
    assert found.value == pytest.approx(true_efficiency(record), abs=0.02)
    assert found.low <= true_efficiency(record) <= found.high
    assert water.measured_m3 == pytest.approx(true_m3, rel=0.03)
    assert water.low_m3 <= true_m3 <= water.high_m3


@both_steps
@pytest.mark.parametrize("name", FAULTS)
def test_the_suspect_sensor_is_named_and_the_machine_is_not_blamed(name, interval_s):
    faults, suspect = FAULTS[name]
    record = gusty_record(wind(120, interval_s=interval_s), *BREAKDOWNS, *faults, shade=Sector(200, 90))
    result = verify(record)
    assert_true(record, result)
    assert [outage.kind for outage in result.outages] == ["stopped"] * 2
    assert kinds(result) == {"stopped_in_good_wind", suspect} - {None}
    assert result.now.state == "pumping"


@pytest.mark.parametrize("name", ["shade", "bearing wear", "reads low", "rocking"])
def test_a_broken_rod_is_found_in_spite_of_a_sensor_fault(name):
    record = gusty_record(wind(120), fault("broken_rod", 60, 70), *FAULTS[name][0], shade=Sector(200, 90))
    result = verify(record)
    assert_true(record, result)
    assert [outage.kind for outage in result.outages] == ["unloaded"]


def test_ice_does_not_mend_a_broken_rod():
    record = gusty_record(wind(120), fault("broken_rod", 60, 80), fault("iced_anemometer", 68, 72, 0.5))
    result = verify(record)
    assert [outage.kind for outage in result.outages] == ["unloaded"]
    assert result.water.measured_m3 == pytest.approx(record["water_m3"].sum(), rel=0.01)


def test_a_sound_week_between_two_broken_rods_is_water():
    record = gusty_record(wind(120), fault("broken_rod", 60, 70), fault("broken_rod", 77, 87))
    result = verify(record)
    assert_true(record, result)
    assert [outage.kind for outage in result.outages] == ["unloaded"] * 2


def test_a_switch_that_counted_twice_from_the_start_is_known_by_the_design_once_it_is_mended():
    record = gusty_record(wind(120), fault("double_count", 0, 30, 50))
    assert verify(record).water.measured_m3 == pytest.approx(record["water_m3"].sum(), rel=0.03)


@pytest.mark.parametrize("days", [5, 60])
def test_the_tenfold_rise_after_a_record_begins_with_creeping_is_no_broken_rod(days):
    record = gusty_record(wind(120), fault("breakdown", 0, days), fault("creeping", 0, 120, 0.1))
    result = verify(record)
    assert_true(record, result)
    assert [outage.kind for outage in result.outages] == ["stopped"]


@both_steps
def test_a_sheltered_rotor_has_no_breakdowns(interval_s):
    sheltered = fault("sheltered_rotor", 0, 120, 0.45)
    result = verify(gusty_record(wind(120, 5.0, interval_s), sheltered, shelter=Sector(200, 90)))
    assert (result.outages, kinds(result)) == ((), {"rotor_sheltered"})


def test_metered_water_outranks_strokes_that_look_like_a_broken_rod():
    sound = gusty_record(wind(120), meter=True)
    free = gusty_record(wind(120), fault("broken_rod", 60, 70))
    result = verify(
        sound.assign(strokes=free["strokes"] * (sound["meter_pulses"] > 0)),
        make_site(meter={"litres_per_pulse": 10}),
    )
    assert result.outages == ()
    assert result.water.measured_m3 == pytest.approx(sound["water_m3"].sum(), rel=0.001)


def test_a_bucket_test_that_took_water_outranks_them_too():
    record = gusty_record(wind(120), fault("broken_rod", 60, 90))
    assert len(verify(record).outages) == 1
    assert verify(record, visits=[visit("bucket_test", 75, value=0.8)]).outages == ()
