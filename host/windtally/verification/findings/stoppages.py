"""Findings of water that stopped: outages, a dry well, and a record with no strokes at all."""

from collections.abc import Iterator, Sequence

import numpy as np

from windtally.arrays import hull, ratio
from windtally.design.model import DesignModel
from windtally.verification.findings.finding import Finding, Kind, dates
from windtally.verification.interval_table import IntervalTable
from windtally.verification.outages import Outage
from windtally.verification.states import State
from windtally.wording import counted, number, percent

LEAST_WELL_SHARE = 0.01  # a pump that draws air now and then has no problem
RECENT_DAYS = 14
LEAST_SILENT_H = 6.0  # of wind over the design speed


def outage_findings(outages: Sequence[Outage], table: IntervalTable) -> Iterator[Finding]:
    for outage in outages:
        when = dates(outage.start, outage.end)
        if outage.kind == "stopped":
            message = f"Stood still in good wind {when}."
            evidence = (
                f"It stood through {number(outage.good_wind_h, 0)} h of wind in which it nearly always runs."
            )
            check = "Check the brake, the furling gear and tail, and whether the pump has seized."
            if not outage.confirmed:
                check += " If water did flow, the stroke switch or its cable is at fault."
        else:
            message = f"Turned without lifting water {when}."
            evidence = _unloaded_evidence(outage, table)
            check = "Check the pump rod and its couplings, the foot valve, and the water level in the well."
            if not outage.confirmed:
                check += " If water did flow, check both sensors, and record a bucket test or any new pump."
        if outage.cause:
            evidence += f" The visit log says: {outage.cause}."
        if not outage.in_season and not outage.confirmed:
            check = f"No water was needed then; if it was furled on purpose, record that. {check}"
        kind: Kind = "stopped_in_good_wind" if outage.kind == "stopped" else "running_unloaded"
        yield Finding(
            kind, outage.start, outage.end, message, evidence, check, outage.lost_m3, outage.ongoing
        )


def _unloaded_evidence(outage: Outage, table: IntervalTable) -> str:
    ends = np.searchsorted(table.timeline.end_s, [outage.start.timestamp() + 1, outage.end.timestamp() + 1])
    spell = table[slice(*ends)]
    if spell.metered.mean() > 0.5:
        return f"The meter stood through {number(np.nansum(spell.strokes), 0)} strokes."
    known = np.isfinite(spell.strokes + spell.curve_m3)
    gain = ratio(spell.strokes[known].sum(), (1000 * spell.curve_m3 / spell.litres_per_stroke)[known].sum())
    more = f"{percent(gain - 1)} more strokes than" if gain else "strokes where none are"
    return f"It made {more} usual in that wind, as a rotor does without its load. They count as no water."


def well_findings(table: IntervalTable) -> Iterator[Finding]:
    lost_m3, dry = table.lost_m3(State.WELL_DRY).sum(), table.is_in(State.WELL_DRY)
    share = ratio(lost_m3, lost_m3 + np.nansum(table.water_m3))
    if not share or share < LEAST_WELL_SHARE:
        return
    start, end = table.timeline.span(hull(dry, slice(0, len(dry))))
    days = np.unique(table.timeline.day[dry])
    yield Finding(
        "well_dry",
        start,
        end,
        message=f"The well could not keep up with the pump {dates(start, end)}.",
        evidence=f"It held back {percent(share)} of the water, on {counted(len(days), 'day')}.",
        check="Do a recharge test, and check the intake's depth. A deeper well or a smaller pump would help.",
        lost_m3=table.volume(lost_m3),
        ongoing=bool(table.timeline.day[-1] - days[-1] < RECENT_DAYS),
    )


def silence_findings(table: IntervalTable, model: DesignModel) -> Iterator[Finding]:
    """With no pumping to learn from, only the design says that the machine should have run."""
    valid = table[table.valid & (table.state != State.DELIBERATE)]
    windy = (valid.wind_m_s > model.design_wind_m_s) & (valid.wind_m_s < model.furling_wind_m_s)
    windy_h = valid.timeline.hours[windy].sum()
    ran_h = valid.timeline.hours[(valid.state == State.RUNNING)].sum()
    if np.isfinite(valid.good_wind_h).any() or windy_h < LEAST_SILENT_H or ran_h > 0.1 * windy_h:
        return
    start, end = valid.timeline.span(slice(None))
    yield Finding(
        "no_strokes",
        start,
        end,
        message=f"{'Hardly any' if ran_h else 'No'} pumping was counted {dates(start, end)}.",
        evidence=f"The wind was over the design speed for {number(windy_h, 0)} h.",
        check="See whether the pump works. If it does, check the stroke switch, its magnet and its cable.",
        lost_m3=None,
        ongoing=True,
    )
