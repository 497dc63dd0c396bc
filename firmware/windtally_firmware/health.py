"""What is wrong with the logger, for the laptop by name and for an owner by blinks."""

from micropython import const
from windtally_core import counts, marks
from windtally_core.day_summary import DaySummary
from windtally_core.record import CLOCK_TRUSTED, Sample
from windtally_firmware import inspection
from windtally_firmware.logger import Logger

# The most urgent first. The first of these blinks twice, the next three times, and so on.
PROBLEMS = ("flash_dead", "battery_low", "counter_dead", "clock_wrong", "no_wind", "level_fault")

_OPEN_LOOP_UA = const(3600)
_SHORTED_LOOP_UA = const(21_000)
_LEVEL_LOOK_BACK = const(150)  # a day of ten-minute records
_CALM_HOURS = const(23)  # cups that stand still for a day are more likely broken than becalmed


def problems(logger: Logger, day: DaySummary, words: list[int]) -> list[str]:
    clock = logger.clock
    absent = [fitted and not word & counts.PRESENT for fitted, word in zip(logger.schedule.fitted, words)]
    found = (
        logger.open_log() is None or clock.pending & marks.FLASH_FAULT,
        logger.board.battery_mv() < logger.board.LOW_MV,
        any(absent),
        clock.dead or not clock.byte & CLOCK_TRUSTED,
        day.seconds[counts.WIND] >= _CALM_HOURS * 3600 and not day.pulses[counts.WIND],
        logger.schedule.settings["level_every_s"] and _level_is_faulty(logger),
    )
    return [name for name, applies in zip(PROBLEMS, found) if applies]


def blink(logger: Logger) -> None:
    """One long flash if all is well; otherwise short ones, whose number names the worst problem."""
    found = problems(logger, inspection.last_day(logger), inspection.peek_counters(logger)[0])
    if not found:
        logger.board.blink(1500, 0)
        return
    for _ in range(PROBLEMS.index(found[0]) + 2):
        logger.board.blink(200, 400)


def _level_is_faulty(logger: Logger) -> bool:
    """By the latest attempt to read it."""
    log = logger.open_log()
    if log is None:
        return False
    for sequence in range(log.next - 1, max(log.first(), log.next - _LEVEL_LOOK_BACK), -1):
        record = log.record(sequence)
        if isinstance(record, Sample):
            if record.level_ua is not None:
                return not _OPEN_LOOP_UA <= record.level_ua <= _SHORTED_LOOP_UA
            # A dead counter always brings both marks.
            if record.marks & marks.CHIP_DEAD and not record.marks & marks.COUNTER_PAUSED:
                return True
    return False
