"""A bare Pico, wired as in hardware/pico.md: switches, cells behind a diode, and perhaps two modules."""

from windtally_virtual.chips.i2c import Wire
from windtally_virtual.chips.nor_flash import NorFlash
from windtally_virtual.processor import FLASH_BYTES, Processor

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

SWITCH_PINS = (13, 14, 12)  # wind, strokes, meter
CLOCK_SDA = 20
# The flash that MicroPython offers on each model, by the name that it gives the model.
OWN_FLASH_KB = {
    "Pico with RP2040": 1408,
    "Pico W with RP2040": 848,
    "Pico2 with RP2350": 3072,
    "Pico 2 W with RP2350": 2560,
}
_LEVEL_SDA, _VBUS_SENSE, _LIGHT, _VSYS_SENSE = 8, 24, 25, 29
_DIODE_MV = 250
_USB_MV = 5000
_SLEEP_EN0, _SLEEP_EN1 = 0x400080A8, 0x400080AC
_PIO0_AND_PINS, _TIMER_AND_WATCHDOG, _USB_CLOCKS = 0x1900, 0x1020, 0x0C00


class BarePico(Processor):
    """Without a `module_image` it has no flash module."""

    def __init__(
        self,
        now_ms: int,
        image: "BinaryIO",
        model: str = Processor.model,
        own_flash_bytes: int = 0,
        has_clock: bool = False,
        module_image: "BinaryIO | None" = None,
        module_bytes: int = FLASH_BYTES,
        seed: int = 0,
    ) -> None:
        super().__init__(now_ms, module_image or image, module_bytes, seed)
        self.model = model
        self.own_flash = NorFlash(self.world, image, own_flash_bytes or 1024 * OWN_FLASH_KB[model])
        self.flash.dead, self.clock.dead = module_image is None, not has_clock
        self.wires = {CLOCK_SDA: Wire(self.clock), _LEVEL_SDA: Wire(None)}
        self.is_being_set_up = False  # its first files are written in no time
        self._gp25 = 0

    def sense(self, gpio: int, pulled_up: bool) -> int:
        if gpio == _VBUS_SENSE:
            return int(self.usb.plugged and " W " not in self.model)
        if gpio in (CLOCK_SDA, CLOCK_SDA + 1):  # a clock module has pull-ups of its own
            is_held = gpio == CLOCK_SDA and self.wires[gpio].sda_is_low()
            return int((pulled_up or not self.clock.dead) and not is_held)
        return int(pulled_up)

    def drive(self, gpio: int, level: int) -> None:
        if gpio == _LIGHT:
            self._gp25 = level

    def pin_mv(self, gpio: int) -> int:
        if gpio != _VSYS_SENSE or (" W " in self.model and not self._gp25):
            return 0
        return (max(self.cells_mv(), _USB_MV if self.usb.plugged else 0) - _DIODE_MV) // 3

    def switches_on_ms(self) -> int:
        return 0

    def lightsleep(self, duration_ms: int) -> None:
        raise SystemExit("lightsleep stops the PIO, and so the counters")

    def has_input(self) -> bool:
        return super().has_input() and self._runs_while_waiting(_SLEEP_EN1, _USB_CLOCKS)

    def counts_while_waiting(self) -> bool:
        kept = ((_SLEEP_EN0, _PIO0_AND_PINS), (_SLEEP_EN1, _TIMER_AND_WATCHDOG))
        return all(self._runs_while_waiting(register, clocks) for register, clocks in kept)

    def _runs_while_waiting(self, register: int, clocks: int) -> bool:
        if register in self.registers and "RP2040" not in self.model:
            raise SystemExit("an RP2350 has something else at this address")
        return self.registers.get(register, -1) & clocks == clocks

    def _tear_writes(self) -> None:
        super()._tear_writes()
        self.own_flash.lose_power(self.dice)
