"""`machine`, wired to a virtual board."""

from errno import ENODEV

from windtally_firmware import pins
from windtally_virtual.processor import USB_HZ, Processor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from windtally_virtual.chips.i2c import Device

PWRON_RESET, WDT_RESET = 1, 3
_LONGEST_WATCHDOG_MS = 8388
_SLOWEST_HZ = 18_000_000
_ADC_REFERENCE_MV = 3300

board: Processor


def connect(new_board: Processor) -> None:
    global board
    board = new_board


class _FlashTransfer:
    """What has passed on the SPI bus since chip select fell."""

    selected = False
    command = b""
    divider = 1


_spi = _FlashTransfer()


class Pin:
    IN, OUT, OPEN_DRAIN = 0, 1, 2
    PULL_UP, PULL_DOWN = 1, 2

    def __init__(
        self, number: int, mode: int = -1, pull: int | None = None, value: int | None = None
    ) -> None:
        self.number, self.pulled_up = number, pull == 1
        if value is not None and mode == 1:
            if number == pins.FLASH_CS:
                _spi.command = b""
            self.value(value)

    def value(self, level: int | None = None) -> int:
        number = self.number
        if level is None:
            return board.sense(number, self.pulled_up)
        if number != pins.FLASH_CS:
            _drive(number, level)
        elif level and _spi.command:
            _end_flash_command()
        else:
            _spi.selected = not level
        return level


def _drive(number: int, level: int) -> None:
    if not board.running:
        return
    if number - 1 not in board.wires:
        board.drive(number, level)
    elif level:
        wire = board.wires[number - 1]
        wire.clocks_owed = max(0, wire.clocks_owed - 1)


class SoftI2C:
    def __init__(self, scl: Pin, sda: Pin, freq: int = 400_000, timeout: int = 50_000) -> None:
        if sda.number not in board.wires or scl.number != sda.number + 1:
            raise SystemExit("these two pins are not one bus")
        wire = self._wire = board.wires[sda.number]
        if wire.device is not None and not wire.sda_is_low():
            wire.device.stop()

    def readfrom(self, address: int, length: int) -> bytes:
        return self._transfer(address, b"", length)

    def readfrom_mem(self, address: int, register: int, length: int) -> bytes:
        return self._transfer(address, bytes((register,)), length)

    def writeto_mem(self, address: int, register: int, data: bytes) -> None:
        self._transfer(address, bytes((register,)) + data, 0)

    def _transfer(self, address: int, data: bytes, length: int) -> bytes:
        wire = self._wire
        board.i2c_bytes += (len(data) + 1 if data else 0) + (length + 1 if length else 0)
        fault = board.step()
        if wire.shorted or wire.clocks_owed:
            board.stop_if_fatal(fault)
            return bytes(length)  # a low line passes for acknowledgements and zeros
        device = wire.device
        if device is None or device.address != address or fault == "error" or not device.answers():
            board.stop_if_fatal(fault)
            raise OSError(ENODEV)
        device.start()
        if fault and fault != "glitch":
            self._break_off(device, data, length)
            board.stop_if_fatal(fault)
        answer = b""
        if data:
            device.write(data)
        if length:
            if data:
                device.start()
            answer = device.read(length)
        device.stop()
        return board.with_wrong_bit(answer) if fault else answer

    def _break_off(self, device: "Device", data: bytes, length: int) -> None:
        """Some of the bytes get through, and no STOP."""
        device.write(data[: board.dice.below(len(data) + 1)])
        if length and board.dice.below(2):
            self._wire.clocks_owed = 1 + board.dice.below(9)


class SPI:
    def __init__(self, bus: int, baudrate: int, sck: Pin, mosi: Pin, miso: Pin) -> None:
        if (bus, sck.number % 4, mosi.number % 4, miso.number % 4) != (sck.number // 8 % 2, 2, 3, 0):
            raise ValueError("bad pin")
        if board.peripheral_hz > board.processor_hz:
            raise SystemExit("SPI garbles bytes when its clock is faster than the processor's")
        _spi.divider = -(-board.peripheral_hz // baudrate)

    def write(self, data: bytes) -> None:
        board.spi_bytes += len(data)
        board.fastest_spi_hz = max(board.fastest_spi_hz, board.peripheral_hz // _spi.divider)
        if _spi.selected:
            _spi.command += data

    def read(self, length: int) -> bytes:
        command, _spi.command = _spi.command, b""
        board.spi_bytes += length
        answer = board.flash.answer(command, length) if command else b"\xff" * length
        fault = board.step()
        return board.misread(answer, fault) if fault else answer


def _end_flash_command() -> None:
    command, _spi.command, _spi.selected = _spi.command, b"", False
    fault = board.step()
    if fault != "error":
        board.flash.obey(command)
    board.stop_if_fatal(fault)


class ADC:
    def __init__(self, pin: int) -> None:
        self._pin = pin
        board.adc_made_ms = min(board.adc_made_ms, board.world.now_ms)

    def read_u16(self) -> int:
        steps = min(4095, board.pin_mv(self._pin) * 4096 // _ADC_REFERENCE_MV)
        return steps << 4 | steps >> 8


class Timer:
    def __init__(self, period: int, callback: "Callable[[Timer], None]") -> None:
        board.on_tick = lambda: callback(self)
        board.tick_ms, board.tick_due_ms = period, board.world.now_ms + period

    def deinit(self) -> None:
        board.on_tick = None


class _Registers:
    def __setitem__(self, address: int, value: int) -> None:
        board.registers[address] = value


mem32 = _Registers()


class WDT:
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        if timeout > _LONGEST_WATCHDOG_MS:
            raise ValueError(f"timeout exceeds {_LONGEST_WATCHDOG_MS}")
        board.watchdog_ms = timeout
        self.feed()

    def feed(self) -> None:
        board.bite_ms = board.world.now_ms + board.watchdog_ms


def freq(hz: int, peripheral_hz: int = USB_HZ) -> None:
    if hz < _SLOWEST_HZ:
        raise ValueError("cannot change frequency")
    board.processor_hz, board.peripheral_hz = hz, peripheral_hz


def lightsleep(time_ms: int) -> None:
    board.lightsleep(time_ms)


def reset() -> None:
    board.reset()


def reset_cause() -> int:
    return WDT_RESET if board.reset_by_watchdog else PWRON_RESET


def unique_id() -> bytes:
    return board.unique_id
