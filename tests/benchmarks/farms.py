"""How well verification holds on simulated farms with owners' habits and faulty sensors, in real wind.

    python -m tests.benchmarks.farms [DATA_FOLDER] [--sites N] [--first-seed S] [--only NAME ...] [--verbose]

Each row is one habit or fault of random size, on top of real breakdowns. `tests/support/farms.py` gives the
ranges, and its `draw_farm` rebuilds any one site. The analysis is told only what `site.toml` would say. No
visit helps it, and only a farm with a float valve has a meter.

The true water is that of the whole record. The true working efficiency leaves out the rows in which the
anemometer counted nothing although the wind blew, since no record can show what was lost in them.
"""

import argparse
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tests.benchmarks.blind_sites import load_winds
from tests.support.farms import DAY, NAMES, draw_farm
from tests.support.machines import placed_m3, true_efficiency, verify
from windtally.advice.actions import next_steps
from windtally.economics.comparison import Comparison

PUBLISHED_SEED = 60000  # the analysis was developed on lower seeds
EFFICIENCY_TOLERANCE, TANK_TOLERANCE, WATER_TOLERANCE = 0.03, 0.07, 0.05
ROUNDING = 1e-6
CALM_M_S = 1.0
DOWN_STATES = {"stopped", "unloaded"}
BLAMING_FINDINGS = {"worn_cups", "growing_friction", "furling_early", "no_strokes"}
BLAMING_ACTIONS = {"repair", "weak_machine"}
HEADINGS = (
    "habit or fault",
    "efficiency within 0.03 (tank: 0.07)",
    "worst error",
    "water within 5 %",
    "worst error",
    "truth inside both intervals",
    "median width",
    "sound, yet told to repair",
    "down at the end, and shown so",
    "false outages",
)


@dataclass(frozen=True)
class Score:
    efficiency_error: float  # 1 where the analysis gives no figure, and likewise for the water
    efficiency_close: bool
    water_error: float
    inside: bool
    width: float
    down: bool
    shown_down: bool
    blame: tuple[str, ...]
    false_outages: int

    @property
    def water_close(self):
        return abs(self.water_error) <= WATER_TOLERANCE

    @property
    def shortcomings(self):
        passed = {
            "efficiency": self.efficiency_close,
            "water": self.water_close,
            "interval": self.inside,
            "down unseen": self.shown_down or not self.down,
            f"blamed ({', '.join(self.blame)})": self.down or not self.blame,
            f"{self.false_outages} false outages": not self.false_outages,
        }
        return [name for name, good in passed.items() if not good]


def truth(record):
    """The true working efficiency and water."""
    seen = (record["wind_pulses"] > 0) | (record["true_wind_m_s"] < CALM_M_S)
    return float(true_efficiency(record[seen])), float(record["water_m3"].sum())


def blame(result):
    """Each way in which the result says that the machine needs a repair now."""
    actions = next_steps(result, None, Comparison(), None, None)
    said = {result.now.state} & DOWN_STATES | {each.kind for each in actions} & BLAMING_ACTIONS
    said |= {each.kind for each in result.findings if each.ongoing} & BLAMING_FINDINGS
    said |= {"ongoing outage" for each in result.outages if each.ongoing}
    return tuple(sorted(said))


def score(farm, result):
    (true_share, true_m3), efficiency, water = truth(farm.record), result.working_efficiency, result.water
    error = 1.0 if efficiency.value is None else efficiency.value - true_share
    # The counters round to whole strokes and pulses, which no interval need allow for.
    in_water = _spans(water.low_m3, water.high_m3, true_m3, slack=1e-3 * true_m3)
    return Score(
        efficiency_error=error,
        efficiency_close=abs(error) <= (TANK_TOLERANCE if "tank" in farm.scenario else EFFICIENCY_TOLERANCE),
        water_error=1.0 if water.measured_m3 is None else water.measured_m3 / true_m3 - 1,
        inside=in_water and _spans(efficiency.low, efficiency.high, true_share, slack=ROUNDING),
        width=1.0 if efficiency.low is None else efficiency.high - efficiency.low,
        down=farm.down_at_end,
        shown_down=result.now.state in DOWN_STATES,
        blame=blame(result),
        false_outages=sum(not placed_m3(farm.record, [outage]) for outage in result.outages),
    )


