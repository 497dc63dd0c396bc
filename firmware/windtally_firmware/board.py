"""What the logger needs from a board. Each module of `boards` gives one kind, and nothing else differs."""

import machine
from machine import ADC, SPI, WDT, Pin
from micropython import const, kbd_intr
from utime import sleep_ms
from windtally_firmware import pins
from windtally_firmware.drivers.w25q128 import W25Q128
from windtally_firmware.log import Log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from windtally_firmware.drivers.kinds import ClockChip, CounterChip, Flash

IMPOSSIBLE_MV = const(1500)  # no Pico runs on so little, so a lower reading is a fault of the divider
_WATCHDOG_MS = const(8000)  # an RP2040's limit is 8,388
_READINGS = const(4)


class Board:
    """The methods that give a chip raise OSError if it does not answer."""

    NAME = ""
    STAYS_AWAKE = False  # otherwise the clock's alarm switches it on for each record
    # Limits for `battery_mv`. Below them the cells are reported low; nothing is written; no alarm is set.
    LOW_MV = FLAT_MV = STOP_MV = 0

    keeps_time = True  # through a power cut
    sees_cells = True  # otherwise `battery_mv` gives the voltage of USB

    def __init__(self) -> None:
        self.feed = WDT(timeout=_WATCHDOG_MS).feed
        kbd_intr(-1)  # a byte garbled into Ctrl-C must not stop a write

    def clock_chip(self, on_stuck: "Callable[[], None]") -> "ClockChip":
        """Open the clock. `on_stuck` is called if a line of its bus is found held low."""
        raise NotImplementedError

    def counter_chip(self, channel: int, on_stuck: "Callable[[], None]") -> "tuple[CounterChip, bytes]":
        """Open an input's counter, and give its marker too."""
        raise NotImplementedError

    def flash(self) -> "Flash":
        """Open the flash that holds the settings and the log."""
        raise NotImplementedError

    def battery_mv(self) -> int:
        raise NotImplementedError

    def on_usb(self) -> bool:
        raise NotImplementedError

    def rest(self, time_ms: int, may_switch_off: bool) -> bool:
        """Spend up to this time as cheaply as the board can. True if the laptop should be listened to."""
        raise NotImplementedError

    def log(self, flash: "Flash") -> Log:
        return Log(flash)

    def pause(self, time_ms: int) -> None:
        """Wait in the middle of a wake, with every pin left as it is."""
        sleep_ms(time_ms)

    def start_pulse(self) -> bool:
        """Whether a button was pressed, or cells were put in, within the last few seconds."""
        return False

    def restarted(self) -> bool:
        """Whether the watchdog ended the last run. It also carries out `machine.reset()`."""
        return machine.reset_cause() == machine.WDT_RESET

    def blink(self, on_ms: int, off_ms: int) -> None:
        self.feed()
        light = Pin(pins.LED, Pin.OUT, value=1)
        sleep_ms(on_ms)
        light.value(0)
        sleep_ms(off_ms)


def flash_bus(hz: int) -> SPI:
    sck, mosi, miso = Pin(pins.FLASH_SCK), Pin(pins.FLASH_MOSI), Pin(pins.FLASH_MISO)
    return SPI(0, hz, sck=sck, mosi=mosi, miso=miso)


def flash_chip(hz: int) -> W25Q128:
    chip_select = Pin(pins.FLASH_CS, Pin.OUT, value=1)
    return W25Q128(flash_bus(hz), chip_select)


def mean_mv(converter: ADC, full_scale_mv: int) -> int:
    total = 0
    for _ in range(_READINGS):
        total += converter.read_u16()
    return total // _READINGS * full_scale_mv // 65535
