"""The summary of an appraisal, and the helpers that all tables of the economics share."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from windtally.economics.result import Appraisal, Situation
from windtally.text.messages import Message, message, say
from windtally.text.quantities import UNKNOWN, figure, number
from windtally.text.tables import Table

# One kWh of work lifts this volume by this height.
ONE_KWH = {"volume_m3": 367.0, "lift_m": 1.0}
SITUATIONS: dict[Situation, Message] = {
    "blank": message("a first look, from prices alone"),
    "equivalent_benefits": message("the cheapest way that meets the demand wins"),
    "different_benefits": message("the water or its benefit differs, so net benefit decides"),
    "without_lift_irrigation": message("no pump today, so additional net benefit decides"),
}


def known_columns(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Table:
    """Make a table without the columns in which nothing is known. If none is left, it has no rows."""
    cells = list(rows)
    kept = [i for i in range(len(headings)) if i == 0 or any(row[i] != UNKNOWN for row in cells)]
    shown = [[row[i] for i in kept] for row in cells] if len(kept) > 1 else []
    return Table.of(title, (headings[i] for i in kept), shown)


def with_currency(title: str, currency: str) -> str:
    return say("{title} ({currency})", title=title, currency=currency) if currency else title


def after_subsidy(label: str, result: Appraisal) -> str:
    """Add to a title that its figures are after subsidy, if any option has one."""
    return say("{label}, after subsidy", label=label) if result.is_subsidised else label


def price_label(label: str, result: Appraisal, name: str) -> str:
    """Add to the label of one option's figure that it is after subsidy, if it is."""
    return after_subsidy(label, result) if result.options[name].subsidy else label


def summary_table(result: Appraisal) -> Table:
    """Tabulate the ways, with the best in bold. For a first look, give prices per kWh of work instead."""
    if quick := result.break_even_wind:
        prices = [
            (say("{name} at {wind_m_s:g}", name=result.windpump, wind_m_s=it.wind_m_s), it.price_per_kwh)
            for it in quick.windpump
        ]
        prices += [(name, engine.price_per_kwh) for name, engine in quick.engines.items()]
        return known_columns(
            with_currency(say("Price of lifting {volume_m3:g} by {lift_m:g}", **ONE_KWH), result.currency),
            (say("Option"), say("Price per kWh")),
            ((name, number(price, ".2f" if price >= 1 else "")) for name, price in prices),
        )
    subsidised, chosen = result.is_subsidised, (result.best, result.backup)
    table = known_columns(
        after_subsidy(with_currency(say("The ways to get the water"), result.currency), result),
        (
            *(say("Way"), say("Useful {unit.m3}"), say("Unmet {unit.m3}"), say("Cost a year")),
            *(say("Per {unit.per_m3}"), say("Net benefit"), say("Full cost a year"), say("Best for")),
        ),
        (
            (
                say("{option} + {backup}", **vars(way)) if way.backup else way.option,
                *(figure(m3, "m3", "" if (m3 or 0) >= 1 else ".0f") for m3 in (way.useful_m3, way.unmet_m3)),
                *(number(way.annual_cost), figure(way.cost_per_m3, "per_m3"), number(way.net_benefit)),
                number(way.full_annual_cost if subsidised else None),
                _best_for(result, way.option, way.backup),
            )
            for way in result.ways
        ),
    )
    best = next((i for i, way in enumerate(result.ways) if (way.option, way.backup) == chosen), None)
    return replace(table, bold_row=best)


def _best_for(result: Appraisal, option: str, backup: str | None) -> str:
    """Name the readers whose answer this way is. The owner's costs are others, and are not in the table."""
    answers = result.answers
    if answers is None:
        return UNKNOWN
    readers = {say("buyer"): answers.buyer, say("funder"): answers.funder}
    return ", ".join(name for name, it in readers.items() if (it.best, it.backup) == (option, backup))
