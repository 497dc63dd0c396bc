"""Findings of faulty sensors, which lose data but no water, and of what looks like them."""

from collections.abc import Iterator

import numpy as np

from windtally.arrays import Mask, clusters
from windtally.facts import Fact
from windtally.timeseries.intervals import Flag
from windtally.verification.episodes.scales import DAY_H, LASTING_DAYS
from windtally.verification.episodes.shelter import Shelter
from windtally.verification.episodes.weighing import MISCOUNTS, Cause
from windtally.verification.findings.finding import Finding, Kind
from windtally.verification.interval_table import IntervalTable
from windtally.verification.states import State

LEAST_FAULT_H = 6.0  # less is listed under data quality, and is worth no journey
RECENT_H, LEAST_LASTING_H = DAY_H, DAY_H * LASTING_DAYS

_FAULTS: dict[Flag, Kind] = {
    Flag.WIND_DEAD: "anemometer_fault",
    Flag.WIND_STUCK: "anemometer_fault",
    Flag.WIND_BOUNCE: "anemometer_fault",
    Flag.STROKE_DEAD: "stroke_sensor_fault",
    Flag.STROKE_BOUNCE: "stroke_sensor_fault",
    Flag.METER_FAULT: "meter_fault",
}


def sensor_findings(table: IntervalTable, shelter: Shelter | None) -> Iterator[Finding]:
    """Report the sensors that failed or misread, and what looks like that: shelter, and a lighter load."""
    running = table.is_in(State.RUNNING)
    # Shade on the anemometer and shelter on the rotor both give two curves. The rarer one is the faulty one.
    slowed = (table.cause == Cause.SHELTER) | (running & (table.misread_m_s > 0))
    shaded = running & (table.cause == Cause.WIND_MISREAD) & ~slowed
    if shelter and shelter.seen and np.sum(slowed & running) > shaded.sum():
        evidence = Fact("rotor_got_less_wind", span=table.timeline.span(slowed), share=shelter.share)
        yield _finding("rotor_sheltered", evidence, table, running, LEAST_LASTING_H)
        yield from _flagged(table, ~Flag.WIND_BOUNCE)  # a sheltered rotor looks like an overcounted wind
    else:
        yield from _misread(table)
        yield from _flagged(table, ~Flag(0))
    for spell in _spells(table, table.cause == Cause.LIGHTER_LOAD):
        if spell.timeline.hours.sum() > LEAST_LASTING_H:
            yield _finding(
                "running_faster", Fact("ran_faster", span=spell.timeline.span(slice(None))), table, running
            )
    for spell in _spells(table, table.drift_m_s > 0):
        evidence = Fact("wind_drifted", span=spell.timeline.span(slice(None)), low_m_s=spell.drift_m_s.max())
        yield _finding("anemometer_fault", evidence, table, running)
    # Light wind is counted correctly, so it does not end a spell of miscounting.
    for spell in _spells(table, (table.miscounted != 0) | (table.cause & MISCOUNTS > 0)):
        share = 1 + np.nansum(spell.miscounted) / np.nansum(spell.strokes)
        evidence = Fact(
            "strokes_miscounted", span=spell.timeline.span(slice(None)), twice=bool(share > 1), share=share
        )
        yield _finding("stroke_sensor_fault", evidence, table, running)


def _misread(table: IntervalTable) -> Iterator[Finding]:
    spells = _spells(table, table.misread_m_s != 0)
    for spell in spells:
        share = 1 + np.nansum(spell.misread_m_s) / np.nansum(spell.wind_m_s)
        lasting = bool(share > 1 or spell.timeline.hours.sum() > LEAST_LASTING_H)
        evidence = Fact(
            "wind_misread",
            span=spell.timeline.span(slice(None)),
            low=bool(share < 1),
            share=share,
            lasting=lasting,
        )
        # Shade is still there while the wind blows from elsewhere.
        recent_h = LEAST_LASTING_H if len(spells) > 2 else RECENT_H
        yield _finding("anemometer_fault", evidence, table, table.is_in(State.RUNNING), recent_h)


def _flagged(table: IntervalTable, flags: Flag) -> Iterator[Finding]:
    """Report each of these quality flags that marks a sensor as faulty for long enough to matter."""
    for flag, kind in _FAULTS.items():
        rows = (table.flags & int(flag & flags)) > 0
        hours = table.timeline.hours[rows].sum()
        if hours < LEAST_FAULT_H:
            continue
        start, end = span = table.timeline.span(rows)
        throughout = hours > 0.9 * (end - start).total_seconds() / 3600
        name = str(flag.name).lower()
        evidence = Fact("sensor_flagged", span=span, flag=name, throughout=throughout, flagged_h=hours)
        yield _finding(kind, evidence, table, np.full(len(rows), True))


def _spells(table: IntervalTable, rows: Mask) -> list[IntervalTable]:
    """Split the marked running into spells. There are none if it is too little to report."""
    running = table.is_in(State.RUNNING)
    enough = table.timeline.hours[rows & running].sum() >= RECENT_H
    return [table[each] for each in clusters(rows & running, running & ~rows)] if enough else []


def _finding(
    kind: Kind, evidence: Fact, table: IntervalTable, telling: Mask, recent_h: float = RECENT_H
) -> Finding:
    """Make a finding. It is over once `recent_h` of `telling` rows have not shown the fault."""
    start, end = evidence.values["span"]
    since_h = table.timeline.hours[telling & (table.timeline.start_s >= end.timestamp())].sum()
    return Finding(kind, start, end, evidence, None, bool(since_h < recent_h))
