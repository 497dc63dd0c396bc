"""What the logger writes, on real MicroPython, when all is well and when it is not."""

import numpy as np
import pytest

from tests.support.bench import START_S
from tests.support.bench_image import marks_of, pulses, samples_of
from windtally_core import counts, marks, protocol, record

CHIPS = ("S-35770", "PCF8583")


@pytest.mark.parametrize("chip", CHIPS)
def test_every_pulse_is_in_the_log_through_wraps_of_the_counters(new_logger, chip):
    logger = new_logger(counter_chip=chip, settings={"meter": True})
    fed = np.random.default_rng(1).integers(0, (60_000, 2000, 5000), (700, 3)).T
    logger.run(*fed)
    samples = samples_of(logger)
    assert [pulses(samples, channel) for channel in range(3)] == fed.tolist()
    assert [sample.time_s for sample in samples] == list(range(START_S, START_S + 700 * 600 + 1, 600))
    modulus = 1_000_000 if chip == "PCF8583" else 1 << 24
    wraps = np.diff(np.cumsum(fed, axis=1) // modulus, prepend=0).any(axis=0)
    assert wraps.any()
    assert marks_of(samples) == [{"counter_wrap"} if wrapped else set() for wrapped in wraps]
    assert logger.ask(protocol.INFO)["chips"] == dict.fromkeys(counts.CHANNELS, chip)


@pytest.mark.parametrize("interval_s", [60, 420, 3600])
def test_any_interval_from_a_minute_to_an_hour_is_kept(new_logger, interval_s):
    start_s = START_S - START_S % interval_s
    logger = new_logger(start_s, settings={"interval_s": interval_s})
    logger.run([50] * 30, interval_s=interval_s)
    samples = samples_of(logger)
    assert [sample.time_s - start_s for sample in samples] == [interval_s * n for n in range(31)]
    assert not any(marks_of(samples))


def test_battery_temperature_and_hourly_level_are_logged(new_logger):
    logger = new_logger(settings={"level_every_s": 3600})
    logger.run([1] * 12, temperature_c=-7.5, battery_mv=4100, level_ua=np.arange(12) * 1000 + 5000)
    samples = samples_of(logger)[1:]
    assert {(sample.temperature_c, sample.battery_mv) for sample in samples} == {(-7.5, 4100)}
    assert [sample.level_ua for sample in samples] == [None] * 5 + [10_000] + [None] * 5 + [16_000]


@pytest.mark.parametrize("chip", CHIPS)
def test_a_counter_that_lost_power_is_not_taken_for_one_that_wrapped(new_logger, chip):
    logger = new_logger(counter_chip=chip)
    logger.run([900], 7)
    logger.inject("counter_reset", chip="wind")
    logger.run([20, 30], 7)
    samples = samples_of(logger)
    assert pulses(samples) == [900, None, 30]
    assert pulses(samples, counts.STROKES) == [7, 7, 7]
    assert marks_of(samples) == [set(), {"counter_reset"}, set()]


def test_a_counter_frozen_in_mid_transfer_is_not_taken_for_a_calm(logger):
    logger.inject("frozen_counter", chip="wind")
    logger.run([900, 30], 7)
    samples = samples_of(logger)
    assert pulses(samples) == [None, 30]
    assert marks_of(samples) == [{"bus_stuck", "counter_paused"}, set()]


def test_a_change_of_cells_is_marked_and_logging_goes_on(logger):
    logger.run([10], battery_mv=3400)
    logger.inject("cells_out")
    logger.run([10, 10], battery_mv=4800)
    logger.inject("cells_in")
    logger.run([30])
    samples = samples_of(logger)
    assert pulses(samples) == [10, None, 30]
    assert marks_of(samples) == [set(), {"new_cells", "counter_reset", "missed_wakes"}, set()]


def test_flat_cells_write_nothing_and_the_next_record_carries_the_counts(logger):
    before = logger.image.read_bytes()
    logger.run([10, 20, 30], battery_mv=2900)
    assert logger.image.read_bytes() == before
    logger.run([40], battery_mv=3100)
    samples = samples_of(logger)
    assert pulses(samples) == [100]
    assert marks_of(samples) == [{"flat_battery", "missed_wakes"}]


def test_the_battery_reads_the_same_straight_after_a_boot_as_later(logger):
    logger.run([10], battery_mv=3100)
    assert samples_of(logger)[-1].battery_mv == 3100
    logger.ask(protocol.RECORD)
    assert {(sample.battery_mv, sample.marks & marks.NEW_CELLS) for sample in samples_of(logger)[1:]} == {
        (3100, 0)
    }


def test_a_broken_battery_divider_is_not_taken_for_flat_cells(logger):
    logger.inject("open_divider")
    logger.run([10, 20])
    samples = samples_of(logger)
    assert (pulses(samples), samples[-1].battery_mv) == ([10, 20], 0)
    assert logger.ask(protocol.INFO)["problems"] == ["battery_low"]


def test_a_clock_that_runs_past_2099_is_lost_once_and_does_not_flood_the_log(logger):
    logger.ask(protocol.SET_CLOCK, time_s=4_102_444_800 - 600)
    before = len(samples_of(logger))
    logger.run([10, 20, 30, 40])
    logger.run([0], interval_s=30)
    samples = samples_of(logger)[before:]
    assert [bool(sample.marks & marks.CLOCK_LOST) for sample in samples] == [True, False, False, False]
    assert pulses(samples) == [20, 30, 40]


def test_after_a_lost_clock_times_run_on_from_the_last_record_but_are_not_trusted(logger):
    logger.run([10])
    logger.inject("clock_loss")
    logger.run([10] * 5)
    logger.inject("button")
    logger.run([20, 30])
    logger.run([0], interval_s=2)  # the clock's oscillator took a second to start
    before, found, *after = samples_of(logger)[1:]
    assert "clock_lost" in marks_of([before, found])[0]
    assert before.clock & record.CLOCK_TRUSTED
    assert not found.clock & record.CLOCK_TRUSTED
    assert found.clock != before.clock % record.CLOCK_GENERATIONS
    assert [(sample.time_s - before.time_s, sample.clock) for sample in after] == [
        (1200, found.clock),
        (1800, found.clock),
    ]
    assert sum(pulses([found, *after])) == 50
    assert logger.ask(protocol.INFO)["problems"] == ["clock_wrong"]


@pytest.mark.parametrize("mishap", ["dead_chip", "stuck_bus"])
def test_with_no_clock_the_processor_keeps_time_until_it_is_back(logger, mishap):
    logger.run([0])
    logger.inject(mishap, chip="clock")
    logger.inject("button")
    logger.run([600] * 4)
    logger.run([0], interval_s=30)
    dead = samples_of(logger)[2:]
    assert all(sample.marks & marks.CLOCK_DEAD and sample.temperature_c is None for sample in dead)
    assert np.diff([sample.time_s for sample in dead]).tolist() == pytest.approx([600] * 4, abs=1)
    assert sum(pulses(dead)) == 2400
    logger.inject(mishap, chip="clock", **{mishap.partition("_")[0]: False})
    logger.run([600] * 3)
    last = samples_of(logger)[-1]
    assert (last.time_s, last.marks) == (START_S + 8 * 600, 0)
    assert last.clock & record.CLOCK_TRUSTED


@pytest.mark.parametrize("mishap", ["dead_chip", "stuck_bus"])
def test_a_failed_counter_is_marked_and_costs_the_others_nothing(new_logger, mishap):
    logger = new_logger(settings={"meter": True})
    logger.inject(mishap, chip="meter")
    logger.run([10, 20], 3, 5)
    samples = samples_of(logger)
    assert [pulses(samples, channel) for channel in range(3)] == [[10, 20], [3, 3], [None, None]]
    assert all("chip_dead" in found for found in marks_of(samples))
    assert all(("bus_stuck" in found) == (mishap == "stuck_bus") for found in marks_of(samples))
    assert logger.ask(protocol.INFO)["problems"] == ["counter_dead"]


@pytest.mark.parametrize("mishap", ["dead_chip", "stuck_bus"])
def test_a_failed_level_sensor_never_costs_a_count(new_logger, mishap):
    logger = new_logger(settings={"level_every_s": 600})
    logger.inject(mishap, chip="level")
    logger.run([10, 20], 3)
    samples = samples_of(logger)
    assert (pulses(samples), marks_of(samples)) == ([10, 20], [{"chip_dead"}] * 2)
    assert logger.ask(protocol.INFO)["problems"] == ["level_fault"]


def test_a_spell_without_flash_is_marked_and_loses_no_count(logger):
    logger.inject("dead_chip", chip="flash")
    logger.run([10, 20])
    info = logger.ask(protocol.INFO)
    assert (info["log_id"], info["problems"][0]) == (None, "flash_dead")
    assert logger.ask(protocol.RECORD)["error"] == "flash_fault"
    logger.inject("dead_chip", chip="flash", dead=False)
    logger.run([30])
    samples = samples_of(logger)
    assert (pulses(samples), marks_of(samples)) == ([60], [{"flash_fault", "missed_wakes"}])


@pytest.mark.parametrize(("kind", "mark"), [("hang", "interrupted"), ("crash", "software_error")])
def test_a_hang_or_an_exception_costs_one_record_and_no_count(logger, kind, mark):
    logger.inject("fault", kind=kind, step=16)  # while the log's end is sought
    logger.run([10, 20, 30])
    samples = samples_of(logger)
    assert (pulses(samples), marks_of(samples)) == ([30, 30], [{mark, "missed_wakes"}, set()])


def test_a_hang_before_the_alarm_is_armed_ends_in_a_marked_restart(logger):
    logger.inject("fault", kind="hang", step=4)
    logger.run([600, 600])
    samples = samples_of(logger)
    assert marks_of(samples) == [{"watchdog"}, set()]
    assert sum(pulses(samples)) == 1200


def test_fast_mode_reads_the_level_at_every_record_and_ends_by_itself(new_logger):
    logger = new_logger(settings={"level_every_s": 3600})
    assert logger.ask(protocol.FAST, interval_s=30, duration_s=1190)["fast"]["interval_s"] == 30
    logger.run([600] * 4)
    samples = samples_of(logger)[1:]
    assert [sample.time_s - START_S for sample in samples[1:]] == [*range(30, 1201, 30), 1800, 2400]
    assert marks_of(samples) == [{"fast"}] * 40 + [set()] * 2
    assert [sample.level_ua for sample in samples[1:]] == [12_000] * 39 + [None] * 3
    assert logger.ask(protocol.INFO)["fast"] is None


def test_fast_mode_keeps_its_length_when_the_clock_is_set_and_can_be_ended(logger):
    logger.ask(protocol.FAST, interval_s=60, duration_s=3600)
    logger.ask(protocol.SET_CLOCK, time_s=START_S - 86400)
    assert logger.ask(protocol.INFO)["fast"]["end_s"] == START_S - 86400 + 3600
    assert logger.ask(protocol.FAST, duration_s=0) == {"fast": None}
    assert logger.ask(protocol.INFO)["next_wake_s"] == START_S - 86400 + 600


def test_a_clock_whose_oscillator_takes_a_second_to_start_is_not_called_dead(logger):
    logger.run([0], interval_s=30)
    logger.inject("clock_loss")
    logger.inject("button")
    logger.run([10, 10])
    assert not any(sample.marks & marks.CLOCK_DEAD for sample in samples_of(logger))
    assert any(sample.marks & marks.CLOCK_LOST for sample in samples_of(logger))
