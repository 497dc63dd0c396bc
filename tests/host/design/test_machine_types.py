import numpy as np
import pytest

from tests.support.machines import fault, gusty_record, kinds, make_site, verify, wind
from tests.support.planning import wind_source
from windtally.design.assumptions import design_assumptions, design_notes
from windtally.design.from_site import design_model
from windtally.link.site_settings import summary_settings
from windtally.planning.demand import site_demand
from windtally.planning.sizing import size_windpump
from windtally.simulation.rotor import Machine
from windtally.text.assumptions import assumptions_table
from windtally.text.wording import parts
from windtally_core.output_models import piston_power_w

FT, IN, MPH, GAL = 0.3048, 25.4, 0.44704, 0.003785412
TYPES = ["geared_multiblade", "direct_drive", "rope"]

# Wheel in ft, cylinder in inches, lift in ft, gallons an hour, and the share of the long stroke.
AERMOTOR = [(8, 2.5, 94, 325, 1), (10, 2.5, 140, 325, 1)]
WIND_ENGINE_702 = [
    row
    for wheel, long, short in [(8, 175, 233), (10, 260, 346), (12, 390, 519), (14, 560, 745), (16, 920, 1224)]
    for row in [(wheel, 1.875, long, 180, 1), (wheel, 1.875, short, 135, 0.75)]
]


def mill(wheel_ft=8, bore_in=1.875, lift_ft=175, stroke_in=7.125, sections=(), **changes):
    pump = {
        "type": "geared_multiblade",
        "rotor_diameter_m": wheel_ft * FT,
        "head_m": lift_ft * FT,
        "pump_bore_mm": bore_in * IN,
        "pump_stroke_mm": stroke_in * IN,
        "design_wind_m_s": None,
        "litres_per_stroke": None,
    }
    return make_site(pump | changes, **dict(sections))


def gallons_an_hour(site, *mph):
    return design_model(site).flow_m3_h(np.multiply(mph, MPH)) / GAL


def origins(site):
    return {
        name: origin for name, _, origin in assumptions_table(design_assumptions(design_model(site))).rows
    }


@pytest.mark.parametrize("inches_per_foot", [0.9, 1.0])
@pytest.mark.parametrize(("wheel", "bore", "lift", "gallons", "stroke"), AERMOTOR + WIND_ENGINE_702)
def test_a_geared_mill_meets_the_makers_tables(wheel, bore, lift, gallons, stroke, inches_per_foot):
    site = mill(wheel, bore, lift, stroke * inches_per_foot * wheel)
    assert gallons_an_hour(site, 15, 17.5, 20) == pytest.approx([gallons] * 3, rel=0.2)
    assert 6 <= design_model(site).start_wind_m_s / MPH <= 8.3


def test_a_small_wheel_drives_its_pump_no_faster_than_an_8_ft_one():
    same_load = mill(6, lift_ft=175 * (6 / 8) ** 2)
    assert gallons_an_hour(same_load, 20) == pytest.approx(gallons_an_hour(mill(), 20), rel=0.03)


@pytest.mark.parametrize("name", TYPES)
def test_a_type_governs_in_strong_wind_unless_a_furling_wind_is_given(name):
    calm, strong, gale = gallons_an_hour(make_site({"type": name}), 3, 25, 60)
    assert calm == 0 < strong == gale
    assert gallons_an_hour(make_site({"type": name, "furling_wind_m_s": 12}), 25, 30).tolist() == [strong, 0]


def test_with_no_type_it_still_stops_at_three_times_the_design_wind():
    assert (design_model(make_site()).flow_m3_h([11.9, 12.1]) > 0).tolist() == [True, False]


@pytest.mark.parametrize(("design_m_s", "rated_m_s"), [(2, 6), (4, 8), (7, 10)])
def test_a_direct_drive_levels_off_in_the_range_that_the_reports_give(design_m_s, rated_m_s):
    site = make_site({"type": "direct_drive", "design_wind_m_s": design_m_s})
    assert design_model(site).rated_wind_m_s == rated_m_s


