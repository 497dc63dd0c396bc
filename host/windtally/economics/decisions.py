"""Two separate decisions: whether the windpump was a good purchase, and whether to repair it now."""

from dataclasses import dataclass
from datetime import date

from windtally.economics.case import Case
from windtally.economics.monte_carlo import MonteCarloResult
from windtally.economics.option_costs import best_of
from windtally.economics.result import Appraisal
from windtally.economics.sensitivity import Sensitivity
from windtally.facts import Fact
from windtally_core.discounting import present_value_factor

# Between these probabilities, the record cannot tell which option is the cheaper.
_CLOSE_CALL = (0.2, 0.8)
# In less than half a year, one breakdown or the lack of one decides the verdict.
LEAST_RECORD_DAYS = 183
# A windpump that has outlived its planned life is credited with one more year.
_LEAST_YEARS_LEFT = 1.0


@dataclass(frozen=True)
class Purchase:
    """The verdict with hindsight, counting the windpump's price. `good` is None if it cannot be judged.

    `close_call` is set if the uncertainty could reverse the verdict, or if the record is short.
    """

    good: bool | None
    good_at_full_cost: bool | None
    close_call: bool
    message: Fact


@dataclass(frozen=True)
class RepairNow:
    """The verdict on a repair. It ignores the windpump's price, which is a sunk cost.

    `useful_m3` is the water after the repair. `worth_per_year` is the cost of that water from the cheapest
    other pump or a new windpump (`alternative`), or its benefit if that is less.
    """

    worth_it: bool | None
    most_to_spend: float | None
    useful_m3: float
    years_left: float
    upkeep_per_year: float
    worth_per_year: float | None
    alternative: str | None
    message: Fact


def purchase(
    measured: Appraisal,
    wind: str,
    monte_carlo: MonteCarloResult | None,
    range_m3: tuple[float, float] | None,
    days: int,
) -> Purchase:
    """Judge whether the windpump was a good purchase, from a record that is `days` long."""
    ours = measured.options[wind]
    if not ours.useful_m3:
        return Purchase(False, False, False, Fact("purchase_without_water"))
    if not measured.rival and ours.returns is None:
        return Purchase(None, None, False, Fact("purchase_needs_rival"))

    good, good_in_full = _beats_rivals(measured, wind, False), _beats_rivals(measured, wind, True)
    reason = _purchase_reason(measured, wind)
    if days < LEAST_RECORD_DAYS:
        return Purchase(good, good_in_full, True, Fact("purchase_too_early", count=days, reason=reason))
    close = _is_close(measured, wind, monte_carlo, range_m3)
    verdict = (
        "close_call" if close else "bad" if not good else "good" if good_in_full else "good_with_subsidy"
    )
    return Purchase(good, good_in_full, close, Fact("purchase_verdict", verdict=verdict, reason=reason))


def _purchase_reason(measured: Appraisal, wind: str) -> Fact:
    ours, currency = measured.options[wind], measured.currency
    rival = measured.options[measured.rival] if measured.rival else None
    if ours.returns and (ours.returns.net_benefit < 0 or rival is None):
        gain = ours.returns.net_benefit
        return Fact("purchase_earns" if gain >= 0 else "purchase_loses", amount=abs(gain), currency=currency)
    if measured.ranks_by_benefit and ours.returns and rival and rival.returns:
        return Fact(
            "net_benefit_against_rival",
            gain=ours.returns.net_benefit,
            rival=measured.rival,
            rival_gain=rival.returns.net_benefit,
            currency=currency,
        )
    return Fact(
        "cost_against_rival",
        cost_per_m3=ours.cost_per_m3,
        rival=measured.rival,
        rival_per_m3=rival.cost_per_m3 if rival else None,
        currency=currency,
    )


