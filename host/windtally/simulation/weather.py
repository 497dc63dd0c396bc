"""Wind to drive a simulated windpump: invented, or a real record brought to the logger's interval."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from windtally.arrays import Floats
from windtally.errors import UserError

WEATHER_MEMORY_S = 10 * 3600  # spells of wind and calm last about half a day
AFTERNOON_GAIN = 0.2  # inland wind peaks in the afternoon by about this share
PEAK_HOUR = 15
GUST_MEMORY_S = 90
DIRECTION_MEMORY_S = 24 * 3600  # the wind keeps to one quarter for hours to days
PREVAILING_DEG = 240.0
PREVAILING_DRIFT = 0.6  # the mean wind vector over its scatter: the prevailing quarter gets 45 % of the time
WAKE_EDGE_DEG = 20.0  # a wake fades over this angle, since the direction wanders within an interval


@dataclass(frozen=True)
class Sector:
    """The directions from which the wind passes an obstacle. The width is taken at half the wake's depth."""

    centre_deg: float = 270.0
    width_deg: float = 70.0

    def depth(self, direction_deg: Floats) -> Floats:
        """How deep in the wake each direction lies, from 0 outside it to 1 within."""
        off_centre_deg = np.abs((direction_deg - self.centre_deg + 180) % 360 - 180)
        return np.clip(0.5 + (self.width_deg / 2 - off_centre_deg) / WAKE_EDGE_DEG, 0, 1)


def red_noise(rng: np.random.Generator, count: int, memory_steps: float) -> Floats:
    """Normal noise of unit variance whose correlation decays by 1/e over `memory_steps`."""
    kernel = np.exp(-np.arange(int(6 * memory_steps) + 1) / memory_steps)
    kernel /= np.sqrt(np.sum(kernel**2))
    return np.convolve(rng.standard_normal(count + len(kernel) - 1), kernel, mode="valid")


def invented_wind(
    start: pd.Timestamp, days: float, monthly_mean_m_s: Sequence[float], interval_s: int = 600, seed: int = 0
) -> pd.Series:
    """Mean speeds, near Rayleigh, with weather spells and a daily cycle in the time zone of `start`."""
    times = pd.date_range(start, periods=round(days * 86400 / interval_s), freq=f"{interval_s}s")
    rng = np.random.default_rng(seed)
    east, north = (red_noise(rng, len(times), WEATHER_MEMORY_S / interval_s) for _ in range(2))
    daily_cycle = 1 + AFTERNOON_GAIN * np.cos((times.hour + times.minute / 60 - PEAK_HOUR) * np.pi / 12)
    unit_mean = np.hypot(east, north) / np.sqrt(np.pi / 2)
    speeds = unit_mean * np.asarray(daily_cycle) * np.asarray(monthly_mean_m_s)[times.month - 1]
    return pd.Series(speeds, index=times.tz_convert("UTC").rename("time"))


def invented_direction_deg(rng: np.random.Generator, count: int, interval_s: float) -> Floats:
    """The direction of the wind in each interval. It wanders about a prevailing one, whatever the speed."""
    along, across = (red_noise(rng, count, DIRECTION_MEMORY_S / interval_s) for _ in range(2))
    direction_deg: Floats = (PREVAILING_DEG + np.degrees(np.arctan2(across, along + PREVAILING_DRIFT))) % 360
    return direction_deg


def regular_wind(table: pd.DataFrame, interval_s: int = 600, days: float | None = None) -> pd.Series:
    """A wind table (`duration_s`, `wind_m_s`) on an unbroken grid, cut or repeated to `days`.

    Finer records are averaged; coarser ones and gaps are bridged by straight lines.
    """
    known = table.dropna(subset=["wind_m_s"])
    if len(known) < 2:
        raise UserError("The wind file has fewer than two speeds, too few to drive a simulation.")
    first = pd.Timestamp(known.index[0]).floor(f"{interval_s}s")
    starts_s = np.asarray((pd.DatetimeIndex(known.index) - first).total_seconds())
    durations_s, speeds = known["duration_s"].to_numpy(), known["wind_m_s"].to_numpy()
    middles_s = starts_s + durations_s / 2
    count = int(np.ceil((starts_s[-1] + durations_s[-1]) / interval_s))

    slots = (middles_s // interval_s).astype(int)
    readings = np.bincount(slots, minlength=count)
    grid = np.interp((np.arange(count) + 0.5) * interval_s, middles_s, speeds)
    np.divide(np.bincount(slots, speeds, count), readings, out=grid, where=readings > 0)

    if days is not None:
        grid = np.resize(grid, round(days * 86400 / interval_s))
    return pd.Series(grid, index=pd.date_range(first, periods=len(grid), freq=f"{interval_s}s", name="time"))


def with_gusts(means_m_s: Floats, steps: int, step_s: float, turbulence: float, seed: int) -> Floats:
    """One row of `steps` momentary speeds for each mean. Every row keeps its mean exactly."""
    noise = red_noise(np.random.default_rng(seed), len(means_m_s) * steps, GUST_MEMORY_S / step_s)
    shape = np.exp(turbulence * noise).reshape(-1, steps)
    gusty: Floats = means_m_s[:, None] * shape / shape.mean(axis=1, keepdims=True)
    return gusty
