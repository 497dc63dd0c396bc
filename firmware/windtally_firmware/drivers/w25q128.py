"""The W25Q128 NOR flash, or any smaller chip with the same commands."""

from struct import pack

from machine import SPI, Pin
from micropython import const
from utime import sleep_ms

_PROGRAM = const(0x02)
_READ = const(0x03)
_ERASE_SECTOR = const(0x20)
_READ_STATUS = b"\x05"
_WRITE_ENABLE = b"\x06"
_READ_ID = b"\x9f"

_BUSY = const(0x01)
_PAGE_BYTES = const(256)
_PATIENCE_MS = const(1000)  # an erase takes 400 ms at most
_SMALLEST_LOG2 = const(15)  # two sectors of settings, and a ring of six
_LARGEST_LOG2 = const(24)  # addresses have three bytes


class W25Q128:
    def __init__(self, spi: SPI, chip_select: Pin) -> None:
        self._spi = spi
        self._select = chip_select.value
        self._wait()  # a reset on USB power can fall in the middle of an erase
        self._identity = self._ask(_READ_ID, 3)
        self.check()  # a misread size would put the ring's end in the wrong place
        self.size_bytes = 1 << self._identity[2]

    def check(self) -> None:
        """Raise OSError unless the chip answers. SPI has no acknowledgement: no chip reads as data too."""
        identity = self._ask(_READ_ID, 3)
        if identity != self._identity or not _SMALLEST_LOG2 <= identity[2] <= _LARGEST_LOG2:
            raise OSError("no flash chip answers")

    def read(self, address: int, length: int) -> bytes:
        return self._ask(pack(">I", _READ << 24 | address), length)

    def program(self, address: int, data: bytes) -> None:
        """Clear the bits that are 0 in `data`. The caller reads back."""
        while data:
            room = _PAGE_BYTES - address % _PAGE_BYTES
            self._change(pack(">I", _PROGRAM << 24 | address) + data[:room])
            address, data = address + room, data[room:]

    def erase(self, address: int) -> None:
        self._change(pack(">I", _ERASE_SECTOR << 24 | address))

    def _change(self, command: bytes) -> None:
        self._ask(_WRITE_ENABLE, 0)
        self._ask(command, 0)
        self._wait()

    def _wait(self) -> None:
        for _ in range(_PATIENCE_MS):
            status = self._ask(_READ_STATUS, 1)[0]
            if not status & _BUSY:
                return
            if status == 0xFF:  # nothing drives the line, so waiting would only drain the cells
                break
            sleep_ms(1)
        raise OSError("the flash stays busy")

    def _ask(self, command: bytes, length: int) -> bytes:
        self._select(0)
        self._spi.write(command)
        answer = self._spi.read(length) if length else b""
        self._select(1)
        return answer
