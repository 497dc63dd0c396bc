"""A finding: a fault of the windpump, its well or its sensors, with its dates, evidence and cost."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

from windtally.facts import Fact
from windtally.jsonform import INLINE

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


@dataclass(frozen=True)
class Finding:
    """Something that was wrong from `start` to `end`, and is `ongoing` if it still was when the record ended.

    `evidence` holds the numbers that show it, and is worded as a `message`, its `evidence` and a `check`.
    `lost_m3` is the water that it cost in that time; for a pump's size, what another size would have gained.
    """

    kind: Kind
    start: datetime
    end: datetime
    evidence: Fact = field(metadata=INLINE)
    lost_m3: float | None
    ongoing: bool
