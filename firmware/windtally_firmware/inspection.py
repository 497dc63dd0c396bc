"""Looking at the logger without writing a record."""

from windtally_core import counts, marks
from windtally_core.day_summary import SHORTEST_MEAN_S, DaySummary, last_day_of
from windtally_firmware.board import Board
from windtally_firmware.counters import Counter
from windtally_firmware.log import Log
from windtally_firmware.logger import Logger

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from windtally_core.record import ClockSet, Sample

_LONGEST_STRIDE = 60  # records in ten minutes of the fastest mode


def peek_counters(logger: Logger) -> tuple[list[int], list[str | None]]:
    """Each input's word now, and the name of its chip."""
    clock = logger.clock
    clock.remember(marks.COUNTER_PAUSED)  # in case the power fails in mid-transfer
    words, names = [], []
    for channel, fitted in enumerate(logger.schedule.fitted):
        counter = Counter(logger.board, channel)
        words.append(counter.peek() if fitted else counts.no_reading(0))
        names.append(counter.chip_name)
        if counter.was_stuck and words[-1] & counts.PRESENT:
            clock.pending |= marks.BUS_STUCK | marks.COUNTER_PAUSED
    clock.remember()
    return words, names


def last_day(logger: Logger) -> DaySummary:
    log = logger.open_log()
    records = last_day_of(_thinned(log, logger.board), logger.clock.now_s()) if log else ()
    return DaySummary(records, logger.schedule.settings)


def _thinned(log: Log, board: Board) -> "Iterator[Sample | ClockSet]":
    """Newest first, about ten minutes apart.

    A day of fast mode has thousands of records, more than a Pico can read while the laptop waits. Counts are
    running totals, so those in between can be skipped, but never across a change of the clock.
    """
    record, stride = log.before(log.next), 1
    while record is not None:
        board.feed()
        yield record
        earlier = None
        while stride > 1 and earlier is None:
            earlier = log.record(max(0, record.sequence - stride))
            if earlier is None or earlier.clock != record.clock or _gap_s(earlier, record) > SHORTEST_MEAN_S:
                earlier, stride = None, stride * 3 // 4
        earlier = earlier or log.before(record.sequence)
        if earlier is not None:
            stride = max(1, min(_LONGEST_STRIDE, stride * SHORTEST_MEAN_S // _gap_s(earlier, record)))
        record = earlier


def _gap_s(earlier: "Sample | ClockSet", later: "Sample | ClockSet") -> int:
    return max(1, later.time_s - earlier.time_s)
