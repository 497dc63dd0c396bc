"""The conclusions of an appraisal."""

from collections.abc import Iterator
from functools import partial

from windtally.design.supply import WaterUse
from windtally.economics.break_even_wind import BreakEvenWind
from windtally.economics.cash import Cash
from windtally.economics.result import Appraisal
from windtally.facts import Fact


def conclusions(result: Appraisal, water: WaterUse | None) -> tuple[Fact, ...]:
    """Draw the conclusions of an appraisal, the most important first."""
    if result.break_even_wind is not None:
        return tuple(_break_even_winds(result.break_even_wind))
    if water is None or result.situation == "blank":
        return ()
    if water.demand_m3 == 0:
        return (Fact("no_option_needed"),)
    lulls = partial(_margin_for_lulls, water=water)
    parts = (_choice, _break_even, lulls, _whole_demand, _owned, _cash)
    return tuple(fact for part in parts for fact in part(result))


def _break_even_winds(quick: BreakEvenWind) -> Iterator[Fact]:
    for name, engine in quick.engines.items():
        needed_m_s, season_m_s = engine.break_even_wind_m_s, quick.season_wind_m_s
        if needed_m_s is None:
            yield Fact("rival_energy_free", rival=name)
        else:
            outlook = "unknown" if season_m_s is None else "good" if season_m_s > needed_m_s else "poor"
            yield Fact(
                "break_even_wind", rival=name, needed_m_s=needed_m_s, season_m_s=season_m_s, outlook=outlook
            )


def _choice(result: Appraisal) -> Iterator[Fact]:
    if result.windpump and result.options[result.windpump].useful_m3 == 0:
        yield Fact("no_useful_water_to_cost")
    elif result.best is not None:
        yield from (_by_benefit if result.ranks_by_benefit else _by_cost)(result, result.best)
        if result.best_at_full_cost not in (None, result.best):
            yield Fact("lead_rests_on_subsidy", best=result.best, best_at_full_cost=result.best_at_full_cost)


def _by_cost(result: Appraisal, best: str) -> Iterator[Fact]:
    option, currency = result.options[best], result.currency
    others = {name: it for name, it in result.options.items() if name != best and not it.ruled_out}
    if prices := [(it.cost_per_m3, name) for name, it in others.items() if it.cost_per_m3 is not None]:
        second_per_m3, second = min(prices)
        yield Fact(
            "cheapest_water",
            best=best,
            cost_per_m3=option.cost_per_m3,
            second=second,
            second_per_m3=second_per_m3,
            currency=currency,
        )
    else:
        yield Fact("only_option_cost", best=best, cost_per_m3=option.cost_per_m3, currency=currency)
    if option.returns and option.returns.net_benefit < 0:
        loss = -option.returns.net_benefit
        yield Fact("cost_exceeds_benefit", best=best, loss=loss, has_rivals=bool(others), currency=currency)


def _by_benefit(result: Appraisal, best: str) -> Iterator[Fact]:
    gains = {name: option.returns.net_benefit for name, option in result.options.items() if option.returns}
    if gains[best] < 0:
        yield Fact("no_option_pays", best=best, loss=-gains[best], currency=result.currency)
        return
    second = max((name for name in gains if name != best), key=gains.__getitem__, default=None)
    yield Fact(
        "highest_net_benefit",
        situation=result.situation,
        best=best,
        gain=gains[best],
        second=second,
        second_gain=None if second is None else gains[second],
        currency=result.currency,
    )


def _break_even(result: Appraisal) -> Iterator[Fact]:
    if result.rival not in result.versus or result.ranks_by_benefit:
        return
    versus = result.versus[result.rival]
    volume_m3 = versus.break_even_m3
    if volume_m3 == 0 and versus.annual_saving >= 0:
        yield Fact("wind_cheaper_at_any_volume", rival=result.rival)
    elif volume_m3 is not None and volume_m3 > 0:
        reach = _reach(result, volume_m3)
        yield Fact("break_even_volume", rival=result.rival, volume_m3=volume_m3, reach=reach)


def _reach(result: Appraisal, volume_m3: float) -> str:
    if result.whole_demand and volume_m3 > result.whole_demand.demand_m3:
        return "above_demand"
    pumped_m3 = result.options[result.windpump].pumped_m3 if result.windpump else None
    return "above_pumped" if pumped_m3 and volume_m3 > pumped_m3 else "reachable"


def _margin_for_lulls(result: Appraisal, water: WaterUse) -> Iterator[Fact]:
    """Say how much water wind can lose and still be the cheapest.

    A monthly balance gives an upper bound on the useful water, and a daily balance often reverses the choice.
    """
    versus = result.versus.get(result.rival or "")
    if water.method != "monthly" or result.ranks_by_benefit or result.best != result.windpump:
        return
    if versus and versus.break_even_m3 and versus.break_even_m3 < water.useful_m3:
        yield Fact("margin_for_lulls", share=1 - versus.break_even_m3 / water.useful_m3, rival=result.rival)


def _whole_demand(result: Appraisal) -> Iterator[Fact]:
    whole = result.whole_demand
    if whole is None or result.windpump is None or whole.wind_unmet_m3 < 0.5:
        return
    supply = whole.options[whole.best]
    yield Fact(
        "cheapest_for_whole_demand",
        unmet_m3=whole.wind_unmet_m3,
        demand_m3=whole.demand_m3,
        best=whole.best,
        with_wind=whole.best_with_wind,
        cost=supply.with_wind_annual_cost if whole.best_with_wind else supply.annual_cost,
        currency=result.currency,
    )
    if (gain := whole.net_benefit) is not None:
        yield Fact(
            "whole_demand_gains" if gain >= 0 else "whole_demand_loses",
            amount=abs(gain),
            currency=result.currency,
        )


def _owned(result: Appraisal) -> Iterator[Fact]:
    for name, choice in result.keep_or_replace.items():
        yield Fact(
            "replace_owned_pump" if choice.replace else "keep_owned_pump",
            owned=name,
            cost=choice.keep_annual_cost,
            replacement=choice.replacement,
            replacement_cost=choice.replacement_annual_cost,
            currency=result.currency,
        )
    for name, supply in result.whole_demand.options.items() if result.whole_demand else ():
        saving = supply.saving_if_owned
        if result.options[name].owned and saving is not None:
            yield Fact(
                "adding_wind_saves" if saving >= 0 else "adding_wind_loses",
                owned=name,
                amount=abs(saving),
                currency=result.currency,
            )


def _cash(result: Appraisal) -> Iterator[Fact]:
    cash = result.options[result.windpump].cash if result.windpump else None
    if cash is None:
        return
    if cash.savings_suffice is False:
        yield Fact("down_payment_above_savings", amount=cash.down_payment, currency=result.currency)
    if cash.short_years:
        years = Fact("project_years", years=cash.short_years)
        yield Fact("loan_leaves_cash_short" if cash.loan_payable is False else "cash_short", years=years)
    elif cash.loan_payable is not None:
        yield Fact("loan_payable" if cash.loan_payable else "loan_not_earned_in_life")
    elif cash.short_years is None and cash.borrowed and result.rival:
        yield _outlay(cash, result.rival, result.options[result.rival].cash)


def _outlay(ours: Cash, rival: str, theirs: Cash | None) -> Fact:
    pairs = zip(ours.years[1:], theirs.years[1:] if theirs else (), strict=False)
    if dearer := tuple(year.year for year, other in pairs if year.outlay > other.outlay):
        return Fact("outlay_above_rival", rival=rival, years=Fact("project_years", years=dearer))
    return Fact("outlay_below_rival", rival=rival)
