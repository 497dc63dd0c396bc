"""From 18 years of daily weather and a crop plan to rotor, tank, hectares and net benefit.

Run: python -m tests.benchmarks.irrigation azmet_maricopa_2003_2020.csv
The file is AZMET's record for Maricopa, with the station's own FAO-56 figure in its column ETref.
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd

from windtally.archive.weather import load_weather
from windtally.config.loading import load_site
from windtally.planning.reference_et import reference_et
from windtally.text.catalogue.planning import eto_method_name

RUNS = 5


def make_site(folder, weather_file):
    shutil.copyfile(Path(__file__).with_name("maricopa.toml"), folder / "site.toml")
    shutil.copyfile(weather_file, folder / "weather.csv")


def compare_eto(folder):
    site = load_site(folder)
    weather, theirs = load_weather(folder, site), pd.read_csv(folder / "weather.csv")["ETref"].to_numpy()
    for method in ("fao56", "penman", "hargreaves"):
        irrigation = site.irrigation.model_copy(update={"eto_method": method})
        ours = reference_et(site, irrigation, weather)["eto_mm"].to_numpy()
        print(
            f"{eto_method_name(method=method)}: {ours.sum() / theirs.sum():.3f} of the station's total, "
            f"worst of {len(ours):,} days {abs(ours - theirs).max():.3f} mm"
        )


def time_plan(folder):
    command = [sys.executable, "-m", "windtally", "plan", folder, "--wind", folder / "weather.csv", "--json"]
    seconds = []
    for _ in range(RUNS):
        start = time.perf_counter()
        output = subprocess.run(command, capture_output=True, check=True).stdout
        seconds.append(time.perf_counter() - start)
    cpu_s = (os.times().children_user + os.times().children_system) / RUNS
    print(
        f"plan, with start-up: median {statistics.median(seconds):.1f} s of {RUNS} runs, {cpu_s:.1f} s of CPU"
    )
    return json.loads(output)


def main(weather_file):
    with tempfile.TemporaryDirectory() as name:
        make_site(Path(name), weather_file)
        compare_eto(Path(name))
        plan = time_plan(Path(name))
    sizing, crops, windpump = plan["sizing"], plan["irrigation"], plan["options"]["windpump"]
    figures = {
        "rotor by the seasonal rule, m": sizing["rule_diameter_m"],
        **{f"least cost: {key}": value for key, value in sizing["least_cost"].items()},
        "need, m3": crops["need_m3"],
        "useful, m3": windpump["useful_m3"],
        "planned area, ha": crops["planned_area_ha"],
        "dependable area, ha": crops["dependable_area_ha"],
        **{f"gross margin: {key}": value for key, value in crops["gross_margin"].items()},
        "annual cost": windpump["annual_cost"],
        "net benefit": windpump["returns"]["net_benefit"],
    }
    for label, value in figures.items():
        print(f"{label}: {value:,.2f}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