def _is_close(
    measured: Appraisal, wind: str, monte_carlo: MonteCarloResult | None, range_m3: tuple[float, float] | None
) -> bool:
    """Tell whether the uncertainty could reverse the verdict. A good purchase must pay, and be the best."""

    def critical_in_range(rows: tuple[Sensitivity, ...]) -> bool:
        critical_m3 = next((row.critical_value for row in rows if row.input == "water"), None)
        return range_m3 is not None and critical_m3 is not None and range_m3[0] < critical_m3 < range_m3[1]

    returns = measured.options[wind].returns
    pays = returns is None or returns.net_benefit >= 0
    paying_is_close = bool(returns and critical_in_range(returns.sensitivity))
    choice_is_close = critical_in_range(measured.sensitivity)
    if monte_carlo and not measured.ranks_by_benefit:
        choice_is_close = _CLOSE_CALL[0] < monte_carlo.wind_cheapest < _CLOSE_CALL[1]
    could_be_good = (pays or paying_is_close) and (_is_best(measured, wind, False) or choice_is_close)
    return could_be_good and (paying_is_close or choice_is_close)


def _beats_rivals(measured: Appraisal, wind: str, full_cost: bool) -> bool:
    """Tell whether the windpump pays for itself and does better than every other kind of option."""
    ours = measured.options[wind]
    if ours.returns and (ours.returns.full_cost_net_benefit if full_cost else ours.returns.net_benefit) < 0:
        return False
    return _is_best(measured, wind, full_cost)


def _is_best(measured: Appraisal, wind: str, full_cost: bool) -> bool:
    field = {name: it for name, it in measured.options.items() if name == wind or it.kind != "wind"}
    return best_of(field, measured.ranks_by_benefit, full_cost=full_cost) == wind


def repair_now(repaired: Case, wind: str, first: date, last: date) -> RepairNow:
    """Find the most that a repair is worth, from a record that runs from `first` to `last`.

    That is the present value of (worth − upkeep) over the remaining life, less the resale value. `repaired`
    holds the water after the repair.
    """
    option, duty, terms = repaired.options[wind], repaired.duty, repaired.terms
    bought = first if option.bought_year is None else date(option.bought_year, 7, 1)
    age_years = max((last - bought).days / 365.25, 0.0)
    years_left = max((option.life_years or 0.0) - age_years, _LEAST_YEARS_LEFT)
    upkeep = repaired.running_cost(wind, duty)

    worths: dict[str | None, float] = {name: repaired.annual_cost(name, duty) for name in repaired.pumps}
    if repaired.benefit_amounts(wind) is not None:
        worths[None] = repaired.annual_benefit(wind)
    if not worths or duty.volume_m3 == 0:
        message = Fact("repair_needs_rival" if duty.volume_m3 else "repair_without_water")
        return RepairNow(None, None, duty.volume_m3, years_left, upkeep, None, None, message)

    worths[wind] = repaired.annual_cost(wind, duty, full_cost=True)
    alternative = min(worths, key=worths.__getitem__)
    worth = worths[alternative]
    most = max((worth - upkeep) * present_value_factor(terms.rate, years_left) - option.resale_value, 0.0)
    quote, currency = option.repair_quote, repaired.economics.currency
    worth_it = most > (quote or 0.0)
    reason = Fact(
        "upkeep_against_worth",
        basis={None: "benefit", wind: "new_windpump"}.get(alternative, "other_pump"),
        alternative=alternative,
        upkeep=upkeep,
        useful_m3=duty.volume_m3,
        worth=worth,
        count=round(years_left),
        currency=currency,
    )
    verdict = _repair_verdict(most, quote)
    message = Fact(
        "repair_verdict", verdict=verdict, reason=reason, limit=most, quote=quote, currency=currency
    )
    return RepairNow(worth_it, most, duty.volume_m3, years_left, upkeep, worth, alternative, message)


def _repair_verdict(most: float, quote: float | None) -> str:
    if most == 0:
        return "worthless"
    if quote is None:
        return "no_quote"
    return "below_limit" if quote < most else "above_limit"
