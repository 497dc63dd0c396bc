"""What can befall a logger in the field, by name. The type of `board` says which boards it can befall."""

from windtally_virtual.bare_pico import BarePico
from windtally_virtual.board import Board
from windtally_virtual.chips.i2c import Wire
from windtally_virtual.chips.nor_flash import SECTOR_BYTES
from windtally_virtual.processor import Processor

_CHANNELS = ("wind", "strokes", "meter")


def _wire(board: Processor, chip: str) -> Wire:
    if isinstance(board, Board) and chip in _CHANNELS:
        device: object = board.counters[_CHANNELS.index(chip)]
    else:
        device = {"clock": board.clock, "level": board.converter}[chip]
    return next(wire for wire in board.wires.values() if wire.device is device)


def clock_loss(board: Processor) -> None:
    """Both its supplies fail, so its alarm is off until the button, new cells or USB start the logger."""
    board.clock.lose_power()


def clock_drift(board: Processor, ppm: int) -> None:
    board.clock.drift(ppm)


def clock_jump(board: Processor, seconds: int) -> None:
    """The clock is wrong from now on, and nothing in the log says so."""
    board.clock.set_ms(board.clock.time_ms() + 1000 * seconds)


def counter_reset(board: Board, chip: str = "wind") -> None:
    counter = board.counters[_CHANNELS.index(chip)]
    counter.set_power(False)
    counter.set_power(True)


def counter_value(board: Board, count: int, chip: str = "wind") -> None:
    """Put a counter near its wrap, say. After the first record this invents pulses."""
    counter = board.counters[_CHANNELS.index(chip)]
    counter.catch_up()
    counter.count = count


def dead_chip(board: Processor, chip: str, dead: bool = True) -> None:
    """`chip` is wind, strokes, meter, clock, level or flash."""
    device = board.flash if chip == "flash" else _wire(board, chip).device
    assert device is not None
    device.dead = dead


def stuck_bus(board: Processor, chip: str, stuck: bool = True) -> None:
    _wire(board, chip).short(stuck)


def cells_out(board: Processor) -> None:
    board.set_supplies(False, board.usb.plugged)


def cells_in(board: Processor) -> None:
    """New ones, if the last had run down."""
    board.run_down = None
    board.set_supplies(True, board.usb.plugged)


def run_down(board: Processor, mv_per_day: int = 100) -> None:
    """From now on the cells lose this much a day, until they are empty or new ones are put in."""
    board.run_down = (board.world.now_ms, board.cells_mv(), mv_per_day)


def failed_mount(board: BarePico) -> None:
    """The file system's first sectors are ruined, so MicroPython formats it when it next starts."""
    for sector in (0, 1):
        board.own_flash.store(sector * SECTOR_BYTES, bytes(256))


def open_divider(board: Board) -> None:
    """The battery reads 0 V from now on, whatever the cells hold."""
    board.divider_open = True


def button(board: Board) -> None:
    board.press_button()


def fault(board: Processor, kind: str, step: int) -> None:
    """One of `processor.FAULTS`, at the given step from now (the next is 1)."""
    board.fault, board.fault_step = kind, board.steps + step


def frozen_counter(board: Board, chip: str = "wind") -> None:
    """A transfer broke off in mid-byte, so an S-35770 stands still until the next wake frees its bus."""
    board.counters[_CHANNELS.index(chip)].start()
    _wire(board, chip).clocks_owed = 5
