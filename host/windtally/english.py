"""Dates and counts in plain English, for messages about bad input. Results are worded by `text`."""

from datetime import date, datetime

# The calendar module's names would follow the laptop's language.
MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
MONTHS = tuple(name[:3] for name in MONTH_NAMES)


def day(when: date) -> str:
    """Write a day as 3 Jun 2025, which no reader can take for another day."""
    return f"{when.day} {MONTHS[when.month - 1]} {when.year}"


def day_and_time(when: datetime) -> str:
    return f"{day(when)} {when:%H:%M}"


def counted(count: int, noun: str) -> str:
    """Write a count with its noun, as "1 row" or "3 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
