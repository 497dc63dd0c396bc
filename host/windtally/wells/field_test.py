"""A recharge test as it was written down in the field, before any analysis.

The site folder stores these classes as JSON, so their fields must not change. A new one needs a default.
"""

from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Literal

from windtally.jsonform import NOT_IN_JSON

# What a level is measured from: down from the rim, up from any mark, or down from the rest level.
Level = Literal["depth", "height", "drawdown"]
TimeUnit = Literal["seconds", "minutes", "hours", "days"]


@dataclass(frozen=True)
class Readings:
    """Water levels against time. `minutes` are in ascending order, and `levels_m` are as they were read."""

    minutes: tuple[float, ...]
    levels_m: tuple[float, ...]
    level: Level = "depth"
    day: date | None = None
    notes: tuple[str, ...] = ()
    logged: bool = False  # by a level logger, whose heights count from its probe and not from the bottom
    start: datetime | None = field(default=None, compare=False, metadata=NOT_IN_JSON)  # at minute 0


@dataclass(frozen=True)
class FieldTest:
    """A test's readings, or the figures for the geometry and optimum yield methods, or both."""

    source: str
    day: date | None = None
    diameter_m: float | None = None
    readings: Readings | None = None
    rest_level_m: float | None = None  # measured in the same way as the readings
    rise_m: float | None = None
    recovery_minutes: float | None = None
    pump_m3_h: float | None = None
    pumping_minutes: float | None = None
