"""What the logger asks of each kind of chip, for mypy."""

from typing import Protocol

class Flash(Protocol):
    """NOR flash in sectors of 4,096 bytes."""

    size_bytes: int

    def check(self) -> None:
        """Raise OSError unless the chip answers."""

    def read(self, address: int, length: int) -> bytes: ...
    def program(self, address: int, data: bytes) -> None:
        """Clear the bits that are 0 in `data`. The caller reads back."""

    def erase(self, address: int) -> None: ...

class CounterChip(Protocol):
    NAME: str
    DECIMAL: bool  # it wraps after six digits, not after 24 bits
    PAUSES: bool  # it stands still if a transfer breaks off

    def count(self) -> int: ...
    def marker(self) -> bytes:
        """The two bytes last given to `begin`; something else if the count has been lost since."""

    def begin(self, marker: bytes) -> None: ...

class ClockReading(Protocol):
    time_s: int | None  # None unless the clock has run since it was set
    rang: bool
    note: bytes

    @property
    def temperature_c(self) -> float | None: ...

class ClockChip(Protocol):
    def read(self) -> ClockReading: ...
    def set_time(self, time_s: int) -> None: ...
    def write_note(self, note: bytes) -> None: ...
    def arm(self, time_s: int | None, note: bytes) -> ClockReading:
        """Set the alarm, or switch it off if there is no time; and set the note."""
