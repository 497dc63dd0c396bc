"""Summing and averaging the weather of shorter intervals into days."""

import numpy as np
import pandas as pd

from windtally.english import counted
from windtally.errors import UserError
from windtally.readers.datafile import DataFile
from windtally.readers.readings import Readings
from windtally_core.constants import DAY_S

# How a day's value comes from those of shorter intervals.
DAILY = {
    "tmax_c": "max", "tmin_c": "min", "tdew_c": "mean", "rh_max": "max", "rh_min": "min", "rh_mean": "mean",
    "solar_mj_m2": "sum", "sunshine_h": "sum", "wind_m_s": "mean", "rain_mm": "sum", "pan_mm": "sum",
    "eto_mm": "sum", "pumped_m3": "sum",
}  # fmt: skip
# A day with less than this share of its hours has lost its extremes or its sum.
LEAST_COVERAGE = 0.9
_EXTREMES_OF = {"tmax_c": "t_c", "tmin_c": "t_c", "rh_max": "rh_mean", "rh_min": "rh_mean"}
# An hour that never gets this share of the month's brightest sun is night.
NIGHT_SHARE = 0.05


def by_day(table: pd.DataFrame, file: DataFile, readings: Readings) -> pd.DataFrame:
    """Return a row for each day of the file's own clock. A value is NaN if too much of its day is missing."""
    lengths = pd.to_timedelta(table["duration_s"].to_numpy(), unit="s")
    middles = (pd.DatetimeIndex(table.index) + lengths / 2).tz_convert(readings.zone).tz_localize(None)
    short_rows = table["duration_s"].median() < DAY_S / 2
    if short_rows:
        for name, plain in _EXTREMES_OF.items():
            if plain in table:  # a row's own extreme, where it has one, lies beyond its spot reading
                table[name] = table.reindex(columns=[name, plain]).agg(DAILY[name], axis="columns")
        if "solar_mj_m2" in table:
            table["solar_mj_m2"] = _dark_at_night(table["solar_mj_m2"], middles)
    values, days, incomplete = table.reindex(columns=list(DAILY)), {}, {}
    for name, how in DAILY.items():
        earlier = short_rows and how == "sum" and file.format.amounts_end and not file.options.stamp
        day = (middles - lengths if earlier else middles).normalize().as_unit("ns").rename("date")
        covered_s = table["duration_s"].where(values[name].notna(), 0).groupby(day).sum()
        recorded = values[name].groupby(day).agg(how)
        days[name] = recorded.where(covered_s >= LEAST_COVERAGE * DAY_S)
        # The first and the last day are seldom whole.
        if len(partial := recorded[(covered_s > 0) & days[name].isna()].drop(day[[0, -1]], errors="ignore")):
            incomplete[name] = partial
    daily = pd.DataFrame(days).dropna(how="all")
    if daily.empty:
        left_out = " ".join(note for note in readings.notes if note.startswith("Left out"))
        raise UserError(
            f"{file.path}: no day has usable weather for {LEAST_COVERAGE:.0%} of its hours. "
            + (left_out or "Give a record with no long gaps between its rows, or with one row for each day.")
        )
    if incomplete:
        count = len(set().union(*(partial.index for partial in incomplete.values())))
        note = f"Left out values of {counted(count, 'day')} with more than a tenth of the hours missing."
        if "rain_mm" in incomplete:
            # Storms stop loggers. What was caught is then nearer the truth than the usual day's rain.
            wet_mm = incomplete["rain_mm"][incomplete["rain_mm"] > daily["rain_mm"].mean()]
            daily = daily.combine_first(wet_mm.to_frame())
            note += f" The rain of {len(wet_mm)} wet ones is kept, and may be too low." if len(wet_mm) else ""
        readings.notes.append(note)
    return daily.asfreq("D")


def _dark_at_night(solar: pd.Series, middles: pd.DatetimeIndex) -> pd.Series:
    """Fill in zero where a service, such as INMET, leaves the radiation blank at night."""
    months = np.asarray(middles.month)
    brightest = solar.groupby([months, np.asarray(middles.hour)]).transform("max").fillna(0)
    night = brightest < NIGHT_SHARE * solar.groupby(months).transform("max")
    return solar.mask(night & solar.isna(), 0.0)
