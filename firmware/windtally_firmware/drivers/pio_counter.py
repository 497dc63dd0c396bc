"""A reed switch, debounced and counted by a PIO state machine, which runs on while the flash is written."""

import rp2
from machine import Pin, mem32
from micropython import const
from windtally_core.counts import COUNT_MASK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from rp2 import jmp, label, pin, set, x_dec, y, y_dec

_STEP_HZ = const(20_000)  # two steps to a look at the pin, so one look every 0.1 ms
_OPEN_LOOKS = const(20)  # 2 ms: longer than a gap in a reed's bounce, and a fifth of a period at 100 Hz
_CLOSED_LOOKS = const(4)  # 0.4 ms: longer than a spike on the cable

_CLEAR_X = const(0xE020)  # set(x, 0)
_SEND_X = const(0x4020)  # in_(x, 32), which autopush passes on
_DIVIDER = const(0x502000C8)  # SM0_CLKDIV of PIO0, on both chips
_MACHINE_BYTES = const(0x18)


@rp2.asm_pio(autopush=True)
def _count_closures() -> None:
    """Count X down each time that the switch has been steadily open, and then steadily closed."""
    label("await_open")
    set(y, _OPEN_LOOKS - 1)
    label("look_for_open")
    jmp(pin, "still_open")
    jmp("await_open")
    label("still_open")
    jmp(y_dec, "look_for_open")
    label("await_closed")
    set(y, _CLOSED_LOOKS - 1)
    label("look_for_closed")
    jmp(pin, "await_closed")
    jmp(y_dec, "look_for_closed")
    jmp(x_dec, "await_open")  # if X was 0, the program wraps to the same place


class PioCounter:
    NAME = "PIO"
    DECIMAL = False
    PAUSES = False

    def __init__(self, number: int, gpio: int) -> None:
        self._number = number
        self._marker = b""
        switch = Pin(gpio, Pin.IN, Pin.PULL_UP)
        self._machine = rp2.StateMachine(number, _count_closures, freq=_STEP_HZ, jmp_pin=switch)
        self._machine.exec(_CLEAR_X)
        self._machine.active(1)

    def follow_clock(self, processor_hz: int) -> None:
        """Keep the pace after `machine.freq`. Starting the machine again could drop a pulse."""
        mem32[_DIVIDER + _MACHINE_BYTES * self._number] = processor_hz // _STEP_HZ << 16

    def count(self) -> int:
        while self._machine.rx_fifo():  # left by a read that an exception cut short
            self._machine.get()
        self._machine.exec(_SEND_X)
        return -self._machine.get() & COUNT_MASK

    def marker(self) -> bytes:
        """The two bytes last given to `begin`; nothing after a restart, which also clears the count."""
        return self._marker

    def begin(self, marker: bytes) -> None:
        self._marker = marker
