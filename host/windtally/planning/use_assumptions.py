"""The assumptions behind the useful water and what it costs."""

from collections.abc import Iterator

from windtally.config.site import Site
from windtally.design.assumptions import Assumption, origin_of
from windtally.design.supply import WaterUse
from windtally.facts import Fact


def use_assumptions(site: Site, use: WaterUse | None) -> Iterator[Assumption]:
    if use:
        yield Assumption(Fact("water_balance", method=use.method), "default")
    if use and use.demand_m3 is not None:
        yield Assumption(Fact("yearly_demand", demand_m3=use.demand_m3), "given")
        yield Assumption(Fact("tank_volume", tank_m3=site.plan.tank_m3), origin_of(site.plan, "tank_m3"))
    if site.economics and site.economics.interest is not None:
        yield Assumption(Fact("interest_rate", rate=site.economics.interest), "given")
        prices = Fact("prices_and_lives", year=site.economics.price_year, made_up=site.simulated)
        yield Assumption(prices, "given")
