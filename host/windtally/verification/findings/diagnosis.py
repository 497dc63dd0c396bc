"""Collecting all the findings of a period."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from windtally.config.visit import Visit
from windtally.design.model import DesignModel
from windtally.verification.episodes.weighing import Cause
from windtally.verification.findings.finding import Finding, Kind, merged
from windtally.verification.findings.habits import habit_findings
from windtally.verification.findings.matching import SeasonWind, early_furling, pump_size
from windtally.verification.findings.sensors import sensor_findings
from windtally.verification.findings.stoppages import outage_findings, silence_findings, well_findings
from windtally.verification.findings.wear import declines, worn_leathers
from windtally.verification.interval_table import IntervalTable
from windtally.verification.outages import Outage
from windtally.verification.output_curve import flow_curve, performance
from windtally.verification.states import Classified, pump_lives
from windtally.verification.stroke_volume import LeatherSet

# What each finding looks like without being it. A larger pump would only empty a weak well sooner.
_MIMICS: dict[Kind, tuple[Kind, ...]] = {
    "running_faster": ("furling_early", "pump_too_small"),
    "rotor_sheltered": ("growing_friction", "furling_early", "pump_too_large"),
    "growing_friction": ("pump_too_large",),
    "well_dry": ("pump_too_small",),
}


def diagnose(
    record: IntervalTable,
    period: slice,
    outages: Sequence[Outage],
    explained: tuple[Classified, Sequence[LeatherSet]],
    wind: SeasonWind,
    model: DesignModel,
    visits: Sequence[Visit],
) -> tuple[Finding, ...]:
    """List the findings for the rows of `period`, the costliest first.

    A decline is judged against the start of the whole record, but is dated and costed within the period.
    """
    table, (classified, leather_sets) = record[period], explained
    if not len(table.state):
        return ()
    found = [
        *outage_findings(outages, table),
        *well_findings(table),
        *silence_findings(table, model),
        *sensor_findings(table, classified.shelter),
        *habit_findings(table, classified, period, model.site.operation),
    ]
    for leathers in leather_sets:
        rows = slice(max(leathers.rows.start, period.start), min(leathers.rows.stop, period.stop))
        found += _until(worn_leathers(record[rows], leathers), leathers.rows, period)
    lives = [
        life
        for life in pump_lives(record.timeline, visits)
        if life.start < period.stop and life.stop > period.start
    ]
    for life in lives:
        since_s = record.timeline.start_s[period.start]
        found += _until(
            declines(record[life.start : min(life.stop, period.stop)], since_s, model), life, period
        )
    found += _mismatches(record[max(lives[-1].start, period.start) : period.stop], wind, model, found)
    mimicked = {kind for finding in found for kind in _MIMICS.get(finding.kind, ())}
    if (table.cause == Cause.TANK_FULL).any():  # it fills in strong wind, and cuts those hours short
        mimicked.add("furling_early")
    found = [finding for finding in found if finding.kind not in mimicked]
    return tuple(sorted(merged(found), key=lambda finding: (-(finding.lost_m3 or 0), finding.start)))


def _until(findings: Iterator[Finding], life: slice, period: slice) -> list[Finding]:
    """Mark a part's findings as over if the part was replaced before the period ended."""
    return [finding if life.stop >= period.stop else replace(finding, ongoing=False) for finding in findings]


def _mismatches(
    latest_pump: IntervalTable, wind: SeasonWind, model: DesignModel, found: Sequence[Finding]
) -> list[Finding]:
    valid = latest_pump[latest_pump.valid]
    curve = flow_curve(valid, model)
    if curve is None:
        return []
    measured = performance(valid, model)
    kinds = {finding.kind for finding in found}
    furling = [] if "furling_early" in kinds else list(early_furling(valid, curve, measured, model))
    return [*furling, *pump_size(valid, curve, measured, wind, model)]
