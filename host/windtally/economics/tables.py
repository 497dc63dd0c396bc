"""An appraisal as tables of text, the same in the terminal and on the page."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from windtally.economics.case import ENERGY, MAINTENANCE
from windtally.economics.option_costs import CAPITAL
from windtally.economics.result import Appraisal
from windtally.economics.returns import Returns
from windtally.economics.sensitivity import Sensitivity
from windtally.wording import UNKNOWN, number, percent

SITUATIONS = {
    "blank": "a first look, from prices alone",
    "equivalent_benefits": "the same water from each, so cost decides",
    "different_benefits": "benefits differ, so net benefit decides",
    "without_lift_irrigation": "no pump today, so additional net benefit decides",
}


@dataclass(frozen=True)
class Table:
    """The first column names the row; the others hold figures."""

    title: str
    headings: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]

    @classmethod
    def of(cls, title: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> "Table":
        """Columns in which nothing is known are left out."""
        cells = list(rows)
        kept = [i for i in range(len(headings)) if i == 0 or any(row[i] != UNKNOWN for row in cells)]
        shown = tuple(tuple(row[i] for i in kept) for row in cells) if len(kept) > 1 else ()
        return cls(title, tuple(headings[i] for i in kept), shown)


def titled(title: str, currency: str) -> str:
    return f"{title} ({currency})" if currency else title


def summary_table(result: Appraisal) -> Table:
    """What each option costs; or, for a first look, what a kWh of lifting costs from each."""
    if quick := result.break_even_wind:
        prices = [(f"{result.windpump} at {it.wind_m_s:g} m/s", it.price_per_kwh) for it in quick.windpump]
        prices += [(name, engine.price_per_kwh) for name, engine in quick.engines.items()]
        return Table.of(
            titled("Price of lifting 367 m³ by 1 m", result.currency),
            ("Option", "Price per kWh"),
            ((name, number(price, 2 if price >= 1 else None)) for name, price in prices),
        )
    subsidised = any(option.subsidy for option in result.options.values())
    return Table.of(
        titled("What each option costs its owner", result.currency),
        ("Option", "Price", "Cost a year", "Useful m³", "Per m³", "Per m³, no subsidy", "Net benefit"),
        (
            (
                name,
                number(None if option.investment is None else option.investment - option.subsidy),
                number(option.annual_cost),
                number(option.useful_m3),
                number(option.cost_per_m3),
                number(option.full_cost_per_m3 if subsidised else None),
                number(option.returns.net_benefit if option.returns else None),
            )
            for name, option in result.options.items()
        ),
    )


def cost_tables(result: Appraisal) -> Iterator[Table]:
    yield _items(result)
    yield Table.of(
        titled("Price built up in the workshop", result.currency),
        ("Option", "At the factory", "With tax", "Installed"),
        (
            (name, number(price.factory), number(price.customer), number(price.installed))
            for name, option in result.options.items()
            if (price := option.workshop_price)
        ),
    )
    yield Table.of(
        titled(f"{result.windpump} against each, for the same water", result.currency),
        (
            "Option",
            "Wind saves a year",
            "Break-even m³",
            "Break-even energy price",
            "Return on extra capital",
        ),
        (
            (
                name,
                number(versus.annual_saving),
                "none" if versus.break_even_m3 is None else number(versus.break_even_m3),
                number(versus.break_even_price),
                percent(versus.return_on_difference, 1),
            )
            for name, versus in result.versus.items()
        ),
    )
    if whole := result.whole_demand:
        yield Table.of(
            titled(f"The whole demand, {number(whole.demand_m3)} m³", result.currency),
            (
                "Option",
                "Alone, a year",
                "Per m³",
                "With wind, a year",
                "Per m³",
                "If owned, wind saves",
            ),
            ((name, *map(number, vars(supply).values())) for name, supply in whole.options.items()),
        )
    yield from _by_volume(result)


def return_tables(result: Appraisal) -> Iterator[Table]:
    returns = {name: option.returns for name, option in result.options.items() if option.returns}
    chain_years = max((each.chain_years for each in returns.values()), default=0)
    measures: dict[str, Callable[[Returns], str]] = {
        "Benefit a year": lambda it: number(it.annual_benefit),
        "Net benefit (annuity)": lambda it: number(it.net_benefit),
        "Net present value": lambda it: number(it.npv),
        f"The same, renewed for {chain_years:g} years": lambda it: number(it.chain_npv),
        "Internal rate of return": lambda it: ", ".join(percent(rate, 1) for rate in it.irr) or "none",
        "Return on investment": lambda it: percent(it.return_on_investment, 1),
        "Pay-back, years": lambda it: _years(it.payback_years),
        "Discounted pay-back, years": lambda it: _years(it.discounted_payback_years),
    }
    yield Table.of(
        titled(f"Returns at {percent(result.discount_rate, 1)}", result.currency),
        ("Measure", *returns),
        ((label, *map(shown, returns.values())) for label, shown in measures.items()),
    )
    yield _sensitivity(f"What moves wind's yearly gain over {result.rival}", result, result.sensitivity)
    for name, each in returns.items():
        yield _sensitivity(f"What moves the net present value of {name}", result, each.sensitivity)


def cash_tables(result: Appraisal) -> Iterator[Table]:
    """For the options whose cash is more than their yearly costs over again."""
    columns = {
        "Benefit": "benefit",
        "Equipment": "equipment",
        "Running": "running",
        "Interest": "interest",
        "Repaid": "repayment",
        "Outlay": "outlay",
        "Cash flow": "cash_flow",
    }
    for name, option in result.options.items():
        cash = option.cash
        if cash is None or not (cash.borrowed or cash.short_years is not None):
            continue
        shown = columns | ({"Can repay": "repayment_capacity"} if cash.borrowed else {})
        shown = {label: key for label, key in shown.items() if any(getattr(y, key) for y in cash.years)}
        title = titled(f"Cash of {name}, in each year's money", result.currency)
        if cash.borrowed:
            title += f", with {number(cash.borrowed)} borrowed"
        if cash.payback_years is not None:
            title += f"; paid back in {_years(cash.payback_years)} years"
        rows = [[number(getattr(year, key)) for key in shown.values()] for year in cash.years]
        yield Table.of(title, ("Year", *shown), _runs(rows))


def _runs(rows: list[list[str]]) -> Iterator[tuple[str, ...]]:
    """Rows from year 0, with years that are all alike on one line."""
    for cells, run in groupby(enumerate(rows), key=lambda numbered: numbered[1]):
        years = [year for year, _ in run]
        yield (f"{years[0]}-{years[-1]}" if len(years) > 1 else str(years[0])), *cells


def sweep_tables(result: Appraisal) -> Iterator[Table]:
    if not result.sweep:
        return
    first, corner = result.sweep[0], "Lift, demand"
    rows = {f"{row.lift_m:g} m, {row.demand_m3_day:g} m³/day": row for row in result.sweep}
    yield Table.of(
        titled("Yearly cost of the other options, sized for each case", result.currency),
        (corner, *first.annual_cost),
        ((case, *map(number, row.annual_cost.values())) for case, row in rows.items()),
    )
    for name, windpump in first.windpumps.items():
        swept = {case: row.windpumps[name] for case, row in rows.items()}
        yield Table.of(
            titled(f"Yearly cost of {name}", result.currency) + "; R marks a double rotor with a small tank",
            (corner, *(f"{sized.wind_m_s:g} m/s" for sized in windpump.by_wind), "R wins above, m/s"),
            (
                (
                    case,
                    *(
                        ("R " if it.layout == "large_rotor" else "") + number(it.annual_cost)
                        for it in each.by_wind
                    ),
                    number(each.equal_layouts_wind_m_s, 2),
                )
                for case, each in swept.items()
            ),
        )
        yield Table.of(
            f"Mean wind above which {name} is the cheaper (m/s)",
            (corner, *windpump.break_even_wind_m_s),
            (
                (case, *(number(v, 2) for v in each.break_even_wind_m_s.values()))
                for case, each in swept.items()
            ),
        )


def detail_tables(result: Appraisal) -> list[Table]:
    """All but the summary; only those with something in them."""
    groups = (cost_tables, return_tables, cash_tables, sweep_tables)
    return [table for group in groups for table in group(result) if table.rows]


def _items(result: Appraisal) -> Table:
    rows = []
    for name, option in result.options.items():
        items = dict(option.cost_items)
        named = [items.pop(key, None) for key in (CAPITAL, MAINTENANCE, ENERGY)]
        others = sum(items.values()) if items else None
        figures = (*named, others, option.annual_cost, option.static_annual_cost, option.rated_kw)
        rows.append((name, *map(number, figures)))
    headings = ("Option", "Capital", "Upkeep", "Energy", "Other", "In all", "Static cost", "Size, kW")
    return Table.of(titled("Yearly cost by item", result.currency), headings, rows)


def _by_volume(result: Appraisal) -> Iterator[Table]:
    if not result.by_volume:
        return
    points, first = result.by_volume, result.by_volume[0]
    headings = ("Useful m³", *(number(point.useful_m3) for point in points))
    yield Table.of(
        titled("Yearly cost by volume", result.currency),
        headings,
        ((name, *(number(point.annual_cost[name]) for point in points)) for name in first.annual_cost),
    )
    yield Table.of(
        titled(f"Price of a litre or kWh above which {result.windpump} is cheaper", result.currency),
        headings,
        (
            (name, *(number(point.break_even_price[name]) for point in points))
            for name in first.break_even_price
        ),
    )


def _sensitivity(title: str, result: Appraisal, rows: Sequence[Sensitivity]) -> Table:
    several = len({row.option for row in rows} - {None}) > 1

    def cells(row: Sensitivity) -> tuple[str, ...]:
        values = [
            percent(v, 1) if row.input == "interest" else number(v) for v in (row.value, row.critical_value)
        ]
        label = {"water": "water, m³", "life": "life, years", "benefit_per_m3": "price of a m³"}.get(
            row.input, row.input
        )
        changes = number(row.change_at_plus_10), number(row.change_at_minus_10)
        return f"{row.option}: {label}" if several and row.option else label, values[0], *changes, values[1]

    headings = ("Input", "Value", "At +10 %", "At -10 %", "Critical value")
    return Table.of(titled(title, result.currency), headings, map(cells, rows))


def _years(years: float | None) -> str:
    return "never" if years is None else number(years, 2)
