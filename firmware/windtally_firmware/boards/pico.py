"""A bare Pico, Pico W, Pico 2 or Pico 2 W. It stays awake, counts in PIO, and logs to its own flash."""

import machine
import uselect
import usys
from machine import ADC, Pin, Timer, mem32
from micropython import const
from utime import sleep_ms, ticks_diff, ticks_ms
from windtally_firmware import pins
from windtally_firmware.board import IMPOSSIBLE_MV, Board, flash_chip, mean_mv
from windtally_firmware.drivers.bus import open_bus
from windtally_firmware.drivers.ds3231 import DS3231
from windtally_firmware.drivers.own_flash import OwnFlash, fence_off_files
from windtally_firmware.drivers.pio_counter import PioCounter
from windtally_firmware.drivers.timer_clock import TimerClock
from windtally_firmware.extended_log import ExtendedLog

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from windtally_firmware.drivers.kinds import ClockChip, Flash

MODELS = ("Pico", "Pico W", "Pico2", "Pico 2 W")

_INPUTS = (13, 14, 12)  # wind, strokes and meter: next to a ground pin, and unused on the low-power board
_CLOCK_SDA = const(20)  # where Waveshare's Pico-RTC-DS3231 has them
_CLOCK_SCL = const(21)
_CLOCK_ATTEMPTS = const(3)
_FLASH_HZ = const(1_000_000)  # slow enough for jumper wires

_VSYS_SENSE = const(29)
_FULL_SCALE_MV = const(9900)  # 3.3 V behind a divider by three
_DIVIDER_SETTLE_MS = const(5)
# Only its radio can tell a Pico W that it is on USB, so it goes by VSYS. New cells may pass for USB.
_USB_FROM_MV = const(4200)
_USB_UNTIL_MV = const(4100)
_CELLS_REMEMBERED_MS = const(3_600_000)  # USB hides the cells, so a visit is told their last voltage

_SLOW_HZ = const(18_000_000)  # the least that `machine.freq` takes
_USB_HZ = const(64_000_000)  # USB fails unless the processor runs at well over 48 MHz
_TICK_MS = const(100)  # a laptop waits only this long after the cable goes in
_STEADY_POWER_MS = const(60_000)  # each start writes a record, so a flickering supply could flood the log
_HEARTBEAT_MS = const(5000)

# The clocks that an RP2040 keeps running while it waits. An RP2350's have other bits, and are left on.
_SLEEP_EN0 = const(0x400080A8)
_SLEEP_EN1 = const(0x400080AC)
_KEPT_EN0 = const(0x0015DD11)  # PIO0, the pins, the bus, and what makes clocks and resets
_KEPT_EN1 = const(0x5020)  # the timer, the watchdog and the crystal
_USB_EN1 = const(0x0C00)


def match() -> int:
    """Any Pico will do, so this gives way to every board that knows its own wiring."""
    return 1


def boot() -> None:
    fence_off_files()


class ThisBoard(Board):
    NAME = "pico"
    STAYS_AWAKE = True
    LOW_MV = 3200  # at VSYS: three cells at 1.15 V, less a diode
    FLAT_MV = 2400  # the Pico's converter stops at 1.8 V, and an erase must not pull the supply so low

    def __init__(self) -> None:
        super().__init__()
        self._counters = [PioCounter(channel, number) for channel, number in enumerate(_INPUTS)]
        model = usys.implementation._machine
        self._is_rp2040, self._has_radio = "RP2040" in model, " W " in model
        self._vbus = Pin(pins.USB_SENSE, Pin.IN, Pin.PULL_DOWN)
        # On a Pico W this pin is no light: it joins VSYS to its divider.
        self._light = Pin(pins.LED, Pin.OUT, value=int(self._has_radio))
        self._vsys = ADC(_VSYS_SENSE)
        sleep_ms(_DIVIDER_SETTLE_MS)
        self._hz = self._cells_mv = self._cells_read_ms = 0
        self._follow_supply()
        self._input = uselect.poll()
        self._input.register(usys.stdin, uselect.POLLIN)
        self._timer_clock = None if self._finds_clock_module() else TimerClock()
        self.keeps_time = self._timer_clock is None
        self.rest(_STEADY_POWER_MS, False)

    def clock_chip(self, on_stuck: "Callable[[], None]") -> "ClockChip":
        return self._timer_clock or DS3231(open_bus(_CLOCK_SDA, _CLOCK_SCL, on_stuck, Pin.PULL_UP))

    def counter_chip(self, channel: int, on_stuck: "Callable[[], None]") -> tuple[PioCounter, bytes]:
        return self._counters[channel], self._counters[channel].marker()

    def flash(self) -> OwnFlash:
        return OwnFlash()

    def log(self, flash: "Flash") -> ExtendedLog:
        return ExtendedLog(flash, lambda: flash_chip(_FLASH_HZ))

    def battery_mv(self) -> int:
        supply_mv = self._follow_supply()
        self.sees_cells = bool(self._cells_mv)
        return self._cells_mv or supply_mv

    def on_usb(self) -> bool:
        self._follow_supply()
        return self._hz == _USB_HZ

    def rest(self, time_ms: int, may_switch_off: bool) -> bool:
        """Wait until the time is up or the laptop speaks. `lightsleep` would stop the counters."""
        timer = Timer(period=_TICK_MS, callback=self._tick)
        try:
            return bool(self._input.poll(time_ms))
        finally:
            timer.deinit()
            self._light.value(self._has_radio)

    def _tick(self, _: Timer) -> None:
        self.feed()
        is_logging = not IMPOSSIBLE_MV <= self._follow_supply() < self.FLAT_MV
        self._light.value(self._has_radio or (is_logging and ticks_ms() % _HEARTBEAT_MS < _TICK_MS))

    def _follow_supply(self) -> int:
        """Run fast enough for USB if that may be there, and otherwise slowly. Give VSYS in millivolts."""
        supply_mv = mean_mv(self._vsys, _FULL_SCALE_MV)
        if self._has_radio:
            on_usb = supply_mv >= (_USB_UNTIL_MV if self._hz == _USB_HZ else _USB_FROM_MV)
        else:
            on_usb = bool(self._vbus.value())
        # A Pico W with a plain Pico's MicroPython reads nothing on either pin, and must still be reached.
        on_usb = on_usb or supply_mv < IMPOSSIBLE_MV
        if not on_usb:
            self._cells_mv, self._cells_read_ms = supply_mv, ticks_ms()
        elif ticks_diff(ticks_ms(), self._cells_read_ms) > _CELLS_REMEMBERED_MS:
            self._cells_mv = 0
        self._run_at(_USB_HZ if on_usb else _SLOW_HZ)
        return supply_mv

    def _run_at(self, hz: int) -> None:
        if hz == self._hz:
            return
        if self._is_rp2040:
            mem32[_SLEEP_EN0] = _KEPT_EN0
            mem32[_SLEEP_EN1] = _KEPT_EN1 | (_USB_EN1 if hz == _USB_HZ else 0)
        machine.freq(hz, hz)  # the second is for SPI, which fails if its clock is faster than the processor's
        for counter in self._counters:
            counter.follow_clock(hz)
        self._hz = hz

    def _finds_clock_module(self) -> bool:
        for _ in range(_CLOCK_ATTEMPTS):
            try:
                DS3231(open_bus(_CLOCK_SDA, _CLOCK_SCL, None, Pin.PULL_UP)).read()
                return True
            except OSError:
                pass
        return False
