"""Setting a logger's clock, unless it is the laptop's that is wrong."""

import math
import time
from collections.abc import Sequence
from datetime import UTC, datetime, tzinfo

from windtally.archive.logger_clock import LAPTOP_ERROR_S, READING_ERROR_S, WORST_TIMER_DRIFT, moment
from windtally.archive.logger_files import Contact
from windtally.errors import UserError
from windtally.link.connection import Connection, Fields, RefusedError
from windtally.link.logger_info import LoggerInfo, Now
from windtally.wording import day_and_time, number
from windtally_core import protocol

LIKELY_DRIFT = 25e-6  # ten times a DS3231's, and still too little to hide a wrong time zone for years
# A laptop with a flat clock cell starts earlier, and a logger's clock goes no further.
EARLIEST_S, LATEST_S = (int(datetime(year, 1, 1, tzinfo=UTC).timestamp()) for year in (2025, 2100))
LONGEST_STOP_S = 3 * 365 * 86400  # beyond this, a mistyped year is likelier than a logger left dead
_UNITS = (("years", 365.25 * 86400), ("days", 86400), ("hours", 3600), ("minutes", 60))


def laptop_doubt(info: LoggerInfo, contacts: Sequence[Contact], *, is_new: bool = False) -> str | None:
    """Why the laptop's time cannot be believed; None if it can. `contacts` are this logger's earlier ones."""
    laptop = f"This laptop says that it is {moment(info.laptop_time_s)}"
    unchecked_s = _unchecked_s(info, contacts)
    if info.clock_trusted:
        if abs(info.clock_error_s) > LAPTOP_ERROR_S + LIKELY_DRIFT * unchecked_s:
            return (
                f"{laptop}, and the logger {moment(info.time_s)}. The difference of "
                f"{span(info.clock_error_s)} is more than the logger's clock can have drifted."
            )
        return None
    if not EARLIEST_S <= info.laptop_time_s < LATEST_S:
        return f"{laptop}, which cannot be."
    if is_new:  # its clock chip holds whatever time the factory left in it
        return None
    # A clock that was lost goes on from the interval after its last record, so it is hardly ever ahead.
    if info.clock_error_s > info.settings["interval_s"] + LAPTOP_ERROR_S + WORST_TIMER_DRIFT * unchecked_s:
        return f"{laptop}, but the logger has already logged until {moment(info.time_s)}."
    if info.time_s > EARLIEST_S and -info.clock_error_s > LONGEST_STOP_S:
        return f"{laptop}, which is {span(info.clock_error_s)} after the logger's last record."
    return None


def check_laptop_time(time_s: float) -> None:
    """Before a user's word for it moves the dates of all earlier records."""
    if not EARLIEST_S <= time_s < LATEST_S:
        raise UserError(
            f"--set-clock: this laptop says that it is {moment(int(time_s))}, which cannot be. Put its date "
            "and time right first."
        )


def local_time(info: LoggerInfo, zone: tzinfo) -> datetime:
    """To hold against a watch: a logger with no time of its own cannot tell a laptop's wrong zone."""
    return datetime.fromtimestamp(info.time_s, zone)


def local_time_text(when: datetime) -> str:
    return f"{day_and_time(when)} ({when.tzinfo})"


def put_clock_right(connection: Connection, info: LoggerInfo, now: Now) -> bool:
    """Whether it had to be set, and could be. The logger stores the old reading beside the new."""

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


def clock_warnings(doubt: str | None) -> list[str]:
    if doubt is None:
        return []
    return [
        f"{doubt} The logger's clock was left alone. Check this laptop's date, time and time zone. If they "
        "are right, run the command again with --set-clock."
    ]


def clock_error_text(error_s: int | None) -> str:
    if error_s is None:
        return "had lost the time"
    if abs(error_s) <= READING_ERROR_S:
        return "agrees with this laptop"
    return f"{span(error_s)} {'ahead of' if error_s > 0 else 'behind'} this laptop"


def span(seconds: float) -> str:
    """A length of time, without its sign, in the unit that suits it."""
    for unit, unit_s in _UNITS:
        if abs(seconds) >= 2 * unit_s:
            return f"{number(abs(seconds) / unit_s, 1).removesuffix('.0')} {unit}"
    return f"{abs(seconds):.0f} s"


def _unchecked_s(info: LoggerInfo, contacts: Sequence[Contact]) -> float:
    """How long the clock can have drifted: since a laptop last checked it, or else since the log began."""
    checked = [contact.laptop_time_s for contact in contacts if contact.laptop_believed]
    if checked:
        return max(0, info.time_s - checked[-1])
    return float(info.extent.next * info.settings["interval_s"]) if info.extent else 0
