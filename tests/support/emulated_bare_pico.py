"""A bare Pico on the emulated RP2040, with three things put right that the emulator leaves out.

Its PIO runs at 125 MHz whatever `machine.freq` says, and drops steps while the processor waits, so it is
stepped from here, at the pace that the PLL and its divider give. And its flash is erased in no time, so the
processor is held for the longest that an erase takes.
"""

import io

from rp2040py.peripherals.peripheral import BasePeripheral

from tests.support.emulated_pico import EmulatedPico
from windtally_virtual.bare_pico import SWITCH_PINS, BarePico

_CRYSTAL_HZ = 12_000_000
_PLL_SYS, _LOCKED, _FEEDBACK, _DIVIDERS = 0x40028, 1 << 31, 0x08, 0x0C
_ERASE, _ERASE_NS, _PROGRAM, _PROGRAM_NS = 0x20, 400e6, 0x02, 3e6  # the W25Q16's longest
_VSYS_CHANNEL = 3


class _Pll(BasePeripheral):
    def __init__(self, mcu):
        super().__init__(mcu, "PLL_SYS")
        self._registers = {_FEEDBACK: 125, _DIVIDERS: 0x62000}

    def read_uint32(self, offset):
        return self._registers.get(offset, 0) | (_LOCKED if offset == 0 else 0)

    def write_uint32(self, offset, value):
        self._registers[offset] = value

    @property
    def hz(self):
        dividers = self._registers[_DIVIDERS]
        return _CRYSTAL_HZ * self._registers[_FEEDBACK] // ((dividers >> 16 & 7) * (dividers >> 12 & 7))


class _NotSteppedByTheEmulator:
    stopped = True

    def __init__(self, pio):
        self._pio = pio

    def __getattr__(self, name):
        return getattr(self._pio, name)


class EmulatedBarePico(EmulatedPico):
    def __init__(self, uf2, start_s, with_modules=False):
        module = io.BytesIO() if with_modules else None
        super().__init__(
            uf2, BarePico(1000 * start_s, io.BytesIO(), has_clock=with_modules, module_image=module)
        )
        mcu = self.mcu
        self.pll = mcu.peripherals[_PLL_SYS] = _Pll(mcu)
        self._pio, mcu.pio[0] = mcu.pio[0], _NotSteppedByTheEmulator(mcu.pio[0])
        self._pio_step = mcu.clock.create_alarm(self._step_pio)
        self._step_pio()
        self.erases = 0
        self.slow_flash = False
        self._apply_command, mcu.ssi._apply_command = mcu.ssi._apply_command, self._change_flash
        for gpio in SWITCH_PINS:
            mcu.gpio[gpio].set_input_value(True)
        self.plug(True)

    def plug(self, usb):
        super().plug(usb)
        self.mcu.adc.channel_values[_VSYS_CHANNEL] = (4750 if usb else 3900) * 4096 // 9900

    def feed(self, channel, edges):
        """Play (seconds from now, level) on a switch's pin."""
        pin, clock, edges = self.mcu.gpio[SWITCH_PINS[channel]], self.mcu.clock, iter(edges)
        began_ns, level = clock.nanos, 1

        def change():
            nonlocal level
            pin.set_input_value(bool(level))
            if edge := next(edges, None):
                level = edge[1]
                alarm.schedule(max(1, began_ns + 1e9 * edge[0] - clock.nanos))

        alarm = clock.create_alarm(change)
        change()

    def _step_pio(self):
        cycles = self._pio.machines[0].div_fp >> 8
        if self._pio.machines[0].enabled:
            self._pio.advance(cycles)
        self._pio_step.schedule(1e9 * cycles / self.pll.hz if cycles > 1 else 1e6)

    def _change_flash(self):
        command = bytes(self.mcu.ssi._tx_buffer[:1])
        self._apply_command()
        if self.slow_flash and command in (bytes([_ERASE]), bytes([_PROGRAM])):
            self.erases += command[0] == _ERASE
            self.mcu.clock.tick(_ERASE_NS if command[0] == _ERASE else _PROGRAM_NS)
