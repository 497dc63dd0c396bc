"""What an appraisal comes to, in sentences, the main one first."""

from collections.abc import Iterator
from functools import partial

from windtally.design.supply import WaterUse
from windtally.economics.break_even_wind import BreakEvenWind
from windtally.economics.cash import Cash
from windtally.economics.result import Appraisal
from windtally.wording import money, number, percent


def conclusions(result: Appraisal, water: WaterUse | None) -> tuple[str, ...]:
    if result.break_even_wind is not None:
        return tuple(_blank(result.break_even_wind))
    if water is None or result.situation == "blank":
        return ()
    if water.demand_m3 == 0:
        return ("No water is needed in any month, so none has a value and no option is worth buying.",)
    lulls = partial(_room_for_lulls, water=water)
    parts = (_choice, _break_even, lulls, _whole_demand, _owned, _cash)
    return tuple(sentence for part in parts for sentence in part(result))


def year_list(years: tuple[int, ...]) -> str:
    """As "year 3", "years 1 to 4" or "years 1, 2, 6"."""
    if len(years) == 1:
        return f"year {years[0]}"
    unbroken = len(years) > 2 and years[-1] - years[0] == len(years) - 1
    return f"years {years[0]} to {years[-1]}" if unbroken else f"years {', '.join(map(str, years))}"


def _blank(quick: BreakEvenWind) -> Iterator[str]:
    for name, engine in quick.engines.items():
        needed_m_s, season_m_s = engine.break_even_wind_m_s, quick.season_wind_m_s
        if needed_m_s is None:
            yield f"The energy for {name} is free, so no wind makes a windpump cheaper."
            continue
        sentence = f"Wind is cheaper than {name} above a mean of {needed_m_s:.2f} m/s in the pumping season."
        if season_m_s is not None:
            outlook = "worth a closer study" if season_m_s > needed_m_s else "unlikely to pay at these prices"
            sentence += f" [plan] assumes {season_m_s:.2f} m/s, so a windpump is {outlook}."
        yield sentence


def _choice(result: Appraisal) -> Iterator[str]:
    cash = partial(money, currency=result.currency)
    if result.windpump and result.options[result.windpump].useful_m3 == 0:
        yield "The windpump gives no useful water, so its water has no cost per m³."
        return
    if result.best is None:
        return
    best = result.options[result.best]
    others = {name: it for name, it in result.options.items() if name != result.best and not it.ruled_out}
    if result.ranks_by_benefit:
        yield from _by_benefit(result, result.best)
    elif not any(other.cost_per_m3 is not None for other in others.values()):
        yield f"Water from {result.best} costs {cash(best.cost_per_m3)} a useful m³."
    else:
        price, name = min((it.cost_per_m3, name) for name, it in others.items() if it.cost_per_m3 is not None)
        ours, theirs = cash(best.cost_per_m3), cash(price)
        if ours == theirs:
            yield f"Water from {result.best} and from {name} costs about the same: {ours} a useful m³."
        else:
            against = f"against {theirs} from {name}"
            yield f"The cheapest water is from {result.best}: {ours} a useful m³, {against}."
    if not result.ranks_by_benefit and best.returns and best.returns.net_benefit < 0:
        loss = cash(-best.returns.net_benefit)
        subject = f"Even the cheapest, {result.best}," if others else result.best
        yield f"{subject} costs {loss} a year more than the water earns."
    if result.best_at_full_cost not in (None, result.best):
        yield (
            f"The lead of {result.best} rests on the subsidy: at full cost, {result.best_at_full_cost} is "
            "the better choice."
        )


def _by_benefit(result: Appraisal, best: str) -> Iterator[str]:
    cash = partial(money, currency=result.currency)
    gains = {name: option.returns.net_benefit for name, option in result.options.items() if option.returns}
    measure = "additional net benefit" if result.situation == "without_lift_irrigation" else "net benefit"
    if gains[best] < 0:
        yield f"No option pays for itself; {best} loses the least, {cash(-gains[best])} a year."
        return
    second = max((name for name in gains if name != best), key=gains.__getitem__, default=None)
    against = "" if second is None else f", against {cash(gains[second])} from {second}"
    yield f"The highest {measure} is from {best}: {cash(gains[best])} a year{against}."


