"""The Pico's own flash, shared between MicroPython's files and the log.

The files keep to the first sectors, and the log has the rest to itself. So logging never writes to the file
system, and formatting that, which erases only its first two sectors, spares the log.
"""

import rp2
import vfs
from micropython import const
from windtally_core.record import SECTOR_BYTES

_FILE_SECTORS = const(32)  # part of the stored format: room for the firmware twice over
_PAGE_BYTES = const(256)
_COUNT_SECTORS = const(4)
_ERASE_SECTOR = const(6)
_BAD_SECTOR = const(-84)  # LFS_ERR_CORRUPT, at which littlefs tries another


class OwnFlash:
    """The part that holds the settings and the log."""

    def __init__(self) -> None:
        self._device = rp2.Flash()
        self.size_bytes = (self._device.ioctl(_COUNT_SECTORS, 0) - _FILE_SECTORS) * SECTOR_BYTES

    def check(self) -> None:
        """MicroPython runs from this chip, so it answers."""

    def read(self, address: int, length: int) -> bytes:
        data = bytearray(length)
        self._device.readblocks(_FILE_SECTORS + address // SECTOR_BYTES, data, address % SECTOR_BYTES)
        return bytes(data)

    def program(self, address: int, data: bytes) -> None:
        """Only whole pages can be written, so the data is padded with ones, which change nothing."""
        before = address % _PAGE_BYTES
        pages = b"\xff" * before + data + b"\xff" * (-(before + len(data)) % _PAGE_BYTES)
        sector, offset = divmod(address - before, SECTOR_BYTES)
        self._device.writeblocks(_FILE_SECTORS + sector, pages, offset)

    def erase(self, address: int) -> None:
        self._device.ioctl(_ERASE_SECTOR, _FILE_SECTORS + address // SECTOR_BYTES)


class _FilesOnly:
    """The flash as littlefs may use it. It erases a sector before it writes there, and the log's all fail.

    A smaller file system would be simpler, but MicroPython would fail to mount it, and format it.
    """

    def __init__(self) -> None:
        self._device = rp2.Flash()
        self.readblocks, self.writeblocks = self._device.readblocks, self._device.writeblocks

    def ioctl(self, operation: int, sector: int) -> int:
        if operation == _ERASE_SECTOR and sector >= _FILE_SECTORS:
            return _BAD_SECTOR
        return self._device.ioctl(operation, sector)


def fence_off_files() -> None:
    """Mount the file system again, so that no file can be written over the log, whoever writes it."""
    files = vfs.VfsLfs2(_FilesOnly(), progsize=_PAGE_BYTES)
    vfs.umount("/")
    vfs.mount(files, "/")
