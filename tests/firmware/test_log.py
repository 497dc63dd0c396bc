"""The ring in the flash: finding its end, wrapping, and ageing."""

import io
from math import log2

import numpy as np
import pytest

from tests.support.bench import RING_SLOTS, Bench
from tests.support.bench_image import pulses, records_in, samples_of
from windtally_core import protocol, record
from windtally_virtual import standins
from windtally_virtual.board import Board

SECTOR_BYTES = 4096


def image_ending_at(next_sequence, sectors):
    """Built from the documented layout. Only the newest sector is filled, as the search reads no other."""
    image = bytearray(b"\xff" * SECTOR_BYTES * (sectors + 2))
    head = (next_sequence - 1) // 128
    entries = [record.Header(128 * serial, 77) for serial in range(max(0, head - sectors + 1), head + 1)]
    entries += [record.ClockSet(number, 0, 0, 0, 0) for number in range(128 * head + 1, next_sequence)]
    for entry in entries:
        start = SECTOR_BYTES * (2 + entry.sequence // 128 % sectors) + 32 * (entry.sequence % 128)
        image[start : start + 32] = entry.encode()
    return image


def open_log(image):
    board = Board(0, io.BytesIO(image), flash_bytes=len(image))
    standins.install(board)
    board.running = board.usb.plugged = True
    from windtally_firmware.boards.low_power import ThisBoard
    from windtally_firmware.log import Log

    flash = ThisBoard().flash()
    steps = board.steps
    return Log(flash), board.steps - steps


@pytest.mark.parametrize("next_sequence", [1, 128, 129, 52_977, 4094 * 128, 4094 * 128 + 1, 1_400_000])
def test_the_end_of_a_16_mb_log_is_found_in_a_logarithmic_number_of_reads(next_sequence):
    log, reads = open_log(image_ending_at(next_sequence, 4094))
    assert (log.next, log.log_id) == (next_sequence, 77)
    assert reads <= log2(4096 * 128) + 7


@pytest.mark.parametrize("next_sequence", [700, 14 * 128 + 5, 14 * 128 + 700, 28 * 128 - 3])
@pytest.mark.parametrize("damage", [b"\x00" * 32, b"\xff" * 32])
def test_no_single_ruined_header_hides_the_end(next_sequence, damage):
    head = (next_sequence - 1) // 128 % 14
    for index in range(14):
        if index == head and damage == record.BLANK_SLOT:
            continue  # bits do not rise by themselves
        image = image_ending_at(next_sequence, 14)
        image[SECTOR_BYTES * (2 + index) : SECTOR_BYTES * (2 + index) + 32] = damage
        assert open_log(image)[0].next == next_sequence


def test_a_full_flash_overwrites_its_oldest_sector_and_says_how_much_is_left(new_logger):
    logger = new_logger(flash_bytes=1 << 15)
    logger.run(range(700))
    info = logger.ask(protocol.INFO)
    assert (info["first"], info["capacity"]) == (0, 6 * 127)
    assert info["free"] == 6 * 127 - len(records_in(logger.image.read_bytes()))
    logger.run(range(700, 1000))
    later = logger.ask(protocol.INFO)
    assert (later["first"], later["free"], later["log_id"]) == (2 * 128, 0, info["log_id"])
    kept = [count for count in pulses(samples_of(logger)) if count]
    assert len(kept) > 5 * 127
    assert kept == list(range(1000 - len(kept), 1000))


@pytest.mark.parametrize("worn", [2, 3, 7])
def test_a_worn_out_sector_is_passed_over_on_every_lap(worn):
    bench = Bench()

    def trial():
        yield from bench.install()
        while bench.auditor.newest < 3 * RING_SLOTS:
            assert len((yield from bench.interval())) == 1
            if bench.auditor.newest > 200:
                bench.board.flash.worn_sectors = [worn]

    bench.play(trial())
    assert bench.auditor.unknown_counts == 0


def test_a_flash_full_of_something_else_is_taken_over():
    bench = Bench(bytes(range(256)) * 128)

    def trial():
        yield from bench.install(site="new")
        for _ in range(200):
            assert len((yield from bench.interval())) == 1

    bench.play(trial())


def test_nothing_in_the_firmware_outlives_a_power_off():
    """Importing it afresh at each wake, as a Pico does, gives the very same flash."""

    def image(fresh_imports):
        bench = Bench()
        bench.fresh_imports = fresh_imports

        def trial():
            yield from bench.install(level_every_s=1200)
            for _ in range(5):
                yield from bench.interval()

        bench.play(trial())
        return bench.image.getvalue()

    assert image(True) == image(False)


@pytest.mark.long
def test_ten_years_on_one_logger_wrap_the_flash_and_keep_every_pulse(new_logger):
    logger, wakes = new_logger(), 3653 * 144
    wind, strokes = np.random.default_rng(10).integers(0, (9000, 900), (wakes, 2)).T
    logger.run(wind, strokes)
    samples = samples_of(logger)
    kept = len(samples) - 1
    assert 4093 * 127 - 2 <= kept < wakes
    assert pulses(samples) == wind[-kept:].tolist()
    assert pulses(samples, 1) == strokes[-kept:].tolist()
    assert samples[-1].time_s == logger.now_s
    assert set(np.diff([sample.time_s for sample in samples])) == {600}
    info = logger.ask(protocol.INFO)
    assert (info["free"], info["problems"]) == (0, [])
