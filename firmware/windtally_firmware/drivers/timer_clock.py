"""A clock for a Pico that has no clock chip: its own timer, which a power cut or a reset starts again."""

from utime import ticks_add, ticks_diff, ticks_ms


class TimerClock:
    """It must be read every few days, since ticks wrap. It is its own reading, and never rings."""

    rang = False
    temperature_c = None

    def __init__(self) -> None:
        self.time_s: int | None = None
        self.note = bytes(3)
        self._ticks_ms = 0  # when the second of `time_s` began

    def read(self) -> "TimerClock":
        if self.time_s is not None:
            seconds = ticks_diff(ticks_ms(), self._ticks_ms) // 1000
            self.time_s, self._ticks_ms = self.time_s + seconds, ticks_add(self._ticks_ms, 1000 * seconds)
        return self

    def set_time(self, time_s: int) -> None:
        self.time_s, self._ticks_ms = time_s, ticks_ms()

    def write_note(self, note: bytes) -> None:
        self.note = note

    def arm(self, time_s: int | None, note: bytes) -> "TimerClock":
        self.note = note
        return self.read()
