"""Cells that run down must end in a clean stop, which new cells revive."""

import pytest

from tests.support.bench_image import marks_of, pulses, samples_of
from tests.support.loggers import released_logger
from windtally_core import protocol

DAY = 144  # records


def run_down(logger, mv_per_day, days):
    logger.run([10], battery_mv=3200)
    logger.inject("run_down", mv_per_day=mv_per_day)
    logger.run([10] * DAY * days)


@pytest.mark.parametrize(("mv_per_day", "days"), [(100, 14), (20_000, 1)])
def test_a_run_down_ends_with_the_alarm_off_and_new_cells_start_it_again(logger, mv_per_day, days):
    run_down(logger, mv_per_day, days)
    assert logger.brown_out_s == 0
    assert min(sample.battery_mv for sample in samples_of(logger)) >= 3000
    logger.inject("cells_out")
    logger.run([0], battery_mv=4600)
    logger.inject("cells_in")
    logger.run([20, 30])
    samples = samples_of(logger)[-4:]
    assert pulses(samples) == [None, 20, 30]
    assert marks_of(samples)[0] == {"flat_battery", "new_cells", "counter_reset", "missed_wakes"}
    assert samples[-1].time_s == logger.now_s


def test_the_released_firmware_would_have_browned_out_for_days(tmp_path, micropython):
    with released_logger(tmp_path, micropython) as logger:
        run_down(logger, 200, 8)
        assert logger.brown_out_s > 2 * 86400


def test_cells_that_dip_on_a_cold_night_or_read_wrong_once_do_not_stop_it(logger):
    logger.run([10] * 3, battery_mv=[3100, 2400, 3100])
    logger.run([10] * 51, battery_mv=[2750] * 50 + [3100])
    assert pulses(samples_of(logger)) == [10, 20, 510]


def test_a_press_on_exhausted_cells_does_not_arm_it_again(logger):
    logger.run([10] * 3, battery_mv=2500)
    logger.inject("button")
    logger.run([10] * 3, battery_mv=[2500, 1900, 1900])
    assert logger.brown_out_s == 0


def test_a_download_that_leaves_dead_cells_in_starts_no_loop(logger):
    logger.run([10] * 4, battery_mv=[2500, 2500, 2500, 1900])
    assert logger.ask(protocol.RECORD)["sequence"]
    logger.run([10] * 3)
    assert logger.brown_out_s == 0


def test_cells_changed_on_usb_arm_it_without_any_request(logger):
    logger.run([10] * 3, battery_mv=2500)
    with logger._plugged_in():
        logger.run([0], interval_s=30)
        logger.run([0], interval_s=30, battery_mv=4600)
    logger.run([10] * 3)
    assert [sample.marks for sample in samples_of(logger)[-2:]] == [0, 0]
    assert samples_of(logger)[-1].time_s == logger.now_s - 60


def test_with_a_dead_clock_it_stops_napping_on_exhausted_cells(logger):
    logger.inject("dead_chip", chip="clock")
    logger.inject("button")
    logger.run([10] * 4, battery_mv=2500)
    assert not logger._answer["running"]


def test_a_visit_that_leaves_exhausted_cells_in_does_not_arm_it_again(logger):
    logger.run([10] * 3, battery_mv=2250)
    logger.ask(protocol.RECORD)
    logger.run([10] * 6, interval_s=100, battery_mv=2050)
    logger.run([10] * 3)
    assert logger.brown_out_s == 0
