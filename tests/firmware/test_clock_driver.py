"""The DS3231 driver's calendar, against Python's own."""

import io
from datetime import UTC, datetime

from hypothesis import example, given
from hypothesis import strategies as st

from windtally_firmware import pins
from windtally_virtual import standins
from windtally_virtual.board import Board


def driver():
    board = Board(0, io.BytesIO())
    board.booted_ms = -2000  # so the oscillator has started
    standins.install(board)
    from windtally_firmware.drivers.bus import open_bus
    from windtally_firmware.drivers.ds3231 import DS3231

    return board, DS3231(open_bus(pins.CLOCK_SDA, pins.CLOCK_SCL))


@given(st.datetimes(datetime(2000, 1, 1), datetime(2099, 12, 31)))
@example(datetime(2000, 2, 29))
@example(datetime(2028, 2, 29, 23, 59, 59))
@example(datetime(2028, 12, 31, 23, 59, 59))
@example(datetime(2029, 1, 1))
@example(datetime(2038, 1, 19, 3, 14, 8))
def test_any_time_of_the_century_is_written_as_bcd_and_read_back(time):
    board, clock = driver()
    time_s = int(time.replace(microsecond=0, tzinfo=UTC).timestamp())
    clock.set_time(time_s)
    registers = board.clock.registers
    assert (registers[:3] + registers[4:7]).hex() == f"{time:%S%M%H%d%m%y}"
    assert clock.read().time_s == time_s


def test_a_stale_alarm_still_rings_within_the_hour():
    board, clock = driver()
    clock.set_time(1_800_000_000)
    clock.arm(1_800_000_000 - 5 * 365 * 86400 - 600, b"abc")
    assert board.clock.switches_on_ms() == 3_000_000


def test_a_module_that_something_else_has_set_is_not_believed():
    board, clock = driver()
    board.clock.registers[0x0F] = 0
    assert clock.read().time_s is None
