"""The answers in plain words: was the water delivered, why not, and what does it cost."""

from dataclasses import dataclass
from typing import Literal

from windtally.advice.useful_water import UsefulWater
from windtally.arrays import ratio
from windtally.economics.comparison import Comparison
from windtally.verification.conclusions import LOW_COVERAGE, SHORT_RECORD_H
from windtally.verification.plausibility import doubt, is_impossible
from windtally.verification.result import Verification
from windtally.verification.shortfall import Split
from windtally.wording import number, percent

Status = Literal["more", "as_predicted", "less", "too_early", "no_promise", "unknown"]

LEAST_DIFFERENCE = 0.05  # no prediction from monthly wind is closer than this
TELLING_DIFFERENCE = 0.15  # of the useful water: more than one year differs from the next
LEAST_CAUSE_SHARE = 0.02  # of the predicted water

# What each cause is called on a chart, when it took water, and when it gave more than was planned.
CAUSES = {
    "promise_m3": ("Promise", "a promise beyond the design model", "a modest promise"),
    "wind_m3": ("Wind", "less wind than assumed", "more wind than assumed"),
    "machine_m3": ("Machine", "a machine below its design curve", "a machine above its design curve"),
    "well_m3": ("Well", "the well", "a high water level"),
    "deliberate_m3": ("Furled", "stops made on purpose", ""),
    "downtime_m3": ("Downtime", "more downtime than allowed for", "less downtime than allowed for"),
}


@dataclass(frozen=True)
class Verdict:
    """`share` is measured over predicted water."""

    status: Status
    share: float | None
    water: str
    cause: str | None
    cost: str | None


def give_verdict(record: Verification, useful: UsefulWater, economics: Comparison) -> Verdict:
    if _cannot_tell(record):
        water = "This record cannot say how much water the windpump delivered."
        return Verdict("unknown", None, water, doubt(record), None)
    share = ratio(record.water.measured_m3, record.water.predicted_m3)
    status = _status(record, share)
    water, cause = _on_the_water(record, status, share), None
    if status in ("more", "as_predicted", "less"):
        water += _on_its_timing(record, status, useful)
        cause = _on_the_causes(record.shortfall) if record.shortfall else None
    return Verdict(status, share, water, doubt(record) or cause, _on_the_cost(record, economics))


def _cannot_tell(record: Verification) -> bool:
    """No water at all is believed only of a machine whose sensors are known to have counted some."""
    unheard = not record.water.measured_m3 and record.working_efficiency.value is None
    if unheard and record.water.measured_m3 is not None and record.period.hours < SHORT_RECORD_H:
        unheard = not record.period.valid_h  # a few calm days are only too early
    return unheard or is_impossible(record) or any(each.kind == "no_strokes" for each in record.findings)


def _status(record: Verification, share: float | None) -> Status:
    if share is None:
        return "no_promise"
    if record.period.hours < SHORT_RECORD_H or 0 < record.period.valid_h < SHORT_RECORD_H:
        return "too_early"
    if abs(share - 1) <= max(LEAST_DIFFERENCE, record.water.uncertainty or 0.0):
        return "as_predicted"
    return "less" if share < 1 else "more"


def _on_the_water(record: Verification, status: Status, share: float | None) -> str:
    measured, predicted = number(record.water.measured_m3), number(record.water.predicted_m3)
    if status == "no_promise":
        return f"The windpump delivered {measured} m³. There is no prediction to hold that against."
    if status == "too_early":
        return f"It is too early to judge: so far {measured} m³ were delivered, and {predicted} m³ predicted."
    judgement = {"less": "less water than", "more": "more water than", "as_predicted": "about the water that"}
    intervals = record.intervals
    counted_h = intervals["duration_s"][intervals["water_m3"].notna()].sum() / 3600
    partly = counted_h < LOW_COVERAGE * record.period.hours
    subject = f"In the {number(counted_h / 24, 0)} days that were counted, it" if partly else "The windpump"
    return (
        f"{subject} delivered {judgement[status]} was predicted: {measured} m³ against {predicted} m³, "
        f"or {percent(share)}."
    )


def _on_its_timing(record: Verification, status: Status, useful: UsefulWater) -> str:
    """The total misleads where the water came, or failed, in the months that do not need it."""
    if not (useful.measured and useful.predicted and useful.measured.demand_m3 and record.annual):
        return ""
    share = ratio(useful.measured.useful_m3, useful.predicted.useful_m3)
    volumes = f"{number(useful.measured.useful_m3)} m³ against {number(useful.predicted.useful_m3)} m³"
    if share is not None and status != "less" and share < 1 - TELLING_DIFFERENCE:
        return f" But too little came when it was needed: a year's useful water is {volumes}."
    if share is not None and status == "less" and share > 1 - LEAST_DIFFERENCE:
        return f" That costs little: a year's useful water comes to {volumes}."
    return ""


def _on_the_cost(record: Verification, economics: Comparison) -> str | None:
    cost, annual = economics.purchase.message if economics.purchase else None, record.annual
    if cost and annual and annual.method == "record_and_plan":
        unseen = 12 - len(annual.months_measured)
        cost += f" This is provisional: {unseen} of 12 months {'is' if unseen == 1 else 'are'} from the plan."
    return cost


def _on_the_causes(split: Split) -> str | None:
    volumes_m3 = {name: getattr(split, name) or 0.0 for name in CAUSES}
    large = [name for name, m3 in volumes_m3.items() if abs(m3) > LEAST_CAUSE_SHARE * split.predicted_m3]
    large.sort(key=lambda name: -abs(volumes_m3[name]))
    took = [f"{CAUSES[name][1]} ({number(volumes_m3[name])} m³)" for name in large if volumes_m3[name] > 0]
    gave = [f"{CAUSES[name][2]} ({number(-volumes_m3[name])} m³)" for name in large if volumes_m3[name] < 0]
    sentences = [f"Water was lost to {_joined(took)}."] if took else []
    if gave:
        sentences.append(f"It gained from {_joined(gave)}.")
    return " ".join(sentences) or None


def _joined(phrases: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(phrases[:-1]), phrases[-1])))
