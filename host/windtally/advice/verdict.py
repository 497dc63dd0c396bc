"""The verdict: is it pumping, was the predicted water delivered, if not then why, and what does it cost."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

import numpy as np

from windtally.advice.useful_water import UsefulWater
from windtally.arrays import ratio, sums
from windtally.design.model import HOURS_IN_MONTH
from windtally.design.supply import WaterUse
from windtally.economics.comparison import Comparison, Loss
from windtally.facts import Fact
from windtally.verification.conclusions import LOW_COVERAGE, SHORT_RECORD_H
from windtally.verification.now import Now
from windtally.verification.plausibility import doubt, is_impossible
from windtally.verification.result import Verification

Status = Literal["more", "as_predicted", "less", "too_early", "no_promise", "unknown"]

LEAST_DIFFERENCE = 0.05  # no prediction from monthly wind is closer than this
TELLING_DIFFERENCE = 0.15  # of the useful water: more than one year differs from the next
LEAST_CAUSE_SHARE = 0.02  # of the predicted water
# Of the predicted water. An anemometer that is a few per cent out moves this much between wind and machine.
MATERIAL_SPLIT_SHARE = 0.1

CAUSES = ("promise_m3", "wind_m3", "machine_m3", "well_m3", "deliberate_m3", "downtime_m3")  # of a Split
_WIND_AND_MACHINE = ("wind_m3", "machine_m3")


@dataclass(frozen=True)
class Verdict:
    """The answers that open a report. `share` is the measured water over the predicted.

    `cost` is the answer for the reader who fits the site. `more_on_cost` holds those for the other two, the
    demand that is left unmet, and any question that could change them.
    """

    status: Status
    share: float | None
    now: Fact
    question: Fact | None
    water: Fact
    cause: Fact | None
    cost: Fact | None
    more_on_cost: tuple[Fact, ...] = ()
    water_quality: Fact | None = None


def give_verdict(
    record: Verification, useful: UsefulWater, economics: Comparison, losses: Sequence[Loss] = ()
) -> Verdict:
    """Judge a record. A sign of a wrong unit or setting takes the place of the causes.

    `losses` is the useful water that each cause costs in a year.
    """
    now, question = state_fact(record.now), _on_the_question(record)
    if _cannot_tell(record):
        return Verdict("unknown", None, now, question, Fact("water_unknown"), doubt(record), None)
    measured_m3, predicted_m3 = record.water.measured_m3, record.water.predicted_m3
    share = ratio(measured_m3, predicted_m3)
    status, cause = _status(record, share, record.water.uncertainty), None
    if stops_at_a_full_tank(record) and not _is_too_early(record):
        status, water = _by_the_need(record, useful)
        cause = _on_the_need_missed(record, useful, losses) if status == "less" else None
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
        # Most of the pumped water may overflow, so the causes that matter are those that cost useful water.
        needed = useful.measured and useful.measured.demand_m3
        cause = (_on_the_need_missed(record, useful, losses) if needed else None) or _on_the_causes(
            record, status
        )
    lead, *more = economics.measured.headline if economics.measured and economics.purchase else (None,)
    cost = lead and Fact("cost_verdict", answer=lead, provisional=_on_months_from_plan(record))
    return Verdict(
        status, share, now, question, water, doubt(record) or cause, cost, tuple(filter(None, more))
    )


def is_down(now: Now) -> bool:
    """Tell whether the windpump was out of service when its record ended, other than on purpose."""
    return now.state in ("stopped", "unloaded") and not now.on_purpose


def is_sheltered(record: Verification) -> bool:
    return any(each.kind == "rotor_sheltered" for each in record.findings)


def outages_in_doubt(record: Verification) -> bool:
    return record.question is not None or any(each.in_doubt for each in record.outages)


def state_name(now: Now) -> str:
    return "furled" if now.on_purpose else now.state


def state_fact(now: Now) -> Fact:
    # A record that ends at midnight names the day before.
    last = now.as_of and now.as_of - timedelta(minutes=1)
    same_day = now.since and last and now.since.date() == last.date()
    since = Fact("time_that_day", clock=f"{now.since:%H:%M}") if same_day else now.since
    return Fact("state_now", state=state_name(now), in_doubt=now.in_doubt, since=since, as_of=last)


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
        declared=bool(record.design.site.operation.when_tank_full),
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
    if share is not None and status == "less" and share > 1 - LEAST_DIFFERENCE and not is_down(record.now):
        return Fact("enough_when_needed", measured_m3=measured_m3, predicted_m3=predicted_m3)
    return None


def _on_months_from_plan(record: Verification) -> Fact | None:
    if record.annual and record.annual.method == "record_and_plan":
        return Fact("months_from_plan", count=12 - len(record.annual.months_measured))
    return None


def _on_the_need_missed(record: Verification, useful: UsefulWater, losses: Sequence[Loss]) -> Fact | None:
    """Name the causes that cost useful water. What would have overflowed, or been refused, is no loss."""
    useful_m3 = useful.measured.useful_m3 if useful.measured else 0.0
    large = [each for each in losses if each.lost_m3 > LEAST_CAUSE_SHARE * useful_m3]
    large.sort(key=lambda each: -each.lost_m3)
    if not large:
        return None
    return Fact(
        "need_missed_causes",
        losses=tuple(
            Fact("loss_in_shelter", lost_m3=each.lost_m3)
            if each.cause == "machine" and is_sheltered(record)
            else Fact(
                "cause_of_need_missed",
                cause=each.cause,
                lost_m3=each.lost_m3,
                in_doubt=outages_in_doubt(record),
            )
            for each in large
        ),
        rest_unneeded=any(each.lost_m3 > 0 and each not in large for each in losses),
        by_the_wind=any(
            each.cause in ("wind", "machine") and each.lost_m3 > MATERIAL_SPLIT_SHARE * useful_m3
            for each in large
        ),
    )


def _on_the_causes(record: Verification, status: Status) -> Fact | None:
    """Name the large steps from the predicted to the measured water, the greatest first."""
    if (split := record.shortfall) is None:
        return None
    volumes_m3 = {name: getattr(split, name) or 0.0 for name in CAUSES}
    volumes_m3["deliberate_m3"] -= record.working_efficiency.assumed * (record.water.tank_full_m3 or 0.0)
    least_m3, material_m3 = (each * split.predicted_m3 for each in (LEAST_CAUSE_SHARE, MATERIAL_SPLIT_SHARE))
    if status == "as_predicted" and all(abs(volumes_m3[name]) <= material_m3 for name in _WIND_AND_MACHINE):
        volumes_m3 |= dict.fromkeys(_WIND_AND_MACHINE, 0.0)  # there is no shortfall to blame them for
    large = [(name, m3) for name, m3 in volumes_m3.items() if abs(m3) > least_m3]
    large.sort(key=lambda cause: -abs(cause[1]))
    if not large:
        return None
    wind_m3, in_doubt = volumes_m3["wind_m3"], outages_in_doubt(record)
    by_spread = abs(wind_m3) > least_m3 and not _mean_wind_explains(record, wind_m3 / split.predicted_m3)
    losses = tuple(
        Fact("loss_in_shelter", lost_m3=m3)
        if name == "machine_m3" and is_sheltered(record)
        else Fact("cause_of_loss", cause=name, lost_m3=m3, by_spread=by_spread, in_doubt=in_doubt)
        for name, m3 in large
        if m3 > 0
    )
    gains = tuple(
        Fact("cause_of_gain", cause=name, gained_m3=-m3, by_spread=by_spread)
        for name, m3 in large
        if m3 < 0 and name != "downtime_m3"
    )
    if status == "less":  # a smaller loss is material too, if it is most of the shortfall
        material_m3 = min(material_m3, (split.predicted_m3 - split.measured_m3) / 2)
    downtime = None
    if volumes_m3["downtime_m3"] < -least_m3:
        downtime = Fact("downtime_within_plan", lost_m3=record.water.outage_m3 or None, in_doubt=in_doubt)
    return Fact(
        "shortfall_causes",
        losses=losses,
        gains=gains,
        by_spread=by_spread,
        downtime=downtime,
        by_the_wind=any(volumes_m3[name] > max(least_m3, material_m3) for name in _WIND_AND_MACHINE),
    )


def _mean_wind_explains(record: Verification, lost_share: float) -> bool:
    """Tell whether the mean wind speed can account for half of the share of water put down to the wind.

    The water changes at most with the cube of the speed. A negative `lost_share` is a gain.
    """
    mean_m_s, planned_m_s = record.wind.mean_m_s, record.wind.planned_mean_m_s
    if not (mean_m_s and planned_m_s):
        return True
    looks_the_same = round(mean_m_s, 1) == round(planned_m_s, 1)
    return not looks_the_same and (1 - (mean_m_s / planned_m_s) ** 3) / lost_share > 0.5
