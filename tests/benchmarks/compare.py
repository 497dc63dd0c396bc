"""How well `compare` finds a known change, on simulated pairs of periods.

    python -m tests.benchmarks.compare [--pairs N] [--first-seed S] [--only NAME ...]

Each pair is a simulated windpump in invented wind, whose mean is drawn anew for each period from 3.5 to
5.5 m/s. In every second pair the output rises by 8 % on the day of the work, and in the others by nothing.
The wander and the stops are not told to the analysis. The product's simulator has no wander, so it is added
here.
"""

import argparse
from dataclasses import dataclass

import numpy as np

from tests.support.machines import fault, gusty_record, make_site, on, visit, wind
from windtally.design.from_site import design_model
from windtally.simulation.weather import red_noise
from windtally.timeseries.calibration import calibrate
from windtally.timeseries.intervals import raw_table
from windtally.verification.field_test import field_test, visits_by_side
from windtally.verification.interval_table import build_interval_table

PUBLISHED_SEED = 50000  # the method was developed on lower seeds
GAIN, TOLERANCE = 0.08, 0.02
ROWS_A_DAY = 144


@dataclass(frozen=True)
class Case:
    """Each wander is a standard deviation, as a share, and the days for which it lasts."""

    days: int = 30  # on each side
    output_wander: tuple[float, float] = (0.0, 1.0)
    wind_wander: tuple[float, float] = (0.0, 1.0)  # of the anemometer's reading
    steps: bool = False  # the output jumps to a new level at these times, and does not drift
    stops: bool = False  # a breakdown, a broken rod, and a rotor furled for days
    measured_by: str = "strokes"  # with "meter" or "bucket", the gain lies in the litres per stroke


CASES = {
    "steady": Case(),
    "stops": Case(stops=True),
    "meter": Case(measured_by="meter"),
    "bucket": Case(measured_by="bucket"),
    "daily": Case(output_wander=(0.03, 1)),
    "weekly": Case(output_wander=(0.03, 7)),
    "steps": Case(output_wander=(0.03, 7), steps=True),
    "anemometer": Case(wind_wander=(0.02, 3)),
    "weekly_90": Case(days=90, output_wander=(0.03, 7)),
    "steady_7": Case(days=7),
    "weekly_7": Case(days=7, output_wander=(0.03, 7)),
    "monthly": Case(output_wander=(0.03, 30)),
}


def draw_pair(case, gain, seed):
    """Return a record whose middle day is that of the work, and its visits."""
    rng, count = np.random.default_rng([seed, 1]), (2 * case.days + 1) * ROWS_A_DAY
    later = np.arange(count) >= count // 2
    hub_wind = wind(2 * case.days + 1, 1.0, seed=seed) * np.where(later, *rng.uniform(3.5, 5.5, 2))
    faults = []
    if case.stops:
        for trouble, start in zip(
            ("breakdown", "broken_rod", "furled"), rng.permutation([8, 22, 42]), strict=True
        ):
            faults.append(fault(trouble, start, start + rng.uniform(1, 6)))
    record = gusty_record(hub_wind, *faults, seed=seed + 10**6)

    def wander(size, days):
        if case.steps:
            level = np.cumsum(rng.random(count) < 1 / (days * ROWS_A_DAY))
            return 1 + size * rng.standard_normal(level[-1] + 1)[level]
        return 1 + size * np.repeat(red_noise(rng, count // 6, days * 24), 6)

    def counted(amounts):
        return np.diff(np.floor(np.cumsum(amounts)), prepend=0)

    factor, visits = wander(*case.output_wander), []
    risen = 1 + gain * later
    record["wind_pulses"] = counted(record["wind_pulses"] * wander(*case.wind_wander))
    record["strokes"] = counted(record["strokes"] * factor * (risen if case.measured_by == "strokes" else 1))
    if case.measured_by == "meter":
        record["meter_m3"] = counted(record["water_m3"] * factor * risen * 100) / 100
    if case.measured_by == "bucket":  # three on each side, each 3 % out
        for day, litres in ((case.days - 1, 0.8), (case.days + 1, 0.8 * (1 + gain))):
            visits += [visit("bucket_test", day, value=litres * rng.normal(1, 0.03)) for _ in range(3)]
    return record, visits


def compare(record, day, visits=(), site=None):
    site = site or make_site()
    dates = record.index.date
    before, after = (
        build_interval_table(
            calibrate(raw_table(record[rows]), site, own), design_model(site), own, None, np.zeros(12)
        )[0]
        for rows, own in zip((dates < on(day), dates > on(day)), visits_by_side(visits, on(day)), strict=True)
    )
    return field_test(before, after, on(day), visits)


def trial(case, gain, seed):
    """Return the error, whether the interval holds, and its half width."""
    record, visits = draw_pair(case, gain, seed)
    change = compare(record, case.days, visits).change
    return change.value - gain, change.low <= gain <= change.high, (change.high - change.low) / 2


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--pairs", type=int, default=80)
    parser.add_argument("--first-seed", type=int, default=PUBLISHED_SEED)
    parser.add_argument("--only", nargs="+", choices=CASES, default=list(CASES))
    asked = parser.parse_args()
    print("case        8 % within 2 points  mean error  holds at 8 %  holds at 0 %  half width")
    for name in asked.only:
        first = asked.first_seed + 1000 * list(CASES).index(name)
        risen, same = (
            np.array([trial(CASES[name], gain, seed) for seed in range(first + odd, first + asked.pairs, 2)])
            for odd, gain in enumerate((GAIN, 0.0))
        )
        print(
            f"{name:11} {np.mean(abs(risen[:, 0]) <= TOLERANCE):19.0%} {100 * risen[:, 0].mean():+11.2f} "
            f"{risen[:, 1].mean():13.0%} {same[:, 1].mean():13.0%} {100 * np.median(risen[:, 2]):11.1f}",
            flush=True,
        )


if __name__ == "__main__":
    main()
