"""The settings, kept twice in the flash so that a power cut leaves either the old or the new."""

import json
from binascii import crc32
from struct import pack, unpack

from micropython import const
from windtally_core.record import SECTOR_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from windtally_core.protocol import Fields
    from windtally_firmware.drivers.kinds import Flash

_HEAD_LAYOUT = "<IH"  # revision, length
_HEAD_BYTES = const(6)
_CRC_BYTES = const(4)


def load(flash: "Flash") -> "Fields":
    """What was last saved; nothing if the flash is new."""
    text = _newest(flash)[2]
    if not text:  # a run of bad reads must not pass for a new flash
        flash.check()
        text = _newest(flash)[2]
    settings: Fields = json.loads(text) if text else {}
    return settings


def save(flash: "Flash", settings: "Fields") -> None:
    """Write both copies, ending with the one that holds now. Raises OSError unless one reads back."""
    sector, revision, _ = _newest(flash)
    text = json.dumps(settings).encode()
    body = pack(_HEAD_LAYOUT, revision + 1, len(text)) + text
    copy = body + pack("<I", crc32(body))
    for address in ((1 - sector) * SECTOR_BYTES, sector * SECTOR_BYTES):
        flash.erase(address)
        flash.program(address, copy)
    if _newest(flash)[2] != text:
        raise OSError("the flash does not keep the settings")


def _newest(flash: "Flash") -> tuple[int, int, bytes]:
    """Sector, revision and text of the newest intact copy."""
    heads = [(flash.read(sector * SECTOR_BYTES, _HEAD_BYTES), sector) for sector in (0, 1)]
    copies = [(unpack(_HEAD_LAYOUT, head), head, sector) for head, sector in heads]
    for (revision, length), head, sector in sorted(copies, reverse=True):
        if _HEAD_BYTES + length + _CRC_BYTES <= SECTOR_BYTES:
            rest = flash.read(sector * SECTOR_BYTES + _HEAD_BYTES, length + _CRC_BYTES)
            text = rest[:length]
            if rest[length:] == pack("<I", crc32(text, crc32(head))):
                return sector, revision, text
    return 0, 0, b""
