"""All that is known of a site's well: the way in for `verify` and `plan`."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date
from functools import partial

import numpy as np
import pandas as pd

from windtally.arrays import Floats, column, quotients, sums
from windtally.config.site import Site
from windtally.config.well import Well
from windtally.design.from_site import design_model, in_season, plan_hub_wind_m_s
from windtally.design.prediction import LONGEST_CURVE_STEP_H, modelled_water_m3
from windtally.design.supply import Supply, WaterUse
from windtally.errors import UserError
from windtally.timeseries.calibration import hub_factor
from windtally.timeseries.meter import at_intake
from windtally.timeseries.timeline import Timeline
from windtally.wells.field_test import FieldTest
from windtally.wells.judgement import JudgedTest, judge_test
from windtally.wells.limit import Record, Tank, WellRun, rescaled, summarise_run
from windtally.wells.model import WellModel, build_model, well_diameter_m
from windtally.wells.recharge import Recharge, analyse_test
from windtally.wells.run import Losses, losses_in_record
from windtally.wells.sensor import SensorRecoveries, find_recoveries, usable_depth_m
from windtally.wells.typical_year import typical_year
from windtally.wells.water_quality import WaterQuality, assess_water
from windtally.wording import day

# The verification takes strokes at the intake for no water unless the well names a loss, however small.
_TOKEN_LOSS = 1e-9


@dataclass(frozen=True)
class WellAssessment:
    assumed_recharge_m3_h: float | None
    tests: tuple[JudgedTest, ...]
    sensor: SensorRecoveries | None
    run: WellRun | None
    quality: WaterQuality | None
    notes: tuple[str, ...]


@dataclass(frozen=True)
class WellStudy:
    """The well alone, before the windpump is run on it."""

    site: Site
    findings: WellAssessment
    model: WellModel | None
    series: pd.DataFrame | None = None

    def lost_m3(self, lift_m3: pd.Series) -> pd.Series:
        """What the well withheld of the water that the windpump would have lifted in each logged interval.

        A rough capacity does not overrule the strokes, except where the sensor shows the well to be dry.
        """
        if self.model is None or self.series is None:
            return pd.Series(0.0, index=lift_m3.index)
        record = _modelled(self.site, self.model, self.series.assign(lift_m3=lift_m3))
        seen_dry = at_intake(self.series, self.site)
        lost_m3 = np.where(seen_dry | self.model.trusted, record.losses.lost_m3, 0.0)
        least_m3 = np.where(seen_dry & (record.lift_m3 > 0), _TOKEN_LOSS * record.lift_m3, 0.0)
        return pd.Series(np.maximum(lost_m3, least_m3), index=lift_m3.index)


def study_well(
    site: Site, tests: Sequence[FieldTest], series: pd.DataFrame | None = None
) -> WellStudy | None:
    """Analyse the kept tests, the level sensor and the water. None if nothing at all is known of the well."""
    depth_m = None if series is None else usable_depth_m(series, site.level_sensor)
    sensed = depth_m is not None and bool(np.isfinite(depth_m).any())
    if site.well is None and not tests and not sensed:
        return None
    well = site.well or Well()
    results, notes = _analyse_tests(tests, well)

    sensor, diameter_m = None, well_diameter_m(well, results)
    if series is not None and depth_m is not None and sensed and diameter_m:
        sensor = find_recoveries(series, depth_m, Timeline.of(series, site.zone), diameter_m)
        if not sensor.months:
            notes.append(
                "The level sensor saw too few clear recoveries to give a capacity. Furl the windpump for "
                "half a day after a windy spell, or make a recharge test."
            )
    model = build_model(well, results, sensor.months if sensor else ())
    if isinstance(model, str):
        notes.append(model)
        if series is not None and at_intake(series, site).any():
            notes.append("Until the inflow is known, strokes with the water at the intake count as no water.")
    crops = [plot.crop for plot in site.irrigation.plots] if site.irrigation else []
    findings = WellAssessment(
        assumed_recharge_m3_h=well.assumed_recharge_m3_h,
        tests=tuple(judge_test(result, well.assumed_recharge_m3_h) for result in results),
        sensor=sensor,
        run=None,
        quality=assess_water(well.water, crops) if well.water else None,
        notes=tuple(notes),
    )
    return WellStudy(site, findings, None if isinstance(model, str) else model, series)


def assess_measured(
    study: WellStudy, intervals: pd.DataFrame, supply: Supply | None, tank: Tank
) -> WellAssessment:
    """Add the run through a verification's `intervals`, whose measured year is `supply`.

    The loss is the one that the verification booked, a meter and the visits having had their say, so that
    the shortfall and this run tell the same story.
    """
    if study.model is None or intervals.empty:
        return study.findings
    record = _modelled(study.site, study.model, intervals)
    water_m3 = column(intervals, "water_m3")
    dry = (intervals["state"] == "well_dry").to_numpy()
    lost_m3 = np.where(dry, np.nan_to_num(column(intervals, "healthy_m3") - water_m3), 0.0).clip(0.0)
    deducted = study.model.trusted or bool(lost_m3.any())
    if deducted:
        lift_m3, modelled_h = water_m3 + lost_m3, record.losses.dry_h
        dry_h = np.where(modelled_h > 0, modelled_h, quotients(lost_m3, lift_m3, 0.0) * record.timeline.hours)
        record = Record(record.timeline, lift_m3, Losses(np.where(lost_m3 > 0, dry_h, 0.0), lost_m3))
    return _with_run(study, study.model, record, supply, water_m3, tank, deducted=deducted)


def _modelled(site: Site, model: WellModel, table: pd.DataFrame) -> Record:
    timeline, lift_m3 = Timeline.of(table, site.zone), column(table, "lift_m3")
    depth_m = usable_depth_m(table, site.level_sensor)
    return Record(timeline, lift_m3, losses_in_record(model, lift_m3, timeline, depth_m))


def assess_planned(
    study: WellStudy,
    supply: Supply,
    tank: Tank,
    wind: pd.DataFrame | None = None,
    height_m: float | None = None,
) -> tuple[WellAssessment, Supply]:
    """Add the run through a wind record or the plan's wind, and take the loss off the predicted `supply`."""
    site, model = study.site, study.model
    if model is None:
        return study.findings, supply
    if wind is not None and wind["duration_s"].median() <= LONGEST_CURVE_STEP_H * 3600:
        wind = wind[wind["wind_m_s"].notna()]
        timeline = Timeline.of(wind, site.zone)
        hub_m_s = column(wind, "wind_m_s") * hub_factor(site, height_m or site.anemometer.height_m)
        lift_m3 = modelled_water_m3(design_model(site), hub_m_s, timeline)
    else:
        timeline, lift_m3 = _typical_lift_m3(site, supply)
        note = (
            "With no hourly wind record, the well was run through a made-up year with the same monthly "
            "water, so its loss is an estimate. Give a record with --wind for a better one."
        )
        study = replace(study, findings=replace(study.findings, notes=(*study.findings.notes, note)))
    record = Record(timeline, lift_m3, losses_in_record(model, lift_m3, timeline))
    assessment = _with_run(study, model, record, supply, lift_m3, tank, deducted=model.trusted)
    if model.trusted and record.losses.lost_m3.any():
        supply = rescaled(supply, record, lift_m3, record.given_m3)
    return assessment, supply


