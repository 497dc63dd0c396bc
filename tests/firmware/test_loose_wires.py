"""Faults that begin in the middle of a wake and outlast a retry, as a loose wire or a surge gives them."""

from functools import cache
from itertools import count

import pytest

from tests.support.bench import Bench
from windtally_core import protocol
from windtally_virtual import mishaps


@cache
def image_of_four_sectors():
    bench = Bench()

    def fill():
        yield from bench.install()
        while bench.auditor.newest < 3 * 128 + 20:
            yield from bench.interval()

    bench.play(fill())
    return bench.image.getvalue()


def spoil(chip, method, nth, happen):
    """Pass the chip's answers, from the nth on, through `happen(ask_the_chip, calls since the nth)`."""
    answer, calls = getattr(chip, method), count(-nth)

    def spoiled(*arguments):
        since = next(calls)
        return answer(*arguments) if since < 0 else happen(lambda: answer(*arguments), since)

    setattr(chip, method, spoiled)


@pytest.mark.parametrize("level", [b"\x00", b"\xff"])
@pytest.mark.parametrize("reads", [4, 6, 13, 40])
def test_a_flash_that_reads_as_nothing_for_a_while_keeps_its_records_and_settings(level, reads):
    def happen(answer, since):
        return level * len(answer()) if since < reads else answer()

    def trial(bench, nth):
        yield from bench.install(meter=True)
        spoil(bench.board.flash, "answer", nth, happen)
        yield from bench.interval()
        del bench.board.flash.answer
        assert (yield from bench.interval())

    for nth in range(24):
        bench = Bench(image_of_four_sectors())
        bench.play(trial(bench, nth))


def test_a_flash_that_dies_on_usb_is_not_reported_as_an_empty_log():
    bench = Bench()

    def trial():
        yield from bench.install()
        yield from bench.plug(True)
        mishaps.dead_chip(bench.board, "flash")
        info = yield from bench.ask(protocol.INFO)
        assert (info["next"], info["problems"]) == (None, ["flash_dead"])

    bench.play(trial())


@pytest.mark.parametrize("chip", ["S-35770", "PCF8583"])
@pytest.mark.parametrize("mishap", [mishaps.counter_reset, mishaps.stuck_bus])
@pytest.mark.parametrize("nth", range(8))
def test_a_counter_that_resets_or_jams_between_two_reads_invents_no_pulse(chip, mishap, nth):
    bench = Bench(build=chip)
    board = bench.board

    def happen(stop, since):
        stop()
        if since == 0:
            mishap(board, "wind")

    def trial():
        yield from bench.install()
        yield from bench.interval()
        spoil(board.counters[0], "stop", nth, happen)
        for _ in range(3):
            assert len((yield from bench.interval())) == 1

    bench.play(trial())
    assert bench.auditor.unknown_counts


@pytest.mark.parametrize("nth", range(3))
def test_a_misread_time_is_never_recorded_as_the_clocks_error(nth):
    bench = Bench()

    def happen(answer, since):
        registers = bytearray(answer())
        registers[1] ^= since == 0  # a minute out
        return bytes(registers)

    def trial():
        yield from bench.install()
        yield from bench.plug(True)
        spoil(bench.board.clock, "read", nth, happen)
        reply = yield from bench.set_clock()
        assert reply["time_s"] - reply["old_time_s"] == 0

    bench.play(trial())
