"""What the figures rest on, and where each input came from."""

from collections.abc import Iterable, Iterator

from windtally.config.site import Site
from windtally.design.assumptions import Assumption, Origin
from windtally.design.supply import WaterUse
from windtally.report.page import Part, fill
from windtally.wording import number, percent

_BALANCES = {
    "daily": "a daily balance with the tank",
    "monthly": "each month's lesser of supply and demand, an upper bound",
    "no_demand": "all of the water, as no demand is given",
}


def assumptions_part(
    of_the_water: Iterable[Assumption], site: Site, use: WaterUse | None, notes: Iterable[str] = ()
) -> Part:
    rows = [*of_the_water, *_of_its_use(site, use)]
    return Part("assumptions", "Assumptions", fill("assumptions.html", rows=rows, notes=list(notes)))


def _of_its_use(site: Site, use: WaterUse | None) -> Iterator[Assumption]:
    if use:
        yield Assumption("Useful water", _BALANCES[use.method], "default")
    if use and use.demand_m3 is not None:
        yield Assumption("Demand", f"{number(use.demand_m3)} m³ a year", "given")
        origin: Origin = "given" if "tank_m3" in site.plan.model_fields_set else "default"
        yield Assumption("Tank", f"{site.plan.tank_m3:g} m³", origin)
    if site.economics and site.economics.interest is not None:
        yield Assumption("Interest", f"{percent(site.economics.interest, 1)} a year", "given")
        year = f", of {site.economics.price_year}" if site.economics.price_year else ""
        yield Assumption("Prices and lives", f"as in site.toml{year}", "given")
