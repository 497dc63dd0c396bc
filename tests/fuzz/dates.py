"""Any text is a possible date and time or none, and a time that is written out reads back the same."""

from datetime import datetime, timedelta

from windtally.readers import dates

STAMPS = (
    "2025-06-01T06:10:00+05:30",
    "1/6/25 6:10 pm\n13/6/25 6:20 pm",
    "01.06.2025 06.10",
    "3 juin 2025 6h10 UTC",
    "202506010610",
    "2025-06-01_06-10-00",
    "45809.25",
    "1748758200000",
    "06:00-06:10\n06:10-06:20",
    "Jan-61",
)
FORMS = {"%Y-%m-%dT%H:%M:%S": "dmy", "%d/%m/%Y %H:%M:%S": "dmy", "%m/%d/%Y %I:%M:%S %p": "mdy"}


def seeds():
    return [stamp.encode() for stamp in STAMPS]


def check(data):
    stamps = data.decode(errors="replace").split("\n")
    days, clocks = dates.split_stamps(stamps)
    assert len(days) == len(clocks) == len(dates.starts_of_ranges(stamps)) == len(stamps)
    readings = dates.possible_orders(days)
    assert dates.likeliest_order(readings) in (None, *readings)
    found = [*map(dates.parse_month, stamps), *(day for each in readings.values() for day in each)]
    assert all(day.year in dates.YEARS for day in found if day)
    for clock in filter(None, map(dates.parse_clock, [*clocks, *stamps])):
        assert 0 <= clock.seconds <= 86400
        assert abs(clock.offset_s or 0) <= 14 * 3600
    dates.are_months(stamps)
    dates.half_swapped(stamps)

    moment = datetime(1960, 1, 1) + timedelta(seconds=int.from_bytes(data[:4]))
    for form, order in FORMS.items():
        day, clock = dates.split_stamp(moment.strftime(form))
        midnight = datetime.combine(dates.parse_date(day, order), datetime.min.time())
        assert midnight + timedelta(seconds=dates.parse_clock(clock).seconds) == moment
