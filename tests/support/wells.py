"""Simulated wells and recharge tests, whose true properties are known."""

import math
from datetime import UTC

import numpy as np
import pandas as pd

from tests.support.planning import wind_source
from windtally.config.site import Site
from windtally.planning.demand import site_demand
from windtally.planning.well_limit import assess_measured, assess_planned
from windtally.simulation.weather import invented_wind
from windtally.simulation.windpump import Scenario, run_windpump
from windtally.timeseries.calibration import CalibratedSeries
from windtally.timeseries.timeline import Timeline
from windtally.wells.assessment import study_well
from windtally.wells.field_test import FieldTest, Readings

MONTHLY_WIND_M_S = [3.0, 2.8, 2.5, 2.4, 3.0, 4.0, 4.15, 4.35, 3.9, 3.0, 2.6, 2.9]


def recovery(diameter_m=3.0, capacity_m2_h=1.5, rest_m=4.0, drawdown_m=2.0, share=0.7, count=20):
    """Return the minutes and true depths of a recovery that ends when `share` of the drawdown is regained."""
    time_constant_min = 60 * math.pi * diameter_m**2 / 4 / capacity_m2_h
    minutes = np.linspace(0, -time_constant_min * math.log(1 - share), count)
    return minutes, rest_m + drawdown_m * np.exp(-minutes / time_constant_min)


def pumped_and_recovered(pump_m3_h=12.0, pumping_min=90, total_min=600, every_min=10):
    """Simulate pumping and recovery, second by second, in a 3 m well of 1.5 m²/h that rests at 4 m."""
    drawdown_m, depths_m = 0.0, []
    for second in range(total_min * 60 + 1):
        if second % (every_min * 60) == 0:
            depths_m.append(4.0 + drawdown_m)
        drawdown_m += (pump_m3_h * (second < pumping_min * 60) - 1.5 * drawdown_m) / 3600 / (math.pi * 2.25)
    return np.arange(len(depths_m)) * float(every_min), np.array(depths_m)


def with_noise(depths_m, seed, noise_m=0.01):
    return np.round(depths_m + np.random.default_rng(seed).normal(0, noise_m, len(depths_m)), 2)


def field_test(minutes, levels_m, level="depth", diameter_m=3.0, **figures):
    readings = Readings(tuple(map(float, minutes)), tuple(map(float, levels_m)), level)
    return FieldTest("test.csv", diameter_m=diameter_m, readings=readings, **figures)


def site_with(well, **tables):
    windpump = {"rotor_diameter_m": 3.0, "head_m": 7.0, "design_wind_m_s": 4.0, "litres_per_stroke": 0.8}
    return Site.model_validate({"windpump": windpump, "well": well, **tables})


def studied(site, tests, series):
    return study_well(site, tests, CalibratedSeries(series, Timeline.of(series, UTC)))


def planned(site, wind=None):
    """Return the well's assessment in a plan, and the supply after the well's loss."""
    source = wind_source(site, wind)
    return assess_planned(study_well(site, ()), source, source.supply(), site_demand(site))


def measured(site, tests, series, supply, deducted=True):
    """Assess the well, with the simulation's true values in place of a verification's interval table."""
    water_m3 = series["water_m3" if deducted else "healthy_m3"]
    state = np.where(water_m3 < series["healthy_m3"], "well_dry", "running")
    intervals = series.assign(lift_m3=series["healthy_m3"], water_m3=water_m3, state=state)
    study = studied(site, tests, series)
    return assess_measured(study, intervals, study.series.timeline, supply, site_demand(site))


def simulated_series(well, days=365, seed=0):
    """Simulate a windpump on `well`, and return a logged series with the true values in extra columns."""
    wind = invented_wind(pd.Timestamp("2025-01-01", tz="UTC"), days, MONTHLY_WIND_M_S, seed=seed)
    return run_windpump(wind, Scenario(well=well, seed=seed)).assign(flags=0)
