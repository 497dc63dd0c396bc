"""What a reader must know before trusting an appraisal, and what would take it further."""

from collections.abc import Iterator

from windtally.design.supply import WaterUse
from windtally.economics.case import MAINTENANCE, Case
from windtally.economics.duty import NEARLY_ALL
from windtally.economics.result import Appraisal
from windtally.wording import money, number, percent

NO_PRICES = (
    "No prices are given. Add [economics] to site.toml, with the windpump and at least one other way "
    "of lifting the water."
)
_OF_METHOD = {
    "monthly": "Useful water is reckoned by the month, an upper bound that flatters the windpump.",
    "no_demand": "No demand is given, so all the water counts as useful. Add demand_m3_day to [plan].",
}


def notes(result: Appraisal, case: Case, water: WaterUse | None) -> tuple[str, ...]:
    found = list(_blank(result, case) if result.situation == "blank" else _gaps(result, case))
    if water is not None and result.situation != "blank" and water.method in _OF_METHOD:
        found.insert(0, _OF_METHOD[water.method])
    if water is not None and result.situation != "blank":
        found += _unlike(result, case, water)
    for name in result.options:
        found += _of_option(result, case, name)
    if result.sweep:
        found.append(f"The sweep, shown with --details, takes a season of {case.duty.days:g} days.")
    if result.price_year is not None:
        found.append(f"Prices are those of {result.price_year}.")
    return tuple(found)


def _blank(result: Appraisal, case: Case) -> Iterator[str]:
    if case.economics.has_lives:
        yield "The water is unknown, so it has no cost yet. Add wind_m_s or a promised volume to [plan]."
    else:
        yield "For the cost of the water, each option needs life_years, and [economics] needs interest."
    if result.break_even_wind is None:
        yield 'A break-even wind needs an option of kind "wind" and one that buys fuel or electricity.'
    else:
        yield (
            "The break-even wind is a rule of thumb (CWD 84-1 §3.1), here for pumping_months = "
            f"{result.break_even_wind.pumping_months:g}."
        )


def _gaps(result: Appraisal, case: Case) -> Iterator[str]:
    given = case.economics
    if given.windpump is None:
        yield 'No option has kind = "wind", so the windpump itself is not costed.'
    elif not case.rivals:
        yield "There is nothing to compare with. Add an engine, the grid or solar to [economics.options]."
    lacking = [name for name, it in result.options.items() if it.returns is None and not it.ruled_out]
    wanted = given.income_given_up is not None or any(it.returns for it in result.options.values())
    if lacking and wanted:
        yield f"Options are ranked by cost per m³, as benefit_per_year is missing for {', '.join(lacking)}."
    elif lacking and (given.household_minimum or any(it.loans for it in case.options.values())):
        yield "To see whether the household can pay its way, add benefit_per_year to [economics]."
    elif any(map(case.earns_from_crops, case.options)):
        yield "Where no benefit is typed, it is what watering adds to the crop plan's gross margin."


def _unlike(result: Appraisal, case: Case, water: WaterUse) -> Iterator[str]:
    """Where a figure stands for other water than a reader would think."""
    wind = result.windpump
    if others := [name for name, it in case.options.items() if it.kind == "wind" and name != wind]:
        yield (
            f"The water of {wind} is also taken for {', '.join(others)}. To try another rotor, plan a copy "
            "of the site."
        )
    for name in case.pumps:
        own_m3 = case.options[name].volume_m3
        if own_m3 is not None and not result.ranks_by_benefit:
            yield (
                f"{name} is costed for its own {number(own_m3)} m³, so its cost per m³ is not like with "
                "like. Remove its volume_m3, or give every option a benefit_per_year."
            )
    typed = wind and (case.options[wind].benefit_per_year or case.economics.benefit_per_year)
    met = water.useful_m3 / water.demand_m3 if water.demand_m3 else 1.0
    if typed and case.benefit_share == 1 and met < NEARLY_ALL:
        yield (
            f"benefit_per_year is counted in full, though wind meets only {percent(met)} of the demand. "
            "Lower it if it was reckoned for all of the water."
        )


def _of_option(result: Appraisal, case: Case, name: str) -> Iterator[str]:
    option = result.options[name]
    if option.ruled_out:
        yield f"{name} is ruled out: {option.ruled_out}."
    if option.cash is None:
        return
    repairs_known = name == result.windpump and case.repairs_per_year is not None
    stated = any("maintenance" in key for key in case.options[name].model_fields_set)
    if not (option.cost_items[MAINTENANCE] or stated or repairs_known or case.options[name].costs):
        yield f"{name} has no upkeep, which flatters it. Add maintenance_per_year."
    if option.subsidy < case.options[name].subsidy:
        yield f"The subsidy for {name} is more than its price for this water, so only the price is counted."
    if option.returns and option.returns.irr_note:
        yield f"{name} {option.returns.irr_note}."
    if option.cash.debt_at_end > 0:
        debt = money(option.cash.debt_at_end, result.currency)
        yield f"A loan outlasts {name}: {debt} is still owed when it is worn out."
    if option.cash.borrowed > (option.investment or 0.0) - option.subsidy and option.cash.borrowed:
        yield f"The loans for {name} are more than its price after subsidy; check their amounts."
