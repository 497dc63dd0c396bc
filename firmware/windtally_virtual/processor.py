"""What every virtual board has: a Pico with its watchdog, timer and USB port, and faults that strike it.

A fault strikes at one chosen step, which is a transfer on a bus or an access to the flash:

cut     the power fails part of the way through it
hang    the processor stops there, until the watchdog bites
error   the chip does not answer, once
glitch  one bit of what is read is wrong
crash   the interpreter raises MemoryError
"""

from windtally_virtual.chips.ads1115 import ADS1115
from windtally_virtual.chips.ds3231 import DS3231
from windtally_virtual.chips.i2c import Wire
from windtally_virtual.chips.nor_flash import NorFlash
from windtally_virtual.dice import Dice
from windtally_virtual.usb_port import UsbPort
from windtally_virtual.world import World

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import BinaryIO, NoReturn

FAULTS = ("cut", "hang", "error", "glitch", "crash")
FLASH_BYTES = 1 << 24
PICO_LOWEST_MV = 2100  # its converter's 1.8 V and the diode's drop
NEVER = 1 << 60
START_HZ = 125_000_000
USB_HZ = 48_000_000
_EMPTY_CELLS_MV = 1000
_LOOK_AT_CELLS_MS = 600_000
_DAY_MS = 86_400_000


class Stopped(BaseException):
    """The Pico lost its power or was reset. No `except Exception` in the firmware can catch this."""


