"""How well verification recovers the truth about simulated sites that are driven by real wind.

    python -m tests.benchmarks.blind_sites [DATA_FOLDER] [--sites N] [--first-seed S] [--verbose]

The analysis is told only what `site.toml` would say. It has no meter, and no visit tells it of an outage.
Where cups wear it gets a bucket test every two months, since strokes cannot show that. The truth is taken
over the intervals that were logged with a live anemometer.
"""

import argparse
import os
from dataclasses import dataclass, replace
from datetime import UTC
from pathlib import Path

import numpy as np
import pandas as pd

from tests.support.machines import (
    TURBINE,
    Shape,
    gusty_record,
    kinds,
    make_site,
    placed_m3,
    shaped_record,
    true_efficiency,
    verify,
)
from windtally.config.visit import Event, Visit
from windtally.readers.read_options import ReadOptions
from windtally.readers.wind import read_wind
from windtally.simulation.faults import Fault, Trouble, during
from windtally.simulation.rotor import Machine
from windtally.simulation.weather import invented_wind, regular_wind

WIND_FILES = {
    "brightwind_mast_10min_1yr.csv": ReadOptions(column="Spd40mN"),
    "tmy3_amarillo_723630.csv": ReadOptions(),
    "isdlite_725755-24101-2014.txt": ReadOptions(),
    "agrimet_fallon_hourly_2015.csv": ReadOptions(unit="mph"),
}
FAMILIES = ("gust by gust", "interval means", "cubic curve")
STEPS_S = (600, 3600)
STRONGEST_M_S = 30.0  # scaling a sheltered record up would otherwise make hurricanes of its storms
PUBLISHED_SEED = 7000


@dataclass(frozen=True)
class Score:
    error: float
    within_interval: bool
    width: float
    lost: float  # as shares of the water delivered, so that a large machine does not outweigh the rest
    placed: float
    false_outages: int


def load_winds(folder):
    tables = [read_wind(folder / "wind" / name, options, UTC).table for name, options in WIND_FILES.items()]
    return {step_s: [regular_wind(table, step_s) for table in tables] for step_s in STEPS_S}


def simulated_winds():
    """A year each of a steady, a monsoon and a winter-windy climate. They need no public records."""
    start, season = pd.Timestamp("2025-01-01", tz=UTC), np.cos(np.arange(12) * np.pi / 6)
    climates = [4 + swing * season for swing in (0.0, -1.2, 0.8)]
    return {
        step_s: [invented_wind(start, 365, means, step_s, seed) for seed, means in enumerate(climates)]
        for step_s in STEPS_S
    }


def draw_wind(rng, winds, mean_m_s):
    """Three to twelve months of one record, scaled as another height or exposure would scale it."""
    whole = winds[rng.integers(len(winds))]
    length = int(len(whole) * rng.uniform(0.25, 1))
    first = rng.integers(len(whole) - length + 1)
    return (whole.iloc[first : first + length] * mean_m_s / whole.mean()).clip(upper=STRONGEST_M_S)


def draw_faults(rng, hub_wind, family):
    """Breakdowns of three hours to three weeks, likelier in strong wind; and at some sites other troubles."""
    times, odds = hub_wind.index, hub_wind.to_numpy() ** 2
    starts = times[rng.choice(len(times), rng.integers(1, 7), p=odds / odds.sum())]
    hours = np.exp(rng.uniform(np.log(3), np.log(500), len(starts)))
    faults = [
        Fault(Trouble.BREAKDOWN, t, t + pd.Timedelta(hours=h)) for t, h in zip(starts, hours, strict=True)
    ]

    def spell(trouble, chance, days, size=1.0):
        start = times[int(rng.uniform(0.1, 0.9) * len(times))]
        end = start + pd.Timedelta(days=rng.uniform(*days))
        return [Fault(trouble, start, end, size)] if rng.random() < chance else []

    faults += spell(Trouble.DEAD_ANEMOMETER, 0.3, (1, 8))
    if family != "cubic curve":
        faults += spell(Trouble.BROKEN_ROD, 0.4, (2, 14)) + spell(Trouble.WORN_CUPS, 0.3, (60, 200), 0.25)
    if family == "gust by gust":
        faults += spell(Trouble.FRICTION, 0.25, (60, 200), 0.6)
    return faults


def draw_corners(rng, design_m_s):
    """The wind speeds at which a machine of this design wind stops, starts, levels off and furls."""
    stop_m_s, furling_m_s = design_m_s * rng.uniform(0.5, 0.7), design_m_s * rng.uniform(2.7, 3.4)
    return {
        "stop_m_s": stop_m_s,
        "start_m_s": stop_m_s * rng.uniform(1.05, 1.6),
        "rated_m_s": design_m_s * rng.uniform(1.7, 2.2),
        "furling_m_s": furling_m_s,
    }


