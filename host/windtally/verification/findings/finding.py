"""A finding: a fault of the windpump, its well or its sensors, with its dates, evidence and cost."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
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
    "stopped_on_purpose",
    "rotor_sheltered",
]


@dataclass(frozen=True)
class Occurrence:
    """One episode of a finding."""

    start: datetime
    end: datetime
    lost_m3: float | None


@dataclass(frozen=True)
class Finding:
    """Something that was wrong from `start` to `end`, and is `ongoing` if it still was when the record ended.

    `evidence` holds the numbers that show it, and is worded as a `message`, its `evidence` and a `check`.
    `lost_m3` is the water that it cost in that time; for a pump's size, what another size would have gained.
    `merged` fills in `episodes`, in order of time.
    """

    kind: Kind
    start: datetime
    end: datetime
    evidence: Fact = field(metadata=INLINE)
    lost_m3: float | None
    ongoing: bool
    episodes: tuple[Occurrence, ...] = ()


def merged(findings: Iterable[Finding]) -> list[Finding]:
    """Join the findings of each cause into one finding with its episodes.

    Findings have one cause if their evidence is of one kind, and has the same text values, such as a flag.
    """
    groups: dict[tuple[str, ...], list[Finding]] = {}
    for finding in sorted(findings, key=lambda finding: finding.start):
        names = (value for value in finding.evidence.values.values() if isinstance(value, str))
        groups.setdefault((finding.kind, finding.evidence.kind, *names), []).append(finding)
    return [_as_one(group) for group in groups.values()]


def _as_one(group: list[Finding]) -> Finding:
    """Sum up a group. Its evidence is that of the episode that is still going on, or else of the worst."""
    episodes = tuple(
        episode
        for each in group
        for episode in each.episodes or [Occurrence(each.start, each.end, each.lost_m3)]
    )
    if len(group) == 1:
        return replace(group[0], episodes=episodes)
    worst = max(group, key=lambda each: (each.lost_m3 or 0.0, each.end - each.start))
    shown = next((each for each in reversed(group) if each.ongoing), worst)
    start, end = group[0].start, max(each.end for each in group)
    occasions = Fact("occasions", count=len(episodes), span=(start, end))
    evidence = Fact(
        "recurred",
        finding=Fact(shown.evidence.kind, **shown.evidence.values | {"span": occasions}),
        span=(shown.start, shown.end),
        ongoing=shown.ongoing,
    )
    losses_m3 = [each.lost_m3 for each in group if each.lost_m3 is not None]
    return Finding(
        shown.kind, start, end, evidence, sum(losses_m3) if losses_m3 else None, shown.ongoing, episodes
    )