def _break_even(result: Appraisal) -> Iterator[str]:
    if result.rival not in result.versus or result.ranks_by_benefit:
        return
    versus = result.versus[result.rival]
    if versus.break_even_m3 is None:
        return
    if versus.break_even_m3 == 0 and versus.annual_saving >= 0:
        yield f"Wind is cheaper than {result.rival} however little water is used."
    elif versus.break_even_m3 > 0:
        volume = f"{number(versus.break_even_m3)} useful m³ a year"
        if beyond := _beyond(result, versus.break_even_m3):
            yield f"Wind would be cheaper than {result.rival} only above {volume}, which is {beyond}."
        else:
            yield f"Wind is cheaper than {result.rival} above {volume}."


def _beyond(result: Appraisal, volume_m3: float) -> str:
    if result.whole_demand and volume_m3 > result.whole_demand.demand_m3:
        return "more than the whole demand"
    pumped_m3 = result.options[result.windpump].pumped_m3 if result.windpump else None
    return "more than it pumps" if pumped_m3 and volume_m3 > pumped_m3 else ""


def _room_for_lulls(result: Appraisal, water: WaterUse) -> Iterator[str]:
    """A win on monthly figures is a win on an upper bound, and a daily balance often reverses it."""
    versus = result.versus.get(result.rival or "")
    if water.method != "monthly" or result.ranks_by_benefit or result.best != result.windpump:
        return
    if versus and versus.break_even_m3 and versus.break_even_m3 < water.useful_m3:
        room = percent(1 - versus.break_even_m3 / water.useful_m3)
        yield f"If lulls take over {room} of wind's useful water, {result.rival} is the cheaper."


def _whole_demand(result: Appraisal) -> Iterator[str]:
    whole = result.whole_demand
    if whole is None or result.windpump is None or whole.wind_unmet_m3 < 0.5:
        return
    supply = whole.options[whole.best]
    cost = supply.with_wind_annual_cost if whole.best_with_wind else supply.annual_cost
    way = f"the windpump with {whole.best} as back-up" if whole.best_with_wind else f"{whole.best} alone"
    yield (
        f"Wind leaves {number(whole.wind_unmet_m3)} of the {number(whole.demand_m3)} m³ unmet. "
        f"Counting purchase prices, all of it is met most cheaply by {way}, "
        f"at {money(cost, result.currency)} a year."
    )
    if whole.net_benefit is not None:
        outcome = "gains" if whole.net_benefit >= 0 else "loses"
        amount = money(abs(whole.net_benefit), result.currency)
        yield f"With all of the water, that {outcome} {amount} a year."


def _owned(result: Appraisal) -> Iterator[str]:
    cash = partial(money, currency=result.currency)
    for name, choice in result.keep_or_replace.items():
        advice = f"Replace {name} with {choice.replacement}" if choice.replace else f"Keep {name}"
        yield (
            f"{advice}: keeping it costs {cash(choice.keep_annual_cost)} a year, and "
            f"{choice.replacement} {cash(choice.replacement_annual_cost)} for the same water."
        )
    for name, supply in result.whole_demand.options.items() if result.whole_demand else ():
        saving = supply.saving_if_owned
        if result.options[name].owned and saving is not None:
            outcome = "saves" if saving >= 0 else "loses"
            yield f"Adding the windpump beside {name} {outcome} {cash(abs(saving))} a year."


def _cash(result: Appraisal) -> Iterator[str]:
    cash = result.options[result.windpump].cash if result.windpump else None
    if cash is None:
        return
    if cash.savings_suffice is False:
        yield f"The windpump needs {money(cash.down_payment, result.currency)} down, more than the savings."
    if cash.short_years:
        subject = "The loan cannot be paid from its benefit: the" if cash.loan_payable is False else "The"
        yield f"{subject} windpump leaves the household short of cash in {year_list(cash.short_years)}."
    elif cash.loan_payable is False:
        yield "The windpump's loan cannot be paid: it wears out before it has earned what is owed."
    elif cash.loan_payable:
        yield "The windpump's loan can be paid from its benefit in every year of its life."
    elif cash.short_years is None and cash.borrowed and result.rival:
        yield from _outlay(cash, result.rival, result.options[result.rival].cash)


def _outlay(ours: Cash, rival: str, theirs: Cash | None) -> Iterator[str]:
    pairs = zip(ours.years[1:], theirs.years[1:] if theirs else (), strict=False)
    dearer = tuple(year.year for year, other in pairs if year.outlay > other.outlay)
    if dearer:
        yield f"With its loan, the windpump takes more cash than {rival} in {year_list(dearer)}."
    else:
        yield f"Even with its loan, the windpump takes less cash than {rival} in every later year."
