"""Daily weather for crop water, from a file of months, of days or of shorter intervals."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from windtally.arrays import Floats
from windtally.errors import UserError
from windtally.readers import monthly_weather, quantities, wind
from windtally.readers.amounts import plainest_first, row_amounts
from windtally.readers.columns import Column, listed
from windtally.readers.counts import running_totals
from windtally.readers.daily_weather import DAILY, by_day
from windtally.readers.datafile import DataFile, open_data_file
from windtally.readers.interval_bounds import RowTimes, calendar_months, lay_out
from windtally.readers.phrases import spoken_period
from windtally.readers.read_options import NO_OPTIONS, ReadOptions
from windtally.readers.readings import Readings, Wanted, take_readings
from windtally.readers.units import LENGTH_M, RUN_M, SOLAR_MJ_M2, TEMPERATURE, TIME_S, VOLUME_M3
from windtally.readers.values import celsius, check_no_factor, in_fahrenheit, leave_out, unit_of, within
from windtally.readers.wind_columns import PULSES, wind_candidates
from windtally_core.constants import DAY_S

_QUANTITIES = {
    "tmax_c": quantities.HIGHEST_TEMPERATURE,
    "tmin_c": quantities.LOWEST_TEMPERATURE,
    "t_c": quantities.TEMPERATURE,
    "tdew_c": quantities.DEW_POINT,
    "rh_max": quantities.HIGHEST_HUMIDITY,
    "rh_min": quantities.LOWEST_HUMIDITY,
    "rh_mean": quantities.HUMIDITY,
    "solar_mj_m2": quantities.SOLAR,
    "sunshine_h": quantities.SUNSHINE,
    "rain_mm": quantities.RAIN,
    "pan_mm": quantities.PAN,
    "eto_mm": quantities.ETO,
    "pumped_m3": quantities.PUMPED,
}
_MAP_CURE = (
    'To read one, say what it holds and its unit, as in --map "rain (mm)=COLUMN". Other names are '
    "temperature, tmax, tmin, dew, humidity, solar, sunshine, pan and eto."
)
# The amounts. Rain and pumped water have no usual limit.
_MOST_IN_A_DAY = {
    "solar_mj_m2": 50,
    "sunshine_h": 24,
    "rain_mm": 0,
    "pan_mm": 30,
    "eto_mm": 30,
    "pumped_m3": 0,
}
# The top of the atmosphere gets up to 48 MJ/m² a day. In kWh/m² no day reaches 10, and in MJ/m² most do.
BRIGHTEST_DAY_MJ_M2 = 50.0
DULLEST_YEAR_MJ_M2 = 10.0
BRIGHTEST_SEASON_MJ_M2 = 38.0
WETTEST_YEAR_MM = 13_000.0
DAYS_A_YEAR = 365
WETTEST_DAY_MM = 2000.0
# A station's ETo is a little below zero while dew forms.
HEAVIEST_DEW_MM = 1.0
# SWD 81-4 gives a windpump's water as a depth over one hectare.
M3_PER_MM_HA = 10.0


@dataclass(frozen=True)
class WeatherRecord:
    """`table` has a row for each day, on naive dates, and NaN for what is not known. Humidity is in %."""

    table: pd.DataFrame
    wind_height_m: float | None
    notes: tuple[str, ...]


@dataclass(frozen=True)
class _Source:
    """A weather file being read."""

    file: DataFile
    readings: Readings
    timeline: RowTimes
    us_units: bool  # as its temperatures suggest

    @property
    def longest_days(self) -> int:
        """The days whose total a row may hold."""
        return 31 if np.median(self.timeline.duration_s) > 1.5 * DAY_S else 1

    def amounts(self, name: str, column: Column, values: Floats) -> Floats:
        return row_amounts(self.file, self.readings, column, values, self.timeline, _MOST_IN_A_DAY[name])


def read_weather(path: Path, options: ReadOptions = NO_OPTIONS) -> WeatherRecord:
    file = open_data_file(path, options)
    columns = _choose_columns(file)
    wanted = {
        name: Wanted(column)
        if name == "pumped_m3" or _is_large(column)
        else Wanted(column, below=1000, smallest_code=999)
        for name, column in columns.items()
    }
    wind_column = next(iter(_lowest_first(wind_candidates(file))), None)
    if wind_column:
        wanted["wind"] = wind.wanted_wind(file, wind_column)
    readings = take_readings(file, wanted, None)
    months = calendar_months(file, readings)
    timeline = months or lay_out(file, readings)
    if not months and np.median(timeline.duration_s) > 1.5 * DAY_S:
        raise UserError(
            f"{path}: its rows are more than a day apart, but not one to a month. Give one row for each "
            "hour, day or month."
        )

    us_units = any(
        in_fahrenheit(columns[name], readings.values[name]) for name in columns if name.endswith("_c")
    )
    source = _Source(file, readings, timeline, us_units)
    values = {name: _converted(source, name, column) for name, column in columns.items()}
    if np.median(timeline.duration_s) >= DAY_S / 2:
        columns.pop("t_c", None)  # a day's mean does not give its highest and lowest
    read = ", ".join(
        f"{'' if np.isfinite(values[name]).any() else 'no '}{_QUANTITIES[name].spoken} from '{column.name}'"
        for name, column in columns.items()
    )
    height_m = None
    if wind_column:
        values["wind_m_s"] = _wind_m_s(source, wind_column)
        height_m = wind.wind_height_m(file, wind_column)
        read += f", wind from '{wind_column.name}'"
    monthly_weather.check_evaporation(path, values, columns, by_month=bool(months))
    if months:
        daily, period = monthly_weather.spread_over_days(values, columns, readings, months)
    else:
        table = timeline.frame(values)
        daily, period = by_day(table, file, readings), spoken_period(table, readings.zone)
    notes = [f"Read {path.name} ({file.format.name}): {period}; {read}."]
    if unread := file.spoken_unread([*columns.values(), wind_column], _looks_like_weather):
        notes.append(f"Not read: {unread}. {_MAP_CURE}")
    # Days are those of the file's own clock, whatever its zone.
    notes += [note for note in readings.notes if "--timezone" not in note]
    notes += file.format.weather_notes
    if "rain_mm" in columns:
        notes += _yearly_rain(file, columns["rain_mm"], daily["rain_mm"].dropna())
    return WeatherRecord(daily.reindex(columns=list(DAILY)), height_m, tuple(notes))


def _choose_columns(file: DataFile) -> dict[str, Column]:
    holding = {name: _lowest_first(file.holding(quantity)) for name, quantity in _QUANTITIES.items()}
    holding["eto_mm"] += file.holding(quantities.SPELT_ETO)
    columns = {
        name: min(found, key=lambda each: (plainest_first(each), not each.units))
        if name in _MOST_IN_A_DAY
        else found[0]
        for name, found in holding.items()
        if found
    }
    if not columns:
        raise UserError(f"{file.path}: no weather was found among {listed(file.value_columns)}. {_MAP_CURE}")
    return columns


def _is_large(column: Column) -> bool:
    """Whether 999 or 1,234 is an ordinary value in this column."""
    return column.unit_among(("W/m2", "Wh/m2", "kJ/m2", "J/m2", "J/cm2", "s")) is not None


def _looks_like_weather(column: Column) -> bool:
    named = any(quantity.mentions(column) for quantity in _QUANTITIES.values()) or column.says("et|evap.*")
    units = ("mm", "in", *TEMPERATURE, *SOLAR_MJ_M2, "W/m2")
    return (named or bool(column.unit_among(units)) or wind.looks_like_wind(column)) and not column.says(
        quantities.NO_SPEED
    )


def _yearly_rain(file: DataFile, column: Column, daily_mm: pd.Series) -> list[str]:
    """A note of the rain in a year, which any farmer can check. A short record does not show it."""
    if len(daily_mm) < 0.9 * DAYS_A_YEAR:
        return []
    year_mm = daily_mm.mean() * DAYS_A_YEAR
    if year_mm > WETTEST_YEAR_MM:
        raise UserError(
            f"{file.path}: '{column.name}' adds up to {year_mm:,.0f} mm a year, which is more than any place "
            f'gets. Say what it holds, as in --map "rain (mm/day)={column.name}" for a rate, or '
            f"{leave_out(column)}."
        )
    return [f"Its rain comes to {year_mm:,.0f} mm a year."]


def _wind_m_s(source: _Source, column: Column) -> Floats:
    """Crop water can be worked out without the wind, so a doubt about its unit does not cost the file."""
    file, readings, timeline = source.file, source.readings, source.timeline
    unit = wind.stated_unit(file, column, readings)
    if unit == PULSES or (unit is None and (source.us_units or wind.doubt_about_m_s(file, column, readings))):
        readings.notes.append(
            f"Left out '{column.name}', whose unit is not clear. Give it, as in --unit mph."
        )
        return np.full(len(readings.utc_s), np.nan)
    unit = unit or wind.wind_unit(file, column, readings)
    may_run_on = unit in RUN_M and np.median(timeline.duration_s) < DAY_S / 2
    running = may_run_on and running_totals(file, readings, {"wind": column})
    speeds_m_s = wind.wind_speeds_m_s(file, column, readings, unit, timeline, running=bool(running))
    speeds_m_s = within(readings, column, speeds_m_s, (0, wind.FASTEST_M_S), "m/s")
    return wind.without_faults(readings, column, speeds_m_s, timeline, sheltered=True)


def _lowest_first(columns: list[Column]) -> list[Column]:
    """Crops feel the weather near the ground, so of several sensors the lowest is taken."""
    return sorted(columns, key=lambda column: column.height_m or 0)


def _converted(source: _Source, name: str, column: Column) -> Floats:
    readings, days = source.readings, source.longest_days
    values = readings.values[name]
    check_no_factor(readings, column)
    if name.endswith("_c"):
        return celsius(readings, name, column, fahrenheit=source.us_units)
    if name.startswith("rh_"):
        percent = values * (100 if np.nanmax(values, initial=0) <= 1.1 else 1)
        # Sensors read a little over saturation.
        return np.minimum(within(readings, column, percent, (0, 110), "%"), 100)
    if name == "solar_mj_m2":
        return _solar_mj_m2(source, column)
    if name == "sunshine_h":
        hours = values * TIME_S[unit_of(readings, name, column, TIME_S, assumed="h")] / 3600
        return within(readings, column, source.amounts(name, column, hours), (0, 24 * days), "h")
    if name == "pumped_m3":
        return within(
            readings, column, source.amounts(name, column, _pumped_m3(readings, column)), (0, np.inf), "m3"
        )
    unit = unit_of(readings, name, column, LENGTH_M, assumed="in" if source.us_units else "mm")
    millimetres = source.amounts(name, column, values * LENGTH_M[unit] * 1000)
    if name == "eto_mm":
        millimetres[(millimetres < 0) & (millimetres > -HEAVIEST_DEW_MM)] = 0.0
    return within(readings, column, millimetres, (0, WETTEST_DAY_MM * days), "mm")


def _pumped_m3(readings: Readings, column: Column) -> Floats:
    values = readings.values["pumped_m3"]
    if re.search(r"mm\W*_?ha", f"{column.name} {column.remark}"):
        return values * M3_PER_MM_HA
    if not (column.unit_among(VOLUME_M3) or "pumped_m3" in readings.typed_units):
        raise UserError(
            f"{readings.table.layout.path}: the unit of column '{column.name}' is not known. Head it "
            "pumped_m3, pumped_litres, or pumped_mm_ha for millimetres over one hectare."
        )
    return values * VOLUME_M3[unit_of(readings, "pumped_m3", column, VOLUME_M3)]


def _solar_mj_m2(source: _Source, column: Column) -> Floats:
    readings, row_s, days = source.readings, source.timeline.duration_s, source.longest_days
    values, units = readings.values["solar_mj_m2"], (*SOLAR_MJ_M2, "W/m2")
    daily = np.median(row_s) > DAY_S / 2
    in_mj = daily and DULLEST_YEAR_MJ_M2 < np.nanmax(values, initial=0) < BRIGHTEST_DAY_MJ_M2
    if not (column.unit_among(units) or in_mj):
        readings.notes.append(
            f"Left out '{column.name}', whose unit is not clear. Give it, as in --map "
            f'"solar (W/m2)={column.name}", or with MJ/m2 or kWh/m2.'
        )
        return np.full(len(values), np.nan)
    unit = unit_of(readings, "solar_mj_m2", column, units, assumed="MJ/m2")
    if not daily:
        values = np.maximum(values, 0)  # a pyranometer reads a little below zero at night
    if unit != "W/m2":
        energy = source.amounts("solar_mj_m2", column, values * SOLAR_MJ_M2[unit])
    else:
        energy = values * (row_s if days == 1 else DAY_S) / 1e6
        if daily and (energy > BRIGHTEST_SEASON_MJ_M2).sum() * 2 > np.isfinite(energy).sum():
            raise UserError(
                f"{source.file.path}: '{column.name}' is usually {np.nanmedian(values):.0f} W/m2. That is "
                "the sun at noon, and too much for the mean of a day and its night. Give the mean, or "
                f"{leave_out(column)}."
            )
    return within(readings, column, energy, (0, BRIGHTEST_DAY_MJ_M2 * days), "MJ/m2")
