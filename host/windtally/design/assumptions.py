"""The inputs on which a prediction rests, and where each of them came from."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from windtally.config.fields import Section
from windtally.config.operation import Operation
from windtally.design.from_site import air_temperature_c
from windtally.design.model import DesignModel
from windtally.facts import Fact
from windtally.jsonform import INLINE

Origin = Literal["measured", "given", "default"]


@dataclass(frozen=True)
class Assumption:
    """One input and its origin. The fact is worded as a `name` and a `value`."""

    fact: Fact = field(metadata=INLINE)
    origin: Origin


def design_assumptions(model: DesignModel) -> Iterator[Assumption]:
    """List the assumptions of a prediction, which need no logged record."""
    site = model.site
    pump, plan = site.windpump, site.plan
    yield Assumption(Fact("design_model", model=Fact(model.name)), origin_of(plan, "model"))
    yield Assumption(Fact("machine_type", type=pump.type or "none"), origin_of(pump, "type"))
    yield Assumption(Fact("rotor_diameter", diameter_m=pump.rotor_diameter_m), "given")
    yield Assumption(Fact("hub_height", height_m=pump.hub_height_m), origin_of(pump, "hub_height_m"))
    low_m, high_m = model.monthly_head_m.min(), model.monthly_head_m.max()
    length_m, bore_mm = pump.pipe_length_m, pump.pipe_bore_mm
    head = Fact("head", head_m=low_m, length_m=length_m, bore_mm=bore_mm)
    if low_m != high_m:
        head = Fact("monthly_head", low_m=low_m, high_m=high_m, length_m=length_m, bore_mm=bore_mm)
    yield Assumption(head, "given")
    if site.irrigation and site.watering_hours:
        origin: Origin = "given" if site.irrigation.watering_hours else "default"
        yield Assumption(Fact("watering_hours", hours=site.watering_hours), origin)
    yield from _curve_assumptions(model)
    temperature = Fact("air_temperature", temperature_c=air_temperature_c(site))
    yield Assumption(temperature, origin_of(plan, "air_temperature_c"))
    density = Fact("air_density", density_kg_m3=model.air_density_kg_m3, altitude_m=site.altitude_m)
    yield Assumption(density, origin_of(site, "altitude_m"))
    efficiency = Fact("assumed_efficiency", share=plan.working_efficiency)
    yield Assumption(efficiency, origin_of(plan, "working_efficiency"))
    if habits := tuple(_habits(site.operation)):
        yield Assumption(Fact("declared_stops", habits=habits), "given")
    if plan.wind_m_s:
        wind = Fact("assumed_wind", mean_m_s=sum(plan.wind_m_s) / 12, height_m=plan.wind_height_m)
        yield Assumption(wind, "given")
        yield Assumption(Fact("rayleigh_spread"), "default")
    if plan.wind_m_s and plan.wind_height_m not in (None, pump.hub_height_m):
        cups = site.anemometer
        shear = Fact("assumed_wind_shear", roughness_m=cups.roughness_m, exponent=cups.shear_exponent)
        yield Assumption(shear, origin_of(cups, "roughness_m", "shear_exponent"))


def design_notes(model: DesignModel) -> Iterator[Fact]:
    """Warn of what would make the piston curve far from the truth: an unknown type, or an impossible load."""
    pump, plan = model.windpump, model.site.plan
    if model.name != "piston" or plan.promised_m3_day or plan.promised_m3_year:
        return
    if pump.type is None:
        yield Fact("type_not_given")
    elif model.design_wind_basis == "pump" and model.design_wind_m_s > model.rated_wind_m_s:
        yield Fact("pump_overloads_rotor", start_m_s=model.start_wind_m_s, rated_m_s=model.rated_wind_m_s)


def _curve_assumptions(model: DesignModel) -> Iterator[Assumption]:
    """List each figure that shapes the output curve, with an origin of its own, so that no default hides."""
    pump, plan = model.windpump, model.site.plan
    facts: dict[str, Fact] = {}
    if model.name in ("piston", "scaled_seasonal_rule"):
        design_wind = Fact("design_wind", wind_m_s=model.design_wind_m_s, basis=model.design_wind_basis)
        yield Assumption(design_wind, "given" if model.design_wind_basis in ("given", "pump") else "default")
        if model.design_wind_basis == "pump":
            facts["strokes_per_turn"] = Fact("strokes_per_turn", ratio=pump.strokes_per_turn)
            facts["tip_speed_ratio"] = Fact("tip_speed_ratio", ratio=pump.tip_speed_ratio)
        if model.design_wind_basis == "pump" and pump.pump_bore_mm:
            facts["volumetric_efficiency"] = Fact("volumetric_efficiency", share=pump.volumetric_efficiency)
        if model.design_wind_basis == "pump" or model.name == "piston":
            facts["peak_efficiency"] = Fact("peak_efficiency", share=pump.peak_efficiency)
    furling_m_s = None if model.governs else model.furling_wind_m_s
    if model.name in ("piston", "constant_efficiency"):
        facts["start_wind_m_s"] = Fact("start_wind", wind_m_s=model.start_wind_m_s)
        if model.name == "piston":
            facts["rated_wind_m_s"] = Fact("rated_wind", wind_m_s=model.rated_wind_m_s)
        facts["furling_wind_m_s"] = Fact("furling_wind", wind_m_s=furling_m_s)
    winds, flows = plan.table_wind_m_s, plan.table_flow_m3_h
    if winds and flows and flows[-1] and winds[-1] < model.furling_wind_m_s:
        held = Fact("table_held", flow_m3_h=flows[-1], last_m_s=winds[-1], furling_m_s=furling_m_s)
        facts["furling_wind_m_s"] = held
    yield from (Assumption(fact, origin_of(pump, key)) for key, fact in facts.items())


def _habits(operation: Operation) -> Iterator[Fact]:
    if operation.when_tank_full:
        yield Fact("declared_tank_control", control=operation.when_tank_full)
    if operation.stopped_hours:
        yield Fact("declared_hours_off", hours=operation.stopped_hours)
    yield from (Fact("declared_day_off", day=day) for day in operation.stopped_days)


def origin_of(section: Section, *keys: str) -> Origin:
    """Tell whether `site.toml` gives any of these keys, or leaves them all at their defaults."""
    return "given" if section.model_fields_set.intersection(keys) else "default"
