"""`select`, for the virtual board's USB port, which is all that can be waited for."""

from windtally_virtual.processor import Processor

POLLIN = 1

board: Processor


def connect(new_board: Processor) -> None:
    global board
    board = new_board


class _Poll:
    def register(self, stream: object, events: int) -> None:
        self._ready = [(stream, events)]

    def poll(self, timeout_ms: int) -> list[tuple[object, int]]:
        board.idle(timeout_ms, True)
        return self._ready if board.has_input() else []


def poll() -> _Poll:
    return _Poll()
