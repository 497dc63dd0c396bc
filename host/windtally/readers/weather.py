"""Daily weather for crop water, from a file of days or of shorter intervals."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from windtally.arrays import Floats
from windtally.errors import UserError
from windtally.readers import quantities, wind
from windtally.readers.columns import Column, listed
from windtally.readers.datafile import DataFile, open_data_file
from windtally.readers.interval_bounds import RowTimes, lay_out
from windtally.readers.phrases import spoken_period
from windtally.readers.read_options import NO_OPTIONS, ReadOptions
from windtally.readers.readings import Readings, Wanted, take_readings
from windtally.readers.units import LENGTH_M, SOLAR_MJ_M2, TIME_S
from windtally.readers.values import celsius, in_fahrenheit, unit_of, within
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
}
# How a day's value comes from those of shorter intervals.
_DAILY = {
    "tmax_c": "max", "tmin_c": "min", "tdew_c": "mean", "rh_max": "max", "rh_min": "min", "rh_mean": "mean",
    "solar_mj_m2": "sum", "sunshine_h": "sum", "wind_m_s": "mean", "rain_mm": "sum", "pan_mm": "sum",
}  # fmt: skip
# A day with less than this share of its hours has lost its extremes or its sum.
LEAST_COVERAGE = 0.9
# The top of the atmosphere gets up to 48 MJ/m² a day. In kWh/m² no day reaches 10, and in MJ/m² most do.
BRIGHTEST_DAY_MJ_M2 = 50.0
DULLEST_YEAR_MJ_M2 = 10.0
WETTEST_DAY_MM = 2000.0


@dataclass(frozen=True)
class WeatherRecord:
    """`table` has a row for each day, on naive dates, and NaN for what is not known. Humidity is in %."""

    table: pd.DataFrame
    wind_height_m: float | None
    notes: tuple[str, ...]


def read_weather(path: Path, options: ReadOptions = NO_OPTIONS) -> WeatherRecord:
    file = open_data_file(path, options)
    holding = {name: _lowest_first(file.holding(quantity)) for name, quantity in _QUANTITIES.items()}
    columns = {name: found[0] for name, found in holding.items() if found}
    if not columns:
        raise UserError(
            f"{path}: no weather was found among {listed(file.value_columns)}. Head the columns tmax_c, "
            "tmin_c, rh_mean, solar_mj_m2, rain_mm or pan_mm."
        )
    wanted = {name: Wanted(column, below=1000, smallest_code=999) for name, column in columns.items()}
    wind_column = next(iter(_lowest_first(wind.wind_candidates(file))), None)
    if wind_column:
        wanted["wind"] = wind.wanted_wind(file, wind_column)
    readings = take_readings(file, wanted, None)
    timeline = lay_out(file, readings)
    if np.median(timeline.duration_s) > 1.5 * DAY_S:
        raise UserError(f"{path}: its rows are more than a day apart. Give daily or hourly weather.")

    us_units = any(
        in_fahrenheit(columns[name], readings.values[name]) for name in columns if name.endswith("_c")
    )
    values = {
        name: _converted(name, column, readings, timeline, us_units) for name, column in columns.items()
    }
    read = ", ".join(f"{_QUANTITIES[name].spoken} from '{column.name}'" for name, column in columns.items())
    height_m = None
    if wind_column:
        values["wind_m_s"] = _wind_m_s(file, wind_column, readings, timeline, us_units)
        height_m = wind.wind_height_m(file, wind_column)
        read += f", wind from '{wind_column.name}'"
    table = timeline.frame(values)
    opening = f"Read {path.name} ({file.format.name}): {spoken_period(table, readings.zone)}; {read}."
    # Days are those of the file's own clock, whatever its zone.
    notes = [note for note in readings.notes if "--timezone" not in note]
    return WeatherRecord(_by_day(table, file, readings), height_m, (opening, *notes))


def _wind_m_s(
    file: DataFile, column: Column, readings: Readings, timeline: RowTimes, us_units: bool
) -> Floats:
    """Crop water can be worked out without the wind, so a doubt about its unit does not cost the file."""
    unit = wind.stated_unit(file, column, readings)
    if unit == wind.PULSES or (unit is None and (us_units or wind.doubt_about_m_s(file, column, readings))):
        readings.notes.append(
            f"Left out '{column.name}', whose unit is not clear. Add it to the heading, as (mph)."
        )
        return np.full(len(readings.utc_s), np.nan)
    unit = unit or wind.wind_unit(file, column, readings)
    speeds_m_s = wind.wind_speeds_m_s(file, column, readings, unit, timeline, running=False)
    return within(readings, column, speeds_m_s, (0, wind.FASTEST_M_S), "m/s")


def _lowest_first(columns: list[Column]) -> list[Column]:
    """Crops feel the weather near the ground, so of several sensors the lowest is taken."""
    return sorted(columns, key=lambda column: column.height_m or 0)


def _converted(name: str, column: Column, readings: Readings, timeline: RowTimes, us_units: bool) -> Floats:
    values = readings.values[name]
    largest = values[np.isfinite(values)].max(initial=0)
    if name.endswith("_c"):
        return celsius(readings, name, column, fahrenheit=us_units)
    if name.startswith("rh_"):
        # Sensors read a little over saturation.
        return np.minimum(
            within(readings, column, values * (100 if largest <= 1.1 else 1), (0, 110), "%"), 100
        )
    if name == "solar_mj_m2":
        return _solar_mj_m2(column, readings, timeline, float(largest))
    if name == "sunshine_h":
        hours = values * TIME_S[unit_of(readings, name, column, TIME_S, assumed="h")] / 3600
        return within(readings, column, hours, (0, 24), "h")
    millimetres = (
        values
        * LENGTH_M[unit_of(readings, name, column, LENGTH_M, assumed="in" if us_units else "mm")]
        * 1000
    )
    return within(readings, column, millimetres, (0, WETTEST_DAY_MM), "mm")


def _solar_mj_m2(column: Column, readings: Readings, timeline: RowTimes, largest: float) -> Floats:
    values, units = readings.values["solar_mj_m2"], (*SOLAR_MJ_M2, "W/m2")
    daily = np.median(timeline.duration_s) > DAY_S / 2
    if not column.unit_among(units) and not (daily and DULLEST_YEAR_MJ_M2 < largest < BRIGHTEST_DAY_MJ_M2):
        readings.notes.append(
            f"Left out '{column.name}', whose unit is not clear. Add (MJ/m2), (kWh/m2) or (W/m2) to its "
            "heading."
        )
        return np.full(len(values), np.nan)
    unit = unit_of(readings, "solar_mj_m2", column, units, assumed="MJ/m2")
    energy = values * (timeline.duration_s / 1e6 if unit == "W/m2" else SOLAR_MJ_M2[unit])
    # A pyranometer reads a little below zero at night.
    return within(
        readings, column, energy if daily else np.maximum(energy, 0), (0, BRIGHTEST_DAY_MJ_M2), "MJ/m2"
    )


def _by_day(table: pd.DataFrame, file: DataFile, readings: Readings) -> pd.DataFrame:
    middles = pd.DatetimeIndex(table.index) + pd.to_timedelta(table["duration_s"].to_numpy() / 2, unit="s")
    days = middles.tz_convert(readings.zone).tz_localize(None).normalize().as_unit("ns").rename("date")
    if table["duration_s"].median() < DAY_S / 2:
        for extreme, plain in (
            ("tmax_c", "t_c"),
            ("tmin_c", "t_c"),
            ("rh_max", "rh_mean"),
            ("rh_min", "rh_mean"),
        ):
            if plain in table:
                table[extreme] = table[plain]
    values = table.reindex(columns=list(_DAILY))
    coverage = values.notna().mul(table["duration_s"], axis=0).groupby(days).sum() / DAY_S
    daily = values.groupby(days).agg(_DAILY).where(coverage >= LEAST_COVERAGE).dropna(how="all")
    if daily.empty:
        raise UserError(f"{file.path}: it has no whole day of weather. Give a longer record.")
    return daily.asfreq("D")
