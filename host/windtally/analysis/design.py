"""The promise: a site's design model, and the water that it predicts."""

from typing import Literal

import numpy as np
import pandas as pd

from windtally.analysis.daily_pattern import daily_supply
from windtally.analysis.design_model import HOURS_IN_MONTH, DesignModel, rayleigh_bins
from windtally.arrays import Floats, Mask, column, quotients
from windtally.config.site import Site
from windtally.errors import UserError
from windtally.supply import Supply
from windtally.timeseries.calibration import hub_factor
from windtally.timeseries.means import monthly_means
from windtally.timeseries.timeline import Timeline
from windtally_core import output_models as models
from windtally_core.hydraulics import stroke_litres
from windtally_core.wind import REFERENCE_AIR_DENSITY_KG_M3, air_density_kg_m3, usual_temperature_c

USUAL_DESIGN_WIND_M_S = 3.5  # SWD 81-4 §2.2.1 finds most between 3 and 4
CONSTANT_EFFICIENCY_LIMITS_M_S = (3.0, 13.0)  # the range of SWD 77-2's tables
# A curve needs 10-minute or hourly means; synoptic three-hourly readings are such means too.
LONGEST_CURVE_STEP_H = 6.0


def design_model(site: Site) -> DesignModel:
    pump, plan = site.windpump, site.plan
    temperature_c = plan.air_temperature_c
    if temperature_c is None:
        temperature_c = usual_temperature_c(site.altitude_m)
    density = air_density_kg_m3(site.altitude_m, temperature_c)
    design_m_s, _ = design_wind(site, density)
    # The safety device is set in the works, so thin air raises the design wind but not these corners.
    nominal_m_s, _ = design_wind(site, REFERENCE_AIR_DENSITY_KG_M3)
    start_m_s, furling_m_s = models.START_RATIO * design_m_s, models.FURLING_RATIO * nominal_m_s
    if plan.model == "constant_efficiency":
        start_m_s, furling_m_s = CONSTANT_EFFICIENCY_LIMITS_M_S
    start_m_s = pump.start_wind_m_s or start_m_s
    furling_m_s = pump.furling_wind_m_s or max(furling_m_s, pump.rated_wind_m_s or 0)
    rated_m_s = pump.rated_wind_m_s or min(models.RATED_RATIO * nominal_m_s, furling_m_s)
    if plan.model == "piston" and start_m_s >= design_m_s:
        raise UserError(
            f"site.toml, [windpump] start_wind_m_s: {start_m_s:g} must be less than the design wind, which "
            f"works out at {design_m_s:.1f} m/s. Correct it, or give design_wind_m_s."
        )
    return DesignModel(plan.model, design_m_s, start_m_s, rated_m_s, furling_m_s, density, pump, plan)


def design_wind(site: Site, density_kg_m3: float) -> tuple[float, Literal["given", "pump", "plan", "usual"]]:
    """The design wind and where it came from."""
    pump = site.windpump
    if pump.design_wind_m_s:
        return pump.design_wind_m_s, "given"
    if litres := geometric_litres_per_stroke(site):
        machine = pump.head_m, pump.rotor_diameter_m, pump.tip_speed_ratio, pump.peak_efficiency
        return models.pump_design_wind_m_s(litres * pump.strokes_per_turn, *machine, density_kg_m3), "pump"
    if pump.start_wind_m_s:
        return pump.start_wind_m_s / models.START_RATIO, "usual"
    # CWD 84-3 §5.1 matches the pump to the mean wind of the months in which water is needed.
    wind_m_s = plan_hub_wind_m_s(site)
    if wind_m_s is not None and (mean_m_s := float(wind_m_s[in_season(site.plan.demand_m3_day)].mean())):
        return mean_m_s, "plan"
    return USUAL_DESIGN_WIND_M_S, "usual"


def geometric_litres_per_stroke(site: Site) -> float | None:
    pump = site.windpump
    if not (pump.pump_bore_mm and pump.pump_stroke_mm):
        return None
    return stroke_litres(pump.pump_bore_mm / 1000, pump.pump_stroke_mm / 1000, pump.volumetric_efficiency)


def nominal_litres_per_stroke(site: Site) -> float | None:
    """What a stroke of the new pump should give: as stated, or else by its bore and stroke."""
    return site.windpump.litres_per_stroke or geometric_litres_per_stroke(site)


