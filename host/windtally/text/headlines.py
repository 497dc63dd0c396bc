"""The figures that open a verification."""

from collections.abc import Iterator

from windtally.advice.action_values import YEARLY_STEPS, Action
from windtally.text.dates import last_day
from windtally.text.economics import price_label
from windtally.text.messages import say, sentences
from windtally.text.quantities import money, percent, quantity
from windtally.text.tables import Headline
from windtally.workflows.verify import SiteResult

LEAST_SHOWN_GAIN_M3 = 1.0  # a year; less is only the rounding of the water balance


def period_line(result: SiteResult) -> str:
    period = result.record.period
    return say(
        "{first} to {last}, with valid data for {coverage:.0%} of it",
        first=period.start,
        last=period.end and last_day(period.start or period.end, period.end),
        coverage=result.record.coverage,
    )


def headlines(result: SiteResult) -> Iterator[Headline]:
    """Yield the main figures of a verification, leaving out those that cannot be known."""
    record = result.record
    water, wind, efficiency, annual = record.water, record.wind, record.working_efficiency, record.annual
    if water.measured_m3 is not None:
        remark = say("between {low_m3.figure} and {high_m3}", **vars(water))
        if water.source != "meter" and water.litres_per_stroke:  # the range leaves out their error
            remark = say("{span} if a stroke lifts {litres}", span=remark, litres=water.litres_per_stroke)
        if water.predicted_m3 is not None:
            remark = say("{span}; {water_m3} predicted", span=remark, water_m3=water.predicted_m3)
        yield Headline(say("Water"), quantity(water.measured_m3, "m3"), remark)
    if wind.mean_m_s is not None:
        planned_m_s = wind.planned_mean_m_s
        remark = say("{wind_m_s:.1f} assumed", wind_m_s=planned_m_s) if planned_m_s else say("at the hub")
        yield Headline(say("Wind"), quantity(wind.mean_m_s, "m_s", ".1f"), remark)
    if efficiency.value is not None:
        shown, remark = percent(efficiency.value), say("{assumed:.0%} assumed", assumed=efficiency.assumed)
        if efficiency.in_season is not None and percent(efficiency.in_season) != shown:
            shown = percent(efficiency.in_season)
            remark = say("in season ({value:.0%} overall); {assumed:.0%} assumed", **vars(efficiency))
        yield Headline(say("Working efficiency"), shown, remark)
    if annual:
        remark = say("at least {p90_m3}, with odds of 9 in 10", p90_m3=annual.p90_m3)
        yield Headline(say("A usual year"), quantity(annual.p50_m3, "m3"), remark)
    yield from _on_its_use(result)


def _on_its_use(result: SiteResult) -> Iterator[Headline]:
    predicted, measured, costs = result.useful_water.predicted, result.useful_water.measured, result.economics
    if measured and (demand_m3 := measured.demand_m3):
        remark = say("{demand_m3} needed", demand_m3=demand_m3)
        if predicted:
            remark = say(
                "{useful_m3} predicted, {demand_m3} needed",
                useful_m3=predicted.useful_m3,
                demand_m3=demand_m3,
            )
        if round(factor := result.useful_water.demand_factor, 2) < 1:
            remark = say(
                "{need}, going by what the tank took; {stated_m3} stated",
                need=remark,
                stated_m3=demand_m3 / factor,
            )
        if measured.useful_p90_m3 is not None:
            remark = say(
                "{need}; at least {p90_m3}, with odds of 9 in 10", need=remark, p90_m3=measured.useful_p90_m3
            )
        yield Headline(say("Useful in a year"), quantity(measured.useful_m3, "m3"), remark)
    name = costs.measured.windpump if costs.measured else None
    if costs.measured and name and (cost := costs.measured.options[name].cost_per_m3):
        before = costs.predicted.options[name].cost_per_m3 if costs.predicted else None
        remark = (
            say("{cost_per_m3.money} predicted", cost_per_m3=before, currency=costs.currency)
            if before
            else ""
        )
        label = price_label(say("Cost of a useful {unit.per_m3}"), costs.measured, name)
        yield Headline(label, money(cost, costs.currency, "per_m3"), remark)


def step_caveats(result: SiteResult) -> Iterator[str]:
    """Say what the amounts beside the steps rest on."""
    costs = result.economics
    if not (costs.water_value and any(step.value_per_year for step in result.actions)):
        return
    if costs.repair_now and costs.repair_now.worth_it is False:
        yield say("These gains last only while the windpump is kept, and keeping it is not the best choice.")
    if costs.water_value.basis == "windpump_cost":
        yield say(
            "No benefit is given for the water, so it is valued at its full cost: {value_per_m3.money} a "
            "{unit.per_m3}. If it is worth more, so are these steps.",
            value_per_m3=costs.water_value.per_m3,
            currency=costs.currency,
        )


def worth(action: Action, currency: str) -> str:
    """Say what an action would gain in a year and what it may cost. A tiny gain is left unsaid."""
    gain_m3 = action.useful_m3_year
    if gain_m3 is None or gain_m3 < LEAST_SHOWN_GAIN_M3:
        return ""
    value, cost, net, most = (
        None
        if amount is None
        else money(float(f"{amount:.2g}"), currency, spec=".0f" if amount >= 10 else "")
        for amount in (
            action.value_per_year,
            action.cost_per_year,
            action.net_value_per_year,
            action.most_to_pay,
        )
    )  # two figures, as the price of water is known no better
    brings = say("That would bring about {gain_m3.figure:.0f} useful {unit.m3} a year.", gain_m3=gain_m3)
    if action.kind == "repair" and most:  # which rests on the owner's other choices, not on that value
        return sentences([brings, say("The repair is worth up to {most}.", most=most)])
    if value:
        brings = say(
            "That would bring about {gain_m3.figure:.0f} useful {unit.m3} a year, worth {value}.",
            gain_m3=gain_m3,
            value=value,
        )
    if net:
        price = say("After its cost of {cost} a year, it gains {net} a year.", cost=cost, net=net)
    elif most and action.kind in YEARLY_STEPS:
        price = say("Pay no more than that each year.")
    else:
        price = say("Pay no more than {most} for it.", most=most) if most else ""
    return sentences([brings, price])
