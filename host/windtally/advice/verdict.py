"""The verdict: is it pumping, was the predicted water delivered, if not then why, and what does it cost."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

import numpy as np

from windtally.advice.useful_water import UsefulWater
from windtally.arrays import ratio, sums
from windtally.design.model import HOURS_IN_MONTH
from windtally.design.supply import WaterUse
from windtally.economics.comparison import Comparison
from windtally.facts import Fact
from windtally.verification.conclusions import LOW_COVERAGE, SHORT_RECORD_H
from windtally.verification.now import Now
from windtally.verification.plausibility import doubt, is_impossible
from windtally.verification.result import Verification

Status = Literal["more", "as_predicted", "less", "too_early", "no_promise", "unknown"]

LEAST_DIFFERENCE = 0.05  # no prediction from monthly wind is closer than this
TELLING_DIFFERENCE = 0.15  # of the useful water: more than one year differs from the next
LEAST_CAUSE_SHARE = 0.02  # of the predicted water

CAUSES = ("promise_m3", "wind_m3", "machine_m3", "well_m3", "deliberate_m3", "downtime_m3")  # of a Split


@dataclass(frozen=True)
class Verdict:
    """The answers that open a report. `share` is the measured water over the predicted."""

    status: Status
    share: float | None
    now: Fact
    question: Fact | None
    water: Fact
    cause: Fact | None
    cost: Fact | None


def give_verdict(record: Verification, useful: UsefulWater, economics: Comparison) -> Verdict:
    """Judge a record. A sign of a wrong unit or setting takes the place of the causes."""
    now, question = state_fact(record.now), _on_the_question(record)
    if _cannot_tell(record):
        return Verdict("unknown", None, now, question, Fact("water_unknown"), doubt(record), None)
    measured_m3, predicted_m3 = record.water.measured_m3, record.water.predicted_m3
    share = ratio(measured_m3, predicted_m3)
    status, cause = _status(record, share, record.water.uncertainty), None
    if stops_at_a_full_tank(record) and not _is_too_early(record):
        status, water = _by_the_need(record, useful)
        cause = _on_the_causes(record) if status == "less" else None
    elif status == "no_promise":
        water = Fact("water_unpredicted", measured_m3=measured_m3)
    elif status == "too_early":
        water = Fact("water_so_far", measured_m3=measured_m3, predicted_m3=predicted_m3)
    else:
        water = Fact(
            "water_delivered",
            status=status,
            measured_m3=measured_m3,
            predicted_m3=predicted_m3,
            share=share,
            counted_days=_counted_days(record),
            timing=_on_its_timing(record, status, useful),
            hours_off=_on_hours_off(record) if status == "less" else None,
        )
        cause = _on_the_causes(record)
    return Verdict(
        status, share, now, question, water, doubt(record) or cause, _on_the_cost(record, economics)
    )


def is_down(now: Now) -> bool:
    """Tell whether the windpump was out of service when its record ended, other than on purpose."""
    return now.state in ("stopped", "unloaded") and not now.on_purpose


def is_sheltered(record: Verification) -> bool:
    return any(each.kind == "rotor_sheltered" for each in record.findings)


def state_name(now: Now) -> str:
    return "furled" if now.on_purpose else now.state


def state_fact(now: Now) -> Fact:
    last = now.as_of and now.as_of - timedelta(
        seconds=1
    )  # a record that ends at midnight names the day before
    return Fact("state_now", state=state_name(now), in_doubt=now.in_doubt, since=now.since, as_of=last)


def _on_the_question(record: Verification) -> Fact | None:
    if record.question is None:
        return None
    efficiency, water = record.working_efficiency, record.water
    return Fact(
        "open_question",
        question=record.question,
        low=efficiency.low,
        high=efficiency.high,
        low_m3=water.low_m3,
        high_m3=water.high_m3,
    )


def _cannot_tell(record: Verification) -> bool:
    """Tell whether the water is unknown. A count of nothing is believed only from sensors known to work."""
    unheard = not record.water.measured_m3 and record.working_efficiency.value is None
    if unheard and record.water.measured_m3 is not None and record.period.hours < SHORT_RECORD_H:
        unheard = not record.period.valid_h  # a few calm days are only too early
    return unheard or is_impossible(record) or any(each.kind == "no_strokes" for each in record.findings)


def _status(record: Verification, share: float | None, error: float | None) -> Status:
    if share is None:
        return "no_promise"
    if _is_too_early(record):
        return "too_early"
    if abs(share - 1) <= max(LEAST_DIFFERENCE, error or 0.0):
        return "as_predicted"
    return "less" if share < 1 else "more"


def _is_too_early(record: Verification) -> bool:
    return record.period.hours < SHORT_RECORD_H or 0 < record.period.valid_h < SHORT_RECORD_H


def stops_at_a_full_tank(record: Verification) -> bool:
    """Tell whether a full tank refused so much water that the prediction is no fair measure."""
    return (record.water.tank_full_m3 or 0.0) > LEAST_CAUSE_SHARE * (record.water.measured_m3 or 0.0)


def _by_the_need(record: Verification, useful: UsefulWater) -> tuple[Status, Fact]:
    """Judge a windpump that stops at a full tank by the need that it met, against what the prediction meets.

    Where the need is unknown, judge it by the water that it would have pumped into a tank with room.
    """
    water, valid = record.water, record.timeline[record.intervals["valid"].to_numpy()]
    seen = sums(valid.month % 12, valid.hours, 12) / HOURS_IN_MONTH

    def share_met(use: WaterUse | None) -> float | None:
        if use is None or use.method != "daily":
            return None
        return ratio(seen @ use.monthly_useful_m3, seen @ np.array(use.monthly_demand_m3))

    met, predicted_met = share_met(useful.measured), share_met(useful.predicted)
    available_m3 = (water.measured_m3 or 0.0) + (water.tank_full_m3 or 0.0)
    if useful.measured is None or met is None:
        status = _status(record, ratio(available_m3, water.predicted_m3), water.uncertainty)
        need = Fact("need_unknown")
    else:
        status = _status(record, ratio(met, predicted_met), None)
        taken = useful.demand_factor if useful.demand_factor < 1 - TELLING_DIFFERENCE else None
        need = Fact("need_met", met=met, predicted_met=predicted_met, taken=taken)
    return status, Fact(
        "water_on_demand",
        measured_m3=water.measured_m3,
        available_m3=available_m3,
        predicted_m3=water.predicted_m3,
        need=need,
    )


def _on_hours_off(record: Verification) -> Fact | None:
    """Point out that the prediction counts on hours in which the owner keeps the windpump furled."""
    water = record.water
    if (water.hours_off_m3 or 0.0) <= LEAST_CAUSE_SHARE * (water.predicted_m3 or 0.0):
        return None
    full_time_m3 = (water.measured_m3 or 0.0) + (water.hours_off_m3 or 0.0)
    return Fact(
        "hours_off_not_predicted", water_m3=full_time_m3, share=ratio(full_time_m3, water.predicted_m3)
    )


def _counted_days(record: Verification) -> float | None:
    """Return the days on which water was counted, or None if that is nearly all of the period."""
    intervals = record.intervals
    counted_h = intervals["duration_s"][intervals["water_m3"].notna()].sum() / 3600
    return counted_h / 24 if counted_h < LOW_COVERAGE * record.period.hours else None


def _on_its_timing(record: Verification, status: Status, useful: UsefulWater) -> Fact | None:
    """Point out where the total misleads, because the water came or failed in months that do not need it."""
    if not (useful.measured and useful.predicted and useful.measured.demand_m3 and record.annual):
        return None
    measured_m3, predicted_m3 = useful.measured.useful_m3, useful.predicted.useful_m3
    share = ratio(measured_m3, predicted_m3)
    if share is not None and status != "less" and share < 1 - TELLING_DIFFERENCE:
        return Fact("short_when_needed", measured_m3=measured_m3, predicted_m3=predicted_m3)
    if share is not None and status == "less" and share > 1 - LEAST_DIFFERENCE:
        return Fact("enough_when_needed", measured_m3=measured_m3, predicted_m3=predicted_m3)
    return None


def _on_the_cost(record: Verification, economics: Comparison) -> Fact | None:
    if economics.purchase is None:
        return None
    annual, provisional = record.annual, None
    if annual and annual.method == "record_and_plan":
        provisional = Fact("months_from_plan", count=12 - len(annual.months_measured))
    return Fact("cost_verdict", purchase=economics.purchase.message, provisional=provisional)


def _on_the_causes(record: Verification) -> Fact | None:
    if (split := record.shortfall) is None:
        return None
    volumes_m3 = {name: getattr(split, name) or 0.0 for name in CAUSES}
    volumes_m3["deliberate_m3"] -= record.working_efficiency.assumed * (record.water.tank_full_m3 or 0.0)
    large = [
        (name, m3) for name, m3 in volumes_m3.items() if abs(m3) > LEAST_CAUSE_SHARE * split.predicted_m3
    ]
    large.sort(key=lambda cause: -abs(cause[1]))
    losses = tuple(
        Fact("loss_in_shelter", lost_m3=m3)
        if name == "machine_m3" and is_sheltered(record)
        else Fact("cause_of_loss", cause=name, lost_m3=m3)
        for name, m3 in large
        if m3 > 0
    )
    gains = tuple(Fact("cause_of_gain", cause=name, gained_m3=-m3) for name, m3 in large if m3 < 0)
    by_the_wind = any(m3 > 0 and name in ("wind_m3", "machine_m3") for name, m3 in large)
    return Fact("shortfall_causes", losses=losses, gains=gains, by_the_wind=by_the_wind) if large else None
