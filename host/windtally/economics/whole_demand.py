"""The cost of the whole demand, from another pump alone or as the windpump's back-up (SWD 81-4 §4.2.1)."""

from dataclasses import dataclass, replace

from windtally.economics.case import Case
from windtally.economics.duty import Duty

# A trace of water keeps the back-up's peak, and so its size, defined when the windpump leaves nothing unmet.
_LEAST_SHARE = 1e-12


@dataclass(frozen=True)
class WholeSupply:
    """One option's annual cost for the whole demand, alone and as back-up to the windpump.

    `saving_if_owned` is the yearly gain from adding the windpump where this option is already owned: the
    running cost that the windpump avoids, less all of its own cost.
    """

    annual_cost: float
    cost_per_m3: float
    with_wind_annual_cost: float | None
    with_wind_cost_per_m3: float | None
    saving_if_owned: float | None


@dataclass(frozen=True)
class WholeDemand:
    """The cheapest way to meet the whole demand: `best`, together with the windpump if `best_with_wind`.

    `net_benefit` is its yearly gain, or None if the benefit of the whole demand is unknown.
    """

    demand_m3: float
    wind_unmet_m3: float
    options: dict[str, WholeSupply]
    best: str
    best_with_wind: bool
    net_benefit: float | None


def whole_demand(case: Case, demand: Duty) -> WholeDemand | None:
    unmet_m3 = max(demand.volume_m3 - case.duty.volume_m3, 0.0)
    options = {name: _supply(case, name, demand, unmet_m3) for name in case.pumps}
    if not options:
        return None
    ways = [(supply.annual_cost, False, name) for name, supply in options.items()]
    ways += [
        (supply.with_wind_annual_cost, True, name)
        for name, supply in options.items()
        if supply.with_wind_annual_cost is not None
    ]
    cost, with_wind, best = min(ways)
    benefit = _benefit(case, best, demand)
    net_benefit = None if benefit is None else benefit - cost
    return WholeDemand(demand.volume_m3, unmet_m3, options, best, with_wind, net_benefit)


def _benefit(case: Case, name: str, demand: Duty) -> float | None:
    """Return the yearly benefit of the whole demand, from a benefit per m³ or from the crop plan.

    A given benefit_per_year cannot be used, because it was stated for less water.
    """
    whole = replace(case, duty=demand, crop_benefit=case.full_crop_benefit)
    whole = whole.changed(name, volume_m3=None, benefit_per_year=None)
    known = case.economics.benefit_per_m3 is not None or whole.earns_from_crops(name)
    return whole.annual_benefit(name) if known else None


def _supply(case: Case, name: str, demand: Duty, unmet_m3: float) -> WholeSupply:
    alone = case.annual_cost(name, demand)
    wind = case.economics.windpump
    if wind is None:
        return WholeSupply(alone, alone / demand.volume_m3, None, None, None)
    # A back-up must still meet the peak day in a calm, but it runs on fewer days.
    share = max(unmet_m3 / demand.volume_m3, _LEAST_SHARE)
    backup = Duty(demand.volume_m3 * share, demand.days * share, demand.peak_share / share)
    together = case.annual_cost(wind, case.duty) + case.annual_cost(name, backup)
    return WholeSupply(
        alone, alone / demand.volume_m3, together, together / demand.volume_m3, alone - together
    )
