"""Two questions that are easily confused: was it a good purchase, and is it worth repairing now?"""

from dataclasses import dataclass
from datetime import date
from functools import partial

from windtally.economics.case import Case
from windtally.economics.monte_carlo import Chance
from windtally.economics.option_costs import best_of
from windtally.economics.result import Appraisal
from windtally.economics.sensitivity import Sensitivity
from windtally.wording import counted, money, number
from windtally_core.discounting import present_value_factor

# Between these chances, the record cannot tell which option is the cheaper.
_CLOSE_CALL = (0.2, 0.8)
# In less than half a year, one breakdown or the lack of one decides the verdict.
LEAST_RECORD_DAYS = 183
# A windpump that has outlived its planned life is credited with one more year.
_LEAST_YEARS_LEFT = 1.0


@dataclass(frozen=True)
class Purchase:
    """With hindsight, and counting what the windpump cost. None where there is nothing to judge it by.

    With `close_call` the doubt, or a short record, is enough to turn the verdict.
    """

    good: bool | None
    good_at_full_cost: bool | None
    close_call: bool
    message: str


@dataclass(frozen=True)
class RepairNow:
    """Looking ahead, and leaving out what the windpump cost, which is spent either way.

    `useful_m3` is its water once repaired, and `worth_per_year` what doing without that would cost: the
    cheapest other pump or a new windpump (`alternative`), or the benefit if that is less.
    """

    worth_it: bool | None
    most_to_spend: float | None
    useful_m3: float
    years_left: float
    upkeep_per_year: float
    worth_per_year: float | None
    alternative: str | None
    message: str


def purchase(
    measured: Appraisal, wind: str, chance: Chance | None, range_m3: tuple[float, float] | None, days: int
) -> Purchase:
    """`days` is the length of the record."""
    ours, cash = measured.options[wind], partial(money, currency=measured.currency)
    if not ours.useful_m3:
        return Purchase(False, False, False, "Not a good purchase so far: it has given no useful water.")
    rival = measured.options[measured.rival] if measured.rival else None
    if rival is None and ours.returns is None:
        message = "To judge the purchase, add another option or benefit_per_year to [economics]."
        return Purchase(None, None, False, message)

    good, good_in_full = _beats_rivals(measured, wind, False), _beats_rivals(measured, wind, True)
    close = _is_close(measured, wind, chance, range_m3)
    if ours.returns and (ours.returns.net_benefit < 0 or rival is None):
        gain = ours.returns.net_benefit
        reason = f"it {'earns' if gain >= 0 else 'loses'} {cash(abs(gain))} a year after all costs"
    elif measured.ranks_by_benefit and ours.returns and rival and rival.returns:
        theirs = f"{cash(rival.returns.net_benefit)} from {measured.rival}"
        reason = f"its net benefit is {cash(ours.returns.net_benefit)} a year, against {theirs}"
    else:
        theirs = f"{cash(rival.cost_per_m3 if rival else None)} from {measured.rival}"
        reason = f"its water costs {cash(ours.cost_per_m3)} a useful m³, against {theirs}"
    if days < LEAST_RECORD_DAYS:
        message = f"Too early to judge the purchase from {counted(days, 'day')}. At this rate {reason}."
        return Purchase(good, good_in_full, True, message)
    verdict = "Too close to call as a purchase" if close else ("A" if good else "Not a") + " good purchase"
    subsidy = (
        " Without the subsidy it would not have been." if good and not good_in_full and not close else ""
    )
    return Purchase(good, good_in_full, close, f"{verdict}: {reason}.{subsidy}")


def _is_close(
    measured: Appraisal, wind: str, chance: Chance | None, range_m3: tuple[float, float] | None
) -> bool:
    """Whether the doubt is enough to turn the verdict, which takes both paying its way and being the best."""

    def turns(rows: tuple[Sensitivity, ...]) -> bool:
        critical_m3 = next((row.critical_value for row in rows if row.input == "water"), None)
        return range_m3 is not None and critical_m3 is not None and range_m3[0] < critical_m3 < range_m3[1]

    returns = measured.options[wind].returns
    pays, paying_is_close = (
        returns is None or returns.net_benefit >= 0,
        bool(returns and turns(returns.sensitivity)),
    )
    choice_is_close = turns(measured.sensitivity)
    if chance and not measured.ranks_by_benefit:
        choice_is_close = _CLOSE_CALL[0] < chance.wind_cheapest < _CLOSE_CALL[1]
    could_be_good = (pays or paying_is_close) and (_is_best(measured, wind, False) or choice_is_close)
    return could_be_good and (paying_is_close or choice_is_close)


def _beats_rivals(measured: Appraisal, wind: str, full_cost: bool) -> bool:
    """Whether it pays for itself, and does better than every option that is not a windpump."""
    ours = measured.options[wind]
    if ours.returns and (ours.returns.full_cost_net_benefit if full_cost else ours.returns.net_benefit) < 0:
        return False
    return _is_best(measured, wind, full_cost)


def _is_best(measured: Appraisal, wind: str, full_cost: bool) -> bool:
    field = {name: it for name, it in measured.options.items() if name == wind or it.kind != "wind"}
    return best_of(field, measured.ranks_by_benefit, full_cost=full_cost) == wind


def repair_now(repaired: Case, wind: str, first: date, last: date) -> RepairNow:
    """`repaired` holds the water after the repair; the record runs from `first` to `last`."""
    option, duty, terms = repaired.options[wind], repaired.duty, repaired.terms
    bought = first if option.bought_year is None else date(option.bought_year, 7, 1)
    age_years = max((last - bought).days / 365.25, 0.0)
    years_left = max((option.life_years or 0.0) - age_years, _LEAST_YEARS_LEFT)
    upkeep = repaired.running_cost(wind, duty)

    worths: dict[str | None, float] = {name: repaired.annual_cost(name, duty) for name in repaired.pumps}
    if repaired.benefit_amounts(wind) is not None:
        worths[None] = repaired.annual_benefit(wind)
    if not worths or duty.volume_m3 == 0:
        message = (
            "To judge a repair, add another option or benefit_per_year to [economics]."
            if duty.volume_m3
            else "A repair cannot be judged: the record shows no useful water that it would bring back."
        )
        return RepairNow(None, None, duty.volume_m3, years_left, upkeep, None, None, message)

    worths[wind] = repaired.annual_cost(wind, duty, full_cost=True)
    alternative = min(worths, key=worths.__getitem__)
    worth = worths[alternative]
    most = max((worth - upkeep) * present_value_factor(terms.rate, years_left) - option.resale_value, 0.0)
    worth_it = most > (option.repair_quote or 0.0)
    cash = partial(money, currency=repaired.economics.currency)
    instead = {None: "earn", wind: "from a new one would cost"}.get(
        alternative, f"from {alternative} would cost"
    )
    message = (
        f"{_advice(most, option.repair_quote, repaired.economics.currency)}: its upkeep is {cash(upkeep)} a "
        f"year, and its {number(duty.volume_m3)} m³ {instead} {cash(worth)}, for {years_left:.0f} more "
        f"year{'' if round(years_left) == 1 else 's'}."
    )
    return RepairNow(worth_it, most, duty.volume_m3, years_left, upkeep, worth, alternative, message)


def _advice(most: float, quote: float | None, currency: str) -> str:
    if most == 0:
        return "Not worth repairing"
    if quote is None:
        return f"Worth keeping in repair, for up to {money(most, currency)}"
    verdict = "Worth repairing" if quote < most else "Not worth repairing"
    return f"{verdict} at the quoted {money(quote, currency)}, the limit being {money(most, currency)}"
