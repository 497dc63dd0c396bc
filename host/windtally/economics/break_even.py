"""The windpump compared with each other option, for the same water (SWD 77-2 §3.6, GTZ 163 §C.I)."""

from dataclasses import dataclass

from windtally.config.economics import FUELS
from windtally.economics.case import Case
from windtally.economics.duty import NEARLY_ALL, Duty
from windtally_core import investment
from windtally_core.roots import root_between

# The range in which a break-even volume is sought. It starts just above zero, because an engine on a poor
# well uses a minimum of fuel for any volume above zero. It ends far beyond any windpump's output.
_VOLUMES_M3 = (1e-6, 1e8)
_CURVE_POINTS = 24
_CURVE_MARGIN = 1.3  # shows a little beyond the largest volume of interest
_CURVE_REACH = 4.0  # times the useful water: a break-even further out would squeeze the rest of the chart


@dataclass(frozen=True)
class Versus:
    """The windpump against one other option. `annual_saving` is negative if the windpump costs more.

    Wind is cheaper above `break_even_price` (per litre or kWh; negative if wind wins even against free
    energy) and above `break_even_m3` a year (0 if at any volume, None if at none).
    `return_on_difference` is the return on the windpump's extra capital.
    """

    annual_saving: float
    full_cost_annual_saving: float
    break_even_price: float | None
    break_even_m3: float | None
    full_cost_break_even_m3: float | None
    return_on_difference: float | None


@dataclass(frozen=True)
class AtVolume:
    """Each option's annual cost, and each engine's break-even energy price, at one yearly volume."""

    useful_m3: float
    annual_cost: dict[str, float]
    break_even_price: dict[str, float | None]


@dataclass(frozen=True)
class KeepOrReplace:
    """An option that is already owned, compared with the cheapest that could be bought to do its job."""

    keep_annual_cost: float
    replacement: str
    replacement_annual_cost: float
    replace: bool


def versus(case: Case, wind: str, rival: str) -> Versus:
    both_earn = all(case.benefit_amounts(name) is not None for name in (wind, rival))
    ours, theirs = (case.project(n) if both_earn else case.costs_only(n, case.duty) for n in (wind, rival))
    return Versus(
        annual_saving=_saving(case, wind, rival, case.duty),
        full_cost_annual_saving=_saving(case, wind, rival, case.duty, full_cost=True),
        break_even_price=_break_even_price(case, wind, rival, case.duty),
        break_even_m3=_break_even_m3(case, wind, rival, full_cost=False),
        full_cost_break_even_m3=_break_even_m3(case, wind, rival, full_cost=True),
        return_on_difference=investment.return_on_difference(ours, theirs, case.terms),
    )


def at_volume(case: Case, volume_m3: float) -> AtVolume:
    duty, wind = case.duty.at(volume_m3), case.economics.windpump
    engines = [name for name in case.rivals if case.options[name].energy_price is not None]
    return AtVolume(
        useful_m3=volume_m3,
        annual_cost={name: case.annual_cost(name, duty) for name in case.lifters},
        break_even_price={
            name: _break_even_price(case, wind, name, duty) for name in engines if wind is not None
        },
    )


def cost_curve(case: Case, marks_m3: list[float]) -> tuple[AtVolume, ...]:
    """Cost each option from zero volume to beyond the useful water and any of `marks_m3` that is near it."""
    useful_m3 = case.duty.volume_m3
    most_m3 = max(m3 for m3 in (useful_m3, *marks_m3) if m3 <= _CURVE_REACH * useful_m3) * _CURVE_MARGIN
    names = case.lifters
    volumes = [max(most_m3 * step / _CURVE_POINTS, _VOLUMES_M3[0]) for step in range(_CURVE_POINTS + 1)]
    return tuple(
        AtVolume(m3, {name: case.annual_cost(name, case.duty.at(m3)) for name in names}, {}) for m3 in volumes
    )


def keep_or_replace(case: Case, owned: str, demand: Duty | None) -> KeepOrReplace | None:
    """Compare an owned pump with its cheapest replacement, or return None if there is none.

    A windpump is a candidate only if it meets nearly all of the demand.
    """
    duty, candidates = case.duty, case.lifters
    if demand and duty.volume_m3 < NEARLY_ALL * demand.volume_m3:
        duty, candidates = demand, case.pumps
    costs = {name: case.annual_cost(name, duty) for name in candidates if not case.options[name].owned}
    if not costs:
        return None
    cheapest, keeping = min(costs, key=costs.__getitem__), case.annual_cost(owned, duty)
    return KeepOrReplace(keeping, cheapest, costs[cheapest], costs[cheapest] < keeping)


def _saving(case: Case, wind: str, rival: str, duty: Duty, *, full_cost: bool = False) -> float:
    theirs, ours = (case.annual_cost(name, duty, full_cost=full_cost) for name in (rival, wind))
    return theirs - ours


def _break_even_price(case: Case, wind: str, rival: str, duty: Duty) -> float | None:
    option = case.options[rival]
    if option.energy_price is None:
        return None
    key = "fuel_price" if option.kind in FUELS else "electricity_price"
    if_free, at_one = (
        _saving(case.changed(rival, **{key: price}), wind, rival, duty) for price in (0.0, 1.0)
    )
    return -if_free / (at_one - if_free) if at_one > if_free else None


def _break_even_m3(case: Case, wind: str, rival: str, *, full_cost: bool) -> float | None:
    def saving(volume_m3: float) -> float:
        return _saving(case, wind, rival, case.duty.at(volume_m3), full_cost=full_cost)

    least_m3, most_m3 = _VOLUMES_M3
    if saving(most_m3) < 0:
        return None
    return 0.0 if saving(least_m3) >= 0 else root_between(saving, least_m3, most_m3)
