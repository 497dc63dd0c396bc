"""No committed record is lost and no count invented, wherever a fault strikes."""

import json
import os
import subprocess
from pathlib import Path

import pytest

from tests.support import bench_trials
from tests.support.bench import Bench
from tests.support.firmware_folders import firmware_folders
from windtally.simulation.board_process import package_folders
from windtally_firmware import pins
from windtally_virtual import mishaps
from windtally_virtual.processor import FAULTS

ROOT = Path(__file__).parents[2]
BUILDS = (*["S-35770"] * 3, "PCF8583", "pico", "pico+clock", "pico+clock+flash", "pico")
pytestmark = pytest.mark.trials


@pytest.fixture(scope="module")
def on_micropython(micropython):
    def run(call):
        # The heap is roomy, for the bench's images of the flash. The virtual logger has a Pico's.
        script = f"import json\nfrom tests.support.bench_trials import *\nprint(json.dumps({call}))"
        done = subprocess.run(
            [micropython, "-X", "heapsize=4M", "-c", script],
            env={
                **os.environ,
                "MICROPYPATH": os.pathsep.join([str(ROOT), *package_folders()]),
                "WINDTALLY_BENCH_FIRMWARE": firmware_folders(compiled=True),
            },
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return json.loads(done.stdout)

    return run


@pytest.mark.parametrize("scene", bench_trials.SCENES)
def test_a_fault_of_any_kind_at_any_bus_transfer_loses_at_most_that_record(on_micropython, scene):
    assert on_micropython(f"at_every_step({scene!r}, FAULTS)") >= 10 * len(FAULTS)


@pytest.mark.parametrize(("build", "least"), [("S-35770", 100), ("pico", 30)])
def test_a_fault_at_any_step_of_the_very_first_boot_still_starts_a_log(on_micropython, build, least):
    assert on_micropython(f"first_boot_at_every_step(FAULTS, {build!r})") >= least * len(FAULTS)


@pytest.mark.parametrize("seed", range(len(BUILDS)))
def test_ten_thousand_random_faults_on_each_board_lose_no_record_and_invent_no_count(on_micropython, seed):
    tally = on_micropython(f"at_random({seed}, 2500, {BUILDS[seed]!r})")
    assert tally["struck"] == 2500
    assert tally["laps"] >= 2


@pytest.mark.long
@pytest.mark.parametrize("seed", range(len(BUILDS), 11 * len(BUILDS)))
def test_a_hundred_thousand_more_on_each_board_on_cpython(seed):
    assert bench_trials.at_random(seed, 2500, BUILDS[seed % len(BUILDS)])["struck"] == 2500


def audit(meddle):
    bench = Bench()

    def trial():
        yield from bench.install()
        yield from bench.interval()
        meddle(bench.board)
        yield from bench.interval()

    bench.play(trial())


@pytest.mark.parametrize(
    ("meddle", "complaint"),
    [
        (lambda board: mishaps.counter_value(board, 7), "a count is wrong"),
        (lambda board: board.wires[pins.WIND_SDA].device.start(), "a count is wrong"),
        (lambda board: board.flash.store(2 * 4096 + 40, b"\0\0"), "a record was lost"),
        (lambda board: mishaps.clock_jump(board, 3600), "a trusted time is wrong"),
    ],
)
def test_the_auditor_itself_notices_what_the_firmware_cannot(meddle, complaint):
    with pytest.raises(AssertionError, match=complaint):
        audit(meddle)


def test_a_trial_can_fail_while_the_firmware_is_running():
    bench = Bench()

    def trial():
        yield from bench.plug(True)
        assert not bench.board.running, "the power stays on"

    with pytest.raises(AssertionError, match="the power stays on"):
        bench.play(trial())
