"""The appraisals of the predicted and of the measured water, and the decisions that follow from them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from windtally.config.site import Site
from windtally.config.visit import Visit
from windtally.design.supply import WaterUse
from windtally.economics.appraisal import appraise, appraise_case, case_of
from windtally.economics.case import MAINTENANCE, Case
from windtally.economics.decisions import LEAST_RECORD_DAYS, Purchase, RepairNow, purchase, repair_now
from windtally.economics.monte_carlo import MonteCarloResult, run_monte_carlo
from windtally.economics.notes import NO_PRICES
from windtally.economics.repairs import Repairs, repairs_of
from windtally.economics.result import Appraisal, WaterValue
from windtally.facts import Fact


@dataclass(frozen=True)
class Loss:
    """Useful water lost in a year to one cause, negative for a gain. A repair ends a `repairable` loss."""

    cause: str
    lost_m3: float
    repairable: bool = False


@dataclass(frozen=True)
class CauseCost:
    cause: str
    lost_m3: float
    annual_cost: float | None


@dataclass(frozen=True)
class Comparison:
    """The `economics` of `verify --json`. An appraisal is None where its water is unknown.

    `water_value` is the value of one lost useful m³, at which `causes` are costed.
    """

    currency: str = ""
    predicted: Appraisal | None = None
    measured: Appraisal | None = None
    repairs: Repairs | None = None
    water_value: WaterValue | None = None
    causes: tuple[CauseCost, ...] = ()
    chance: MonteCarloResult | None = None
    purchase: Purchase | None = None
    repair_now: RepairNow | None = None
    notes: tuple[Fact, ...] = ()


def compare(
    site: Site,
    predicted: WaterUse | None,
    measured: WaterUse | None,
    *,
    first_day: date,
    last_day: date,
    visits: Sequence[Visit] | None = None,
    useful_range_m3: tuple[float, float] | None = None,
    losses: Sequence[Loss] = (),
    gross_margin: float | None = None,
    measured_gross_margin: float | None = None,
    rainfed_margin: float = 0.0,
    full_margin: float | None = None,
) -> Comparison:
    """Appraise the predicted water, and the measured water with the repair costs recorded in its period.

    `useful_range_m3` is the 90 % interval of the measured useful water. `gross_margin` is what the crops earn
    with the predicted water. Without `measured_gross_margin`, it falls in proportion to the water, towards
    `rainfed_margin`. `full_margin` is what the crops earn with all the water that they need.
    """
    case = case_of(site, measured, gross_margin, rainfed_margin, full_margin)
    before = None
    if predicted is not None:
        before = appraise(
            site, predicted, gross_margin=gross_margin, rainfed_margin=rainfed_margin, full_margin=full_margin
        )
    value = before.water_value if before else None
    if case is None:
        after = None if measured is None else appraise(site, measured)
        return Comparison("", before, after, causes=_priced(losses, None), notes=(NO_PRICES,))
    if measured is None:
        notes = (Fact("only_prediction_costed"), *(before.cost_notes if before else ()))
        return Comparison(case.economics.currency, before, water_value=value, notes=notes)

    wind = case.economics.windpump if case.economics.has_lives else None
    repairs = None if wind is None else repairs_of(visits, first_day, last_day, _budget(case, wind))
    case = replace(
        case, repairs_per_year=repairs.per_year if repairs and repairs.source == "visits" else None
    )
    as_measured = _with_water(case, measured.useful_m3, predicted)
    if measured_gross_margin is not None:
        as_measured = replace(as_measured, crop_benefit=measured_gross_margin - case.rainfed_margin)
    after = appraise_case(site, as_measured, measured)
    value = _harvest_value(case, as_measured, predicted, measured) or value or after.water_value
    result = Comparison(
        after.currency, before, after, repairs, value, _priced(losses, value), notes=after.cost_notes
    )
    if wind is None or repairs is None or measured.demand_m3 == 0:
        return result

    days = (last_day - first_day).days + 1
    monte_carlo = run_monte_carlo(as_measured, wind, useful_range_m3)
    repaired_m3 = measured.useful_m3 + sum(max(loss.lost_m3, 0.0) for loss in losses if loss.repairable)
    if measured.demand_m3 is not None:
        repaired_m3 = min(repaired_m3, measured.demand_m3)
    return replace(
        result,
        chance=monte_carlo,
        purchase=purchase(after, wind, monte_carlo, useful_range_m3, days),
        repair_now=repair_now(_with_water(case, repaired_m3, predicted), wind, first_day, last_day),
        notes=(
            *([Fact("costs_from_short_record")] if days < LEAST_RECORD_DAYS else []),
            repairs.note,
            *_benefit_notes(as_measured, wind),
            *result.notes,
        ),
    )


def _harvest_value(
    planned: Case, as_measured: Case, predicted: WaterUse | None, measured: WaterUse
) -> WaterValue | None:
    """Value a missing m³ at the harvest that was lost for lack of it.

    This is more than the mean margin per m³, because seed and labour are paid for anyway.
    """
    wind = planned.economics.windpump
    if wind is None or not planned.earns_from_crops(wind) or as_measured.crop_benefit is None:
        return None
    benefit, useful_m3 = planned.full_crop_benefit, measured.demand_m3
    if benefit is None:
        benefit, useful_m3 = planned.crop_benefit, predicted.useful_m3 if predicted else None
    lost, missing_m3 = (benefit or 0.0) - as_measured.crop_benefit, (useful_m3 or 0.0) - measured.useful_m3
    return WaterValue(lost / missing_m3, "benefit") if lost > 0 and missing_m3 >= 1 else None


def _budget(case: Case, wind: str) -> float:
    return next(
        cost.amounts[0] for cost in case.costs_only(wind, case.duty).costs if cost.name == MAINTENANCE
    )


def _with_water(case: Case, useful_m3: float, predicted: WaterUse | None) -> Case:
    """Set the case to another volume. Benefits fall with the water, but never rise above the predicted."""
    share = min(useful_m3 / predicted.useful_m3, 1.0) if predicted and predicted.useful_m3 else 1.0
    share = share if useful_m3 else 0.0
    margin = None if case.crop_benefit is None else case.crop_benefit * share
    return replace(case, duty=case.duty.at(useful_m3), benefit_share=share, crop_benefit=margin)


def _benefit_notes(case: Case, wind: str) -> tuple[Fact, ...]:
    typed = case.options[wind].benefit_per_year or case.economics.benefit_per_year
    if typed is None or case.benefit_share == 1:
        return ()
    return (Fact("benefit_scaled_down", share=case.benefit_share),)


def _priced(losses: Sequence[Loss], value: WaterValue | None) -> tuple[CauseCost, ...]:
    return tuple(
        CauseCost(loss.cause, loss.lost_m3, None if value is None else loss.lost_m3 * value.per_m3)
        for loss in sorted(losses, key=lambda loss: -loss.lost_m3)
    )
