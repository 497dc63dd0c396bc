"""Formatting days, times and months."""

from datetime import date, datetime, timedelta

from windtally import english
from windtally.text.quantities import UNKNOWN


def day(when: date | None) -> str:
    return UNKNOWN if when is None else english.day(when)


def day_and_time(when: datetime) -> str:
    return f"{day(when)} {when:%H:%M}"


def month_name(month: int) -> str:
    """Name a month, counted from 1."""
    return english.MONTH_NAMES[month - 1]


def short_month(month: int) -> str:
    return english.MONTHS[month - 1]


def last_day(start: datetime, end: datetime) -> date:
    """Return the last day of a span. Midnight closes the day before."""
    return max(start, end - timedelta(minutes=1)).date()
