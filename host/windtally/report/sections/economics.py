"""The economics section, for a plan and for a verification."""

from itertools import cycle

from markupsafe import Markup

from windtally.economics.comparison import Comparison
from windtally.economics.result import Appraisal
from windtally.facts import Fact
from windtally.report.charts import FAINT, GAIN, LOSS, MEASURED, PREDICTED, chart, thousands_axis
from windtally.report.page import Part, fill
from windtally.text.economics import ONE_KWH, SITUATIONS, summary_table, with_currency
from windtally.text.economics_comparison import causes_table, headlines, side_by_side, verdicts
from windtally.text.economics_details import detail_tables
from windtally.text.messages import say
from windtally.text.quantities import figure
from windtally.text.tables import Headline, Table
from windtally.text.wording import words

# More lines than there are styles cannot be told apart in print; the tables hold every option.
_STYLES = (("-", MEASURED), ("--", LOSS), ("-.", GAIN), (":", PREDICTED))
_LONGEST_LABEL = 24


def appraisal_part(result: Appraisal) -> Part:
    marks = {say("Predicted"): _useful_m3(result)}
    return _part(result, [summary_table(result)], words(result.conclusions), result.cost_notes, marks, [])


def comparison_part(result: Comparison) -> Part:
    shown = result.measured or result.predicted or Appraisal()
    marks = {say("Predicted"): _useful_m3(result.predicted), say("Measured"): _useful_m3(result.measured)}
    tables = [side_by_side(result), *([causes_table(result)] if result.water_value else [])]
    return _part(shown, tables, verdicts(result), result.notes, marks, headlines(result))


def _part(
    result: Appraisal,
    tables: list[Table],
    sentences: list[str],
    notes: tuple[Fact, ...],
    marks_m3: dict[str, float | None],
    tiles: list[Headline],
) -> Part:
    figures = [_cost_by_volume(result, marks_m3), _cash(result), _price_by_wind(result)]
    body = fill(
        "economics.html",
        situation=result.situation and SITUATIONS[result.situation](),
        headlines=tiles,
        sentences=sentences,
        tables=[table for table in tables if table.rows],
        figures=[each for each in figures if each],
        details=detail_tables(result),
        notes=notes,
    )
    return Part("economics", say("Economics"), body)


def _useful_m3(result: Appraisal | None) -> float | None:
    return result.options[result.windpump].useful_m3 if result and result.windpump else None


def _label(name: str) -> str:
    """Shorten a name for the legend. Matplotlib would leave out a label that starts with "_"."""
    return name.lstrip("_")[:_LONGEST_LABEL] or say("option")


def _cost_by_volume(result: Appraisal, marks_m3: dict[str, float | None]) -> tuple[Markup, str] | None:
    curve = result.cost_curve
    if not curve:
        return None
    names = sorted(curve[0].annual_cost, key=lambda name: (name != result.windpump, name != result.rival))
    volumes_m3 = [point.useful_m3 for point in curve]
    y_label = with_currency(say("Cost a year"), result.currency)
    title, x_label = say("Yearly cost of each option by useful water"), say("Useful water ({unit.m3} a year)")
    with chart(title, x_label, y_label) as drawing:
        axes = drawing.axes
        for name, (line, colour) in zip(names, _STYLES, strict=False):
            costs = [point.annual_cost[name] for point in curve]
            axes.plot(volumes_m3, costs, line, color=colour, label=_label(name))
        for place, (label, volume_m3) in enumerate(marks_m3.items()):
            if volume_m3 is not None and volume_m3 <= volumes_m3[-1]:
                axes.axvline(volume_m3, color=FAINT, linewidth=1.2, zorder=1)
                at = (volume_m3, 0.03 + 0.1 * place)
                axes.annotate(label, at, xycoords=("data", "axes fraction"), ha="center", fontsize=9.5)
        axes.set_xlim(0, volumes_m3[-1])
        axes.set_ylim(0, axes.get_ylim()[1] * 1.05)
        axes.xaxis.set_major_formatter("{x:,.10g}")
        axes.locator_params(axis="x", nbins=6)
        thousands_axis(axes)
    return drawing.svg, say("The owner's cost for the same useful water. The lowest line is the cheapest.")


def _cash(result: Appraisal) -> tuple[Markup, str] | None:
    cash = result.options[result.windpump].cash if result.windpump else None
    if cash is None or cash.short_years is None:
        return None
    years = cash.years[1:]
    numbers = [year.year for year in years]
    y_label = with_currency(say("Cash flow"), result.currency)
    with chart(say("The windpump's cash flow by year"), say("Year"), y_label) as drawing:
        axes = drawing.axes
        flows = {year.year: year.cash_flow or 0.0 for year in years}
        short = {number: flows.pop(number) for number in cash.short_years}
        if flows:
            axes.bar(list(flows), list(flows.values()), color=MEASURED, label=say("Enough"))
        if short:
            axes.bar(
                list(short),
                list(short.values()),
                color="white",
                edgecolor=LOSS,
                hatch="////",
                label=say("Short"),
            )
        if any(year.household_minimum for year in years):
            needs = [year.household_minimum for year in years]
            axes.plot(numbers, needs, "--", color=PREDICTED, label=say("Household's minimum"))
        axes.locator_params(axis="x", integer=True)
        thousands_axis(axes)
    return drawing.svg, say(
        "What the windpump leaves the household after costs and loans, in each year's money."
    )


def _price_by_wind(result: Appraisal) -> tuple[Markup, str] | None:
    quick = result.break_even_wind
    if quick is None or not all(point.price_per_kwh > 0 for point in quick.windpump):
        return None
    y_label = with_currency(say("Price per kWh"), result.currency)
    title, x_label = say("Price of lifting water by mean wind"), say("Mean wind in the season ({unit.m_s})")
    with chart(title, x_label, y_label) as drawing:
        axes = drawing.axes
        winds_m_s = [point.wind_m_s for point in quick.windpump]
        axes.loglog(
            winds_m_s, [point.price_per_kwh for point in quick.windpump], color=MEASURED, label=say("Wind")
        )
        for (name, engine), (line, colour) in zip(quick.engines.items(), cycle(_STYLES[1:]), strict=False):
            axes.axhline(engine.price_per_kwh, linestyle=line, color=colour, label=_label(name))
        axes.set_xticks(winds_m_s, [figure(wind_m_s, "m_s", "g") for wind_m_s in winds_m_s])
        axes.minorticks_off()
        thousands_axis(axes)
    return drawing.svg, say(
        "Wind is the cheaper to the right of each crossing. A kWh lifts {volume_m3:g} by {lift_m:g}.",
        **ONE_KWH,
    )
