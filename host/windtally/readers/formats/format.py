"""What a file format tells about its files, and helpers for finding that in the lines above a table."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta, timezone, tzinfo

from windtally.readers.dates import LARGEST_OFFSET_S
from windtally.readers.layout import Layout
from windtally.readers.numbers import parse_number
from windtally.readers.read_options import Stamp
from windtally.readers.units import known_unit
from windtally.timezones import parse_zone

STANDARD_HEIGHT_M = 10.0  # of a weather service's anemometer


@dataclass(frozen=True)
class Probe:
    """What a level logger's file says of its readings."""

    compensated: bool | None = None  # whether the air's pressure has been taken off; None if it does not say
    offset: bool = False  # the readings do not count from the probe
    barometer: bool = False  # its model or its name says that it measures the air


@dataclass(frozen=True)
class Format:
    name: str
    stamp: Stamp | None = None
    zone: tzinfo | None = None
    interval_s: int | None = None  # for a file too short to show it
    height_m: float | None = None
    typical_year: bool = False  # its months may come from different years
    wind_unit_varies: bool = False  # it follows a setting, so m/s is no safe guess
    names: tuple[str, ...] | None = None  # where the heading has to be put together
    labels: Mapping[int, str] = field(default_factory=dict)  # what columns hold, in plain words
    codes: Mapping[int, Mapping[float, float]] = field(
        default_factory=dict
    )  # by column, what each stands for
    amounts_end: bool = False  # rain and sun are of the interval before their time, whatever `stamp` says
    weather_notes: tuple[str, ...] = ()  # those that matter only where it is read as weather
    held: bool = False  # a row is written only when a value changes
    notes: tuple[str, ...] = ()
    probe: Probe | None = None  # for a level logger


def stated_stamp(layout: Layout) -> Stamp | None:
    match = re.search(r"time ?stamps? \w+ the (beginning|start|end)\b", layout.preamble_text, re.IGNORECASE)
    return None if not match else "end" if match[1].lower() == "end" else "start"


def stated_zone(layout: Layout) -> tzinfo | None:
    match = re.search(
        r"(?:time ?zone\W{1,3}|\btime(?:s|stamps)? (?:(?:are|is|in) )+(?=UTC|GMT))"
        r"((?:UTC|GMT)(?: ?[-+]\d\d?(?::?\d\d)?)?|[a-z]+/[a-z_/-]+)",
        layout.preamble_text,
        re.IGNORECASE,
    )
    try:
        return parse_zone(match[1]) if match else None
    except ValueError:
        return None


def fixed_zone(cell: str, unit_s: int = 3600) -> tzinfo | None:
    number = parse_number(cell)
    if not number or abs(number.value * unit_s) > LARGEST_OFFSET_S:
        return None
    return timezone(timedelta(seconds=round(number.value * unit_s)))


def labelled(layout: Layout, meanings: Mapping[str, str]) -> dict[int, str]:
    return {at: meanings[name.lower()] for at, name in enumerate(layout.names) if name.lower() in meanings}


def first_numbers(layout: Layout, name: str) -> list[float]:
    return layout.sampled_numbers(layout.names.index(name)) if name in layout.names else []


def legend(layout: Layout) -> dict[int, str]:
    """The meanings that lines above the table give to its columns, as in "FG = Mean wind (in 0.1 m/s)"."""
    lines = re.findall(r"^[# ]*(\w+) *[=:] *([^(\n]{0,80}\(([^)\n]+)\))", layout.preamble_text, re.MULTILINE)
    # A short code such as RH may mean anything, but a longer name is part of the meaning.
    meanings = {
        name.lower(): meaning if name.isupper() else f"{name} {meaning}"
        for name, meaning, unit in lines
        if known_unit(unit.rpartition(" ")[2])
    }
    return labelled(layout, meanings)
