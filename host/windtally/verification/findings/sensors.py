"""Findings of faulty sensors, which lose data but no water."""

from collections.abc import Iterator

from windtally.arrays import hull, runs
from windtally.facts import Fact
from windtally.timeseries.intervals import Flag
from windtally.verification.findings.finding import Finding, Kind
from windtally.verification.interval_table import IntervalTable

LEAST_FAULT_H = 6.0  # less is listed under data quality, and is worth no journey
RECENT_H = 24.0

_FAULTS: dict[Flag, Kind] = {
    Flag.WIND_DEAD: "anemometer_fault",
    Flag.WIND_STUCK: "anemometer_fault",
    Flag.WIND_BOUNCE: "anemometer_fault",
    Flag.STROKE_DEAD: "stroke_sensor_fault",
    Flag.STROKE_BOUNCE: "stroke_sensor_fault",
    Flag.METER_FAULT: "meter_fault",
}


def speed_findings(table: IntervalTable) -> Iterator[Finding]:
    """Report spells of faster running under load, which an anemometer that reads low would also show."""
    for rows in runs(table.faster):
        yield _finding("running_faster", Fact("ran_faster", span=table.timeline.span(rows)), table)


def sensor_findings(table: IntervalTable) -> Iterator[Finding]:
    """Report each quality flag that marks a sensor as faulty for long enough to matter."""
    timeline = table.timeline
    for flag, kind in _FAULTS.items():
        rows = (table.flags & int(flag)) > 0
        hours = timeline.hours[rows].sum()
        if hours < LEAST_FAULT_H:
            continue
        start, end = span = timeline.span(hull(rows, slice(0, len(rows))))
        throughout = hours > 0.9 * (end - start).total_seconds() / 3600
        name = str(flag.name).lower()
        evidence = Fact("sensor_flagged", span=span, flag=name, throughout=throughout, flagged_h=hours)
        yield _finding(kind, evidence, table)


def _finding(kind: Kind, evidence: Fact, table: IntervalTable) -> Finding:
    start, end = evidence.values["span"]
    ongoing = bool(table.timeline.end_s[-1] - end.timestamp() < RECENT_H * 3600)
    return Finding(kind, start, end, evidence, None, ongoing)
