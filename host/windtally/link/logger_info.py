"""What a logger says about itself."""

from collections.abc import Callable
from dataclasses import dataclass

from windtally.errors import UserError
from windtally.link.connection import Connection, Fields
from windtally_core import protocol, record

Now = Callable[[], float]  # the laptop's time, in seconds since 1970 UTC


@dataclass(frozen=True)
class Extent:
    """The log holds sequence numbers `first` to `next` - 1."""

    log_id: int
    first: int
    next: int
    free_records: int
    capacity: int


@dataclass(frozen=True)
class LoggerInfo:
    port: str
    firmware: str
    micropython: str
    board: str
    board_id: str
    extent: Extent | None  # None if the memory chip is dead
    time_s: int
    laptop_time_s: int  # at the same moment
    clock: int
    keeps_time: bool  # through a power cut
    next_wake_s: int
    battery_mv: int
    sees_cells: bool  # otherwise `battery_mv` is the voltage of USB
    temperature_c: float | None
    settings: Fields
    fast: Fields | None
    problems: tuple[str, ...]

    @property
    def clock_trusted(self) -> bool:
        return bool(self.clock & record.CLOCK_TRUSTED)

    @property
    def clock_error_s(self) -> int:
        """Positive if the logger is ahead of the laptop."""
        return self.time_s - self.laptop_time_s

    @property
    def capacity_s(self) -> int:
        return int(self.log.capacity * self.settings["interval_s"])

    @property
    def log(self) -> Extent:
        if self.extent is None:
            raise UserError(
                f"{self.port}: the logger's memory chip does not answer, so nothing can be logged or "
                "downloaded. Look for water, corrosion or a loose chip. Its records may well be whole: do "
                "not throw it away."
            )
        return self.extent


def read_info(connection: Connection, now: Now) -> LoggerInfo:
    reply = connection.ask(protocol.INFO)
    extent = [reply[key] for key in ("log_id", "first", "next", "free", "capacity")]
    return LoggerInfo(
        port=connection.port,
        firmware=reply["firmware"],
        micropython=reply["micropython"],
        board=reply.get("board", "low-power"),  # firmware 0.1.0 knows no other board
        keeps_time=reply.get("keeps_time", True),
        sees_cells=reply.get("sees_cells", True),
        board_id=reply["board_id"],
        extent=None if None in extent else Extent(*extent),
        time_s=reply["time_s"],
        laptop_time_s=int(now()),
        clock=reply["clock"],
        next_wake_s=reply["next_wake_s"],
        battery_mv=reply["battery_mv"],
        temperature_c=reply["temperature_c"],
        settings=reply["settings"],
        fast=reply["fast"],
        problems=tuple(reply["problems"]),
    )
