"""Fuzz one of our parsers with atheris: `python -m tests.fuzz TARGET SECONDS`. `make fuzz` runs them all.

Each target is a module of this folder. Its `seeds()` gives valid inputs, and its `check(data)` raises if a
promise is broken. Inputs that reach new code are kept in build/fuzz/TARGET for the next run, and a failing
one is written beside that folder. Give that file in place of SECONDS to try it again.
"""

import importlib
import sys
from pathlib import Path

import atheris

SLOWEST_INPUT_S = 5
MOST_MEMORY_MB = 1000
LONGEST_INPUT = 4096


def main(name, seconds_or_file, *libfuzzer_options):
    with atheris.instrument_imports(include=["windtally", "windtally_core", "tomllib"]):
        target = importlib.import_module(f"tests.fuzz.{name}")
    corpus = Path("build", "fuzz", name)
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(target.seeds()):
        (corpus / f"seed-{number}").write_bytes(seed)
    options = [
        f"-timeout={SLOWEST_INPUT_S}",
        f"-rss_limit_mb={MOST_MEMORY_MB}",
        f"-max_len={LONGEST_INPUT}",
        f"-artifact_prefix={corpus}-",
        "-len_control=0",  # long inputs are the slow ones, so they are tried from the start
        "-print_final_stats=1",
        *libfuzzer_options,
    ]
    timed = seconds_or_file.isdigit()
    options += [f"-max_total_time={seconds_or_file}", str(corpus)] if timed else [seconds_or_file]
    atheris.Setup([sys.argv[0], *options], target.check)
    atheris.Fuzz()


main(*sys.argv[1:])
