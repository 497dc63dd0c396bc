"""Options that tell a reader how to interpret a file, where the file itself does not show it."""

from dataclasses import dataclass
from typing import Literal

DateOrder = Literal["dmy", "mdy", "ymd"]
Stamp = Literal["start", "end"]
Counts = Literal["interval", "total"]
Gaps = Literal["missing", "held"]
DecimalMark = Literal["point", "comma"]


@dataclass(frozen=True)
class ReadOptions:
    """Each field is a command-line option. None means that the reader works it out from the file."""

    column: str | None = None  # of the wind
    unit: str | None = None  # of the wind
    height_m: float | None = None
    timezone: str | None = None
    date_order: DateOrder | None = None
    stamp: Stamp | None = None
    interval_min: float | None = None
    counts: Counts | None = None
    gaps: Gaps | None = None
    decimal: DecimalMark | None = None
    sheet: str | None = None
    mapping: tuple[str, ...] = ()  # each NAME=COLUMN
    probe_depth_m: float | None = None  # of a level logger, below the rim
    dip: str | None = None  # TIME=METRES: the depth to water, measured by hand while a level logger ran


NO_OPTIONS = ReadOptions()
