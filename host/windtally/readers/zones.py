"""From the time on a file's clock to UTC, through the changes of daylight saving."""

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo

import numpy as np

from windtally.arrays import Floats
from windtally.readers.dates import EPOCH, ZONE_NAMES
from windtally.timezones import parse_zone
from windtally_core.constants import DAY_S

# Every zone changes its clocks on a quarter of an hour.
QUARTER_S = 900


def zone_in_heading(heading: str) -> tzinfo | None:
    """The zone in a heading such as "Date Time, GMT-05:00", "time_utc" or "MST"."""
    if offset := re.search(
        r"(?:UTC|GMT) ?[-+−] ?(?:1[0-4]|0?\d)(?::?[0-5]\d)?(?!\d)", heading, re.IGNORECASE
    ):
        return parse_zone(offset[0])
    names = set(re.findall("[A-Z]{3,}", heading.upper())) & set(ZONE_NAMES)
    # Two names, as in "CET/CEST", are a clock that follows daylight saving.
    return timezone(timedelta(hours=ZONE_NAMES[names.pop()])) if len(names) == 1 else None


def spoken_zone(zone: tzinfo) -> str:
    return "UTC" if zone == UTC else str(zone)


def offsets_s(wall_s: Floats, zone: tzinfo) -> tuple[Floats, Floats]:
    """The zone's offset at each wall time, as it is before and after any change of the clocks at that time.

    The first is the larger in an hour that is repeated, and the smaller in one that is skipped.
    """

    def at(seconds: Floats, fold: int) -> Floats:
        moments = ((EPOCH + timedelta(seconds=second)).replace(fold=fold) for second in seconds.tolist())
        return np.array([_offset_s(zone, moment) for moment in moments], dtype=float)

    if (fixed := zone.utcoffset(None)) is not None:
        always = np.full(len(wall_s), fixed.total_seconds())
        return always, always
    days, day_of_row = np.unique(wall_s // DAY_S * DAY_S, return_inverse=True)
    usual = at(days, 0)
    before, after = usual[day_of_row], usual[day_of_row]
    changing = (usual != at(days + DAY_S, 1))[day_of_row]
    quarters, quarter_of_row = np.unique(wall_s[changing] // QUARTER_S * QUARTER_S, return_inverse=True)
    before[changing], after[changing] = at(quarters, 0)[quarter_of_row], at(quarters, 1)[quarter_of_row]
    return before, after


def _offset_s(zone: tzinfo, moment: datetime) -> float:
    return (zone.utcoffset(moment) or timedelta()).total_seconds()


def ignores_daylight_saving(wall_s: Floats, before: Floats, after: Floats) -> bool:
    """Whether a clock ran straight through the hours that its zone skips or repeats."""
    if (before == after).all():
        return False
    times, first_rows = np.unique(wall_s, return_index=True)
    step_s = float(np.median(np.diff(times))) if len(times) > 1 else DAY_S
    if step_s > 3600:
        return False
    most_of_an_hour = 0.8 * 3600 / step_s
    if springs := int((np.diff(before[first_rows]) > 0).sum()):
        # One stamp in the skipped hour may only be the last before the change. Then the next hour lacks it.
        doubled = np.isin((wall_s + after - before)[before < after], times).sum()
        return bool(doubled >= most_of_an_hour * (springs + 1) / 2)
    repeated = wall_s[before > after]
    return bool(len(np.unique(repeated)) == len(repeated) >= most_of_an_hour and times[-1] > repeated.max())


def standard_time(wall_s: float, zone: tzinfo) -> tzinfo:
    """The zone's winter time, all year."""
    year = (EPOCH + timedelta(seconds=wall_s)).year
    return timezone(timedelta(seconds=min(_offset_s(zone, datetime(year, month, 1)) for month in (1, 7))))


def to_utc_s(wall_s: Floats, before: Floats, after: Floats) -> Floats:
    """In a repeated hour, the order of the rows tells the first pass from the second."""
    offset_s = before.copy()
    repeated = np.flatnonzero(before > after)
    newest_first = len(wall_s) > 1 and np.median(np.diff(wall_s)) < 0
    for day in np.unique(wall_s[repeated] // DAY_S):
        rows = repeated[wall_s[repeated] // DAY_S == day][:: -1 if newest_first else 1]
        steps_back = np.flatnonzero(np.diff(wall_s[rows]) <= 0)
        if len(steps_back) == 1:
            second_pass = rows[steps_back[0] + 1 :]
        else:  # sorted by the clock, or with rows doubled: every other appearance of a time
            order = np.argsort(wall_s[rows], kind="stable")
            times = wall_s[rows][order]
            second_pass = rows[order][(np.arange(len(rows)) - np.searchsorted(times, times)) % 2 == 1]
        offset_s[second_pass] = after[second_pass]
    return wall_s - offset_s
