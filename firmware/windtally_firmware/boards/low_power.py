"""The board of hardware/README.md: chips count and keep the time, and the Pico is off between records."""

import machine
from machine import ADC, Pin
from micropython import const
from utime import sleep_ms, ticks_add, ticks_diff, ticks_ms
from windtally_firmware import pins
from windtally_firmware.board import Board, flash_bus, flash_chip, mean_mv
from windtally_firmware.drivers.bus import open_bus
from windtally_firmware.drivers.ds3231 import DS3231
from windtally_firmware.drivers.s35770 import S35770
from windtally_firmware.drivers.w25q128 import W25Q128

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from windtally_firmware.drivers.kinds import CounterChip

MODELS = ("Pico",)  # a Pico W uses its pins otherwise, and the power budget is an RP2040's

_COUNTER_BUSES = (
    (pins.WIND_SDA, pins.WIND_SCL),
    (pins.STROKE_SDA, pins.STROKE_SCL),
    (pins.METER_SDA, pins.METER_SCL),
)
_POWER_FALL_MS = const(50)
_NAP_MS = const(1000)  # shorter than the start pulse, so that no press is missed
_DOZE_MS = const(100)  # USB stands still meanwhile, and a laptop waits only this long before it asks
_DIVIDER_SETTLE_MS = const(5)
_FULL_SCALE_MV = const(6600)  # 3.3 V behind a divider that halves
_FLASH_HZ = const(4_000_000)  # slow enough for wires on perfboard


def match() -> int:
    """This board has pull-ups on both lines of a counter's bus. On a bare Pico those pins are unused."""
    return 2 if any(_is_pulled_up(sda) and _is_pulled_up(scl) for sda, scl in _COUNTER_BUSES) else 0


def _is_pulled_up(number: int) -> bool:
    # Driven low first, since an RP2350's own pull-down cannot bring a pin down (erratum E9).
    pin = Pin(number, Pin.OPEN_DRAIN, Pin.PULL_DOWN, value=0)
    pin.value(1)
    sleep_ms(1)
    is_high = bool(pin.value())
    Pin(number, Pin.IN)
    return is_high


class ThisBoard(Board):
    NAME = "low-power"
    LOW_MV = 3450  # 1.15 V a cell: alkaline cells have about a fifth left
    FLAT_MV = 3000  # 1.0 V a cell: below this an erase could pull the supply down
    STOP_MV = 2700  # 0.9 V a cell: no warmth brings them back, and the Pico browns out at 2.1 V

    def __init__(self) -> None:
        self._hold = Pin(pins.HOLD, Pin.OUT, value=1)
        super().__init__()
        self._usb = Pin(pins.USB_SENSE, Pin.IN)
        self._button = Pin(pins.BUTTON, Pin.IN)
        # Until the ADC is made, the pin's pull-down loads the divider, and the reading is 9 % low.
        self._battery = ADC(pins.BATTERY_SENSE)
        self._settled_ms = ticks_add(ticks_ms(), _DIVIDER_SETTLE_MS)

    def clock_chip(self, on_stuck: "Callable[[], None]") -> DS3231:
        return DS3231(open_bus(pins.CLOCK_SDA, pins.CLOCK_SCL, on_stuck))

    def counter_chip(self, channel: int, on_stuck: "Callable[[], None]") -> "tuple[CounterChip, bytes]":
        sda, scl = _COUNTER_BUSES[channel]
        i2c = open_bus(sda, scl, on_stuck)
        try:
            chip: CounterChip = S35770(i2c)
            return chip, chip.marker()
        except OSError:
            # Loading code costs the cells something at every wake, so this waits until it is needed.
            from windtally_firmware.drivers.pcf8583 import PCF8583

            chip = PCF8583(i2c)
            return chip, chip.marker()

    def flash(self) -> W25Q128:
        return flash_chip(_FLASH_HZ)

    def battery_mv(self) -> int:
        early_ms = ticks_diff(self._settled_ms, ticks_ms())
        if 0 < early_ms <= _DIVIDER_SETTLE_MS:  # more means that the ticks have wrapped
            sleep_ms(early_ms)
        return mean_mv(self._battery, _FULL_SCALE_MV)

    def on_usb(self) -> bool:
        return bool(self._usb.value())

    def start_pulse(self) -> bool:
        return not self._button.value()

    def rest(self, time_ms: int, may_switch_off: bool) -> bool:
        """Switch off. If the button, the alarm or a fault keeps the power on, nap for a second."""
        if self.on_usb():
            return True
        if may_switch_off:
            self._hold.value(0)
            sleep_ms(_POWER_FALL_MS)
        self._doze(_NAP_MS)
        self._hold.value(1)
        return False

    def pause(self, time_ms: int) -> None:
        end_ms = ticks_add(ticks_ms(), time_ms)
        self._doze(time_ms)
        sleep_ms(max(0, ticks_diff(end_ms, ticks_ms())))

    def _doze(self, time_ms: int) -> None:
        """Sleep lightly, but not on USB."""
        self.feed()  # a watchdog that bites in lightsleep can lock the Pico up
        for _ in range(time_ms // _DOZE_MS):
            if self.on_usb():
                break
            machine.lightsleep(_DOZE_MS)
        # lightsleep leaves the bus's clock source 2.6 times as fast, so its divider is set anew.
        flash_bus(_FLASH_HZ)
