"""A log whose oldest sectors move to a second flash chip, if there is one, before they are overwritten.

The newest records are always in the first flash. So the chip can be added at any time, and if it works
loose, logging goes on in the same log.
"""

from micropython import const
from windtally_core.record import SECTOR_BYTES, SLOT_BYTES, SLOTS_PER_SECTOR, Header
from windtally_firmware.log import Log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from windtally_firmware.drivers.kinds import Flash

_ATTEMPTS = const(2)
_PIECE_BYTES = const(508)  # an eighth of a sector's records, since the heap may have no larger hole


class ExtendedLog(Log):
    def __init__(self, flash: "Flash", open_extension: "Callable[[], Flash]") -> None:
        super().__init__(flash)
        self._open_extension = open_extension
        self._first: int | None = None

    def first(self) -> int:
        if self._first is None:
            serial, chip = self._ring_first() // SLOTS_PER_SECTOR, self._extension()
            older = range(max(0, serial - _sectors_of(chip)), serial)
            found = (each for each in older if chip and self._holds(chip, each))
            self._first = next(found, serial) * SLOTS_PER_SECTOR
        return self._first

    def capacity(self) -> int:
        return super().capacity() + _sectors_of(self._extension()) * (SLOTS_PER_SECTOR - 1)

    def slots(self, first: int, most: int) -> bytes:
        """A sector that the chip missed is read from the ring, and the laptop drops its later numbers."""
        slots = super().slots(first, most)
        serial = first // SLOTS_PER_SECTOR
        chip = self._extension() if first < self._ring_first() else None
        if chip and self._holds(chip, serial):
            return chip.read(_place(chip, serial) + first % SLOTS_PER_SECTOR * SLOT_BYTES, len(slots))
        return slots

    def _erase(self, address: int) -> bool:
        serial = self.next // SLOTS_PER_SECTOR - self._sectors
        for _ in range(_ATTEMPTS if serial >= 0 else 0):
            try:
                self._copy(self._open_extension(), serial, address)
                break
            except OSError:  # new records matter more than old ones
                pass
        return super()._erase(address)

    def _copy(self, chip: "Flash", serial: int, address: int) -> None:
        # After a power cut in the erase that follows, the copy is whole and the sector no longer is.
        # So the header is read twice: one misread must not have that copy erased.
        if self._holds(chip, serial) or self._holds(chip, serial):
            return
        place = _place(chip, serial)
        chip.erase(place)
        for offset in range(SLOT_BYTES, SECTOR_BYTES, _PIECE_BYTES):
            chip.program(place + offset, self._flash.read(address + offset, _PIECE_BYTES))
            if chip.read(place + offset, _PIECE_BYTES) != self._flash.read(address + offset, _PIECE_BYTES):
                raise OSError("the copy differs")
        chip.program(place, self._header(serial))  # last, so that it vouches for the rest
        if not self._holds(chip, serial):
            raise OSError("the copy has no header")

    def _holds(self, chip: "Flash", serial: int) -> bool:
        return chip.read(_place(chip, serial), SLOT_BYTES) == self._header(serial)

    def _header(self, serial: int) -> bytes:
        return Header(serial * SLOTS_PER_SECTOR, self.log_id or 0).encode()

    def _extension(self) -> "Flash | None":
        try:
            return self._open_extension()
        except OSError:
            return None


def _sectors_of(chip: "Flash | None") -> int:
    return chip.size_bytes // SECTOR_BYTES if chip else 0


def _place(chip: "Flash", serial: int) -> int:
    return serial % _sectors_of(chip) * SECTOR_BYTES
