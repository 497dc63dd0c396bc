"""When records are due, and when the level is read."""

from windtally_core.settings import DEFAULTS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from windtally_core.protocol import Fields


class Schedule:
    """The settings in force. Records fall on multiples of the interval, so on round times of day."""

    def __init__(self, stored: "Fields") -> None:
        self.stored = stored
        self.settings = DEFAULTS.copy()
        self.settings.update(stored)
        self.settings.pop("fast", None)
        self.downloaded_sectors: int = self.settings.pop("downloaded_sectors", 0)
        self.fitted = (True, self.settings["strokes"], self.settings["meter"])

    def fast(self, time_s: int) -> "Fields | None":
        """`interval_s`, `start_s` and `end_s` of the fast mode in force at that time."""
        fast: Fields | None = self.stored.get("fast")
        return fast if fast and fast["start_s"] <= time_s < fast["end_s"] else None

    def interval_s(self, time_s: int) -> int:
        interval_s: int = (self.fast(time_s) or self.settings)["interval_s"]
        return interval_s

    def due_after(self, time_s: int) -> int:
        interval_s = self.interval_s(time_s)
        return time_s - time_s % interval_s + interval_s

    def level_is_due(self, time_s: int) -> bool:
        """For a scheduled record of a logger with a level sensor."""
        every_s: int = self.settings["level_every_s"]
        return self.fast(time_s) is not None or time_s % every_s < self.interval_s(time_s)
