"""Setting a logger's clock, unless it is the laptop's that is wrong."""

import math
import time
from collections.abc import Sequence
from datetime import UTC, datetime, tzinfo

from windtally.archive.clock_runs import LAPTOP_ERROR_S, WORST_DRIFT, WORST_TIMER_DRIFT
from windtally.archive.logger_clock import READING_ERROR_S, utc_time
from windtally.archive.logger_files import Contact
from windtally.english import day_and_time
from windtally.errors import UserError
from windtally.facts import Fact
from windtally.link.connection import Connection, Fields, RefusedError
from windtally.link.logger_info import LoggerInfo, Now
from windtally_core import protocol

LIKELY_DRIFT = 25e-6  # ten times a DS3231's, and still too little to hide a wrong time zone for years
# A laptop with a flat clock cell starts earlier, and a logger's clock goes no further.
EARLIEST_S, LATEST_S = (int(datetime(year, 1, 1, tzinfo=UTC).timestamp()) for year in (2025, 2100))
LONGEST_STOP_S = 3 * 365 * 86400  # beyond this, a mistyped year is likelier than a logger left dead


def laptop_doubt(info: LoggerInfo, contacts: Sequence[Contact], *, is_new: bool = False) -> Fact | None:
    """Return the reason to doubt the laptop's time, if any. `contacts` are this logger's earlier ones."""
    laptop, logger = utc_time(info.laptop_time_s), utc_time(info.time_s)
    unchecked_s = _unchecked_s(info, contacts)
    if info.clock_trusted:
        drift = LIKELY_DRIFT if info.keeps_time else WORST_DRIFT  # a Pico's own crystal is far less exact
        if abs(info.clock_error_s) > LAPTOP_ERROR_S + drift * unchecked_s:
            return Fact(
                "laptop_time_beyond_drift", laptop_time=laptop, logger_time=logger, error_s=info.clock_error_s
            )
        return None
    if not EARLIEST_S <= info.laptop_time_s < LATEST_S:
        return Fact("laptop_time_impossible", laptop_time=laptop)
    if is_new:  # its clock chip holds whatever time the factory left in it
        return None
    # A clock that was lost goes on from the interval after its last record, so it is hardly ever ahead.
    if info.clock_error_s > info.settings["interval_s"] + LAPTOP_ERROR_S + WORST_TIMER_DRIFT * unchecked_s:
        return Fact("laptop_time_before_log_end", laptop_time=laptop, logger_time=logger)
    if info.time_s > EARLIEST_S and -info.clock_error_s > LONGEST_STOP_S:
        return Fact("laptop_time_long_after_log", laptop_time=laptop, gap_s=-info.clock_error_s)
    return None


def check_laptop_time(time_s: float) -> None:
    """Refuse --set-clock at an impossible time, since it may move the dates of earlier records."""
    if not EARLIEST_S <= time_s < LATEST_S:
        raise UserError(
            f"--set-clock: this laptop says that it is {day_and_time(utc_time(int(time_s)))} UTC, which "
            "cannot be. Put its date and time right first."
        )


def local_time(info: LoggerInfo, zone: tzinfo) -> datetime:
    """Return the logger's local time, for the user to check against a watch.

    A logger that has lost its own time cannot detect that a laptop is set to the wrong time zone.
    """
    return datetime.fromtimestamp(info.time_s, zone)


def put_clock_right(connection: Connection, info: LoggerInfo, now: Now) -> bool:
    """Set the clock if it is wrong, and return whether it was set. The logger records both readings."""

    def on_the_second() -> Fields:
        now_s = now()
        time.sleep(math.ceil(now_s) - now_s)  # the clock starts a new second when it is written
        return {"time_s": math.ceil(now_s)}

    if info.clock_trusted and abs(info.clock_error_s) <= READING_ERROR_S:
        return False
    try:
        connection.ask(protocol.SET_CLOCK, on_the_second)
    except RefusedError:  # a dead chip, which the logger reports among its problems
        return False
    return True


def clock_warnings(doubt: Fact | None) -> list[Fact]:
    return [] if doubt is None else [Fact("logger_clock_not_set", reason=doubt)]


def _unchecked_s(info: LoggerInfo, contacts: Sequence[Contact]) -> float:
    """Return how long the clock has drifted: since a laptop last checked it, or since the log began."""
    checked = [contact.laptop_time_s for contact in contacts if contact.laptop_believed]
    if checked:
        return max(0, info.time_s - checked[-1])
    return float(info.extent.next * info.settings["interval_s"]) if info.extent else 0
