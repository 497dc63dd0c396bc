"""An I2C bus, opened from whatever state a reset or a power cut left it in."""

from machine import Pin, SoftI2C
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_FREQUENCY_HZ = const(100_000)  # the PCF8583's limit
_TIMEOUT_US = const(5000)  # none of the chips stretches the clock
_CLOCKS_TO_FINISH_A_BYTE = const(9)


def open_bus(
    sda_gpio: int, scl_gpio: int, on_stuck: "Callable[[], None] | None" = None, pull: int | None = None
) -> SoftI2C:
    """Free the bus and send a STOP, as SoftI2C does when it is made. `on_stuck` hears of a line held low."""
    sda = Pin(sda_gpio, Pin.OPEN_DRAIN, pull, value=1)
    scl = Pin(scl_gpio, Pin.OPEN_DRAIN, pull, value=1)
    if not (sda.value() and scl.value()):
        if on_stuck:
            on_stuck()
        _clock_out(sda, scl)
    return SoftI2C(scl, sda, freq=_FREQUENCY_HZ, timeout=_TIMEOUT_US)


def _clock_out(sda: Pin, scl: Pin) -> None:
    """Let a chip that was cut off in mid-byte send the rest. A low SDA would read as valid zeros."""
    for _ in range(_CLOCKS_TO_FINISH_A_BYTE):
        scl.value(0)
        scl.value(1)
        if sda.value() and scl.value():
            return
    raise OSError("the bus is held low")
