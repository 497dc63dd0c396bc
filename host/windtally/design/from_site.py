"""Build a site's design model from `site.toml`, with defaults for the values that it leaves out."""

import numpy as np

from windtally.arrays import Floats, Mask
from windtally.config.site import Site
from windtally.design.model import STORM_WIND_M_S, DesignModel, DesignWindBasis
from windtally.errors import UserError
from windtally.timeseries.calibration import hub_factor
from windtally_core import output_models as models
from windtally_core.hydraulics import stroke_litres
from windtally_core.wind import REFERENCE_AIR_DENSITY_KG_M3, air_density_kg_m3, usual_temperature_c

USUAL_DESIGN_WIND_M_S = 3.5  # SWD 81-4 §2.2.1 finds most between 3 and 4
CONSTANT_EFFICIENCY_LIMITS_M_S = (3.0, 13.0)  # the range of SWD 77-2's tables


def design_model(site: Site) -> DesignModel:
    pump, plan = site.windpump, site.plan
    density = air_density_kg_m3(site.altitude_m, air_temperature_c(site))
    design_m_s, basis = _design_wind(site, density)
    # The factory sets the safety device, so thin air raises the design wind but not rated or furling speed.
    nominal_m_s, _ = _design_wind(site, REFERENCE_AIR_DENSITY_KG_M3)
    start_m_s, furling_m_s = models.START_RATIO * design_m_s, models.FURLING_RATIO * nominal_m_s
    rated_m_s = models.RATED_RATIO * nominal_m_s
    if kind := pump.machine_type:
        rated_m_s, furling_m_s = float(np.clip(rated_m_s, *kind.rated_range_m_s)), STORM_WIND_M_S
    if plan.model == "constant_efficiency":
        start_m_s, furling_m_s = CONSTANT_EFFICIENCY_LIMITS_M_S
    start_m_s = pump.start_wind_m_s or start_m_s
    furling_m_s = pump.furling_wind_m_s or max(furling_m_s, pump.rated_wind_m_s or 0)
    rated_m_s = pump.rated_wind_m_s or min(rated_m_s, furling_m_s)
    if plan.model == "piston" and start_m_s >= design_m_s:
        raise UserError(
            f"site.toml, [windpump] start_wind_m_s: {start_m_s:g} must be less than the design wind, which "
            f"works out at {design_m_s:.1f} m/s. Correct it, or give design_wind_m_s."
        )
    return DesignModel(site, design_m_s, basis, start_m_s, rated_m_s, furling_m_s, density)


def air_temperature_c(site: Site) -> float:
    given_c = site.plan.air_temperature_c
    return usual_temperature_c(site.altitude_m) if given_c is None else given_c


def _design_wind(site: Site, density_kg_m3: float) -> tuple[float, DesignWindBasis]:
    """Return the design wind speed and its source, taking the best source that the site gives."""
    pump = site.windpump
    if pump.design_wind_m_s:
        return pump.design_wind_m_s, "given"
    if litres := _load_litres_per_stroke(site):
        machine = pump.head_m, pump.rotor_diameter_m, pump.tip_speed_ratio, pump.peak_efficiency
        return models.pump_design_wind_m_s(litres * pump.strokes_per_turn, *machine, density_kg_m3), "pump"
    if pump.start_wind_m_s:
        return pump.start_wind_m_s / models.START_RATIO, "usual"
    if pump.machine_type and pump.machine_type.advised_design_m_s:
        return pump.machine_type.advised_design_m_s, "usual"
    # CWD 84-3 §5.1 matches the pump to the mean wind of the months in which water is needed.
    wind_m_s = plan_hub_wind_m_s(site)
    if wind_m_s is not None and (mean_m_s := float(wind_m_s[in_season(site.plan.demand_m3_day)].mean())):
        return mean_m_s, "plan"
    return USUAL_DESIGN_WIND_M_S, "usual"


def _load_litres_per_stroke(site: Site) -> float | None:
    """Return the litres per stroke from which the load on the rotor follows, or None if it cannot be known.

    A stated volume will do if the type tells the gearing. A rope pump's pulleys differ from one to the next.
    """
    pump = site.windpump
    if pump.type == "rope" and "strokes_per_turn" not in pump.model_fields_set:
        return None
    return geometric_litres_per_stroke(site) or (pump.litres_per_stroke if pump.type else None)


def geometric_litres_per_stroke(site: Site) -> float | None:
    """Return volumetric efficiency × π/4 × bore² × stroke in litres, or None if a dimension is not given."""
    pump = site.windpump
    if not (pump.pump_bore_mm and pump.pump_stroke_mm):
        return None
    return stroke_litres(pump.pump_bore_mm / 1000, pump.pump_stroke_mm / 1000, pump.volumetric_efficiency)


def nominal_litres_per_stroke(site: Site) -> float | None:
    """Return the litres per stroke of the pump when new: as given, or else from its bore and stroke."""
    return site.windpump.litres_per_stroke or geometric_litres_per_stroke(site)


def in_season(monthly_demand: tuple[float, ...] | None) -> Mask:
    """Mark the calendar months that have demand. If no demand is given, mark all twelve."""
    return np.array(monthly_demand) > 0 if monthly_demand and any(monthly_demand) else np.full(12, True)


def plan_hub_wind_m_s(site: Site) -> Floats | None:
    """Return the plan's twelve monthly mean wind speeds at hub height, or None if it has none."""
    if site.plan.wind_m_s is None:
        return None
    return np.multiply(site.plan.wind_m_s, hub_factor(site, site.plan.wind_height_m), dtype=np.float64)
