"""How close the well analyses come to simulated wells. Run: python -m tests.benchmarks.wells

With WINDTALLY_DATA set, it also compares the synthetic year of `plan` with real wind records.
"""

import os
from pathlib import Path

import numpy as np
import pandas as pd

from tests.support.wells import (
    field_test,
    planned,
    recovery,
    simulated_series,
    site_with,
    studied,
    with_noise,
)
from windtally.readers.read_options import ReadOptions
from windtally.readers.wind import read_wind
from windtally.simulation.dug_well import DugWell
from windtally.wells.recharge import analyse_test

TRIALS = 500
SHAFT = {"diameter_m": 3.0, "intake_depth_m": 7.0}
WIND_FILES = {
    "brightwind_mast_10min_1yr.csv": "Spd40mN",
    "tmy3_amarillo_723630.csv": None,
    "isdlite_725755-24101-2014.txt": None,
}


def recoveries():
    print(f"1 cm noise, stopped at 70 % recovery, {TRIALS} wells a row")
    print("drawdown  readings  capacity<10%  rest<10cm  95th pct errors  interval holds")
    for drawdown_m, count in ((1.0, 20), (1.0, 60), (2.0, 10), (2.0, 20), (2.0, 60), (3.0, 20)):
        rng, rows = np.random.default_rng(0), []
        for seed in range(TRIALS):
            diameter_m, capacity_m2_h = rng.uniform(0.8, 6), np.exp(rng.uniform(np.log(0.2), np.log(10)))
            minutes, depths_m = recovery(diameter_m, capacity_m2_h, drawdown_m=drawdown_m, count=count)
            found = analyse_test(field_test(minutes, with_noise(depths_m, seed), diameter_m=diameter_m))
            holds = found.specific_capacity_low_m2_h <= capacity_m2_h <= found.specific_capacity_high_m2_h
            rows.append((found.specific_capacity_m2_h / capacity_m2_h - 1, found.rest_depth_m - 4.0, holds))
        capacity, rest_m, holds = np.abs(rows).T
        print(
            f"{drawdown_m:6.1f} m {count:9} {np.mean(capacity < 0.1):13.1%} {np.mean(rest_m < 0.1):10.1%} "
            f"{np.quantile(capacity, 0.95):8.1%} {np.quantile(rest_m, 0.95) * 100:4.1f} cm "
            f"{holds.mean():14.1%}"
        )


def level_sensor():
    print("\nA simulated year with a level sensor; the capacity swings by 40 %")
    for mean_m2_h in (0.5, 1.0):
        series = simulated_series(DugWell(specific_capacity_m2_h=mean_m2_h, seasonal_swing=0.4))
        for every in (1, 6):
            read = series.assign(depth_m=series["depth_m"].where(np.arange(len(series)) % every == 0))
            study = studied(site_with(SHAFT), (), read)
            months = study.findings.sensor.months
            days = np.array([month.middle.timetuple().tm_yday for month in months])
            true_m2_h = mean_m2_h * (1 + 0.4 * np.cos(2 * np.pi * days / 365))
            errors = np.abs([month.specific_capacity_m2_h for month in months] / true_m2_h - 1)
            lost = study.lost_m3(read["healthy_m3"].to_numpy()).sum() / series["well_m3"].sum() - 1
            print(
                f"{mean_m2_h} m2/h, read every {10 * every} min: {len(months)} months, capacity error median "
                f"{np.median(errors):.1%}, worst {errors.max():.1%}; water lost {lost:+.1%}"
            )


def synthetic_year(folder):
    print("\nShare lost to the well: real record (scaled to a mean of 3.5 m/s) against the made-up year")
    for name, column in WIND_FILES.items():
        wind = read_wind(folder / "wind" / name, ReadOptions(column=column)).table.dropna(subset="wind_m_s")
        wind = wind.assign(wind_m_s=wind["wind_m_s"] * 3.5 / wind["wind_m_s"].mean())
        means_m_s = wind["wind_m_s"].groupby(pd.DatetimeIndex(wind.index).month).mean().tolist()
        for capacity_m2_h in (0.4, 0.8):
            well = {**SHAFT, "rest_depth_m": 4.0, "specific_capacity_m2_h": capacity_m2_h}
            site = site_with(well, plan={"wind_m_s": means_m_s})
            real, synthetic = (lost_share(site, record) for record in (wind, None))
            print(f"{name}, {capacity_m2_h} m2/h: {real:.1%} against {synthetic:.1%}")


def lost_share(site, wind):
    return planned(site, wind)[0].run.lost_share


if __name__ == "__main__":
    recoveries()
    level_sensor()
    if data := os.environ.get("WINDTALLY_DATA"):
        synthetic_year(Path(data))
