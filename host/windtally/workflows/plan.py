"""The prediction alone: water, sizing, crops, the well and costs."""

from dataclasses import dataclass, field
from pathlib import Path

from windtally.archive.weather import load_weather
from windtally.archive.well_tests import load_well_tests
from windtally.config.loading import load_site
from windtally.config.site import Site
from windtally.design.assumptions import Assumption, design_assumptions
from windtally.design.from_site import design_model
from windtally.design.prediction import predicted_monthly_m3
from windtally.design.supply import Supply, WaterUse
from windtally.economics.appraisal import appraise
from windtally.economics.result import Appraisal
from windtally.errors import UserError
from windtally.facts import Fact
from windtally.jsonform import INLINE, NOT_IN_JSON
from windtally.planning.balance import water_use
from windtally.planning.demand import site_demand
from windtally.planning.irrigation import plan_irrigation
from windtally.planning.irrigation_result import IrrigationResult
from windtally.planning.sizing import SizingResult, size_windpump
from windtally.planning.well_limit import assess_planned
from windtally.planning.wind_source import WindSource
from windtally.readers.read_options import NO_OPTIONS, ReadOptions
from windtally.readers.wind import read_wind
from windtally.text.wording import word
from windtally.timeseries.calibration import HubWind
from windtally.wells.assessment import WellAssessment, study_well
from windtally.wording import number, percent

NO_WIND = (
    "There is no wind to predict from. Under [plan], give twelve monthly means, as wind_m_s = [3, 3, 3, 3, "
    "3, 4, 4, 4, 4, 3, 3, 3] with no # before it; or give promised_m3_year, or a wind record with --wind."
)
UPPER_BOUND = (
    "Monthly figures hide the lulls. For a daily balance with the tank, give a wind record with --wind."
)


@dataclass(frozen=True)
class Prediction:
    """The result of `plan`. The water is None where the site names neither a wind nor a volume."""

    site: str
    summary: tuple[str, ...]
    model: str
    monthly_pumped_m3: tuple[float, ...] | None
    water: WaterUse | None
    economics: Appraisal = field(metadata=INLINE)
    sizing: SizingResult
    irrigation: IrrigationResult | None
    well: WellAssessment | None
    assumptions: tuple[Assumption, ...]
    notes: tuple[str, ...]
    settings: Site = field(metadata=NOT_IN_JSON)


def plan_site(folder: Path, wind_file: Path | None = None, reading: ReadOptions = NO_OPTIONS) -> Prediction:
    site = load_site(folder)
    source, notes = _wind_source(site, wind_file, reading)
    weather = load_weather(folder, site)
    demand = site_demand(site, weather)
    study = study_well(site, load_well_tests(folder))
    well = study.findings if study else None

    supply = planned_supply(source)
    if supply is None:
        if site.economics is None:
            raise UserError(f"{folder / 'site.toml'}: {NO_WIND}")
        water, sizing, irrigation = None, SizingResult(), None
        notes += (NO_WIND,)
    else:
        if study:
            well, supply = assess_planned(study, source, supply, demand)
        water = water_use(supply, demand, site.plan.tank_m3)
        sizing = size_windpump(source, supply, demand)
        irrigation = plan_irrigation(site, supply, weather)

    margin = irrigation.gross_margin if irrigation else None
    return Prediction(
        site=site.name_in(folder),
        summary=_summary(source, water),
        model=site.plan.model,
        monthly_pumped_m3=supply.monthly_m3 if supply else None,
        water=water,
        economics=appraise(
            site,
            water,
            gross_margin=margin.windpump if margin else None,
            rainfed_margin=margin.rainfed if margin else 0.0,
            full_margin=margin.full_supply if margin else None,
        ),
        sizing=sizing,
        irrigation=irrigation,
        well=well,
        assumptions=tuple(design_assumptions(source.model)),
        notes=(*notes, *(demand.notes if demand else ())),
        settings=site,
    )


def planned_supply(source: WindSource) -> Supply | None:
    """None where there is neither a wind nor a promised volume."""
    if source.name == "monthly_means" and predicted_monthly_m3(source.model) is None:
        return None
    return source.supply()


def _summary(source: WindSource, water: WaterUse | None) -> tuple[str, ...]:
    if water is None:
        return ()
    plan = source.site.plan
    if source.name == "monthly_means" and (plan.promised_m3_day or plan.promised_m3_year):
        basis = "as promised in [plan]"
    else:
        basis = (
            f"by the {word(Fact(source.model.name))} "
            f"at a working efficiency of {percent(plan.working_efficiency)}"
        )
    pumped = f"The windpump should lift {number(water.pumped_m3)} m³ a year, {basis}."
    if water.demand_m3 is None:
        return pumped, "No demand is given, so all of it counts as useful."
    if water.demand_m3 == 0:
        return pumped, "No water is needed in any month."
    met, demand = number(water.useful_m3), number(water.demand_m3)
    useful = f"the whole demand of {demand} m³" if met == demand else f"{met} m³ of a demand of {demand} m³"
    if water.method == "monthly":
        return pumped, f"At best it meets {useful}.", UPPER_BOUND
    unmet = "" if met == demand else f", and leaves {number(water.unmet_m3)} m³ unmet"
    return pumped, f"Day by day it meets {useful}{unmet}."


def _wind_source(site: Site, path: Path | None, reading: ReadOptions) -> tuple[WindSource, tuple[str, ...]]:
    if path is None:
        return WindSource(design_model(site)), ()
    record = read_wind(path, reading, site.zone)
    notes = tuple(record.notes)
    if record.height_m is None:
        height_m = site.anemometer_height_m
        notes += (
            f"{path.name} names no height, so {height_m:g} m was taken. If that is wrong, use --height.",
        )
    return WindSource(design_model(site), HubWind.of(record.table, site, record.height_m)), notes
