"""From power-on to power-off. That is one wake, unless the board is on USB or always stays awake."""

from micropython import const, kbd_intr
from windtally_core import marks
from windtally_firmware.board import Board
from windtally_firmware.logger import Logger

TYPE_CHECKING = False
if TYPE_CHECKING:
    from windtally_firmware.console import Console

_CTRL_C = const(3)


def run(board: Board) -> None:
    """Returns only to hand the REPL to a laptop. The watchdog then brings the firmware back."""
    logger = Logger(board)
    logger.wake()
    waiting = _Waiting(logger)
    while not waiting.leaving:
        try:
            waiting.turn()
        except Exception:
            logger.recover()
            logger.rest()
    logger.clock.remember(marks.EXTRA)
    logger.board.feed()
    kbd_intr(_CTRL_C)


class _Waiting:
    """What the logger does between records, for as long as it has power."""

    def __init__(self, logger: Logger) -> None:
        self.leaving = False
        self._logger = logger
        self._console: Console | None = None
        self._was_pressed = False

    def turn(self) -> None:
        logger, board = self._logger, self._logger.board
        logger.wake_if_due()
        pressed, was_pressed = board.start_pulse(), self._was_pressed
        self._was_pressed = pressed
        if pressed and not was_pressed:
            from windtally_firmware import health

            health.blink(logger)
        if logger.rest():
            from windtally_firmware.console import Console

            self._console = self._console or Console(logger)
            self.leaving = self._console.serve()
