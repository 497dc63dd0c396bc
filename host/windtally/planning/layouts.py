"""The search for the rotor, pump and tank that meet a demand at least cost (SWD 77-2 §3.5.6)."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from windtally.arrays import Floats
from windtally.config.site import Site
from windtally.design.from_site import design_model
from windtally.design.model import DesignModel
from windtally.design.supply import Supply
from windtally.planning.demand import Demand
from windtally.planning.farm import RESERVE_DAYS
from windtally.planning.steps import Steps, steps_of
from windtally.planning.wind_source import WindSource
from windtally_core.balance import run_cyclic_store
from windtally_core.layouts import LARGE_ROTOR, LARGE_TANK
from windtally_core.output_models import pump_design_wind_m_s, rotor_area_m2
from windtally_core.sizing import scaled_diameter_m

# Tank sizes, in days of peak demand. The swings within a day, which a daily balance cannot see, need 0.1 day
# (CWD 84-3 §5.2). A store of over 15 days is a dam, whose seepage and evaporation are not modelled.
LEAST_TANK_DAYS = 0.1
LARGEST_TANK_DAYS = 15
# Pumps are tried whose design wind is these multiples of the mean wind in the months with demand.
DESIGN_WIND_RATIOS = (0.6, 0.75, 0.9, 1.05, 1.2, 1.4)
# A pump with a design wind above the mean wind lifts more in a month but stands idle for days. Monthly
# figures hide that, so with them the search stops at the mean wind, as CWD 84-3 §5.1 advises.
DESIGN_WIND_RATIOS_BY_MONTH = (0.6, 0.75, 0.9, 1.0)
# A day with less than this share of the mean daily supply is too calm to show whether the windpump worked.
CALM_DAY_SHARE = 0.05
ROTORS_TRIED = 12
# Rotors are tried up to this multiple of the smallest reliable diameter. Beyond it, only calms fall short.
LARGEST_ROTOR_RATIO = 3.0
# The search ends at this multiple of the diameter that lifts the year's demand: such a rotor is mostly idle.
_FARTHEST_ROTOR = 10.0
_LARGEST_ROTOR_M = 200.0  # the most that [windpump] takes
SMALL_SAVING = 0.1  # a larger rotor is not listed if it saves less than this share of the tank
PRECISION = 0.01  # relative precision of a tank's volume and a rotor's diameter


@dataclass(frozen=True)
class Layout:
    """A rotor, the pump with which it needs the smallest tank, and that tank. Costs need [sizing] prices."""

    rotor_diameter_m: float
    design_wind_m_s: float | None
    litres_per_stroke: float | None
    tank_m3: float
    rotor_cost: float | None
    tank_cost: float | None
    cost: float | None


@dataclass(frozen=True)
class Pump:
    """The supply of the site's own rotor with one size of pump, and the demand in the same steps."""

    design_wind_m_s: float | None
    steps: Steps

    @property
    def peak_m3_day(self) -> float:
        return float(self.steps.demand_m3.sum(axis=1).max())


def pumps_to_try(wind: WindSource, supply: Supply, demand: Demand, mean_wind_m_s: Floats) -> list[Pump]:
    """List the pump that gives `supply`, and other sizes if a least-cost search uses the piston model."""
    site = wind.site
    if site.plan.model != "piston":
        return [Pump(None, steps_of(supply, demand))]
    own_m_s = wind.model.design_wind_m_s
    pumps = [Pump(own_m_s, steps_of(supply, demand))]
    if site.sizing.rotor_cost_per_m2 is None or np.isnan(mean_wind_m_s).any():
        return pumps

    in_season = np.array(demand.monthly_m3) > 0
    modelled = _with_pump(wind, own_m_s, own_m_s).supply()
    modelled_m3 = np.array(modelled.monthly_m3)[in_season].sum()
    if modelled_m3 == 0 or (modelled.daily_m3 is None and supply.daily_m3 is not None):
        return pumps
    correction = _real_over_modelled(
        supply, modelled, np.array(supply.monthly_m3)[in_season].sum() / modelled_m3
    )

    season_m_s = float(np.average(mean_wind_m_s, weights=demand.monthly_m3))
    ratios = DESIGN_WIND_RATIOS_BY_MONTH if supply.daily_m3 is None else DESIGN_WIND_RATIOS
    designs_m_s = {min(round(ratio * season_m_s, 1), wind.model.highest_design_wind_m_s) for ratio in ratios}
    for design_m_s in sorted(designs_m_s - {0, own_m_s}):
        other = _with_pump(wind, design_m_s, own_m_s).supply()
        if supply.daily_m3 is None:
            other = Supply(other.monthly_m3)
        steps = steps_of(other, demand)
        pumps.append(Pump(design_m_s, replace(steps, supply_m3=correction * steps.supply_m3)))
    return pumps


