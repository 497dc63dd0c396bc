"""The low-power board's circuit: what keeps the Pico powered, and the chips around it."""

from windtally_firmware import pins
from windtally_virtual.chips.counters import PCF8583, S35770, CounterChip
from windtally_virtual.chips.i2c import Wire
from windtally_virtual.processor import FLASH_BYTES, NEVER, Processor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

COUNTER_CHIPS = {"S-35770": S35770, "PCF8583": PCF8583}
START_PULSE_MS = 4000
_DIVIDER_SETTLE_MS = 3  # six times its RC


class Board(Processor):
    def __init__(
        self,
        now_ms: int,
        image: "BinaryIO",
        counter_chip: str = "S-35770",
        flash_bytes: int = FLASH_BYTES,
        seed: int = 0,
    ) -> None:
        super().__init__(now_ms, image, flash_bytes, seed)
        contacts = self.world.contacts
        self.counters: list[CounterChip] = [COUNTER_CHIPS[counter_chip](each) for each in contacts]
        self.wires = {pins.CLOCK_SDA: Wire(self.clock), pins.LEVEL_SDA: Wire(self.converter)}
        for sda, counter in zip((pins.WIND_SDA, pins.STROKE_SDA, pins.METER_SDA), self.counters):
            self.wires[sda] = Wire(counter)
        self.divider_open = self.hold = False
        self.start_pulse_until_ms = self.level_ms = 0

    def sense(self, gpio: int, pulled_up: bool) -> int:
        if gpio in self.wires:
            return int(not self.wires[gpio].sda_is_low())
        if gpio - 1 in self.wires:
            return int(gpio != pins.LEVEL_SCL or self.converter.powered)
        if gpio == pins.USB_SENSE:
            return int(self.usb.plugged)
        return int(gpio == pins.BUTTON and self.world.now_ms >= self.start_pulse_until_ms)

    def drive(self, gpio: int, level: int) -> None:
        if gpio == pins.HOLD:
            self.hold = bool(level)
        elif gpio == pins.LEVEL_POWER:
            self.set_level_power(bool(level))
        elif gpio == pins.LED:
            self.blinks.append(self.world.now_ms)

    def pin_mv(self, gpio: int) -> int:
        if gpio != pins.BATTERY_SENSE or not self.hold or self.divider_open:
            return 0
        # From reset the pin has a 50 kΩ pull-down, across the divider's 5 kΩ.
        is_settled = self.world.now_ms >= self.adc_made_ms + _DIVIDER_SETTLE_MS
        return self.cells_mv() // 2 if is_settled else self.cells_mv() * 5 // 11

    def switches_on_ms(self) -> int:
        if self.hold or self.world.now_ms < self.start_pulse_until_ms:
            return 0
        return self.clock.switches_on_ms() or NEVER

    def press_button(self) -> None:
        self.start_pulse_until_ms = self.world.now_ms + START_PULSE_MS

    def set_supplies(self, cells_in: bool, usb: bool) -> None:
        if cells_in and not self.cells_in:
            self.press_button()
        super().set_supplies(cells_in, usb)
        for counter in self.counters:
            counter.set_power(cells_in or usb)

    def set_level_power(self, on: bool) -> None:
        if on != self.converter.powered:
            self.converter.set_power(on)
            self.wires[pins.LEVEL_SDA].clocks_owed = 0
            self.level_ms += -self.world.now_ms if on else self.world.now_ms

    def _release_pins(self) -> None:
        self.hold = False
        self.set_level_power(False)