def _spans(low, high, value, slack):
    return low is not None and high is not None and bool(low - slack <= value <= high + slack)


def describe(farm, result):
    """The truth, the result and what was drawn, on one line. Days count from the start of the record."""

    def span(digits, *values):
        return "{} ({} to {})".format(*(None if each is None else round(each, digits) for each in values))

    def sizes(drawn):
        values = {
            key: round(each, 2) if isinstance(each, float) else each for key, each in vars(drawn).items()
        }
        return " ".join(f"{key}={each}" for key, each in values.items())

    record, efficiency, water = farm.record, result.working_efficiency, result.water
    (true_share, true_m3), start = truth(record), record.index[0]
    parts = [
        f"efficiency {true_share:.3f}, got {span(3, efficiency.value, efficiency.low, efficiency.high)}",
        f"water {true_m3:.0f}, got {span(None, water.measured_m3, water.low_m3, water.high_m3)}",
        f"now {result.now.state}",
        "+".join(farm.names),
        f"{(record.index[-1] - start).days} days of {record['duration_s'].iloc[0]:g} s",
    ]
    for fault in farm.faults:
        first_day, last_day = ((moment - start) / DAY for moment in (fault.start, fault.end))
        parts.append(f"{fault.trouble} {fault.size:.3g} on days {first_day:.1f}-{last_day:.1f}")
    shown = ("schedule", "tank", "shade", "shelter", "sensors")
    return "; ".join(parts + [sizes(farm.scenario[key]) for key in shown if key in farm.scenario])


def run_row(name, winds, seeds, verbose=False):
    scores = []
    for seed in seeds:
        farm = draw_farm(name, seed, winds)
        result = verify(farm.record, farm.site, farm.visits)
        scores.append(last := score(farm, result))
        if verbose and last.shortcomings:
            print(f"  {name}, seed {seed}: {', '.join(last.shortcomings)}: {describe(farm, result)}")
    return scores


def table_row(name, scores):
    def count(flags):
        return f"{sum(flags)}/{len(flags)}"

    cells = (
        name.replace("_", " "),
        count([each.efficiency_close for each in scores]),
        f"{max(abs(each.efficiency_error) for each in scores):.3f}",
        count([each.water_close for each in scores]),
        f"{100 * max(abs(each.water_error) for each in scores):.1f} %",
        count([each.inside for each in scores]),
        f"{np.median([each.width for each in scores]):.3f}",
        count([bool(each.blame) for each in scores if not each.down]),
        count([each.shown_down for each in scores if each.down]),
        str(sum(each.false_outages for each in scores)),
    )
    return f"| {' | '.join(cells)} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=os.environ.get("WINDTALLY_DATA"))
    parser.add_argument("--sites", type=int, default=30, help="sites in each row")
    parser.add_argument("--first-seed", type=int, default=PUBLISHED_SEED)
    rows_help = f"rows to run, or two joined by + for a chosen pair: {', '.join(NAMES)}"
    parser.add_argument("--only", nargs="+", default=NAMES, metavar="NAME", help=rows_help)
    parser.add_argument("--verbose", action="store_true", help="describe each site that falls short")
    arguments = parser.parse_args()
    if arguments.folder is None:
        parser.error("name the folder of public data files, or set WINDTALLY_DATA")
    if unknown := {part for name in arguments.only for part in name.split("+")} - set(NAMES):
        parser.error(f"no row is named {', '.join(sorted(unknown))}; choose from {', '.join(NAMES)}")
    winds, all_scores = load_winds(arguments.folder), []
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.sites)
    print(f"| {' | '.join(HEADINGS)} |\n{'| --- ' * len(HEADINGS)}|")
    for name in arguments.only:
        scores = run_row(name, winds, seeds, arguments.verbose)
        print(table_row(name, scores), flush=True)
        all_scores += scores
    print(table_row("all", all_scores))


if __name__ == "__main__":
    main()
