"""Machines to verify, with the truth about each.

`gusty_record` uses the product's simulated windpump. `shaped_record` is a second and cruder simulator that
works on interval means, with a curve of any shape, noise, and faults as plain multipliers.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from windtally.config.site import Site
from windtally.config.visit import Event, Visit
from windtally.design.from_site import design_model
from windtally.simulation.faults import Fault, Trouble, during, severity
from windtally.simulation.weather import invented_wind, red_noise
from windtally.simulation.windpump import Scenario, run_windpump
from windtally.timeseries.calibration import calibrate
from windtally.timeseries.intervals import raw_table
from windtally.verification.chain import verify_series

START = pd.Timestamp("2025-01-01", tz="UTC")
SIZING = {"pump_too_large", "pump_too_small"}


def make_site(windpump=None, **tables):
    pump = {"rotor_diameter_m": 3.0, "head_m": 7.0, "design_wind_m_s": 4.0, "litres_per_stroke": 0.8}
    pump = {key: value for key, value in (pump | (windpump or {})).items() if value is not None}
    anemometer = {"slope_m_s_per_hz": 0.6667} | tables.pop("anemometer", {})
    return Site.model_validate({"windpump": pump, "anemometer": anemometer, **tables})


def wind(days=60, mean_m_s=4.0, interval_s=600, seed=1):
    return invented_wind(START, days, np.broadcast_to(mean_m_s, 12), interval_s, seed)


def at(day):
    return START + pd.Timedelta(days=day)


def on(day) -> date:
    return at(day).date()


def fault(trouble, first_day, last_day, size=1.0):
    return Fault(Trouble(trouble), at(first_day), at(last_day), size)


def visit(event, day, until=None, **details):
    return Visit(on(day), Event(event), None if until is None else on(until), **details)


def gusty_record(hub_wind, *faults, meter=False, **scenario):
    record = run_windpump(hub_wind, Scenario(faults=faults, **scenario))
    return record if meter else record.drop(columns="meter_pulses")


def verify(record, site=None, visits=None, **options):
    site = site or make_site()
    return verify_series(calibrate(raw_table(record), site, visits), design_model(site), visits, **options)


def true_efficiency(record):
    return record["water_m3"].sum() / (record["water_m3"].sum() + record["outage_m3"].sum())


def placed_m3(record, outages):
    """The water truly lost to outages that falls within those reported."""
    times = record.index
    return sum(record["outage_m3"][(times >= each.start) & (times < each.end)].sum() for each in outages)


def kinds(result):
    """The kinds of finding, advice on the pump's size apart."""
    return {finding.kind for finding in result.findings} - SIZING


@dataclass(frozen=True)
class Shape:
    """Output rises from `stop_m_s` to `rated_m_s` as the wind to the power `exponent`."""

    exponent: float = 1.0
    stop_m_s: float = 2.2
    start_m_s: float = 3.2
    rated_m_s: float = 8.0
    furling_m_s: float = 12.0
    unfurling_m_s: float = 9.5
    rated_hz: float = 1.5
    noise: float = 0.05  # from one interval to the next
    wind_error: float = 0.03  # how far the wind at the rotor strays from the anemometer's, for hours on end
    rod_gain: float = 1.35
    litres_per_stroke: float = 0.8


TURBINE = Shape(3.0, 3.0, 3.5, 12.5, 25.0, 22.0, rated_hz=6.0, noise=0.1, wind_error=0.05)


def shaped_record(hub_wind, shape, *faults, seed=0):
    rng, times = np.random.default_rng(seed), hub_wind.index
    step_s = (times[1] - times[0]).total_seconds()
    felt = hub_wind.to_numpy() * (1 + shape.wind_error * red_noise(rng, len(times), 3 * 3600 / step_s))
    turning, running, furled = [], False, False
    for speed in felt.tolist():
        furled = speed > (shape.unfurling_m_s if furled else shape.furling_m_s)
        running = speed > (shape.stop_m_s if running else shape.start_m_s)
        turning.append(running and not furled)
    foot, top = (0.8 * shape.stop_m_s) ** shape.exponent, shape.rated_m_s**shape.exponent
    share = np.clip((np.abs(felt) ** shape.exponent - foot) / (top - foot), 0, 1) * turning
    able = shape.rated_hz * step_s * share * np.clip(1 + shape.noise * rng.standard_normal(len(times)), 0, 2)
    standing, rodless = during(faults, times, Trouble.BREAKDOWN), during(faults, times, Trouble.BROKEN_ROD)
    able_m3 = (
        able * shape.litres_per_stroke / 1000 * (1 - severity(faults, times, Trouble.WORN_CUPS, grows=True))
    )
    columns = {
        "duration_s": step_s,
        "wind_m_s": np.round(hub_wind.to_numpy(), 2) * ~during(faults, times, Trouble.DEAD_ANEMOMETER),
        "strokes": np.round(able * ~standing * np.where(rodless, shape.rod_gain, 1.0)),
        "water_m3": able_m3 * ~(standing | rodless),
        "outage_m3": able_m3 * (standing | rodless),
    }
    return pd.DataFrame(columns, index=times)
