from dataclasses import replace
from types import SimpleNamespace

import pandas as pd
import pytest

from tests.support.machines import (
    TURBINE,
    at,
    fault,
    gusty_record,
    kinds,
    make_site,
    shaped_record,
    verify,
    visit,
    wind,
)
from windtally.simulation.dug_well import DugWell
from windtally.simulation.rotor import Machine
from windtally.text.wording import parts

METERED = make_site(meter={"litres_per_pulse": 10})


def finding(result, kind):
    (found,) = (each for each in result.findings if each.kind == kind)
    assert [bool(each) for each in parts(found.evidence).values()] == [True] * 3
    return found


def shortage_m3(record):
    return (record["healthy_m3"] - record["water_m3"]).sum()


def test_a_meter_shows_worn_cups_and_what_they_cost():
    record = gusty_record(wind(150), fault("worn_cups", 30, 150, 0.35), meter=True)
    result = verify(record, METERED)
    worn = finding(result, "worn_cups")
    assert (kinds(result), worn.ongoing) == ({"worn_cups"}, True)
    assert at(30) < worn.start < at(60)
    assert worn.lost_m3 == pytest.approx(shortage_m3(record), rel=0.1)


def test_bucket_tests_are_interpolated_and_start_afresh_with_new_cups():
    record = gusty_record(wind(150), fault("worn_cups", 0, 100, 0.35))
    visits = [
        visit("bucket_test", 0, value=0.8),
        visit("bucket_test", 100, value=0.52),
        visit("cups_replaced", 100),
    ]
    result = verify(record, visits=visits)
    assert result.water.measured_m3 == pytest.approx(record["water_m3"].sum(), rel=0.003)
    worn = finding(result, "worn_cups")
    assert (worn.end, worn.ongoing) == (at(100), False)
    assert worn.lost_m3 == pytest.approx(shortage_m3(record), rel=0.02)


def test_a_sound_test_on_the_day_of_new_cups_is_of_the_new_cups():
    visits = [
        visit("bucket_test", 5, value=0.5),
        visit("bucket_test", 30, value=0.78),
        visit("cups_replaced", 30),
    ]
    intervals = verify(gusty_record(wind()), visits=visits).intervals.query("strokes > 0")
    litres = 1000 * intervals["water_m3"] / intervals["strokes"]
    assert (litres[: at(29.99)].max(), litres[at(30) :].min()) == pytest.approx((0.5, 0.78))


def test_the_best_source_of_litres_per_stroke_is_used_and_named():
    record, geometry = gusty_record(wind(10), meter=True), {"pump_bore_mm": 100, "pump_stroke_mm": 60}
    tested = [visit("bucket_test", 3, value=0.7)]
    waters = [
        verify(record, METERED, tested).water,
        verify(record, make_site(geometry), tested).water,
        verify(record, make_site(geometry | {"litres_per_stroke": 0.6})).water,
        verify(record, make_site(geometry | {"litres_per_stroke": None})).water,
    ]
    assert [water.source for water in waters] == ["meter", "bucket_tests", "given", "geometry"]
    assert [water.litres_per_stroke for water in waters] == pytest.approx([0.8, 0.7, 0.6, 0.4006], rel=0.001)


@pytest.mark.parametrize("interval_s", [600, 3600])
@pytest.mark.parametrize("mended", [False, True])
def test_growing_friction_is_found_and_is_neither_an_outage_nor_a_broken_rod(interval_s, mended):
    record = gusty_record(
        wind(240, interval_s=interval_s), fault("friction", 40, 150 if mended else 240, 0.9)
    )
    result = verify(record)
    friction = finding(result, "growing_friction")
    assert (kinds(result), friction.ongoing) == ({"growing_friction"}, not mended)
    assert friction.lost_m3 == pytest.approx(shortage_m3(record), rel=0.1)


def test_a_head_that_is_known_to_rise_is_no_friction():
    record = gusty_record(wind(120), fault("friction", 59, 59.01, 0))
    heavy = gusty_record(
        wind(120), machine=replace(Machine(), stop_m_s=2.5 * 1.5**0.5, start_m_s=3.1 * 1.5**0.5)
    )
    record = pd.concat([record[record.index < at(59)], heavy[heavy.index >= at(59)]])
    assert kinds(verify(record)) == {"growing_friction"}
    assert kinds(verify(record, make_site({"monthly_head_m": [7, 7] + [10.5] * 10}))) == set()


@pytest.mark.parametrize("first_day", [0, 60])
def test_furling_too_early_is_found_and_is_no_outage(first_day):
    record = gusty_record(wind(120, 5.0), fault("early_furling", first_day, 120, 0.4))
    result = verify(record)
    assert kinds(result) == {"furling_early"}
    assert 0.3 < finding(result, "furling_early").lost_m3 / shortage_m3(record) < 1.1


