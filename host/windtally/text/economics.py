"""The summary of an appraisal, and the helpers that all tables of the economics share."""

from collections.abc import Iterable, Sequence

from windtally.economics.result import Appraisal, Situation
from windtally.text.messages import Message, message, say
from windtally.text.quantities import UNKNOWN, figure, number
from windtally.text.tables import Table

# One kWh of work lifts this volume by this height.
ONE_KWH = {"volume_m3": 367.0, "lift_m": 1.0}
SITUATIONS: dict[Situation, Message] = {
    "blank": message("a first look, from prices alone"),
    "equivalent_benefits": message("the same water from each, so cost decides"),
    "different_benefits": message("benefits differ, so net benefit decides"),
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


def summary_table(result: Appraisal) -> Table:
    """Tabulate the cost of each option. For a first look, that is its price per kWh of work on the water."""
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
    subsidised = any(option.subsidy for option in result.options.values())
    return known_columns(
        with_currency(say("What each option costs its owner"), result.currency),
        (
            say("Option"),
            say("Price"),
            say("Cost a year"),
            say("Useful {unit.m3}"),
            say("Per {unit.m3}"),
            say("Per {unit.m3}, no subsidy"),
            say("Net benefit"),
        ),
        (
            (
                name,
                number(None if option.investment is None else option.investment - option.subsidy),
                number(option.annual_cost),
                figure(option.useful_m3, "m3"),
                figure(option.cost_per_m3, "per_m3"),
                figure(option.full_cost_per_m3 if subsidised else None, "per_m3"),
                number(option.returns.net_benefit if option.returns else None),
            )
            for name, option in result.options.items()
        ),
    )