def in_season(monthly_demand: tuple[float, ...] | None) -> Mask:
    """The calendar months with demand: all of them where none is given."""
    return np.array(monthly_demand) > 0 if monthly_demand and any(monthly_demand) else np.full(12, True)


def plan_hub_wind_m_s(site: Site) -> Floats | None:
    """The twelve assumed means, at the hub."""
    if site.plan.wind_m_s is None:
        return None
    return np.multiply(site.plan.wind_m_s, hub_factor(site, site.plan.wind_height_m), dtype=np.float64)


def promised_monthly_m3(site: Site, model: DesignModel | None = None) -> Floats | None:
    """What `[plan]` promises for each month, or None if it has neither a wind nor a volume."""
    plan, wind_m_s = site.plan, plan_hub_wind_m_s(site)
    if plan.promised_m3_day:
        return np.asarray(plan.promised_m3_day * HOURS_IN_MONTH / 24)
    modelled_m3 = None
    if wind_m_s is not None:
        modelled_m3 = np.array((model or design_model(site)).monthly_m3(wind_m_s)) * plan.working_efficiency
    if plan.promised_m3_year:
        shape = modelled_m3 if modelled_m3 is not None and modelled_m3.any() else HOURS_IN_MONTH
        return np.asarray(plan.promised_m3_year * shape / shape.sum())
    return modelled_m3


def predicted_supply(site: Site, wind: pd.DataFrame | None = None, height_m: float | None = None) -> Supply:
    """A year's predicted water, the assumed working efficiency included.

    Without `wind` it is the promise of `[plan]`, by month. With a table of `duration_s` and `wind_m_s`,
    measured at `height_m` (default: the anemometer's height), it is worked out day by day. Months that
    the table lacks come from the plan.
    """
    promised_m3 = promised_monthly_m3(site)
    if wind is not None:
        return _supply_from_record(site, wind, height_m or site.anemometer.height_m, promised_m3)
    if promised_m3 is None:
        raise UserError(
            "site.toml, [plan]: there is no wind to predict from. Add wind_m_s with twelve monthly means, "
            "or promised_m3_year, or give a wind record with --wind."
        )
    return Supply(tuple(promised_m3.tolist()))


def _supply_from_record(
    site: Site, wind: pd.DataFrame, height_m: float | None, plan_m3: Floats | None
) -> Supply:
    wind = wind[wind["wind_m_s"].notna()]
    timeline = Timeline.of(wind, site.zone)
    hub_m_s = column(wind, "wind_m_s") * hub_factor(site, height_m)
    water_m3 = modelled_water_m3(design_model(site), hub_m_s, timeline) * site.plan.working_efficiency
    monthly_m3 = monthly_means(quotients(water_m3, timeline.hours), timeline) * HOURS_IN_MONTH
    unseen = np.isnan(monthly_m3)
    if unseen.any():
        if plan_m3 is None:
            raise UserError(
                f"The wind record covers only {12 - unseen.sum()} of the 12 calendar months, so it cannot "
                "stand for a year. Give a longer one, or fill the rest with [plan] wind_m_s in site.toml."
            )
        monthly_m3 = np.where(unseen, plan_m3, monthly_m3)
    return daily_supply(monthly_m3, water_m3, timeline)


def modelled_water_m3(
    model: DesignModel, hub_m_s: Floats, timeline: Timeline, head_m: Floats | None = None
) -> Floats:
    """The model's water in each interval; daily and monthly means are first spread as Rayleigh wind."""
    heads_m = model.monthly_head_m[timeline.month % 12] if head_m is None else head_m
    water_m3 = model.water_m3(hub_m_s, timeline.hours, timeline.month, heads_m)
    coarse = timeline.hours > LONGEST_CURVE_STEP_H
    if model.is_seasonal or not coarse.any():
        return water_m3
    speeds, shares = rayleigh_bins()
    means_m_s = np.arange(0, hub_m_s[coarse].max() + 0.2, 0.1)
    for each_m in np.unique(heads_m[coarse]).tolist():
        rows = coarse & (heads_m == each_m)
        flows_m3_h = model.flow_m3_h(np.outer(means_m_s, speeds), each_m) @ shares
        water_m3[rows] = np.interp(hub_m_s[rows], means_m_s, flows_m3_h) * timeline.hours[rows]
    return water_m3
