"""Dates and times of day as they are written, and which of day and month comes first."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from windtally.readers.read_options import DateOrder
from windtally.timezones import LARGEST_OFFSET_H
from windtally_core.constants import DAY_S

ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")
SPOKEN_ORDER = {"dmy": "day/month/year", "mdy": "month/day/year", "ymd": "year/month/day"}
EPOCH = datetime(1970, 1, 1)
SPREADSHEET_EPOCH = datetime(1899, 12, 30)
YEARS = range(1900, 2200)
FIRST_SHORT_YEAR = 1960  # 59 is 2059 and 60 is 1960
LARGEST_OFFSET_S = LARGEST_OFFSET_H * 3600

# How the months begin in English, French, Spanish, Portuguese, German, Dutch and Italian.
_MONTHS = (
    "jan|ene|gen", "feb|fev", "mar|maa|mrt|mrz", "apr|avr|abr", "may|mai|mei|mag", "jun|juin|giu",
    "jul|juil|lug", "aug|aou|ago", "sep|set", "oct|okt|out|ott", "nov", "dec|dez|dic",
)  # fmt: skip
# Hours from UTC. Names with several meanings, such as IST, are left out, and state no offset.
ZONE_NAMES = {
    "Z": 0, "UTC": 0, "GMT": 0, "CET": 1, "CEST": 2, "WAT": 1, "CAT": 2, "SAST": 2, "EAT": 3, "EST": -5,
    "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "HST": -10, "AEST": 10, "AEDT": 11,
}  # fmt: skip

_CLOCK = re.compile(
    r"(\d{1,2})(?:[:.h](\d\d)(?:[:.](\d\d)([.,]\d+)?)?)?\s*(?:([ap])\.?\s?(?:m\.?)?(?![a-z]))?"
    r"\s*([a-z]{1,4})?\s*(?:([-+])(\d\d?):?(\d\d)?)?",
    re.IGNORECASE,
)
_CLOCK_INSIDE = re.compile(
    r"(?:(?<![\d:+])\d{1,2}[:h]\d\d(?::\d\d(?:[.,]\d+)?)?|(?<=\d[ T])\d{1,2}\.\d\d(?:\.\d\d)?(?![\d.]))"
    r"(?:\s*[ap]\.?\s?m\b\.?)?(?:\s*(?:Z|UTC|GMT)\b)?(?:\s*[-+]\d\d:?\d\d)?",
    re.IGNORECASE,
)
_PACKED = re.compile(r"((?:19|20|21)\d{6})[T :_]?(\d\d)(\d\d)?(\d\d)?(Z|[-+]\d{4})?")
# With no colon, as in the names of files: 2025-06-01 0610 or 2025-06-01_06-10-00.
_WITHOUT_COLONS = re.compile(r"(\d{1,4}[-/.]\d\d?[-/.]\d{1,4})[ T_-](\d\d)-?(\d\d)(?:-?(\d\d))?")
_RANGE = re.compile(r"((\d\d?):(\d\d))(?::00)? ?[-–] ?(\d\d?):(\d\d)(?::00)?")
_HOUR_LAST = re.compile(r"(.*\d[-/.]\d+[-/.]\d+)[ T](\d{1,2}(?: ?[ap]m)?)", re.IGNORECASE)
_MONTH_AND_YEAR = (
    re.compile(r"(?P<year>\d{4})(?:[-/ _M]|(?=\d\d$))(?P<month>\d\d?|[^\W\d_]{3,}\.?)"),
    re.compile(r"(?P<month>\d\d?)[-/.](?P<year>\d{4})"),
    re.compile(r"(?P<month>[^\W\d_]{3,})[-/.,' ]*(?P<year>\d{4}|\d\d)"),
)


class Clock(NamedTuple):
    seconds: float  # since midnight; 24:00 is 86400
    offset_s: int | None  # from UTC, where it is written


def split_stamps(stamps: list[str]) -> tuple[list[str], list[str]]:
    """The dates and the times of day of many cells. Most files write all alike, to be cut at one place."""
    day, clock = split_stamp(stamps[0])
    cut, size = len(day), len(stamps[0])
    if clock and stamps[0][cut + 1 :] == clock and stamps[0][:cut] == day and set(map(len, stamps)) == {size}:
        text = "".join(stamps)
        if not text[cut::size].strip(" T") and not text[cut + 3 :: size].strip(":"):
            return [stamp[:cut] for stamp in stamps], [stamp[cut + 1 :] for stamp in stamps]
    halves = [split_stamp(stamp) for stamp in stamps]
    return [half[0] for half in halves], [half[1] for half in halves]


def split_stamp(stamp: str) -> tuple[str, str]:
    """The date and the time of day in a cell, still as text. Either may be empty."""
    colon = stamp.find(":")
    if colon > 7 and stamp[0].isdigit() and stamp[colon - 3] in " T" and stamp[colon - 1].isdigit():
        return stamp[: colon - 3], stamp[colon - 2 :]
    stamp = stamp.strip().lstrip("'")
    if (packed := _PACKED.fullmatch(stamp)) and parse_date(packed[1], "ymd"):
        return packed[1], f"{packed[2]}:{packed[3] or '00'}:{packed[4] or '00'}{packed[5] or ''}"
    if bare := _WITHOUT_COLONS.fullmatch(stamp):
        return bare[1], f"{bare[2]}:{bare[3]}:{bare[4] or '00'}"
    if counted := _from_count(stamp):
        return counted
    if clock := _CLOCK_INSIDE.search(stamp):
        return f"{stamp[: clock.start()]} {stamp[clock.end() :]}", clock[0]
    hour = _HOUR_LAST.fullmatch(stamp)
    return (hour[1], hour[2]) if hour else (stamp, "")


def _from_count(stamp: str) -> tuple[str, str] | None:
    """A spreadsheet's count of days, or Unix seconds or milliseconds."""
    # From 1954 and from 1989: smaller numbers are more likely the time since a logger was started.
    if not re.fullmatch(r"([2-6]\d{4}|([6-9]|[1-3]\d)\d{8}(\d{3})?)([.,]\d+)?", stamp):
        return None
    count = float(stamp.replace(",", "."))
    if count < 1e5:
        moment = SPREADSHEET_EPOCH + timedelta(seconds=round(count * DAY_S))
        return str(moment.date()), "" if stamp.isdigit() else str(moment.time())
    moment = EPOCH + timedelta(seconds=round(count if count < 1e11 else count / 1000))
    return str(moment.date()), f"{moment.time()}Z"


