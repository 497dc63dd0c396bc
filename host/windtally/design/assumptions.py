"""What the figures rest on, and where each input came from."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from windtally.config.fields import Section
from windtally.design.model import DesignModel
from windtally.wording import number, percent

Origin = Literal["measured", "given", "default"]

DESIGN_WIND = "Design wind"


@dataclass(frozen=True)
class Assumption:
    name: str
    value: str
    origin: Origin


def design_assumptions(model: DesignModel) -> Iterator[Assumption]:
    """Those of a prediction, which need no record."""
    site = model.site
    pump, plan = site.windpump, site.plan
    yield Assumption("Design model", model.title, origin_of(plan, "model"))
    yield Assumption("Rotor diameter", f"{pump.rotor_diameter_m:g} m", "given")
    yield Assumption("Hub height", f"{pump.hub_height_m:g} m", origin_of(pump, "hub_height_m"))
    low_m, high_m = model.monthly_head_m.min(), model.monthly_head_m.max()
    head = f"{low_m:g} m" if low_m == high_m else f"{low_m:g} to {high_m:g} m by month"
    pipe = (
        f", and friction in {pump.pipe_length_m:g} m of {pump.pipe_bore_mm:g} mm pipe"
        if pump.pipe_bore_mm
        else ""
    )
    yield Assumption("Head", head + pipe, "given")
    if model.name in ("piston", "scaled_seasonal_rule"):
        basis = model.design_wind_basis
        how = {
            "given": "",
            "pump": ", from the pump's size",
            "plan": ", the plan's mean in season",
            "usual": "",
        }[basis]
        origin: Origin = "given" if basis in ("given", "pump") else "default"
        yield Assumption(DESIGN_WIND, f"{number(model.design_wind_m_s, 1)} m/s{how}", origin)
    if model.name == "piston":
        corners = (
            number(each, 1) for each in (model.start_wind_m_s, model.rated_wind_m_s, model.furling_wind_m_s)
        )
        keys = "start_wind_m_s", "rated_wind_m_s", "furling_wind_m_s"
        yield Assumption(
            "Start, rated and furling winds", f"{', '.join(corners)} m/s", origin_of(pump, *keys)
        )
        yield Assumption("Peak efficiency", percent(pump.peak_efficiency), origin_of(pump, "peak_efficiency"))
    density = f"{number(model.air_density_kg_m3, 2)} kg/m³ at {number(site.altitude_m, 0)} m"
    yield Assumption("Air density", density, origin_of(site, "altitude_m"))
    yield Assumption(
        "Assumed working efficiency", percent(plan.working_efficiency), origin_of(plan, "working_efficiency")
    )
    if plan.wind_m_s:
        at = f"at {plan.wind_height_m:g} m" if plan.wind_height_m else "at the hub"
        yield Assumption(
            "Assumed wind", f"{number(sum(plan.wind_m_s) / 12, 1)} m/s over the year, {at}", "given"
        )
        yield Assumption("Spread of the assumed wind", "Rayleigh, in each month", "default")


def origin_of(section: Section, *keys: str) -> Origin:
    return "given" if section.model_fields_set.intersection(keys) else "default"
