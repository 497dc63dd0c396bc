"""`rp2`, for a virtual bare Pico. No PIO program runs here: the count is the switch's own."""

from windtally_virtual.bare_pico import SWITCH_PINS, BarePico
from windtally_virtual.chips.nor_flash import ERASE_MS, PAGE_BYTES, PROGRAM_MS, SECTOR_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from windtally_virtual.standins.machine import Pin

_COUNT_SECTORS, _SECTOR_SIZE, _ERASE_SECTOR = 4, 5, 6
_IO_ERROR = -5
_CLEAR_X, _SEND_X = 0xE020, 0x4020
_DIVIDER, _MACHINE_BYTES = 0x502000C8, 0x18

board: BarePico


def connect(new_board: BarePico) -> None:
    global board
    board = new_board


def asm_pio(autopush: bool) -> "Callable[[object], object]":
    return lambda program: program


class StateMachine:
    def __init__(self, number: int, program: object, freq: int, jmp_pin: "Pin") -> None:
        self._contact = board.world.contacts[SWITCH_PINS.index(jmp_pin.number)]
        self._divider, self._hz = _DIVIDER + _MACHINE_BYTES * number, freq
        self._is_active, self._has_pull_up = False, jmp_pin.pulled_up
        self._zero = board.dice.below(1 << 24)
        self._fifo: list[int] = []
        board.registers[self._divider] = board.processor_hz // freq << 16

    def active(self, on: int) -> None:
        self._is_active = bool(on)

    def exec(self, instruction: int) -> None:
        if instruction == _CLEAR_X:
            self._zero = self._contact.closures
            return
        is_on_pace = board.processor_hz // (board.registers[self._divider] >> 16) == self._hz
        is_counting = self._is_active and self._has_pull_up and board.counts_while_waiting()
        if instruction != _SEND_X or not (is_counting and is_on_pace):
            raise SystemExit("this state machine would not have counted its switch")
        self._fifo.append((self._zero - self._contact.closures) % (1 << 32))

    def rx_fifo(self) -> int:
        return len(self._fifo)

    def get(self) -> int:
        board.stop_if_fatal(board.step())
        return self._fifo.pop(0)


class Flash:
    """It fails once the Pico has stopped, so that closing a file that was left open writes nothing."""

    def readblocks(self, sector: int, data: bytearray, offset: int = 0) -> int:
        if not board.running:
            return _IO_ERROR
        fault = board.step()
        stored = board.own_flash.stored(sector * SECTOR_BYTES + offset, len(data))
        data[:] = board.misread(stored, fault) if fault else stored
        return 0

    def writeblocks(self, sector: int, data: bytes, offset: int) -> int:
        if not board.running:
            return _IO_ERROR
        if offset % PAGE_BYTES or len(data) % PAGE_BYTES:
            raise SystemExit("a Pico writes its flash in whole pages only")
        for start in range(0, len(data), PAGE_BYTES):
            fault = board.step()
            if fault != "error":
                page = bytes(data[start : start + PAGE_BYTES])
                board.own_flash.program(sector * SECTOR_BYTES + offset + start, page)
            board.stop_if_fatal(fault)
            board.sleep(0 if board.is_being_set_up else PROGRAM_MS)
        return 0

    def ioctl(self, operation: int, sector: int) -> int:
        if not board.running:
            return _IO_ERROR
        if operation == _ERASE_SECTOR:
            fault = board.step()
            if fault != "error":
                board.own_flash.erase(sector * SECTOR_BYTES)
            board.stop_if_fatal(fault)
            board.sleep(0 if board.is_being_set_up else ERASE_MS)
        sizes = {_COUNT_SECTORS: board.own_flash.size_bytes // SECTOR_BYTES, _SECTOR_SIZE: SECTOR_BYTES}
        return sizes.get(operation, 0)