def test_only_a_furling_speed_that_was_given_is_called_the_design():
    record = gusty_record(wind(120, 5.0), fault("early_furling", 0, 120, 0.4))

    by_default = parts(finding(verify(record), "furling_early").evidence)
    assert "design" not in by_default["message"] + by_default["evidence"]
    assert "a rule of thumb gives 12.0 m/s" in by_default["evidence"]  # three times the design wind
    assert "Change nothing" in by_default["check"]

    given = parts(finding(verify(record, make_site({"furling_wind_m_s": 13})), "furling_early").evidence)
    assert "the design furls at 13.0 m/s" in given["evidence"]
    assert "spring" in given["check"]

    assert kinds(verify(record, make_site({"rated_wind_m_s": 6, "furling_wind_m_s": 7.5}))) == set()


@pytest.mark.parametrize(
    ("kind", "mean_m_s"), [("pump_too_small", 6.5), ("pump_too_large", 1.6), ("pump_too_large", 2.2)]
)
def test_the_pump_that_is_advised_gives_the_gain_that_is_promised(kind, mean_m_s):
    hub_wind, site = wind(120, mean_m_s), make_site({"pump_bore_mm": 100, "pump_stroke_mm": 120})
    record = gusty_record(hub_wind)
    advice = finding(verify(record, site), kind)
    size = advice.evidence.values["resized"].values["stroke_mm"] / 120
    resized = Machine(litres_per_stroke=0.8 * size, stop_m_s=2.5 * size**0.5, start_m_s=3.1 * size**0.5)
    gain_m3 = gusty_record(hub_wind, machine=resized)["water_m3"].sum() - record["water_m3"].sum()
    assert advice.lost_m3 == pytest.approx(gain_m3, abs=0.08 * record["water_m3"].sum())


def test_a_pump_that_suits_its_wind_gets_no_advice():
    assert verify(gusty_record(wind(120, 3.8))).findings == ()


@pytest.mark.parametrize(
    ("plan", "advised"),
    [
        ({"wind_m_s": [4.0] * 12}, True),
        ({"wind_m_s": [6.5] * 12}, False),
        ({"wind_m_s": [4.0] * 12, "demand_m3_day": [20, 20, 20] + [0] * 9}, False),
        ({"wind_m_s": [4.0] * 12, "demand_m3_day": [300, 300, 300] + [0] * 9}, True),
    ],
    ids=["more wind than planned", "wind as planned", "demand met", "demand unmet"],
)
def test_a_larger_pump_is_not_advised_where_this_one_was_meant_or_is_enough(plan, advised):
    plan = {"demand_m3_day": [999, 999, 999] + [0] * 9} | plan
    result = verify(gusty_record(wind(90, 6.5)), make_site(plan=plan))
    assert [each.kind for each in result.findings] == ["pump_too_small"] * advised


@pytest.mark.parametrize("mean_m_s", [4.0, 10.0])
def test_a_cubic_curve_has_no_pump_to_resize(mean_m_s):
    site = make_site({"design_wind_m_s": None})
    assert verify(shaped_record(wind(120, mean_m_s), TURBINE), site).findings == ()


def test_a_finding_that_ends_at_midnight_names_the_day_before():
    record = gusty_record(wind(30), fault("dead_anemometer", 10, 30))
    assert parts(finding(verify(record), "anemometer_fault").evidence)["message"].endswith("to 30 Jan 2025.")


def test_a_level_sensor_and_a_meter_put_the_loss_down_to_the_well():
    record = gusty_record(wind(90, 5.0), meter=True, well=DugWell(specific_capacity_m2_h=0.7))
    site = make_site(meter={"litres_per_pulse": 10}, well={"intake_depth_m": 7.0})
    result = verify(record, site)
    assert (kinds(result), result.outages) == ({"well_dry"}, ())
    assert finding(result, "well_dry").lost_m3 == pytest.approx(record["well_m3"].sum(), rel=0.05)


def test_a_head_that_is_only_guessed_does_not_hide_a_dry_well_in_the_shortfall():
    record = gusty_record(wind(90), meter=True, well=DugWell(specific_capacity_m2_h=0.8))
    plan = {"wind_m_s": [4] * 12, "working_efficiency": 1}
    site = make_site(meter={"litres_per_pulse": 10}, well={"intake_depth_m": 7.0}, plan=plan)
    assert verify(record, site).shortfall.well_m3 == pytest.approx(record["well_m3"].sum(), rel=0.2)


def test_a_modelled_well_loss_is_taken_off_once():
    record = gusty_record(wind())
    result = verify(record, well=SimpleNamespace(lost_m3=lambda lift_m3: (lift_m3 - 0.5).clip(min=0)))
    assert result.water.measured_m3 == pytest.approx(record["water_m3"].clip(upper=0.5).sum(), rel=0.001)
    assert result.water.measured_m3 + result.water.well_m3 == pytest.approx(
        record["water_m3"].sum(), rel=1e-4
    )


def test_a_visit_puts_an_unloaded_spell_down_to_the_well():
    record = gusty_record(wind(), fault("broken_rod", 20, 30))
    result = verify(record, visits=[visit("well_dry", 20, 29)])
    assert (kinds(result), result.working_efficiency.value) == ({"well_dry"}, 1)
    assert result.water.well_m3 == pytest.approx(record["outage_m3"].sum(), rel=0.03)
