"""What to do next, ordered by what each step is worth."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from windtally.advice.what_if import MACHINE_FAULTS, WhatIf
from windtally.economics.comparison import Comparison
from windtally.planning.irrigation_result import IrrigationResult
from windtally.verification.findings.finding import Finding, Kind
from windtally.verification.plausibility import doubt, is_impossible
from windtally.verification.result import Verification
from windtally.wells.assessment import WellAssessment
from windtally.wording import counted, day, number, percent

# A gain under this share of the useful water is lost in the year-to-year scatter.
LEAST_GAIN_SHARE = 0.02
LEAST_FILLINGS = 2  # a year; one filling is gained even by a windpump that stands all season
OVERCROPPED = 1.15  # crops bear a small shortage with little loss
WEAK_SHARE = 0.7  # of the design curve: two standard errors under it, by the least sure litres per stroke

_CURES: dict[Kind, str] = {
    "worn_cups": "Renew the pump's cups",
    "growing_friction": "Find and cure the friction",
    "furling_early": "Have the furling checked",
    "pump_too_large": "Fit a smaller pump or a shorter stroke",
    "pump_too_small": "Fit a larger pump or a longer stroke",
    "anemometer_fault": "Mend the anemometer",
    "stroke_sensor_fault": "Mend the stroke switch",
    "meter_fault": "Mend the water meter",
    "running_faster": "Find out why it runs faster",
    "no_strokes": "Visit the site",
}


@dataclass(frozen=True)
class Action:
    """`useful_m3_year` and `value_per_year` are what it would bring, before what it costs to do."""

    kind: str
    action: str
    reason: str
    useful_m3_year: float | None = None
    value_per_year: float | None = None


def next_steps(
    record: Verification,
    what_if: WhatIf | None,
    economics: Comparison,
    well: WellAssessment | None,
    irrigation: IrrigationResult | None,
) -> tuple[Action, ...]:
    """The steps that can be valued come first. One that would gain next to nothing is left out."""
    if is_impossible(record):
        return (Action("check_settings", "Check site.toml and the wind's unit", doubt(record) or ""),)
    steps = [
        *_on_outages(record, what_if, economics),
        *_on_faults(record.findings, what_if),
        *_on_a_weak_machine(record, what_if),
        *_on_the_well(record.findings, well),
        *_on_the_tank(what_if),
        *_on_the_land(irrigation, what_if),
        *_on_the_evidence(record),
    ]
    least_m3 = LEAST_GAIN_SHARE * what_if.useful_m3 if what_if else 0.0
    price = economics.water_value.per_m3 if economics.water_value else None
    worthwhile = [
        replace(step, value_per_year=price * step.useful_m3_year) if price and step.useful_m3_year else step
        for step in steps
        if step.useful_m3_year is None or step.useful_m3_year > least_m3
    ]
    return tuple(sorted(worthwhile, key=lambda step: -(step.useful_m3_year or 0.0)))


def _on_outages(record: Verification, what_if: WhatIf | None, economics: Comparison) -> Iterator[Action]:
    decision = economics.repair_now
    for outage in record.outages:
        if not outage.ongoing:
            continue
        state = "stood still" if outage.kind == "stopped" else "turned without lifting water"
        reason = f"It had {state} since {day(outage.start)} when the record ended."
        if not outage.in_season and not outage.confirmed and outage.kind == "stopped":
            reason += " No water was needed then, so first ask whether it was furled on purpose."
        if decision and decision.worth_it is False:
            yield Action("stop", "Think twice before repairing it", f"{reason} {decision.message}")
        else:
            at_stake_m3 = what_if.useful_m3 + what_if.without_outages if what_if else 0.0
            yield Action("repair", "Repair the windpump", reason, at_stake_m3 or None)

    if past := [outage for outage in record.outages if not outage.ongoing]:
        days = sum(outage.hours for outage in past) / 24
        reason = (
            f"{counted(len(past), 'outage')} took {number(days, 0 if days >= 2 else 1)} days in all. Keep "
            "spares at hand, and agree who is called."
        )
        gain_m3 = what_if.without_outages if what_if else None
        yield Action("quicker_repairs", "Get repairs done sooner", reason, gain_m3)


def _on_faults(findings: tuple[Finding, ...], what_if: WhatIf | None) -> Iterator[Action]:
    for kind, cure in _CURES.items():
        alike = [finding for finding in findings if finding.kind == kind]
        if lasting := [finding for finding in alike if finding.ongoing]:
            gain_m3 = what_if.without(lasting) if what_if else None
            yield Action(kind, cure, f"{lasting[0].message} {lasting[0].check}", gain_m3)
        elif alike and kind == "worn_cups":  # they will wear again
            gain_m3 = what_if.without(alike) if what_if else None
            yield Action(kind, f"{cure} sooner", alike[0].message, gain_m3)


def _on_a_weak_machine(record: Verification, what_if: WhatIf | None) -> Iterator[Action]:
    """Findings see a change. A machine that was weak from the first day raises none."""
    share, water_m3 = record.ratios.curve, record.water.measured_m3
    if not (share and water_m3 and record.performance.enough_data):
        return
    explained_m3 = sum(
        each.lost_m3 or 0.0 for each in record.findings if each.kind in (*MACHINE_FAULTS, "pump_too_large")
    )
    if share * (1 + explained_m3 / water_m3) < WEAK_SHARE:
        reason = (
            f"In service it lifts {percent(share)} of what its design curve gives in the same wind. Check "
            "the head and the litres per stroke against site.toml, then the pump, the blades, and shelter "
            "from trees. If all is sound, take the curve to the maker."
        )
        gain_m3 = what_if.as_designed if what_if else None
        yield Action("weak_machine", "Find out why it lifts so little", reason, gain_m3)


def _on_the_well(findings: tuple[Finding, ...], well: WellAssessment | None) -> Iterator[Action]:
    run = well.run if well else None
    if run and run.limited_by == "well" and run.deepening:
        # Digging is dear, so take the least depth that brings most of what there is to gain.
        most_m3 = max(each.useful_gain_m3_year for each in run.deepening)
        deeper = next(each for each in run.deepening if each.useful_gain_m3_year >= 0.8 * most_m3)
        reason = (
            f"The pump drew air for {number(run.dry_hours, 0)} hours. Ask a well digger about the ground."
        )
        yield Action(
            "deepen_well", f"Deepen the well by {deeper.deeper_m:g} m", reason, deeper.useful_gain_m3_year
        )
    elif not run and (dry := [finding for finding in findings if finding.kind == "well_dry"]):
        yield Action("test_well", "Test the well's recharge", dry[0].message)


def _on_the_tank(what_if: WhatIf | None) -> Iterator[Action]:
    if what_if is None or what_if.demand is None:
        return
    now_m3 = what_if.site.plan.tank_m3
    larger_m3 = round(now_m3 + max(now_m3, *what_if.demand.m3_day))
    gain_m3 = what_if.with_tank(larger_m3)
    if gain_m3 < LEAST_FILLINGS * (larger_m3 - now_m3):
        return
    yield Action(
        "larger_tank",
        f"{'Enlarge the tank to' if now_m3 else 'Add a tank of'} {number(larger_m3, 0)} m³",
        "Water overflows on windy days, and is missed on calm ones.",
        gain_m3,
    )


def _on_the_land(irrigation: IrrigationResult | None, what_if: WhatIf | None) -> Iterator[Action]:
    """Not where outages explain the shortage: the cure for those is a repair."""
    if irrigation is None or not irrigation.planned_area_ha or irrigation.command_area_ha is None:
        return
    in_repair_m3 = what_if.useful_m3 + what_if.without_outages if what_if else 0.0
    short = (irrigation.need_m3 or 0.0) > OVERCROPPED * in_repair_m3
    if short and irrigation.planned_area_ha > OVERCROPPED * irrigation.command_area_ha:
        yield Action(
            "less_land",
            "Crop less land",
            f"As measured, the water carries {number(irrigation.command_area_ha, 2)} ha in its worst month, "
            f"and {number(irrigation.planned_area_ha, 2)} ha are planned.",
        )


def _on_the_evidence(record: Verification) -> Iterator[Action]:
    if record.water.strokes and record.water.source not in ("meter", "bucket_tests"):
        reason = "Nobody has measured how much one stroke lifts. Record it with `windtally visit`."
        yield Action("bucket_test", "Do a bucket test", reason)
    if unconfirmed := [outage for outage in record.outages if not outage.confirmed]:
        began = day(max(unconfirmed, key=lambda outage: outage.hours).start)
        others = f", or {counted(len(unconfirmed) - 1, 'shorter one')}" if unconfirmed[1:] else ""
        reason = f"No visit explains the outage of {began}{others}."
        yield Action("confirm_outages", "Ask the owner what happened", reason)
