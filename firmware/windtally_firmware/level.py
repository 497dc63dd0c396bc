"""The optional level sensor: a 4-20 mA probe (DFRobot KIT0139), powered only while it is read."""

from machine import Pin
from micropython import const
from windtally_firmware import pins
from windtally_firmware.drivers.ads1115 import ADS1115
from windtally_firmware.drivers.bus import open_bus

TYPE_CHECKING = False
if TYPE_CHECKING:
    from windtally_firmware.board import Board

_SHUNT_OHM = const(100)
_WARM_UP_MS = const(1000)
_ATTEMPTS = const(2)


def read_ua(board: "Board") -> int | None:
    """The loop current, or None if the converter does not answer."""
    power = Pin(pins.LEVEL_POWER, Pin.OUT, value=1)
    try:
        board.pause(_WARM_UP_MS)
        for _ in range(_ATTEMPTS):
            try:
                converter = ADS1115(open_bus(pins.LEVEL_SDA, pins.LEVEL_SCL))
                return max(0, converter.microvolts() // _SHUNT_OHM)
            except OSError:
                pass
        return None
    finally:
        power.value(0)