def _real_over_modelled(supply: Supply, modelled: Supply, in_season: float) -> Floats | float:
    """Return the ratio of the measured or predicted supply to the model's, to be applied to other pumps.

    The ratio is daily where possible. Otherwise every other pump would win, only because it would not suffer
    this pump's breakdowns.
    """
    if supply.daily_m3 is None or modelled.daily_m3 is None:
        return in_season
    windy = modelled.daily_m3.where(modelled.daily_m3 > CALM_DAY_SHARE * modelled.daily_m3.mean())
    real = supply.daily_m3.reindex(modelled.daily_m3.index)
    ratios: Floats = (real / windy).fillna(in_season).to_numpy(dtype=float)
    return ratios[:, np.newaxis]


def _with_pump(wind: WindSource, design_m_s: float, own_m_s: float) -> WindSource:
    site = wind.site
    start_m_s = site.windpump.start_wind_m_s
    changes = {
        "design_wind_m_s": design_m_s,
        "start_wind_m_s": start_m_s and start_m_s * design_m_s / own_m_s,
    }
    plan = site.plan
    if plan.wind_m_s:  # otherwise the stated volume would replace the output of every pump
        plan = plan.model_copy(update={"promised_m3_day": None, "promised_m3_year": None})
    changed = site.model_copy(update={"windpump": site.windpump.model_copy(update=changes), "plan": plan})
    return replace(wind, model=design_model(changed))


def layouts_by_month(model: DesignModel, pumps: list[Pump], drinking_m3_day: float) -> list[Layout]:
    """Return the two layouts of CWD 84-3 §6, scaled from the smallest rotor that is reliable month by month.

    Monthly figures show no lulls, so a search would use a tank only to store water for months. The tanks of
    CWD 84-3 are for crops, which can wait for wind; for drinking water, the tank must also last through a
    lull.
    """
    site = model.site
    pump = min(pumps, key=lambda each: _least_rotor_m(site, each, 0.0))
    least_m = _least_rotor_m(site, pump, 0.0)
    if math.isinf(least_m):
        return []
    tanks_m3 = {}
    for area_ratio, tank_days in (LARGE_TANK, LARGE_ROTOR):
        needed_m = least_m * math.sqrt(area_ratio)
        on_sale = site.sizing.rotor_diameters_m or (_rounded_up(needed_m),)
        if large_enough := [size for size in on_sale if size >= needed_m]:
            tanks_m3[min(large_enough)] = max(tank_days * pump.peak_m3_day, RESERVE_DAYS * drinking_m3_day)
    return _worth_buying([_priced(model, size, pump.design_wind_m_s, m3) for size, m3 in tanks_m3.items()])


def search_layouts(model: DesignModel, pumps: list[Pump]) -> list[Layout]:
    """Find the smallest reliable tank for each rotor in a daily balance, in order of rising diameter."""
    site = model.site
    on_sale = site.sizing.rotor_diameters_m
    diameters = sorted(set(on_sale)) if on_sale else _diameters_to_try(site, pumps)
    layouts = _layouts(model, pumps, diameters)

    best = least_cost(layouts)
    if best and not on_sale:
        place = diameters.index(best.rotor_diameter_m)
        nearby = np.linspace(diameters[max(place - 1, 0)], diameters[min(place + 1, len(diameters) - 1)], 9)
        layouts += _layouts(model, pumps, sorted(set(nearby.round(1).tolist()) - set(diameters)))
        layouts.sort(key=lambda layout: layout.rotor_diameter_m)
    return _worth_buying(layouts)


def _worth_buying(layouts: list[Layout]) -> list[Layout]:
    """Drop the rotors that are larger than both the cheapest and the first with a near-minimal tank."""
    small_m3 = (1 + SMALL_SAVING) * min((layout.tank_m3 for layout in layouts), default=0)
    enough = next((i for i, layout in enumerate(layouts) if layout.tank_m3 <= small_m3), 0)
    best = least_cost(layouts)
    return layouts[: max(enough, layouts.index(best) if best else 0) + 1]


def least_cost(layouts: list[Layout]) -> Layout | None:
    priced = [layout for layout in layouts if layout.cost is not None]
    return min(priced, key=lambda layout: layout.cost or 0, default=None)