def parse_clock(text: str) -> Clock | None:
    match = _CLOCK.fullmatch(unicodedata.normalize("NFKC", text).strip())
    if not match:
        return None
    hour, minute, second = (int(part or 0) for part in match.group(1, 2, 3))
    if half := match[5]:
        if hour > 12:
            return None
        hour = hour % 12 + (12 if half in "pP" else 0)
    seconds = hour * 3600 + minute * 60 + second + round(float("0." + (match[4] or ".0")[1:]))
    name = (match[6] or "").upper()
    if minute > 59 or second > 60 or seconds > DAY_S or (len(name) in (1, 2) and name != "Z"):
        return None
    if match[7]:
        offset_s = int(match[8]) * 3600 + int(match[9] or 0) * 60
        return (
            Clock(seconds, offset_s if match[7] == "+" else -offset_s)
            if offset_s <= LARGEST_OFFSET_S
            else None
        )
    return Clock(seconds, ZONE_NAMES[name] * 3600 if name in ZONE_NAMES else None)


def starts_of_ranges(texts: list[str]) -> list[str]:
    """Times such as 06:00-06:10 as their starts. An offset from UTC looks the same, but keeps no distance."""
    ranges = [_RANGE.fullmatch(text.strip()) for text in texts]
    lengths_min = Counter(
        (60 * (int(each[4]) - int(each[2])) + int(each[5]) - int(each[3])) % 1440 for each in ranges if each
    )
    if max(lengths_min.values(), default=0) <= max(1, len(texts) / 2):
        return texts
    return [each[1] if each else text for each, text in zip(ranges, texts, strict=True)]


def month_number(word: str) -> int | None:
    plain = unicodedata.normalize("NFKD", word).encode("ascii", "ignore").decode().lower()
    return next((number for number, starts in enumerate(_MONTHS, 1) if re.match(starts, plain)), None)


