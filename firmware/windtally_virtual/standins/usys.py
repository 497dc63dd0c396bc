"""`sys`, as a Pico has it: the standard streams are its USB port."""

import sys

from windtally_virtual.processor import Processor

board: Processor
platform = "rp2"
version = sys.version
modules = sys.modules
path = sys.path


def connect(new_board: Processor) -> None:
    global board
    board = new_board
    implementation._machine = "Virtual Raspberry Pi " + board.model


class _Implementation:
    name = sys.implementation.name
    version = sys.implementation.version
    _machine = ""
    _mpy = (
        getattr(sys.implementation, "_mpy", 0) & 0x3FF
    )  # bytecode only: the host's machine code is no Pico's


class _Bytes:
    def read(self, length: int) -> bytes:
        data = b""
        while len(data) < length:
            board.idle(1000, True)
            data += board.usb.take(length - len(data))
        return data

    def write(self, data: bytes) -> int:
        board.usb.send(data)
        return len(data)


class _Text:
    buffer = _Bytes()

    def read(self, length: int) -> str:
        return self.buffer.read(length).replace(b"\r", b"\n").decode()

    def write(self, text: str) -> int:
        board.usb.send(text.replace("\n", "\r\n").encode())
        return len(text)


implementation = _Implementation()
stdin = stdout = _Text()
