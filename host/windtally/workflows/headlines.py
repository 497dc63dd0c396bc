"""The few figures that open a verification, the same in the terminal and on the page."""

from collections.abc import Iterator
from typing import NamedTuple

from windtally.advice.actions import Action
from windtally.wording import day, last_day, money, number, percent
from windtally.workflows.verify import SiteResult


class Headline(NamedTuple):
    label: str
    value: str
    remark: str


def period_line(result: SiteResult) -> str:
    period = result.record.period
    last = period.end and last_day(period.start or period.end, period.end)
    return f"{day(period.start)} to {day(last)}, with valid data for {percent(result.record.coverage)} of it"


def headlines(result: SiteResult) -> Iterator[Headline]:
    """Those that can be known."""
    record = result.record
    water, wind, efficiency, annual = record.water, record.wind, record.working_efficiency, record.annual
    if water.measured_m3 is not None:
        yield Headline(
            "Water", f"{number(water.measured_m3)} m³", _beside(water.predicted_m3, "m³ predicted")
        )
    if wind.mean_m_s is not None:
        planned = f"{number(wind.planned_mean_m_s, 1)} m/s assumed" if wind.planned_mean_m_s else "at the hub"
        yield Headline("Wind", f"{number(wind.mean_m_s, 1)} m/s", planned)
    if efficiency.value is not None:
        remark = f"{percent(efficiency.assumed)} assumed"
        if efficiency.in_season is None or percent(efficiency.in_season) == percent(efficiency.value):
            yield Headline("Working efficiency", percent(efficiency.value), remark)
        else:
            remark = f"in season ({percent(efficiency.value)} overall); {remark}"
            yield Headline("Working efficiency", percent(efficiency.in_season), remark)
    if annual:
        remark = f"at least {number(annual.p90_m3)} m³, with odds of 9 in 10"
        yield Headline("A usual year", f"{number(annual.p50_m3)} m³", remark)
    yield from _on_its_use(result)


def worth(action: Action, currency: str) -> str:
    """What a step brings in a year, or nothing if that is not known."""
    if action.useful_m3_year is None:
        return ""
    water = f"{number(action.useful_m3_year)} useful m³"
    if action.value_per_year is None:
        return f"{water} a year"
    return f"{money(action.value_per_year, currency)} a year, {water}"


def _on_its_use(result: SiteResult) -> Iterator[Headline]:
    predicted, measured, costs = result.useful_water.predicted, result.useful_water.measured, result.economics
    if measured and measured.demand_m3:
        remark = f"{number(measured.demand_m3)} m³ needed"
        if predicted:
            remark = f"{number(predicted.useful_m3)} m³ predicted, {remark}"
        yield Headline("Useful in a year", f"{number(measured.useful_m3)} m³", remark)
    name = costs.measured.windpump if costs.measured else None
    if costs.measured and name and (cost := costs.measured.options[name].cost_per_m3):
        before = costs.predicted.options[name].cost_per_m3 if costs.predicted else None
        remark = f"{money(before, costs.currency)} predicted" if before else ""
        yield Headline("Cost of a useful m³", money(cost, costs.currency), remark)


def _beside(value: float | None, words: str) -> str:
    return "" if value is None else f"{number(value)} {words}"
