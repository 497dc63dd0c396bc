"""Real Pico MicroPython on an emulated RP2040 (rp2040py), with the virtual board's chips on its pins."""

import ast
import io

from rp2040py.boards import BoardSpec
from rp2040py.device.base_device import BaseDevice, ResetCause
from rp2040py.execute_batch import execute_batch
from rp2040py.memory_map import FLASH_START_ADDRESS

from tests.support.emulated_buses import I2cLines, SpiFlash
from windtally.link.installing import Order, install_at_repl
from windtally.progress import unwatched
from windtally_core import protocol
from windtally_firmware import pins
from windtally_virtual.board import Board

_HIGH = 1


class EmulatedPico:
    """A Pico on USB, with the chips of a virtual `board` on its buses."""

    def __init__(self, uf2, board):
        self.board = board
        self._device = BaseDevice(board=BoardSpec(image=uf2))
        self.mcu = mcu = self._device.mcu
        self._zero_ms = board.world.now_ms  # the true time at the emulator's time zero
        self._received, self._to_send, self._tag = bytearray(), bytearray(), 0
        self._enumerated = False
        self._device.cdc.on_serial_data = self._received.extend
        self._device.cdc.on_device_connected = lambda: setattr(self, "_enumerated", True)
        self._read_asked = None
        self._give_bytes, mcu.usb_ctrl.on_endpoint_read = mcu.usb_ctrl.on_endpoint_read, self._on_read
        self._pause = mcu.clock.create_alarm(self._device.simulator.stop)
        for sda, wire in board.wires.items():
            if wire.device and not wire.device.dead:
                I2cLines(mcu.gpio[sda], mcu.gpio[sda + 1], wire.device, self.keep_time)
        SpiFlash(mcu, mcu.gpio[pins.FLASH_CS], board.flash, self.keep_time)
        mcu.core.pc = FLASH_START_ADDRESS

    def install_firmware(self):
        """With the code of `windtally flash`, from its look at the wiring to the restart."""
        self._run_until(lambda: self._enumerated)
        self.enter_raw_repl()
        install_at_repl(self, Order(), unwatched)
        self.restart()

    def restart(self, usb=True):
        self.plug(usb)
        self._enumerated, self._read_asked = False, None
        self._device.hard_reset(cause=ResetCause.POWER_ON)
        self.keep_time()
        self.board.clock.power_up()
        if usb:
            self._run_until(lambda: self._enumerated)

    def plug(self, usb):
        self.mcu.gpio[pins.USB_SENSE].set_input_value(usb)

    def run_for(self, seconds):
        end_ns = self.mcu.clock.nanos + 1e9 * seconds
        self._run_until(lambda: self.mcu.clock.nanos >= end_ns, 2 * int(seconds) + 1)
        self.keep_time()

    def exchange(self, data):
        """For a `UsbBridge`."""
        self._to_send += data
        self.run_for(0.005)
        answer = bytes(self._received)
        self._received.clear()
        return answer

    def enter_raw_repl(self):
        self.run_for(0.5)  # a Ctrl-C would stop a firmware that is still loading
        self._to_send += b"\r\x03\r\x01"
        self._run_until(lambda: self._received.endswith(b"CTRL-B to exit\r\n>"))

    def exec(self, code):
        """What the code prints, at the raw REPL."""
        self._received.clear()
        self._to_send += code.encode() + b"\x04"
        self._run_until(lambda: self._received.endswith(b"\x04>"))
        printed, error, _ = bytes(self._received).removeprefix(b"OK").split(b"\x04")
        assert not error, error.decode()
        return printed.decode()

    def eval(self, expression):
        return ast.literal_eval(self.exec(f"print(repr({expression}))"))

    def ask(self, kind, **fields):
        """Every frame of the reply."""
        self._tag += 1
        self._received.clear()
        self._to_send += protocol.message(kind, self._tag, fields).encode()
        reader, frames = protocol.FrameReader(), []

        def has_ended():
            frames.extend(reader.feed(bytes(self._received)))
            self._received.clear()
            return frames and frames[-1].kind != protocol.SLOTS

        self._run_until(has_ended)
        return frames

    def _run_until(self, done, limit_s=20):
        simulator, cdc = self._device.simulator, self._device.cdc
        for _ in range(1000 * limit_s):
            if done():
                return
            while self._to_send and not cdc.tx_fifo.full:
                cdc.send_serial_byte(self._to_send.pop(0))
            if self._read_asked and not cdc.tx_fifo.empty:
                asked, self._read_asked = self._read_asked, None
                self._give_bytes(*asked)
            self._pause.schedule(1e6)
            simulator.stopped = False
            while not simulator.stopped:
                execute_batch(simulator, 1)
        raise TimeoutError(f"the emulated Pico last said {bytes(self._received)!r}")

    def _on_read(self, endpoint, size):
        """The emulator's laptop would answer with empty packets, and so never let the Pico rest."""
        if endpoint and self._device.cdc.tx_fifo.empty:
            self._read_asked = endpoint, size
        else:
            self._give_bytes(endpoint, size)

    def keep_time(self):
        self.board.world.move_to(self._zero_ms + int(self.mcu.clock.nanos / 1e6))


class EmulatedLowPower(EmulatedPico):
    def __init__(self, uf2, start_s, counter_chip="S-35770"):
        super().__init__(uf2, Board(1000 * start_s, io.BytesIO(), counter_chip))
        self.hold_changes_ms = []
        gpio = self.mcu.gpio
        gpio[pins.HOLD].add_listener(self._hold_changed)
        gpio[pins.LEVEL_POWER].add_listener(self._level_power_changed)
        gpio[pins.BUTTON].set_input_value(True)
        self.mcu.adc.channel_values[0] = self.board.world.battery_mv * 4096 // 6600
        self.plug(True)

    def restart(self, usb=True):
        super().restart(usb)
        self.hold_changes_ms.clear()

    def wake_on_alarm(self):
        """Wait, unpowered, for the alarm; then run. Gives the milliseconds from reset to HOLD's release."""
        self.keep_time()
        self._zero_ms += self.board.clock.switches_on_ms() - self.board.world.now_ms
        began_ms = self.mcu.clock.nanos / 1e6
        self.restart(usb=False)
        self._run_until(lambda: len(self.hold_changes_ms) >= 2)
        assert self.board.clock.switches_on_ms() > self.board.world.now_ms, "the alarm still holds the power"
        return self.hold_changes_ms[1] - began_ms

    def _hold_changed(self, now, before):
        if _HIGH in (now, before):
            self.hold_changes_ms.append(self.mcu.clock.nanos / 1e6)

    def _level_power_changed(self, now, _):
        self.keep_time()
        self.board.set_level_power(now == _HIGH)