def draw_site(rng, family, winds, *, faulty):
    """A record with its truth, and the site as its owner would describe it."""
    seed = int(rng.integers(1 << 30))
    design_m_s, diameter_m = rng.uniform(3, 5), rng.uniform(2, 6)
    if family == "cubic curve":
        design_m_s = rng.uniform(6, 8)
    hub_wind = draw_wind(rng, winds, design_m_s * rng.uniform(0.75, 1.3))
    faults = draw_faults(rng, hub_wind, family) if faulty else []
    corners = draw_corners(rng, design_m_s) | {"litres_per_stroke": rng.uniform(0.3, 3)}
    if family == "gust by gust":
        gearing, bend = rng.choice([0.3, 1.0]), rng.uniform(1, 2)
        machine = Machine(diameter_m, strokes_per_turn=gearing, torque_bend=bend, **corners)
        record = gusty_record(
            hub_wind, *faults, machine=machine, turbulence=rng.uniform(0.1, 0.25), seed=seed
        )
    else:
        exponent, unfurling_m_s = rng.uniform(0.7, 1.5), corners["furling_m_s"] * rng.uniform(0.75, 1)
        shape = Shape(exponent, unfurling_m_s=unfurling_m_s, **corners)
        shape = replace(shape, noise=rng.uniform(0.02, 0.1), rod_gain=rng.uniform(1.3, 1.6))
        if family == "cubic curve":
            shape = replace(TURBINE, start_m_s=rng.uniform(3, 4), litres_per_stroke=shape.litres_per_stroke)
        record = shaped_record(hub_wind, shape, *faults, seed=seed)
    if rng.random() < 0.4:
        first = rng.integers(len(record))
        record = record.drop(record.index[first : first + int(len(record) * rng.uniform(0.005, 0.05))])
    pump = {"rotor_diameter_m": diameter_m, "head_m": rng.uniform(4, 40), "design_wind_m_s": design_m_s}
    return record, make_site(pump | {"litres_per_stroke": corners["litres_per_stroke"]}), faults


def bucket_tests(faults, site, seed):
    rng, visits = np.random.default_rng(seed), []
    for wear in (fault for fault in faults if fault.trouble is Trouble.WORN_CUPS):
        for when in [*pd.date_range(wear.start, wear.end, freq="60D"), wear.end]:
            worn = wear.size * (when - wear.start) / (wear.end - wear.start)
            litres = site.windpump.litres_per_stroke * (1 - worn) * rng.normal(1, 0.03)
            if not during(faults, pd.DatetimeIndex([when]), Trouble.BROKEN_ROD)[0]:  # no water, so no test
                visits.append(Visit(when.date(), Event.BUCKET_TEST, value=litres))
        visits.append(Visit(wear.end.date(), Event.CUPS_REPLACED))
    return visits


def score(record, result):
    efficiency, truth = result.working_efficiency, true_efficiency(record)
    return Score(
        error=float(abs(efficiency.value - truth)),
        within_interval=bool(efficiency.low <= truth <= efficiency.high),
        width=efficiency.high - efficiency.low,
        lost=float(record["outage_m3"].sum() / record["water_m3"].sum()),
        placed=float(placed_m3(record, result.outages) / record["water_m3"].sum()),
        false_outages=sum(not placed_m3(record, [outage]) for outage in result.outages),
    )


def run_group(family, winds, seeds, verbose=False):
    """The scores of the faulty sites, and each healthy site's efficiency with whether it was found clean."""
    scores, healthy = [], []
    for seed in seeds:
        record, site, faults = draw_site(np.random.default_rng(seed), family, winds, faulty=True)
        result = verify(record, site, bucket_tests(faults, site, seed))
        scores.append(last := score(record[~during(faults, record.index, Trouble.DEAD_ANEMOMETER)], result))
        if verbose and (
            last.error > 0.015 or last.placed < 0.95 * last.lost or last.false_outages or last.width > 0.08
        ):
            print(f"  seed {seed}: {last}")
        record, site, _ = draw_site(np.random.default_rng(seed), family, winds, faulty=False)
        result = verify(record, site)
        healthy.append((result.working_efficiency.value, not kinds(result)))
        if verbose and result.findings:
            print(f"  healthy, seed {seed}: {[finding.kind for finding in result.findings]}")
    return scores, healthy


def table_row(name, scores, healthy):
    def count(flags):
        return f"{sum(flags)}/{len(scores)}"

    cells = (
        name,
        count(each.error <= 0.02 for each in scores),
        f"{max(each.error for each in scores):.3f}",
        count(each.within_interval for each in scores),
        f"{max(each.width for each in scores):.3f}",
        f"{100 * sum(each.placed for each in scores) / sum(each.lost for each in scores):.1f} %",
        count(each.placed >= 0.95 * each.lost for each in scores),
        str(sum(each.false_outages for each in scores)),
        count(clean for _, clean in healthy),
        f"{min(value for value, _ in healthy):.3f}",
    )
    return f"| {' | '.join(cells)} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=os.environ.get("WINDTALLY_DATA"))
    parser.add_argument("--sites", type=int, default=40, help="faulty sites in each row, and as many healthy")
    parser.add_argument("--first-seed", type=int, default=PUBLISHED_SEED)
    parser.add_argument("--verbose", action="store_true", help="name each site that falls short")
    arguments = parser.parse_args()
    if arguments.folder is None:
        parser.error("name the folder of public data files, or set WINDTALLY_DATA")
    winds = load_winds(arguments.folder)
    print(
        "| simulator, step | efficiency within 0.02 | worst error | within its interval | widest interval "
        "| lost water placed | sites with 95 % placed | false outages | healthy sites clean "
        "| lowest healthy efficiency |"
    )
    print("| --- " * 10 + "|")
    all_scores, all_healthy, first = [], [], arguments.first_seed
    for family in FAMILIES:
        for step_s in STEPS_S:
            scores, healthy = run_group(
                family, winds[step_s], range(first, first + arguments.sites), arguments.verbose
            )
            print(table_row(f"{family}, {step_s // 60} min", scores, healthy), flush=True)
            all_scores, all_healthy, first = (
                all_scores + scores,
                all_healthy + healthy,
                first + arguments.sites,
            )
    print(table_row("all", all_scores, all_healthy))


if __name__ == "__main__":
    main()
