"""`time`, on the virtual board's clock. Ticks start at boot and wrap after 30 bits, as a Pico's do."""

from windtally_virtual.processor import Processor

_PERIOD = 1 << 30

board: Processor


def connect(new_board: Processor) -> None:
    global board
    board = new_board


def sleep_ms(time_ms: int) -> None:
    board.sleep(time_ms)


def ticks_ms() -> int:
    return (board.world.now_ms - board.booted_ms) % _PERIOD


def ticks_us() -> int:
    """A real count's last digits are as good as random, and the firmware uses them so."""
    return (1000 * (board.world.now_ms - board.booted_ms) + board.dice.below(1000)) % _PERIOD


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks + delta) % _PERIOD


def ticks_diff(later: int, earlier: int) -> int:
    return (later - earlier + _PERIOD // 2) % _PERIOD - _PERIOD // 2
