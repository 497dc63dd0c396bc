"""The time, the alarm and the note, whether the clock chip is well, has stopped or is dead.

The note is the only memory, besides the flash, that outlasts a wake. It holds the marks that the next
record must carry if this wake ends now, and the clock byte.
"""

from micropython import const
from utime import sleep_ms, ticks_add, ticks_diff, ticks_ms
from windtally_core import marks
from windtally_core.record import CLOCK_GENERATIONS
from windtally_firmware.drivers.ds3231 import EARLIEST_S, LATEST_S

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from windtally_firmware.board import Board
    from windtally_firmware.drivers.kinds import ClockChip

_ATTEMPTS = const(3)
_RETRY_MS = const(10)
_ARMING_ROUNDS = const(4)


def next_generation(clock_byte: int) -> int:
    """The clock byte of a new generation, not yet trusted."""
    return (clock_byte + 1) % CLOCK_GENERATIONS


class Clock:
    """No method raises OSError: if the chip fails, `dead` is set and the processor counts the time."""

    def __init__(self, board: "Board") -> None:
        self.time_s = EARLIEST_S  # as last read
        self.byte = 0
        self.pending = 0  # marks that no record carries yet
        self.has_time = False
        self.dead = False
        self.rang = False
        self.temperature_c: float | None = None
        self._ticks_ms = ticks_ms()
        self._board = board
        self._chip: ClockChip | None = None

    def now_s(self) -> int:
        """The time without asking the chip. It may be up to a second behind."""
        return self.time_s + ticks_diff(ticks_ms(), self._ticks_ms) // 1000

    def ms_until(self, time_s: int) -> int:
        return max(0, 1000 * (time_s - self.time_s) - ticks_diff(ticks_ms(), self._ticks_ms))

    def read(self) -> None:
        """Ask the chip. If `has_time` is then false, the caller must `restart` the clock."""
        self.rang = False
        self._attempt(self._read)
        if self.dead:
            self._move_on(self.now_s())  # often, since ticks wrap

    def restart(self, time_s: int, clock_byte: int) -> None:
        """Run on from a guess, so that at least the lengths of later intervals are right."""
        # The note is gone too, and with it any word of a transfer to a counter that broke off.
        self.pending |= marks.COUNTER_PAUSED | (0 if self.dead else marks.CLOCK_LOST)
        # Held at the calendar's end, the clock would be lost again every second, with a record each time.
        self.set(time_s if EARLIEST_S <= time_s <= LATEST_S else EARLIEST_S, clock_byte)

    def set(self, time_s: int, clock_byte: int) -> None:
        """Start a generation. The note says "lost" until it is next written, in case this is cut short."""
        self.byte = clock_byte
        self.remember(marks.CLOCK_LOST)
        if not self.dead:
            self._attempt(lambda chip: chip.set_time(time_s))
        self.time_s, self._ticks_ms, self.has_time = time_s, ticks_ms(), True

    def arm(self, due_after: "Callable[[int], int]", also: int = 0) -> None:
        """Set the alarm to `due_after(now)`, and the note to the pending marks and `also`."""
        if not self.dead:
            self._attempt(lambda chip: self._arm(chip, due_after, also))

    def disarm(self, also: int = 0) -> None:
        """Switch the alarm off, and set the note to the pending marks and `also`."""
        if not self.dead:
            self._attempt(lambda chip: chip.arm(None, self._note(also)))

    def remember(self, also: int = 0) -> None:
        """Set the note to the pending marks and `also`."""
        if not self.dead:
            self._attempt(lambda chip: chip.write_note(self._note(also)))

    def _read(self, chip: "ClockChip") -> None:
        # I2C has no checksum, and one wrong bit must not cost the time or the note.
        first, reading = chip.read(), chip.read()
        if (first.time_s, first.note, first.rang) != (reading.time_s, reading.note, reading.rang):
            raise OSError("two readings of the clock differ")  # or it ticked, which it will not do again soon
        if reading.time_s is not None and (self.dead or not self.has_time):
            self.pending |= reading.note[0] | reading.note[1] << 8
            self.byte = reading.note[2]
        self.rang = reading.rang
        self.temperature_c = reading.temperature_c
        if reading.time_s is None:
            self.has_time = False
        else:
            self._keep(reading.time_s)

    def _arm(self, chip: "ClockChip", due_after: "Callable[[int], int]", also: int) -> None:
        for _ in range(_ARMING_ROUNDS):
            before_s = self.time_s
            due_s = due_after(before_s)
            after_s = chip.arm(due_s, self._note(also)).time_s
            if after_s is None:
                break
            self._keep(after_s)
            # Otherwise one of the two times was misread, or the alarm's second went by as it was set.
            if 0 <= after_s - before_s <= 1 and after_s < due_s:
                return
            self.rang = self.rang or after_s == due_s
        raise OSError("the clock's readings do not agree")

    def _note(self, also: int) -> bytes:
        noted = self.pending | also
        return bytes((noted & 0xFF, noted >> 8, self.byte))

    def _keep(self, time_s: int) -> None:
        if time_s == self.now_s():
            self._move_on(time_s)
        else:
            self.time_s, self._ticks_ms = time_s, ticks_ms()
        self.has_time = True

    def _move_on(self, time_s: int) -> None:
        """Go on in whole seconds, so that no fraction is lost and every interval is as long as the last."""
        self._ticks_ms = ticks_add(self._ticks_ms, 1000 * (time_s - self.time_s))
        self.time_s = time_s

    def _on_stuck(self) -> None:
        self.pending |= marks.BUS_STUCK

    def _attempt(self, action: "Callable[[ClockChip], object]") -> None:
        for _ in range(_ATTEMPTS):
            try:
                self._chip = self._chip or self._board.clock_chip(self._on_stuck)
                action(self._chip)
                self.dead = False
                break
            except OSError:
                self._chip = None
                sleep_ms(_RETRY_MS)
        else:
            self.dead = True
            self.temperature_c = None
