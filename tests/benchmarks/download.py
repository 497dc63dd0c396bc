"""A year's download beside `mpremote fs cp` of as many bytes, and the time to read ten years of archive.

Both transfers go through one kind of link: a loopback socket to a virtual board on real MicroPython. That
counts bytes and round trips exactly, but it has neither a Pico's processor nor its USB, so only the ratio of
the two times means anything.
"""

import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np

from tests.support.faulty_link import FaultyLink
from tests.support.logger_records import START_S, ScriptedLog
from tests.support.loggers import make_site, visit
from windtally.archive.logger_archive import load_logger_intervals, open_archive
from windtally.link.transfer import SLOTS_PER_FILE
from windtally.simulation.virtual_logger import VirtualLogger
from windtally.workflows.download import download

YEAR = 52_560


def report(name, link, seconds, stored_bytes):
    wire_bytes = sum(link.bytes.values())
    print(
        f"{name}: {wire_bytes:,} bytes on the wire ({wire_bytes / stored_bytes:.2f} times those stored), "
        f"{link.turns:,} round trips, {seconds:.1f} s",
        flush=True,
    )


def download_a_year(scratch):
    site = make_site(scratch / "site")
    with VirtualLogger(scratch / "logger", START_S) as logger:
        logger.run(*np.random.default_rng(0).integers(0, 5000, (2, YEAR)))
        with visit(logger) as (port, now), FaultyLink(port) as link:
            began = time.perf_counter()
            result = download(site, link.url, now=now)
            seconds = time.perf_counter() - began
    (log,) = open_archive(site).logs.values()
    stored = log.records().tobytes()
    print(f"{result.new_records:,} records, {len(stored):,} bytes, on {logger.interpreter}")
    report("windtally download", link, seconds, len(stored))
    return stored


def copy_with_mpremote(scratch, stored):
    with VirtualLogger(scratch / "blank", START_S, blank=True) as board:
        (board.files / "log.bin").write_bytes(stored)
        with board.serve() as usb, FaultyLink(usb.url) as link:
            command = [
                sys.executable,
                "-m",
                "mpremote",
                "connect",
                link.url,
                "fs",
                "cp",
                ":log.bin",
                "copy.bin",
            ]
            began = time.perf_counter()
            subprocess.run(command, cwd=scratch, check=True, capture_output=True)
            seconds = time.perf_counter() - began
    assert (scratch / "copy.bin").read_bytes() == stored
    report("mpremote fs cp", link, seconds, len(stored))


def read_ten_years(site):
    log = ScriptedLog(drift=2e-6)
    for _ in range(20):
        log.run(YEAR // 2).meet().set_clock()
    for first in range(0, len(log.slots), SLOTS_PER_FILE):
        log.store(site, first, min(first + SLOTS_PER_FILE, len(log.slots)))
    times_s = []
    for _ in range(5):
        began = time.process_time()
        rows = len(load_logger_intervals(site).table)
        times_s.append(time.process_time() - began)
    tracemalloc.start()
    load_logger_intervals(site)
    peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
    tracemalloc.stop()
    print(
        f"Ten years to {rows:,} intervals: {min(times_s):.2f} s of CPU, {peak_mb:.0f} MB at most", flush=True
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        read_ten_years(Path(folder, "ten years"))
        copy_with_mpremote(Path(folder), download_a_year(Path(folder)))
