"""Times that the user types in an option, and the part of a well test that lies between two of them."""

from bisect import bisect_left, bisect_right
from dataclasses import replace
from datetime import datetime

from windtally.errors import UserError
from windtally.readers.numbers import parse_number
from windtally.wells.field_test import FieldTest, Readings


def parse_moment(text: str) -> datetime | None:
    """Parse a date with a time of day, such as 2025-08-03 14:30, with or without seconds."""
    for pattern in ("%Y-%m-%d %H:%M", "%Y-%m-%d %H:%M:%S"):
        try:
            return datetime.strptime(text.strip().replace("T", " "), pattern)
        except ValueError:
            continue
    return None


def readings_between(test: FieldTest, first: str | None, last: str | None) -> Readings:
    """Return the readings from --from to --to, each of which is a number of minutes or a date and time."""
    readings = test.readings
    if readings is None:
        raise UserError("--from and --to choose among the readings of a file. Give one, or leave them out.")
    start = bisect_left(readings.minutes, _minute("--from", first, readings)) if first else None
    stop = bisect_right(readings.minutes, _minute("--to", last, readings)) if last else None
    if readings.minutes and not readings.minutes[start:stop]:
        dated = f", where minute 0 is {readings.start:%Y-%m-%d %H:%M}" if readings.start else ""
        raise UserError(
            f"{test.source}: no readings lie between --from and --to. They run from minute "
            f"{readings.minutes[0]:g} to minute {readings.minutes[-1]:g}{dated}."
        )
    return replace(readings, minutes=readings.minutes[start:stop], levels_m=readings.levels_m[start:stop])


def _minute(flag: str, text: str, readings: Readings) -> float:
    if readings.start and (moment := parse_moment(text)):
        return round((moment - readings.start).total_seconds() / 60, 5)
    if (number := parse_number(text)) and not number.unit:
        return number.value
    dated = f', or a time such as "{readings.start:%Y-%m-%d %H:%M}"' if readings.start else ""
    raise UserError(f"{flag} {text}: give a number of minutes, such as 90{dated}.")