def test_a_given_figure_outranks_the_types_and_only_it_is_called_given():
    site = mill(strokes_per_turn=0.25, start_wind_m_s=2.5)
    assert (site.windpump.strokes_per_turn, design_model(site).start_wind_m_s) == (0.25, 2.5)
    found = origins(site)
    assert found["Strokes per turn of the rotor"] == found["Start wind"] == "given"
    assert found["Tip-speed ratio"] == found["Rated wind"] == found["Furling wind"] == "default"


def test_with_no_type_each_default_that_moves_the_water_is_shown_with_a_hint():
    site = mill(type=None, sections={"plan": {"wind_m_s": [5] * 12, "wind_height_m": 2}})
    assert {name for name, origin in origins(site).items() if origin == "default"} >= {
        "Type of windpump",
        "Strokes per turn of the rotor",
        "Tip-speed ratio",
        "Volumetric efficiency",
        "Peak efficiency",
        "Air temperature",
        "Assumed wind carried to the hub",
    }
    assert [note.kind for note in design_notes(design_model(site))] == ["type_not_given"]


@pytest.mark.parametrize(("lift_ft", "notes"), [(175, []), (175 / FT, ["pump_overloads_rotor"])])
def test_feet_typed_as_metres_overload_the_wheel(lift_ft, notes):
    assert [note.kind for note in design_notes(design_model(mill(lift_ft=lift_ft)))] == notes


def test_a_bucket_test_tells_the_load_unless_the_gearing_is_unknown():
    tested = {"pump_bore_mm": None, "pump_stroke_mm": None, "litres_per_stroke": 0.274}  # 85 % of 0.322 l
    assert gallons_an_hour(mill(**tested), 12) == pytest.approx(gallons_an_hour(mill(), 12), rel=0.01)
    assert design_model(mill(**tested, type="rope")).design_wind_basis == "usual"
    assert design_model(mill(**tested, type="rope", strokes_per_turn=1)).design_wind_basis == "pump"


@pytest.mark.parametrize("lift_ft", [175, 450], ids=["by the table", "best wind over the rated"])
def test_the_logger_draws_the_same_curve(lift_ft):
    site = mill(lift_ft=lift_ft)
    told = summary_settings(site)
    keys = "design_wind_m_s", "design_flow_m3_h", "start_wind_m_s", "rated_wind_m_s", "furl_wind_m_s"
    winds_m_s = [2, 4, 6, 9, 20]
    on_logger = [piston_power_w(each, *(told[key] for key in keys)) for each in winds_m_s]
    assert on_logger == pytest.approx(design_model(site).flow_m3_h(winds_m_s), rel=0.01)


def test_sizing_offers_a_geared_mill_no_pump_that_would_not_start_in_8_mph():
    prices = {"rotor_cost_per_m2": 900, "tank_cost_per_m3": 50}
    site = mill(sections={"plan": {"wind_m_s": [7.5] * 12, "demand_m3_day": [20] * 12}, "sizing": prices})
    source = wind_source(site)
    best = size_windpump(source, source.supply(), site_demand(site)).least_cost
    assert best.design_wind_m_s * 2 / 3 < 8 * MPH


def test_a_governed_machine_is_faulted_only_for_furling_in_ordinary_wind():
    site, hub_wind = make_site({"type": "direct_drive"}), wind(40, 5.0)
    assert kinds(verify(gusty_record(hub_wind), site)) == set()  # it furls at 13 m/s
    assert kinds(verify(gusty_record(hub_wind, fault("early_furling", 0, 40, 0.4)), site)) == {
        "furling_early"
    }


@pytest.mark.parametrize(
    ("name", "part"), [("geared_multiblade", "another cylinder"), ("rope", "pump wheel")]
)
def test_the_advice_on_a_heavy_pump_names_a_part_that_this_type_has(name, part):
    record = gusty_record(wind(40, 2.0), machine=Machine(furling_m_s=99))
    [advice] = verify(record, make_site({"type": name})).findings
    assert part in parts(advice.evidence)["message"]
