"""Findings about the sensors. They cost data, not water."""

from collections.abc import Iterator

from windtally.arrays import hull, runs
from windtally.timeseries.intervals import Flag
from windtally.verification.findings.finding import Finding, Kind, dates
from windtally.verification.flagged import MEANINGS
from windtally.verification.interval_table import IntervalTable
from windtally.wording import number

LEAST_FAULT_H = 6.0  # less is listed under data quality, and is worth no journey
RECENT_H = 24.0

_FAULTS: dict[Flag, tuple[Kind, str, str]] = {
    Flag.WIND_DEAD: ("anemometer_fault", "The anemometer was dead", "Spin its cups, and check its cable."),
    Flag.WIND_STUCK: (
        "anemometer_fault",
        "The wind reading was frozen",
        "Check the anemometer and its logger.",
    ),
    Flag.WIND_BOUNCE: (
        "anemometer_fault",
        "The anemometer overcounted",
        "Check its contact, cable and filter.",
    ),
    Flag.STROKE_DEAD: (
        "stroke_sensor_fault",
        "The stroke switch was dead",
        "Check its magnet, gap and cable.",
    ),
    Flag.STROKE_BOUNCE: (
        "stroke_sensor_fault",
        "The stroke switch overcounted",
        "Check that its magnet sits at the end of the stroke, and that the rod does not rattle.",
    ),
    Flag.METER_FAULT: (
        "meter_fault",
        "The water meter disagreed with the pump",
        "See whether water flows. If so, clean the meter and check its cable; if not, check the foot valve.",
    ),
}


def speed_findings(table: IntervalTable) -> Iterator[Finding]:
    timeline = table.timeline
    for rows in runs(table.faster):
        start, end = timeline.span(rows)
        yield Finding(
            "running_faster",
            start,
            end,
            message=f"It ran faster than it used to in the same wind, {dates(start, end)}.",
            evidence="It still seems to have had its load, so these strokes count as water.",
            check="See that water flows. If the well has not risen and nothing was mended, the anemometer "
            "may read low: check its cups and bearing.",
            lost_m3=None,
            ongoing=bool(timeline.end_s[-1] - end.timestamp() < RECENT_H * 3600),
        )


def sensor_findings(table: IntervalTable) -> Iterator[Finding]:
    timeline = table.timeline
    for flag, (kind, what, check) in _FAULTS.items():
        rows = (table.flags & int(flag)) > 0
        hours = timeline.hours[rows].sum()
        if hours < LEAST_FAULT_H:
            continue
        start, end = timeline.span(hull(rows, slice(0, len(rows))))
        how = "" if hours > 0.9 * (end - start).total_seconds() / 3600 else " at times"
        yield Finding(
            kind,
            start,
            end,
            message=f"{what}{how} {dates(start, end)}.",
            evidence=f"{MEANINGS[flag]} This held for {number(hours, 0)} h.",
            check=check,
            lost_m3=None,
            ongoing=bool(timeline.end_s[-1] - end.timestamp() < RECENT_H * 3600),
        )
