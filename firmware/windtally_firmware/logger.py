"""One wake: check the battery, arm the next alarm, read the inputs, append a sample."""

from micropython import const
from windtally_core import counts, marks
from windtally_core.record import CLOCK_GENERATIONS, CLOCK_TRUSTED, Sample
from windtally_firmware import stored_settings
from windtally_firmware.board import IMPOSSIBLE_MV, Board
from windtally_firmware.clock import Clock, next_generation
from windtally_firmware.counters import Counter
from windtally_firmware.log import Log
from windtally_firmware.schedule import Schedule

TYPE_CHECKING = False
if TYPE_CHECKING:
    from windtally_core.record import ClockSet
    from windtally_firmware.drivers.kinds import Flash

_NEW_CELLS_RISE_MV = const(300)  # more than warmth or rest gives within one interval
_FLASH_ATTEMPTS = const(2)
_NO_COUNTS = (0, 0, 0)


class Logger:
    def __init__(self, board: Board) -> None:
        self.board = board
        self.clock = Clock(board)
        self.schedule = Schedule({})
        self.flash: Flash | None = None
        self.due_s: int | None = None  # None until the first wake has armed the alarm
        self.is_stopped = False  # the cells are exhausted, so the alarm is off
        self._has_read_counters = False

    def wake(self, asked: bool = False) -> Sample | None:
        """Write a sample, if that can be done. Whatever goes wrong, a next wake is left armed."""
        self.board.feed()
        try:
            return self._wake(asked)
        except Exception:
            self.recover()
            return None

    def wake_if_due(self) -> None:
        """For a logger that stays awake. It feeds the watchdog."""
        self.board.feed()
        if (
            self.due_s is None
            or self.clock.now_s() >= self.due_s
            or (self.is_stopped and not self._must_stop(self.board.battery_mv()))
        ):
            self.wake()

    def rest(self) -> bool:
        """Wait or switch off until a record is due. True if the laptop should be listened to first."""
        clock = self.clock
        has_alarm = clock.has_time and not clock.dead
        return self.board.rest(clock.ms_until(self.due_s or 0), has_alarm or self.is_stopped)

    def recover(self) -> None:
        """After an exception: mark it, and see to the alarm."""
        self.clock.read()
        self.clock.pending |= marks.SOFTWARE_ERROR
        if self.clock.has_time:
            self.arm()
        else:
            self.due_s = self.schedule.due_after(self.clock.now_s())

    def arm(self, also: int = 0) -> None:
        if self.is_stopped:
            self.clock.disarm(also)
        else:
            self.clock.arm(self.schedule.due_after, also)
        self.due_s = self.schedule.due_after(self.clock.time_s)

    def open_log(self) -> Log | None:
        for _ in range(_FLASH_ATTEMPTS):
            try:
                return self.board.log(self.flash) if self.flash else None
            except OSError:
                pass
        return None

    def _wake(self, asked: bool) -> Sample | None:
        clock, was_due_s = self.clock, self.due_s
        clock.read()
        self._open_flash()
        if not clock.has_time:
            self._restart_clock()
            was_due_s = None
        if self.due_s is None:
            self._note_restart()
        battery_mv = self.board.battery_mv()
        self.is_stopped = self._must_stop(battery_mv)
        # From here on the note tells the next wake what it must assume if this one dies.
        self.arm(marks.INTERRUPTED)
        scheduled = clock.rang or (was_due_s is not None and clock.time_s >= was_due_s)
        sample = None
        # While the logger stays awake the processor times the wait, and may be a moment early.
        if scheduled or asked or was_due_s is None:
            sample = self._log(battery_mv, scheduled, asked)
        clock.remember()
        return sample

    def _must_stop(self, battery_mv: int) -> bool:
        """Whether one more alarm could start a brown-out loop, since it holds the power on until cleared."""
        board = self.board
        if not board.STOP_MV or battery_mv < IMPOSSIBLE_MV:
            return False
        if board.on_usb():  # the cells carry no load, and seem better than they are
            return battery_mv < board.FLAT_MV
        # One wrong reading must not stop the logger, so an earlier wake must have found them flat too.
        return battery_mv < board.STOP_MV and bool(self.is_stopped or self.clock.pending & marks.FLAT_BATTERY)

    def _open_flash(self) -> None:
        for _ in range(_FLASH_ATTEMPTS):
            try:
                self.flash = self.board.flash()
                self.schedule = Schedule(stored_settings.load(self.flash))
                return
            except OSError:
                self.flash = None

    def _restart_clock(self) -> None:
        log = self.open_log()
        last = log.before(log.next) if log else None
        if last is None:
            self.clock.restart(0, next_generation(self.clock.byte))
        else:
            # A board that stays awake restarts at every plugging in, and its guess must never run ahead.
            guess_s = last.time_s + 1 if self.board.STAYS_AWAKE else self.schedule.due_after(last.time_s)
            self.clock.restart(guess_s, next_generation(last.clock))

    def _note_restart(self) -> None:
        # EXTRA in the note says that the firmware left for the REPL, whence a reset is the way back.
        if self.board.restarted() and not self.clock.pending & (marks.EXTRA | marks.CLOCK_LOST):
            self.clock.pending |= marks.WATCHDOG
        self.clock.pending &= ~marks.EXTRA

    def _log(self, battery_mv: int, scheduled: bool, asked: bool) -> Sample | None:
        clock = self.clock
        if IMPOSSIBLE_MV <= battery_mv < self.board.FLAT_MV and not self.board.on_usb():
            clock.pending |= marks.FLAT_BATTERY
            return None
        log = self.open_log()
        if log is not None:
            sample = self._read_inputs(log, battery_mv, scheduled, asked)
            try:
                log.append(sample)
                clock.pending = 0
                return sample
            except OSError:
                pass
        clock.pending |= marks.FLASH_FAULT
        return None

    def _read_inputs(self, log: Log, battery_mv: int, scheduled: bool, asked: bool) -> Sample:
        clock, schedule = self.clock, self.schedule
        last, last_sample = _last_records(log)
        same_clock = last is not None and (last.clock - clock.byte) % CLOCK_GENERATIONS == 0
        if same_clock and clock.pending & marks.CLOCK_LOST and not clock.byte & CLOCK_TRUSTED:
            # It was restarted while the log could not be read, and hit upon the old generation.
            clock.byte, same_clock = next_generation(clock.byte), False
        if last_sample is not None and last_sample.marks & marks.CLOCK_DEAD and not self._has_read_counters:
            clock.pending |= marks.COUNTER_PAUSED  # the last run had no note in which to say how it ended
        words = self._read_counters(last_sample.counters if last_sample else _NO_COUNTS)
        time_s = clock.time_s
        if last_sample is not None and self._has_new_cells(last_sample, battery_mv):
            clock.pending |= marks.NEW_CELLS
        found = (0 if scheduled else marks.EXTRA) | (marks.CLOCK_DEAD if clock.dead else 0)
        if schedule.fast(time_s) or (last is not None and schedule.fast(last.time_s)):
            found |= marks.FAST
        if last is not None and same_clock and not asked:
            found |= marks.MISSED_WAKES if self._missed_wakes(last.time_s, scheduled) else 0
        level_ua = None
        if self._wants_level(scheduled):
            level_ua = self.read_level_ua()
            found |= marks.CHIP_DEAD if level_ua is None else 0
        found |= clock.pending
        return Sample(0, time_s, clock.byte, words, found, battery_mv, clock.temperature_c, level_ua)

    def _read_counters(self, previous: tuple[int, ...]) -> tuple[int, ...]:
        clock = self.clock
        cut_short = bool(clock.pending & marks.COUNTER_PAUSED)
        clock.pending |= marks.COUNTER_PAUSED  # until every bus has had its STOP
        clock.remember(marks.INTERRUPTED)
        words, found = [], 0
        for channel, word in enumerate(previous):
            if self.schedule.fitted[channel]:
                counter = Counter(self.board, channel)
                words.append(counter.read(word, cut_short))
                found |= counter.marks
                if not words[-1] & counts.PRESENT:  # it may stand still from now on, recorded or not
                    found |= marks.COUNTER_PAUSED
            else:
                words.append(counts.no_reading(counts.generation_of(word)))
        clock.pending = clock.pending & ~marks.COUNTER_PAUSED | found
        clock.remember(marks.INTERRUPTED)
        self._has_read_counters = True
        return tuple(words)

    def _has_new_cells(self, last: Sample, battery_mv: int) -> bool:
        all_was_off = self.clock.pending & marks.COUNTER_RESET and self.board.start_pulse()
        return bool(all_was_off) or battery_mv - last.battery_mv >= _NEW_CELLS_RISE_MV

    def _missed_wakes(self, last_s: int, scheduled: bool) -> bool:
        due_s = self.schedule.due_after(last_s)
        return self.clock.time_s >= (self.schedule.due_after(due_s) if scheduled else due_s)

    def _wants_level(self, scheduled: bool) -> bool:
        # If the sensor's load is what ended the last wake, trying again would lose every record.
        if not self.schedule.settings["level_every_s"] or self.clock.pending & marks.INTERRUPTED:
            return False
        return not scheduled or self.schedule.level_is_due(self.clock.time_s)

    def read_level_ua(self) -> int | None:
        try:
            from windtally_firmware import level

            return level.read_ua(self.board)
        except Exception:  # an optional sensor must never cost a record
            self.clock.pending |= marks.SOFTWARE_ERROR
            return None


def _last_records(log: Log) -> "tuple[Sample | ClockSet | None, Sample | None]":
    """The last record of any kind, and the last sample."""
    last = found = log.before(log.next)
    while found is not None and not isinstance(found, Sample):
        found = log.before(found.sequence)
    return last, found
