"""Stand-ins for the modules of a Pico's MicroPython that reach outside the processor."""

import binascii
import json
import struct
import sys

from windtally_virtual.processor import Processor
from windtally_virtual.standins import machine, micropython, rp2, uselect, usys, utime

MODULES = {"machine": machine, "micropython": micropython, "rp2": rp2}
MODULES.update({"umachine": machine, "uselect": uselect, "usys": usys, "utime": utime})


def install(board: Processor) -> None:
    """Make these what the firmware imports, and wire them to a board."""
    sys.modules.update({"ubinascii": binascii, "ujson": json, "ustruct": struct})
    for name, module in MODULES.items():
        sys.modules[name] = module
        module.connect(board)
