"""Findings of faulty sensors, which lose data but no water."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

import numpy as np

from windtally.arrays import Mask, clusters, hull
from windtally.facts import Fact
from windtally.timeseries.intervals import Flag
from windtally.verification.episodes.weighing import Cause
from windtally.verification.findings.finding import Finding, Kind
from windtally.verification.interval_table import IntervalTable
from windtally.verification.states import State

LEAST_FAULT_H = 6.0  # less is listed under data quality, and is worth no journey
RECENT_H = 24.0
LEAST_LASTING_H = 14 * 24.0

_FAULTS: dict[Flag, Kind] = {
    Flag.WIND_DEAD: "anemometer_fault",
    Flag.WIND_STUCK: "anemometer_fault",
    Flag.WIND_BOUNCE: "anemometer_fault",
    Flag.STROKE_DEAD: "stroke_sensor_fault",
    Flag.STROKE_BOUNCE: "stroke_sensor_fault",
    Flag.METER_FAULT: "meter_fault",
}


def misreading_findings(table: IntervalTable) -> Iterator[Finding]:
    """Report the sensors whose readings were put right, and weeks of faster running."""
    running = table.is_in(State.RUNNING)

    def spells(rows: Mask, least_h: float = RECENT_H) -> list[IntervalTable]:
        rows = rows & running
        enough = table.timeline.hours[rows].sum() >= least_h
        return [table[each] for each in clusters(rows, running & ~rows)] if enough else []

    def span(spell: IntervalTable) -> tuple[datetime, datetime]:
        return spell.timeline.span(slice(None))

    for spell in spells(table.cause == Cause.LIGHTER_LOAD):
        if spell.timeline.hours.sum() > LEAST_LASTING_H:
            yield _finding("running_faster", Fact("ran_faster", span=span(spell)), table, running)
    for spell in spells(table.drift_m_s > 0):
        evidence = Fact("wind_drifted", span=span(spell), low_m_s=spell.drift_m_s.max())
        yield _finding("anemometer_fault", evidence, table, running)
    for spell in (misread := spells(table.misread_m_s != 0)):
        share = 1 + np.nansum(spell.misread_m_s) / np.nansum(spell.wind_m_s)
        lasting = bool(share > 1 or spell.timeline.hours.sum() > LEAST_LASTING_H)
        evidence = Fact("wind_misread", span=span(spell), low=bool(share < 1), share=share, lasting=lasting)
        finding = _finding("anemometer_fault", evidence, table, running)
        # Shade is still there while the wind blows from elsewhere.
        recent = table.timeline.end_s[-1] - spell.timeline.end_s[-1] < 3600 * LEAST_LASTING_H
        yield replace(finding, ongoing=True) if recent and len(misread) > 2 else finding
    for spell in spells(table.miscounted != 0):
        share = 1 + np.nansum(spell.miscounted) / np.nansum(spell.strokes)
        evidence = Fact("strokes_miscounted", span=span(spell), twice=bool(share > 1), share=share)
        yield _finding("stroke_sensor_fault", evidence, table, running)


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
        yield _finding(kind, evidence, table, np.full(len(rows), True))


def _finding(kind: Kind, evidence: Fact, table: IntervalTable, telling: Mask) -> Finding:
    """Make a finding. It is ongoing unless enough rows after it could have shown the fault."""
    start, end = evidence.values["span"]
    ongoing = bool(
        table.timeline.hours[telling & (table.timeline.start_s >= end.timestamp())].sum() < RECENT_H
    )
    return Finding(kind, start, end, evidence, None, ongoing)
