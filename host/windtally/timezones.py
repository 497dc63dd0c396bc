"""Parsing the time zones that users type."""

import difflib
import re
from datetime import timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, available_timezones

_OFFSET = re.compile(r"(?:UTC|GMT)?\s*([-+−])\s*(\d{1,2})(?::?([0-5]\d))?", re.IGNORECASE)
LARGEST_OFFSET_H = 14


def named_zone(name: str) -> ZoneInfo:
    """Find a zone by its name, in any letter case. If there is none, the ValueError suggests the nearest."""
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError, RecursionError):  # each part of a name is imported in turn
        known = {zone.lower(): zone for zone in available_timezones()}
    typed = name.strip().lower().replace(" ", "_")
    if typed in known:
        return ZoneInfo(known[typed])
    cities = {zone.rpartition("/")[2]: zone for zone in sorted(known) if not zone.startswith("etc/")}
    near = difflib.get_close_matches(typed.rpartition("/")[2], cities, n=1, cutoff=0.75)
    hint = (
        f'Did you mean "{known[cities[near[0]]]}"?' if near else 'Name one such as "Africa/Nairobi" or "UTC".'
    )
    raise ValueError(f"there is no time zone of that name. {hint}")


def parse_zone(text: str) -> tzinfo:
    """Parse a zone's name, or a fixed offset such as +05:30 or UTC-7."""
    match = _OFFSET.fullmatch(text.strip())
    if not match or int(match[2]) > LARGEST_OFFSET_H:
        return named_zone(text)
    offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
    return timezone(offset if match[1] == "+" else -offset)
