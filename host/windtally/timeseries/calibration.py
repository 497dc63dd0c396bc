"""Convert raw counts to wind speed, water volume and depth, with the calibration valid on each day."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from windtally.arrays import Floats, column, map_pairs
from windtally.config.site import Site
from windtally.config.visit import Event, Visit
from windtally.errors import UserError
from windtally.timeseries.intervals import SERIES_COLUMNS
from windtally.timeseries.timeline import Timeline, day_number
from windtally_core.wind import anemometer_speed_m_s, log_law_factor, power_law_factor

# A 4-20 mA loop outside this range is open or shorted, so its reading is not a level (NAMUR NE 43).
LOOP_LOW_MA, LOOP_HIGH_MA = 3.6, 21.0


@dataclass(frozen=True)
class CalibratedSeries:
    """A table with SERIES_COLUMNS, and the place of each of its rows in the site's calendar."""

    table: pd.DataFrame
    timeline: Timeline


@dataclass(frozen=True)
class HubWind:
    """A wind record converted to hub height. A speed is NaN where it is not known."""

    speed_m_s: Floats
    timeline: Timeline

    @classmethod
    def of(cls, table: pd.DataFrame, site: Site, height_m: float | None = None) -> "HubWind":
        """Convert a table of `duration_s` and `wind_m_s`, measured at `height_m` or by the anemometer."""
        factor = hub_factor(site, height_m or site.anemometer.height_m)
        return cls(column(table, "wind_m_s") * factor, Timeline.of(table, site.zone))

    @cached_property
    def known(self) -> "HubWind":
        """The same record without the rows whose speed is unknown."""
        rows = ~np.isnan(self.speed_m_s)
        return self if rows.all() else HubWind(self.speed_m_s[rows], self.timeline[rows])


def hub_factor(site: Site, height_m: float | None) -> float:
    """Return the factor that converts a wind speed at `height_m` to hub height. None means the hub.

    It uses the power law, (hub / height) ** shear_exponent (SWD 81-4 §2.2), if the site gives an exponent.
    Otherwise it uses the log law, ln(hub / roughness) / ln(height / roughness) (CWD 84-1 §4.1).
    """
    hub_m, terrain = site.windpump.hub_height_m, site.anemometer
    if height_m is None or height_m == hub_m:
        return 1.0
    if terrain.shear_exponent is not None:
        return power_law_factor(height_m, hub_m, terrain.shear_exponent)
    if min(height_m, hub_m) < 2 * terrain.roughness_m:
        raise UserError(
            f"site.toml, [anemometer] roughness_m: wind at {height_m:g} m cannot be carried to a hub at "
            f"{hub_m:g} m over a roughness of {terrain.roughness_m:g} m. Correct one of the three."
        )
    return log_law_factor(height_m, hub_m, terrain.roughness_m)


def calibrate(raw: pd.DataFrame, site: Site, visits: Sequence[Visit] | None = None) -> CalibratedSeries:
    """Convert a table with RAW_COLUMNS to one with SERIES_COLUMNS.

    `site.toml` describes the sensors first installed. If a visit records a change of sensor, the new
    calibration applies from the day of that visit.
    """
    timeline = Timeline.of(raw, site.zone)
    wind_m_s = _wind_m_s(raw, site, timeline, visits or ())
    stated_m = column(raw, "wind_height_m")
    height_m = np.where(np.isnan(stated_m), site.anemometer_height_m, stated_m)
    heights_m, places = np.unique(height_m, return_inverse=True)
    factors = np.array([hub_factor(site, height) for height in heights_m.tolist()])
    series = raw.assign(
        wind_m_s=wind_m_s,
        hub_wind_m_s=wind_m_s * factors[places],
        meter_m3=_meter_m3(raw, site, timeline, visits or ()),
        depth_m=_depth_m(raw, site),
    )
    return CalibratedSeries(series[list(SERIES_COLUMNS)], timeline)


def _dated_constant(first: float | None, event: Event, timeline: Timeline, visits: Sequence[Visit]) -> Floats:
    """Return each row's calibration constant: `first`, or the value of the latest visit with `event`."""
    values = np.full(len(timeline.day), np.nan if first is None else first)
    for visit in sorted(visits, key=lambda visit: visit.date):
        if visit.event is event and visit.value:
            values[timeline.day >= day_number(visit.date)] = visit.value
    return values


def _wind_m_s(raw: pd.DataFrame, site: Site, timeline: Timeline, visits: Sequence[Visit]) -> Floats:
    pulses, seconds = column(raw, "wind_pulses"), column(raw, "duration_s")
    slopes = _dated_constant(site.anemometer.slope_m_s_per_hz, Event.ANEMOMETER_CHANGED, timeline, visits)
    if np.any((pulses > 0) & np.isnan(slopes)):
        raise UserError(
            "site.toml, [anemometer]: the log holds wind pulses, but slope_m_s_per_hz is missing. Add the "
            "maker's figure: 0.6667 for SparkFun or Argent, 1.00584 for a Davis 6410, 1.1176 for an Inspeed."
        )
    wind_m_s = np.where(pulses == 0, 0.0, column(raw, "wind_m_s"))
    for slope in np.unique(slopes[pulses > 0]).tolist():
        rows = (slopes == slope) & (pulses > 0)
        speed = partial(anemometer_speed_m_s, slope_m_s_per_hz=slope, offset_m_s=site.anemometer.offset_m_s)
        wind_m_s[rows] = map_pairs(speed, pulses[rows], seconds[rows])
    return wind_m_s


def _meter_m3(raw: pd.DataFrame, site: Site, timeline: Timeline, visits: Sequence[Visit]) -> Floats:
    """Return the metered water: from calibrated pulses, else the imported volume, else NaN.

    A logger counts its meter input even if no meter is wired, so pulses with no calibration mean nothing.
    """
    litres = _dated_constant(
        site.meter.litres_per_pulse if site.meter else None, Event.METER_CHANGED, timeline, visits
    )
    counted_m3 = column(raw, "meter_pulses") * litres / 1000
    return np.where(np.isnan(counted_m3), column(raw, "meter_m3"), counted_m3)


def _depth_m(raw: pd.DataFrame, site: Site) -> Floats:
    if site.level_sensor is None:
        return column(raw, "depth_m")
    current_ma = column(raw, "level_ma")
    water_m = site.level_sensor.range_m * np.clip((current_ma - 4) / 16, 0, 1)
    loop_ok = (current_ma >= LOOP_LOW_MA) & (current_ma <= LOOP_HIGH_MA)
    return np.where(loop_ok, site.level_sensor.depth_m - water_m, column(raw, "depth_m"))
