"""The report's section on the crops and the command area."""

import math

from markupsafe import Markup

from windtally.planning.irrigation_result import IrrigationResult
from windtally.report.charts import FAINT, LOSS, MEASURED, PREDICTED, chart, month_axis, thousands_axis
from windtally.report.page import Part, fill
from windtally.text.irrigation import command_area_table, intervals_table, irrigation_summary, plots_table
from windtally.text.messages import say

_MONTHS = range(1, 13)
# A month that needs very little water has a very large command area, which would dwarf the critical months.
_TALLEST_AREA_RATIO = 4.0


def irrigation_part(result: IrrigationResult | None, currency: str = "") -> Part:
    title = say("Irrigation")
    if result is None:
        return Part("irrigation", title, fill("irrigation.html", result=None))
    body = fill(
        "irrigation.html",
        result=result,
        summary=irrigation_summary(result, currency),
        water=_water(result) if result.plots else None,
        areas=_areas(result) if result.critical_month else None,
        tables=(plots_table(result, currency), intervals_table(result), command_area_table(result)),
    )
    return Part("irrigation", title, body)


def _water(result: IrrigationResult) -> Markup:
    with chart(
        say("Water that the crops need and the windpump gives, by month"),
        say("Month"),
        say("Water ({unit.m3})"),
    ) as drawing:
        drawing.axes.bar(
            _MONTHS, [month.supply_m3 for month in result.months], color=FAINT, label=say("Supply")
        )
        needs = [month.need_m3 for month in result.months]
        drawing.axes.plot(_MONTHS, needs, "o-", color=MEASURED, label=say("Need of the crop plan"))
        month_axis(drawing.axes)
        thousands_axis(drawing.axes)
    return drawing.svg


def _areas(result: IrrigationResult) -> Markup:
    average = [month.command_area_ha or 0 for month in result.months]
    with chart(
        say("Area that can be watered in each month"), say("Month"), say("Area ({unit.ha})")
    ) as drawing:
        axes = drawing.axes
        axes.bar(_MONTHS, average, color=FAINT, label=say("Average year"))
        if result.dependable_area_ha is not None:
            areas = [
                math.nan if m.dependable_area_ha is None else m.dependable_area_ha for m in result.months
            ]
            label = say("{probability:.0%} of years", probability=result.probability)
            axes.plot(_MONTHS, areas, "o", color=PREDICTED, label=label)
        if result.planned_area_ha:
            axes.axhline(result.planned_area_ha, linestyle="--", color=LOSS, label=say("Planned"))
        of_interest_ha = max(result.command_area_ha or 0, result.planned_area_ha or 0)
        if of_interest_ha:
            axes.set_ylim(0, min(axes.get_ylim()[1], _TALLEST_AREA_RATIO * of_interest_ha))
        month_axis(axes)
    return drawing.svg
