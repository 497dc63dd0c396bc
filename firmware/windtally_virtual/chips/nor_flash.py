"""A NOR flash, kept in a file. Programming only clears bits; only an erase sets them; both take time."""

from windtally_virtual.dice import Dice
from windtally_virtual.world import World

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

SECTOR_BYTES = 4096
PAGE_BYTES = 256
_PROGRAM, _READ, _STATUS, _WRITE_ENABLE, _ERASE, _IDENTITY = 0x02, 0x03, 0x05, 0x06, 0x20, 0x9F
PROGRAM_MS, ERASE_MS = 1, 45
_ERASED = b"\xff" * SECTOR_BYTES


class NorFlash:
    """The file may be shorter than the chip: what lies beyond its end is erased."""

    def __init__(self, world: World, image: "BinaryIO", size_bytes: int) -> None:
        self.size_bytes = size_bytes
        self.dead = False
        self.worn_sectors: list[int] = []  # these ignore programs and erases
        self.programs = self.erases = 0
        self._world = world
        self._image = image
        self._stored_bytes = image.seek(0, 2)
        self._identity = bytes((0xEF, 0x40, len(bin(size_bytes)) - 3))
        self._address_mask = size_bytes - 1
        self._write_enabled = False
        self._busy_until_ms = 0
        # What the last change replaced, by address, in pages small enough for a fragmented heap.
        self._replaced: list[tuple[int, bytes]] = []

    def answer(self, command: bytes, length: int) -> bytes:
        """The bytes clocked out after a command."""
        code, busy = command[0], self._world.now_ms < self._busy_until_ms
        if self.dead:
            return bytes(length)  # the Pico's pull-down has the line
        if code == _READ and not busy:
            return self.stored(int.from_bytes(command, "big") & self._address_mask, length)
        if code == _STATUS:
            return bytes((0x03 if busy else 0x02 if self._write_enabled else 0x00,)) * length
        return self._identity[:length] if code == _IDENTITY and not busy else b"\xff" * length

    def obey(self, command: bytes) -> None:
        """A command that was ended, with nothing read, by raising chip select."""
        code = command[0]
        if self.dead or self._world.now_ms < self._busy_until_ms:
            return
        if code == _WRITE_ENABLE:
            self._write_enabled = True
        elif self._write_enabled and code in (_PROGRAM, _ERASE) and len(command) >= 4:
            self._write_enabled = False
            address = int.from_bytes(command[1:4], "big") & self._address_mask
            if code == _ERASE:
                self.erase(address)
            else:
                self.program(address, command[4:])

    def lose_power(self, dice: Dice) -> None:
        """A program or erase that is under way is left with some of its bits changed."""
        self._write_enabled = False
        if self._world.now_ms < self._busy_until_ms:
            self._busy_until_ms = 0
            style = dice.below(4)
            for address, before in self._replaced:
                self.store(address, _torn(before, self.stored(address, len(before)), style, dice))

    def stored(self, address: int, length: int) -> bytes:
        self._image.seek(address)
        data = self._image.read(length)
        return data if len(data) == length else data + _ERASED[: length - len(data)]

    def store(self, address: int, data: bytes) -> None:
        while self._stored_bytes < address + len(data):
            self._image.seek(self._stored_bytes)
            self._stored_bytes += self._image.write(_ERASED)
        self._image.seek(address)
        self._image.write(data)

    def erase(self, address: int) -> None:
        self.erases += 1
        self._change(address - address % SECTOR_BYTES, _ERASED, ERASE_MS)

    def program(self, address: int, data: bytes) -> None:
        self.programs += 1
        if address % PAGE_BYTES + len(data) > PAGE_BYTES:
            raise SystemExit("a program crossed a page, and would have wrapped round to its start")
        before = self.stored(address, len(data))
        if before != _ERASED[: len(data)]:
            data = (int.from_bytes(before, "big") & int.from_bytes(data, "big")).to_bytes(len(data), "big")
        self._change(address, data, PROGRAM_MS)

    def _change(self, address: int, data: bytes, duration_ms: int) -> None:
        starts = range(address, address + len(data), PAGE_BYTES)
        self._replaced = [(start, self.stored(start, min(len(data), PAGE_BYTES))) for start in starts]
        if address + len(data) > self.size_bytes:
            raise SystemExit("a write went beyond the end of the flash")
        self._busy_until_ms = self._world.now_ms + duration_ms
        if address // SECTOR_BYTES not in self.worn_sectors:
            self.store(address, data)


def _torn(before: bytes, after: bytes, style: int, dice: Dice) -> bytes:
    """By style: done up to some byte; all but done; half of the bits; hardly begun."""
    if style == 0:
        edge = dice.below(len(before) + 1)
        return after[:edge] + before[edge:]
    mostly = bytearray(after if style == 1 else before)
    places = range(len(before)) if style == 2 else [dice.below(len(before)) for _ in range(dice.below(3))]
    for place in places:
        mostly[place] ^= (before[place] ^ after[place]) & dice.below(256)
    return bytes(mostly)
