"""From contacts that close, through the firmware on real MicroPython and the link, to the site's totals."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager

import numpy as np
import pytest

from tests.support.logger_records import START_S, is_unbroken
from tests.support.loggers import download_from, make_site
from windtally.archive.logger_archive import load_logger_intervals
from windtally.simulation.virtual_logger import VirtualLogger
from windtally.text.wording import word

COUNTS = ["wind_pulses", "strokes", "meter_pulses"]


@pytest.mark.parametrize("chip", ["S-35770", "PCF8583"])
def test_every_pulse_fed_to_the_counters_is_in_the_downloaded_totals(tmp_path, micropython, chip):
    # Enough wind to wrap 24 bits once, and six digits many times.
    fed = np.random.default_rng(7).integers(0, [130_000, 1500, 300], (300, 3))
    site = make_site(tmp_path / "site", more="[meter]\nlitres_per_pulse = 10\n")
    options = {"settings": {"meter": True}, "counter_chip": chip, "interpreter": micropython}
    with VirtualLogger(tmp_path / "logger", START_S, **options) as logger:
        assert logger.interpreter.startswith("MicroPython")
        logger.inject("clock_drift", ppm=20)
        logger.run(*fed[:150].T)
        download_from(logger, site)
        logger.run(*fed[150:200].T)
        logger.run(*fed[200:203].T, battery_mv=2800)  # too flat to write
        logger.run(*fed[203:].T, battery_mv=4700)
        logger.run([77], 5, 1, interval_s=100)  # since the last wake
        download_from(logger, site)

    table = load_logger_intervals(site).table
    assert fed[:, 0].sum() > 2**24
    assert list(table[COUNTS].sum(skipna=False)) == list(fed.sum(axis=0) + np.array([77, 5, 1]))
    assert is_unbroken(table)


@contextmanager
def simulated(micropython, *options):
    command = [sys.executable, "-m", "windtally", "simulate", *map(str, options)]
    environment = os.environ | {"WINDTALLY_MICROPYTHON": micropython}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            yield process.stdout.readline().strip(), process.stdout.readline()
        finally:
            process.terminate()
            try:
                process.wait(timeout=60)
            finally:
                process.kill()  # a hang must fail this test, not stop them all


def test_simulate_serves_a_logger_that_download_takes_in(cli, tmp_path, micropython):
    site, wind = make_site(tmp_path / "site"), tmp_path / "wind.csv"
    wind.write_text("time,wind_m_s\n" + "".join(f"2016-03-01T{hour:02}:00:00Z,6.0\n" for hour in range(24)))
    with simulated(micropython, "--days", 2, "--wind", wind) as (port, description):
        assert re.fullmatch(r"socket://127\.0\.0\.1:\d+", port)
        result = cli("download", site, "--port", port, "--json").json
        assert "The logger is logging" in cli("download", site, "--port", port).out

    assert "on MicroPython" in description
    assert result["new_records"] == result["total_records"] in (288, 289)
    assert abs(result["clock_error_s"]) < 60
    assert result["warnings"] == []
    raw = load_logger_intervals(site)
    assert raw.table["wind_pulses"].iloc[:288].mean() == pytest.approx(600 * 6.0 / 0.6667, rel=0.001)
    assert set(raw.table["flags"]) == {0}
    assert "virtual logger" in word(raw.notes[0])
