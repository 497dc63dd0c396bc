"""Numbers and dates as people read them, the same in the terminal and on the page."""

import math
from datetime import date, datetime, timedelta

UNKNOWN = "–"
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
# For sentences. The calendar module's names would follow the laptop's language.
MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)


def number(value: float | None, decimals: int | None = None) -> str:
    """With thousands marked; by default to three significant figures, or whole if it has more digits."""
    if value is None or not math.isfinite(value):
        return UNKNOWN
    if decimals is None:
        decimals = min(4, max(0, 2 - math.floor(math.log10(abs(value))))) if value else 0
    return f"{value:z,.{decimals}f}"


def percent(share: float | None, decimals: int = 0) -> str:
    if share is None or not math.isfinite(share):
        return UNKNOWN
    return f"{number(100 * share, decimals)} %"


def money(amount: float | None, currency: str = "", decimals: int | None = None) -> str:
    figure = number(amount, decimals)
    return figure if figure == UNKNOWN else f"{currency} {figure}".strip()


def day(when: date | None) -> str:
    """As 3 Jun 2025, which no reader can take for another day."""
    return UNKNOWN if when is None else f"{when.day} {MONTHS[when.month - 1]} {when.year}"


def last_day(start: datetime, end: datetime) -> date:
    """The last day of a span. Midnight closes the day before."""
    return max(start, end - timedelta(minutes=1)).date()


def day_and_time(when: datetime) -> str:
    return f"{day(when)} {when:%H:%M}"


def counted(count: int, noun: str) -> str:
    """As "1 outage" or "3 outages"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
