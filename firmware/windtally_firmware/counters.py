"""The three pulse inputs: reading each one's counter, and keeping its generation.

The generation is kept in the chip, as a marker that a power loss destroys. A new one always follows the
last record's, so it shows in the log even if the power fails before it can be recorded.
"""

from micropython import const
from windtally_core import counts, marks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from windtally_firmware.board import Board
    from windtally_firmware.drivers.kinds import CounterChip

_ATTEMPTS = const(3)
_SIGNATURE = const(0xA7)
_READS_TO_AGREE = const(8)  # a read takes a millisecond, and pulses are ten or more apart


class Counter:
    def __init__(self, board: "Board", channel: int) -> None:
        self._board = board
        self._channel = channel
        self.was_stuck = False
        self.chip_name: str | None = None
        self.marks = 0  # what `read` has found

    def read(self, previous: int, cut_short: bool) -> int:
        """The word for the next record, given the last one's and whether a transfer may have broken off."""
        for _ in range(_ATTEMPTS):
            try:
                word = self._read(previous, cut_short)
                break
            except OSError:
                pass
        else:
            self.marks |= marks.CHIP_DEAD
            word = counts.no_reading(counts.generation_of(previous))
        if self.was_stuck:
            self.marks |= marks.BUS_STUCK
        if counts.comparable(previous, word) and word < previous:
            self.marks |= marks.COUNTER_WRAP
        return word

    def peek(self) -> int:
        """The word now, with nothing changed in the chip."""
        for _ in range(_ATTEMPTS):
            try:
                chip, generation = self._find()
                if generation is not None:
                    return _word(chip, generation)
            except OSError:
                pass
        return counts.no_reading(0)

    def _on_stuck(self) -> None:
        self.was_stuck = True

    def _read(self, previous: int, cut_short: bool) -> int:
        chip, generation = self._find()
        had_reading = previous & counts.PRESENT
        paused = chip.PAUSES and (cut_short or self.was_stuck)
        if generation != counts.generation_of(previous) or paused or not had_reading:
            if had_reading:
                self.marks |= (
                    marks.COUNTER_PAUSED if paused and generation is not None else marks.COUNTER_RESET
                )
            generation = (counts.generation_of(previous) + 1) % counts.GENERATIONS
            chip.begin(_marker(generation))
        return _word(chip, generation)

    def _find(self) -> "tuple[CounterChip, int | None]":
        """Whichever chip answers, and its generation."""
        chip, marker = self._board.counter_chip(self._channel, self._on_stuck)
        self.chip_name = chip.NAME
        # A misread marker would throw an interval's counts away.
        generation = _generation(marker)
        return chip, _generation(chip.marker()) if generation is None else generation


def _word(chip: "CounterChip", generation: int) -> int:
    count = _steady_count(chip)
    # A reset or a short since the marker was read gives a steady zero, which would pass for a wrap.
    if chip.marker() != _marker(generation):
        raise OSError("the counter did not keep its marker")
    return counts.reading(count, generation, chip.DECIMAL)


def _steady_count(chip: "CounterChip") -> int:
    """Read until two readings agree, since one wrong bit would invent millions of pulses."""
    count = chip.count()
    for _ in range(_READS_TO_AGREE):
        earlier, count = count, chip.count()
        if count == earlier:
            return count
    raise OSError("readings of the counter keep differing")


def _marker(generation: int) -> bytes:
    return bytes((_SIGNATURE, generation << 4 | 15 - generation))


def _generation(marker: bytes) -> int | None:
    return marker[1] >> 4 if marker and marker == _marker(marker[1] >> 4) else None