class Processor:
    """Time passes only in `sleep`, `idle` and while the Pico is off. A subclass gives the wiring."""

    model = "Pico with RP2040"

    def __init__(self, now_ms: int, image: "BinaryIO", flash_bytes: int, seed: int) -> None:
        world = self.world = World(now_ms)
        self.dice = Dice(seed)
        # "virt", so that a laptop can tell
        self.unique_id = b"virt" + bytes([self.dice.below(256) for _ in range(4)])
        self.clock = DS3231(world)
        self.converter = ADS1115(world)
        self.flash = NorFlash(world, image, flash_bytes)  # the chip on the SPI bus
        self.usb = UsbPort()
        self.wires: dict[int, Wire] = {}  # by the GPIO of SDA; SCL is the next one
        self.cells_in = True
        self.run_down: tuple[int, int, int] | None = None  # from when, from what mV, and by how many a day
        self.brown_out_ms = 0  # spent starting and failing, over and over, on cells too weak to run it
        self.running = self.reset_by_watchdog = False
        self.watchdog_ms = self.tick_ms = self.tick_due_ms = 0
        self.steps, self.fault_step, self.fault = 0, NEVER, ""
        self.boots = self.i2c_bytes = self.spi_bytes = self.fastest_spi_hz = self.napped_ms = 0
        # At the horizon, once the firmware is idle, the outside has its turn. False ends the run.
        self.horizon_ms = now_ms
        self.at_horizon: Callable[[], bool] = lambda: False
        self._reset_chip()

    def sense(self, gpio: int, pulled_up: bool) -> int:
        raise NotImplementedError

    def drive(self, gpio: int, level: int) -> None:
        raise NotImplementedError

    def pin_mv(self, gpio: int) -> int:
        """The voltage at a pin of the ADC."""
        raise NotImplementedError

    def switches_on_ms(self) -> int:
        """From when the cells are joined to the Pico, if nothing changes first."""
        raise NotImplementedError

    def cells_mv(self) -> int:
        """Under the Pico's load."""
        if not self.cells_in:
            return 0
        if self.run_down is None:
            return self.world.battery_mv
        since_ms, from_mv, mv_per_day = self.run_down
        return max(_EMPTY_CELLS_MV, from_mv - (self.world.now_ms - since_ms) * mv_per_day // _DAY_MS)

    def set_supplies(self, cells_in: bool, usb: bool) -> None:
        self.cells_in, self.usb.plugged = cells_in, usb

    def run(self, program: "Callable[[], None]") -> None:
        """Start the program whenever the power comes on, until `at_horizon` says no more."""
        while True:
            if self._has_power():
                if not self._boot(program):
                    return
            elif self.world.now_ms < self.horizon_ms:
                self._stay_off()
            elif not self.at_horizon():
                return

    def sleep(self, duration_ms: int) -> None:
        """Let time pass while the Pico runs. It stops if its power goes or the watchdog bites."""
        self.check_power()
        end_ms = self.world.now_ms + duration_ms
        if end_ms >= self.bite_ms:
            self.hang()
        self.world.move_to(end_ms)

    def lightsleep(self, duration_ms: int) -> None:
        if self.world.now_ms + duration_ms >= self.bite_ms:
            raise SystemExit("the watchdog bit in lightsleep, which locks up MicroPython 1.25 on an RP2040")
        self.napped_ms += duration_ms
        self.peripheral_hz = START_HZ  # as MicroPython leaves it, from 1.24 on
        if self.converter.powered:  # the middle of a wake is no time for the outside's turn
            self.sleep(duration_ms)
        else:
            self.idle(duration_ms, False)

    def idle(self, duration_ms: int, until_input: bool) -> None:
        """Like `sleep`, but a timer runs, and the world outside may have its turn."""
        world, usb = self.world, self.usb
        end_ms = world.now_ms + duration_ms
        while not (until_input and self.has_input()):
            self.check_power()
            if world.now_ms >= self.horizon_ms or usb.sent:
                if not self.at_horizon():
                    self._stop("ended")
                if usb.interrupted:
                    usb.interrupted = False
                    raise KeyboardInterrupt
                if not duration_ms:
                    return
            elif world.now_ms >= end_ms:
                return
            else:
                self._wait_until(min(end_ms, self.horizon_ms))

    def has_input(self) -> bool:
        """USB works only while the processor's clock is faster than its own."""
        return self.processor_hz > USB_HZ and bool(self.usb.waiting())

    def step(self) -> str:
        """Count a step, and give the fault that strikes it, if any."""
        self.steps += 1
        if self.steps < self.fault_step:
            return ""
        fault, self.fault, self.fault_step = self.fault, "", NEVER
        if fault == "crash":
            raise MemoryError
        return fault

    def stop_if_fatal(self, fault: str) -> None:
        if fault == "cut":
            self.cut_power()
        if fault == "hang":
            self.hang()

    def misread(self, data: bytes, fault: str) -> bytes:
        """What a fault makes of these bytes from a flash."""
        self.stop_if_fatal(fault)
        return self.with_wrong_bit(data) if fault == "glitch" else b"\xff" * len(data)

    def with_wrong_bit(self, data: bytes) -> bytes:
        wrong = bytearray(data)
        if wrong:
            wrong[self.dice.below(len(wrong))] ^= 1 << self.dice.below(8)
        return bytes(wrong)

    def check_power(self) -> None:
        if not (self.running and self._has_power()):
            self.cut_power()

    def cut_power(self) -> "NoReturn":
        self._stop("off")

    def hang(self) -> "NoReturn":
        if self.bite_ms == NEVER:
            raise SystemExit("the firmware hung with no watchdog running")
        self.world.move_to(self.bite_ms)
        self.reset()

    def reset(self) -> "NoReturn":
        self._stop("reset")

    def _wait_until(self, end_ms: int) -> None:
        """Run one tick of the timer. If it feeds the watchdog, the ticks up to `end_ms` are taken as read."""
        world = self.world
        if self.on_tick is None or end_ms < self.tick_due_ms:
            self.sleep(end_ms - world.now_ms)
            return
        self.sleep(max(0, self.tick_due_ms - world.now_ms))
        self.on_tick()
        if self.bite_ms == world.now_ms + self.watchdog_ms and not self.usb.waiting():
            skipped_ms = max(0, (end_ms - world.now_ms) // self.tick_ms - 1) * self.tick_ms
            self.bite_ms += skipped_ms
            self.sleep(skipped_ms)
        self.tick_due_ms = world.now_ms + self.tick_ms

    def _stay_off(self) -> None:
        now_ms = self.world.now_ms
        on_ms = self.switches_on_ms() if self.cells_in else NEVER
        until_ms = min(self.horizon_ms, on_ms if on_ms > now_ms else now_ms + _LOOK_AT_CELLS_MS)
        self.brown_out_ms += until_ms - now_ms if on_ms <= now_ms else 0
        self.world.move_to(until_ms)

    def _stop(self, why: str) -> "NoReturn":
        if self.running:
            self.running = False
            self._release_pins()
            self.reset_by_watchdog = why == "reset" and self._has_power()
            if not self.reset_by_watchdog:
                self._tear_writes()
            self._why_stopped = why
        raise Stopped

    def _release_pins(self) -> None:
        pass

    def _tear_writes(self) -> None:
        self.flash.lose_power(self.dice)

    def _reset_chip(self) -> None:
        self.booted_ms, self.bite_ms = self.world.now_ms, NEVER
        self.processor_hz, self.peripheral_hz = START_HZ, USB_HZ
        self.registers: dict[int, int] = {}  # those written through `mem32`
        self.adc_made_ms = NEVER
        self.on_tick: Callable[[], None] | None = None
        self.blinks: list[int] = []  # when the light went on or off, in this run
        self.usb.reset()

    def _boot(self, program: "Callable[[], None]") -> bool:
        self.running = True
        self.boots += 1
        self._reset_chip()
        self.clock.power_up()
        try:
            program()
            while True:  # at the REPL, with nobody typing
                self.idle(1000, False)
        except Stopped:
            return self._why_stopped != "ended"

    def _has_power(self) -> bool:
        if self.usb.plugged:
            return True
        return self.cells_mv() >= PICO_LOWEST_MV and self.switches_on_ms() <= self.world.now_ms
