import struct

import pytest

from windtally.errors import UserError
from windtally.link import boot_drive

RP2040, ABSOLUTE, RP2350 = 0xE48BFF56, 0xE48BFF57, 0xE48BFF59


def uf2(family, blocks=3):
    """An image laid out as the UF2 specification says."""
    heads = (
        struct.pack("<4s7I", b"UF2\n", 0x9E5D5157, 0x2000, 0x10000000 + 256 * n, 256, n, blocks, family)
        for n in range(blocks)
    )
    return b"".join(head + bytes(476) + struct.pack("<I", 0x0AB16F30) for head in heads)


def drive_of(folder, board):
    folder.mkdir()
    (folder / "INFO_UF2.TXT").write_text(f"UF2 Bootloader v3.0\r\nBoard-ID: {board}\r\n")
    return folder


@pytest.mark.parametrize(
    ("board", "image"),
    [("RPI-RP2", uf2(RP2040)), ("RP2350", uf2(ABSOLUTE, 1) + uf2(RP2350))],  # as picotool lays it out
    ids=["Pico", "Pico 2"],
)
def test_the_image_lands_on_the_pico_and_on_no_other_drive(tmp_path, monkeypatch, board, image):
    drives = [tmp_path / "absent", drive_of(tmp_path / "other", "SAMD21"), drive_of(tmp_path / "E", board)]
    monkeypatch.setattr(boot_drive, "_mounted_drives", lambda: drives)
    (tmp_path / "pico.uf2").write_bytes(image)

    drive = boot_drive.find_boot_drive()
    boot_drive.install_uf2(boot_drive.read_uf2(tmp_path / "pico.uf2", drive), drive)

    assert [path.read_bytes() for path in tmp_path.glob("*/*.uf2")] == [image]
    assert list(drives[2].glob("*.uf2"))


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", "not a UF2"),
        (b"<html>" * 200, "not a UF2"),
        (uf2(RP2350), "another board"),
        (uf2(RP2040)[:-100], "cut short, at 2 of 3"),
    ],
    ids=["empty", "web page", "Pico 2", "cut short"],
)
def test_an_image_that_the_board_would_ignore_is_refused(tmp_path, content, complaint):
    (tmp_path / "pico.uf2").write_bytes(content)
    with pytest.raises(UserError, match=complaint):
        boot_drive.read_uf2(tmp_path / "pico.uf2", drive_of(tmp_path / "E", "RPI-RP2"))