def parse_date(text: str, order: DateOrder) -> date | None:
    """The date, if the text is one. The order counts only where the text leaves it open."""
    parts = re.findall(r"\d+", text)
    months = [month for word in re.findall(r"[^\W\d_]{3,}", text) if (month := month_number(word))]
    if len(parts) == 1 and len(parts[0]) == 8:
        parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
    elif len(parts) == 2 and months:
        day, year = reversed(parts) if len(parts[0]) == 4 else parts
        return make_date(year, months[-1], day)  # the last, since a Spanish Tuesday looks like March
    elif re.fullmatch(r"\s*\d{4}-\d\d\s*", text):
        parts.append("1")
    if len(parts) != 3:
        return None
    if len(parts[0]) == 4:
        order = "ymd"
    elif order == "ymd" and len(parts[2]) == 4:
        return None
    return make_date(*(parts[order.index(letter)] for letter in "ymd"))


def parse_month(text: str) -> date | None:
    """The first day of a month that is written as 1961-01, 196101, 01/1961, Jan 1961 or Jan-61."""
    for pattern in _MONTH_AND_YEAR:
        if match := pattern.fullmatch(text.strip().lstrip("'")):
            return make_date(match["year"], month_number(match["month"]) or match["month"], "1")
    return None


def are_months(texts: Sequence[str]) -> bool:
    """Whether most cells name a month of some year. Jun-15, Jun-16 and so on are days with no year."""
    months = [(first.month, text) for text in dict.fromkeys(texts) if (first := parse_month(text))]
    like_days = sum(
        one == other and not re.search(r"\d{4}", text) for (one, text), (other, _) in pairwise(months)
    )
    return (len(months) - like_days) * 2 > len(set(texts))


def make_date(year: str, month: str | int, day: str) -> date | None:
    try:
        full = int(year) if len(year) != 2 else FIRST_SHORT_YEAR + (int(year) - FIRST_SHORT_YEAR) % 100
        return date(full, int(month), int(day)) if full in YEARS else None
    except (ValueError, OverflowError):
        return None


def stated_order(heading: str) -> DateOrder | None:
    """The order that a heading such as "Date (MM/DD/YYYY)" states."""
    match = re.search(r"\b(dd?|mm?|yy+)[-/.](dd?|mm?)[-/.](dd?|yy+)\b", heading.lower())
    letters = "".join(part[0] for part in match.groups()) if match else ""
    return next((order for order in ORDERS if order == letters), None)


def possible_orders(texts: Sequence[str]) -> dict[DateOrder, list[date | None]]:
    """The dates under each order that is worth weighing. Orders that give the same dates count once."""
    open_texts = [text for text in texts if re.search(r"(?<!\d)\d{1,2}[-/. ]+\d{1,2}[-/. ]+\d", text)]
    open_texts = [text for text in open_texts if not re.match(r"\D*\d{4}", text)]
    # No country writes the month first with dots.
    dotted = all("." in text for text in open_texts)
    orders = ORDERS[:1] if not open_texts else ("dmy", "ymd") if dotted else ORDERS
    readings: dict[DateOrder, list[date | None]] = {}
    for order in ORDERS:
        if order in orders:
            dates = [parse_date(text, order) for text in texts]
            if dates not in readings.values():
                readings[order] = dates
    return readings


def best_orders(readings: dict[DateOrder, list[date | None]], joins: dict[DateOrder, int]) -> list[DateOrder]:
    """The orders with the fewest impossible dates and the most `joins`.

    A join is a change of date at which the record runs on at its usual step.
    """
    scores = {order: joins.get(order, 0) - 2 * dates.count(None) for order, dates in readings.items()}
    best = [order for order in scores if scores[order] == max(scores.values())]
    # Taking the day for the year scatters the days of one month over decades.
    years = {order: len({day.year for day in readings[order] if day}) for order in best}
    return [order for order in best if years[order] <= min(years.values()) + 1]


def likeliest_order(readings: dict[DateOrder, list[date | None]]) -> DateOrder | None:
    """The order of dates that a person typed, or None if two are as good. Few type a short year first."""
    fewest = min(dates.count(None) for dates in readings.values())
    best = [order for order, dates in readings.items() if dates.count(None) == fewest]
    best = [order for order in best if order != "ymd"] or best
    return best[0] if len(best) == 1 else None


def half_swapped(texts: Sequence[str]) -> bool:
    """Whether a spreadsheet of the other custom took the dates that it could, and left the rest as text."""
    taken = [int(match[1]) for text in texts if (match := re.match(r"\d{4}-\d\d-(\d\d)", text))]
    left = [max(map(int, match.groups())) for text in texts if (match := re.match(r"(\d\d?)/(\d\d?)/", text))]
    return len(taken) > 1 and len(left) > 1 and max(taken) <= 12 < min(left)