def _diameters_to_try(site: Site, pumps: list[Pump]) -> list[float]:
    """Return diameters that rise from the smallest rotor that is reliable with the largest tank."""
    least_m = min(_least_rotor_m(site, pump, LARGEST_TANK_DAYS * pump.peak_m3_day) for pump in pumps)
    if math.isinf(least_m):
        return []
    sizes_m = np.geomspace(least_m, LARGEST_ROTOR_RATIO * least_m, ROTORS_TRIED)
    return sorted({_rounded_up(size) for size in sizes_m})


def _rounded_up(diameter_m: float) -> float:
    return math.ceil(10 * diameter_m) / 10


def _layouts(model: DesignModel, pumps: list[Pump], diameters: list[float]) -> list[Layout]:
    least_m3, largest_m3 = (days * pumps[0].peak_m3_day for days in (LEAST_TANK_DAYS, LARGEST_TANK_DAYS))
    layouts = []
    for diameter_m in diameters:
        best, best_m3 = None, math.inf
        for pump in pumps:
            below_m3 = min(largest_m3, best_m3 / (1 + PRECISION))
            tank_m3 = _least(partial(_is_reliable, model.site, pump, diameter_m), least_m3, below_m3)
            if tank_m3 < best_m3:
                best, best_m3 = pump, tank_m3
        if best is not None:
            layouts.append(_priced(model, diameter_m, best.design_wind_m_s, best_m3))
            # This pump probably suits the next rotor too. Tried first, it rules out each other in one run.
            pumps = [best, *(pump for pump in pumps if pump is not best)]
        if best_m3 == least_m3:
            break
    return layouts


def _least_rotor_m(site: Site, pump: Pump, tank_m3: float) -> float:
    """Return the smallest diameter that is reliable with this tank, or infinity if there is none.

    The search starts at the rotor that just lifts the required share of the year's demand.
    """
    needed_m3 = site.sizing.reliability * float(pump.steps.demand_m3.sum())
    low_m = scaled_diameter_m(site.windpump.rotor_diameter_m, float(pump.steps.supply_m3.sum()), needed_m3)
    if not 0 < low_m <= _LARGEST_ROTOR_M:
        return math.inf
    return _least(lambda size_m: _is_reliable(site, pump, size_m, tank_m3), low_m, _FARTHEST_ROTOR * low_m)


def _is_reliable(site: Site, pump: Pump, diameter_m: float, tank_m3: float) -> bool:
    scale = (diameter_m / site.windpump.rotor_diameter_m) ** 2
    surpluses = _runs((scale * pump.steps.supply_m3 - pump.steps.demand_m3).ravel())
    shortages, _, _ = run_cyclic_store(surpluses, [0.0] * len(surpluses), tank_m3)
    return bool(sum(shortages) <= (1 - site.sizing.reliability + 1e-9) * pump.steps.demand_m3.sum())


def _least(is_enough: Callable[[float], bool], low: float, high: float) -> float:
    """Find by bisection the least value between two positive bounds that is enough; infinite if none is."""
    if not 0 < low <= high or not is_enough(high):
        return math.inf
    if is_enough(low):
        return low
    while high > low * (1 + PRECISION):
        middle = low * math.sqrt(high / low)
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    return high


def _runs(surplus_m3: Floats) -> list[float]:
    """Sum consecutive steps that all fill the tank, or all drain it. The balance is the same, and faster."""
    starts = np.flatnonzero(np.diff(surplus_m3 >= 0, prepend=surplus_m3[0] < 0))
    runs: list[float] = np.add.reduceat(surplus_m3, starts).tolist()
    return runs


def _priced(model: DesignModel, diameter_m: float, design_m_s: float | None, tank_m3: float) -> Layout:
    litres = None
    if design_m_s is not None:
        machine, density = model.windpump, model.air_density_kg_m3
        one_litre_m_s = pump_design_wind_m_s(
            1.0, machine.head_m, diameter_m, machine.tip_speed_ratio, machine.peak_efficiency, density
        )
        litres = (design_m_s / one_litre_m_s) ** 2 / machine.strokes_per_turn_at(diameter_m)
    prices = model.site.sizing
    if prices.rotor_cost_per_m2 is None or prices.tank_cost_per_m3 is None:
        return Layout(diameter_m, design_m_s, litres, tank_m3, None, None, None)
    rotor, tank = prices.rotor_cost_per_m2 * rotor_area_m2(diameter_m), prices.tank_cost_per_m3 * tank_m3
    return Layout(diameter_m, design_m_s, litres, tank_m3, rotor, tank, rotor + tank)
