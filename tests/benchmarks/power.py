"""The modelled power budget: python -m tests.benchmarks.power

The firmware runs for a week on the virtual board, which counts its operations. Their charges are in
hardware/power-figures.toml. Nothing here was measured on a board.
"""

import tomllib
from pathlib import Path

from tests.support.bench import Bench

FIGURES = Path(__file__).parents[2] / "hardware" / "power-figures.toml"
WEEK_S = 7 * 86400
HOURS_A_YEAR = 8766
TYPICAL, PESSIMISTIC = 0, 1
BUILDS = {
    "wind and strokes": ("S-35770", {}),
    "and a water meter": ("S-35770", {"meter": True}),
    "and the level, hourly": ("S-35770", {"level_every_s": 3600}),
    "at 1-minute intervals": ("S-35770", {"interval_s": 60}),
    "perfboard (PCF8583)": ("PCF8583", {}),
}


def count_a_week(chip, settings):
    bench, counted = Bench(build=chip, flash_bytes=1 << 24), {}
    board = bench.board

    def totals():
        return {
            "wakes": board.boots,
            "i2c_bytes": board.i2c_bytes,
            "flash_bytes": board.spi_bytes,
            "programs": board.flash.programs,
            "erases": board.flash.erases,
            "level_ms": board.level_ms,
            "level_dozed_ms": board.napped_ms,
        }

    def trial():
        yield from bench.install(**settings)
        yield 20
        before = totals()
        yield WEEK_S
        counted.update({name: total - before[name] for name, total in totals().items()})

    bench.play(trial())
    return counted


def loads_ua(chip, settings, counted, case):
    """Mean current by load."""
    figures = _column(tomllib.loads(FIGURES.read_text(encoding="utf-8")), case)
    awake, inputs, counter = figures["awake"], figures["input"], figures["chip"][chip]
    in_use = 3 if settings.get("meter") else 2
    slow_hz = inputs["stroke_hz"] + (inputs["meter_hz"] if settings.get("meter") else 0)
    running_ma = awake["pico_ma"] + awake["board_ma"]
    buses_uc = counted["i2c_bytes"] * awake["i2c_byte_uc"] + counted["flash_bytes"] * awake["flash_byte_uc"]
    writes_uc = (
        counted["programs"] * awake["flash_program_uc"] + counted["erases"] * awake["flash_erase_mc"] * 1000
    )
    wakes_uc = counted["wakes"] * (counter["wake_ms"] * running_ma + 1000 * awake["switch_on_mc"])
    dozed_ms = counted["level_dozed_ms"]
    return {
        "wakes": (wakes_uc + buses_uc + writes_uc) / WEEK_S,
        "level": (
            counted["level_ms"] * (awake["level_ma"] + running_ma)
            - dozed_ms * (awake["pico_ma"] - awake["dozing_ma"])
        )
        / WEEK_S,
        "pull-ups": in_use * inputs["pull_up_ua"],
        "pulses": inputs["wind_hz"] * inputs["wind_pulse_uc"] + slow_hz * inputs["slow_pulse_uc"],
        "counters": counter["fitted_ua"] * (3 if chip == "S-35770" else in_use),
        "the rest": sum(figures["asleep"].values()),
    }


def years(mean_ua, case):
    capacity_mah = tomllib.loads(FIGURES.read_text(encoding="utf-8"))["cells"]["capacity_mah"][case]
    return 1000 * capacity_mah / mean_ua / HOURS_A_YEAR


def bare_pico(case):
    """Mean current from three cells, and the days that AA and D cells last."""
    pico = _column(tomllib.loads(FIGURES.read_text(encoding="utf-8")), case)["bare_pico"]
    mean_ma = (pico["waiting_ma"] + pico["counting_ma"] + pico["busy_ma"] * pico["busy_share"]) * pico[
        "cells_factor"
    ]
    return mean_ma, pico["aa_mah"] / mean_ma / 24, pico["d_mah"] / mean_ma / 24


def _column(figures, case):
    return {
        key: _column(each, case) if isinstance(each, dict) else each[case] for key, each in figures.items()
    }


def main():
    print("Modelled, not measured. Currents in uA; typical, with pessimistic in brackets.")
    for name, (chip, settings) in BUILDS.items():
        counted = count_a_week(chip, settings)
        low, high = (loads_ua(chip, settings, counted, case) for case in (TYPICAL, PESSIMISTIC))
        each = {key: total / counted["wakes"] for key, total in counted.items() if key != "wakes"}
        wake_mc = [loads["wakes"] * WEEK_S / counted["wakes"] / 1000 for loads in (low, high)]
        low_ua, high_ua = sum(low.values()), sum(high.values())
        print(f"\n{name}")
        print("  counted in a mean wake: " + ", ".join(f"{key} {value:.3g}" for key, value in each.items()))
        print(f"  charge per wake, without the level: {wake_mc[0]:.1f} mC ({wake_mc[1]:.1f})")
        print("  " + ", ".join(f"{key} {low[key]:.1f} ({high[key]:.1f})" for key in low))
        lasts = f"{years(low_ua, TYPICAL):.1f} years ({years(high_ua, PESSIMISTIC):.1f})"
        print(f"  mean {low_ua:.1f} ({high_ua:.1f}); three AA cells last {lasts}")
    print("\nbare Pico")
    for name, low, high in zip(
        ("mA", "days on AA", "days on D"), bare_pico(TYPICAL), bare_pico(PESSIMISTIC), strict=True
    ):
        print(f"  {name}: {low:.1f} ({high:.1f})")


if __name__ == "__main__":
    main()
