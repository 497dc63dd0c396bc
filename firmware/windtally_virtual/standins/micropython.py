"""`micropython`, for the virtual board's USB port."""

from windtally_virtual.processor import Processor

board: Processor


def connect(new_board: Processor) -> None:
    global board
    board = new_board


def const(value: int) -> int:
    return value


def kbd_intr(character: int) -> None:
    board.usb.interrupt_byte = character
