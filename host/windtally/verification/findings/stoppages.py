"""Findings of lost water: outages, a well that ran dry, and a record with no pumping at all."""

from collections.abc import Iterator, Sequence

import numpy as np

from windtally.arrays import ratio
from windtally.design.model import DesignModel
from windtally.facts import Fact
from windtally.verification.findings.finding import Finding, Kind
from windtally.verification.interval_table import IntervalTable
from windtally.verification.outages import Outage
from windtally.verification.states import State

LEAST_WELL_SHARE = 0.01  # a pump that draws air now and then has no problem
RECENT_DAYS = 14
LEAST_SILENT_H = 6.0  # of wind over the design speed


def outage_findings(outages: Sequence[Outage], table: IntervalTable) -> Iterator[Finding]:
    """Report each outage, with the signs that show it and what the visits say of it."""
    doubted_kinds = {outage.kind for outage in outages if outage.in_doubt}  # each kind becomes one finding
    for outage in outages:
        stopped, span = outage.kind == "stopped", (outage.start, outage.end)
        evidence = Fact(
            "stood_still" if stopped else "turned_unloaded",
            span=span,
            sign=Fact("wind_stood_through", wind_h=outage.good_wind_h)
            if stopped
            else _unloading(outage, table),
            logged=outage.cause and Fact("logged_cause", cause=outage.cause),
            seemingly=outage.kind in doubted_kinds,
            in_doubt=(outage.ongoing or outage.in_doubt) and not outage.confirmed,
            maybe_furled=not outage.in_season and not outage.confirmed,
        )
        kind: Kind = "stopped_in_good_wind" if stopped else "running_unloaded"
        yield Finding(kind, *span, evidence, outage.lost_m3, outage.ongoing)


def _unloading(outage: Outage, table: IntervalTable) -> Fact:
    ends = np.searchsorted(table.timeline.end_s, [outage.start.timestamp() + 1, outage.end.timestamp() + 1])
    spell = table[slice(*ends)]
    if spell.metered.mean() > 0.5:
        return Fact("meter_stood", count=round(np.nansum(spell.strokes)))
    known = np.isfinite(spell.strokes + spell.curve_m3)
    gain = ratio(spell.strokes[known].sum(), (1000 * spell.curve_m3 / spell.litres_per_stroke)[known].sum())
    return Fact("extra_strokes", excess=gain - 1 if gain else None)


def well_findings(table: IntervalTable) -> Iterator[Finding]:
    """Report the water that the well could not supply, unless it is a negligible share."""
    lost_m3, dry = table.lost_m3(State.WELL_DRY).sum(), table.is_in(State.WELL_DRY)
    share = ratio(lost_m3, lost_m3 + np.nansum(table.water_m3))
    if not share or share < LEAST_WELL_SHARE:
        return
    span = table.timeline.span(dry)
    days = np.unique(table.timeline.day[dry])
    evidence = Fact("well_fell_behind", span=span, lost_share=share, count=len(days))
    ongoing = bool(table.timeline.day[-1] - days[-1] < RECENT_DAYS)
    yield Finding("well_dry", *span, evidence, table.volume(lost_m3), ongoing)


def silence_findings(table: IntervalTable, model: DesignModel) -> Iterator[Finding]:
    """Report a record with hardly any pumping. It shows no operating range, so the design winds stand in."""
    valid = table[table.valid & (table.state != State.DELIBERATE)]
    windy = (valid.wind_m_s > model.design_wind_m_s) & (valid.wind_m_s < model.furling_wind_m_s)
    windy_h = valid.timeline.hours[windy].sum()
    ran_h = valid.timeline.hours[(valid.state == State.RUNNING)].sum()
    if np.isfinite(valid.good_wind_h).any() or windy_h < LEAST_SILENT_H or ran_h > 0.1 * windy_h:
        return
    span = valid.timeline.span(slice(None))
    evidence = Fact("no_pumping_in_wind", span=span, ran_at_all=bool(ran_h), windy_h=windy_h)
    yield Finding("no_strokes", *span, evidence, lost_m3=None, ongoing=True)