def _typical_lift_m3(site: Site, supply: Supply) -> tuple[Timeline, Floats]:
    """A made-up year in which the machine, never out of service, lifts each month's predicted water."""
    design = design_model(site)
    means_m_s = plan_hub_wind_m_s(site)
    year = typical_year(np.full(12, design.design_wind_m_s) if means_m_s is None else means_m_s)
    timeline = Timeline.of(year, UTC)
    shape = modelled_water_m3(design, column(year, "wind_m_s"), timeline)
    month = timeline.month % 12
    wanted_m3 = np.array(supply.monthly_m3) / (site.plan.working_efficiency or 1.0)
    return timeline, shape * quotients(wanted_m3, sums(month, shape, 12), otherwise=0.0)[month]


def _with_run(
    study: WellStudy,
    model: WellModel,
    record: Record,
    supply: Supply | None,
    was_m3: Floats,
    tank: Tank,
    *,
    deducted: bool,
) -> WellAssessment:
    if not np.nansum(record.lift_m3) > 0:
        return study.findings
    year: Callable[[Floats], WaterUse] | None = None
    demand = study.site.plan.demand_m3_day
    if supply is not None:
        demand = tank(Supply(supply.monthly_m3)).monthly_demand_m3
        year = partial(_use_in_year, tank, supply, record, was_m3)
    run = summarise_run(model, record, study.site.windpump, tuple(in_season(demand)), year, deducted=deducted)
    notes = study.findings.notes
    if not deducted and run.lost_m3:
        notes += (
            "This loss rests on a rough capacity, so it has not been taken off the water. A recharge test "
            "with a table of readings would settle it.",
        )
    return replace(study.findings, run=run, notes=notes)


def _use_in_year(tank: Tank, supply: Supply, record: Record, was_m3: Floats, now_m3: Floats) -> WaterUse:
    return tank(rescaled(supply, record, was_m3, now_m3))


def _analyse_tests(tests: Sequence[FieldTest], well: Well) -> tuple[list[Recharge], list[str]]:
    """A test that can no longer be analysed costs a note, not the whole result."""
    results, notes = [], []
    for test in sorted(tests, key=lambda test: test.day or date.min):
        try:
            results.append(analyse_test(test, well))
        except UserError as error:
            notes.append(f"A kept well test was left out. {error}")
    for tested, count in Counter(result.date for result in results).items():
        if count > 1:
            notes.append(
                f"{count} well tests are kept for {day(tested)}, and the poorest counts. If one was kept by "
                "mistake, delete its file from archive/well_tests."
            )
    return results, notes
