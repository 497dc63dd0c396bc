"""The form of a finding."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from windtally.wording import day, last_day

Kind = Literal[
    "stopped_in_good_wind",
    "running_unloaded",
    "running_faster",
    "well_dry",
    "worn_cups",
    "growing_friction",
    "furling_early",
    "pump_too_large",
    "pump_too_small",
    "anemometer_fault",
    "stroke_sensor_fault",
    "meter_fault",
    "no_strokes",
]

FURLING_CHECK = "Check the tail's spring or weight, its hinge, and that the furling wire is slack."


@dataclass(frozen=True)
class Finding:
    """`lost_m3` is the water that it cost between these dates; for a pump's size, what another would gain.

    `ongoing` means that it still held when the record ended.
    """

    kind: Kind
    start: datetime
    end: datetime
    message: str
    evidence: str
    check: str
    lost_m3: float | None
    ongoing: bool


def dates(start: datetime, end: datetime) -> str:
    last = last_day(start, end)
    return f"on {day(start)}" if start.date() == last else f"from {day(start)} to {day(last)}"
