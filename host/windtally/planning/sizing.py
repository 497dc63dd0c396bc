"""Sizing the rotor, the pump and the tank for a site's demand."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from windtally.config.site import Site
from windtally.design.supply import Supply
from windtally.facts import Fact
from windtally.planning.carrying import Carrying, carrying_capacity
from windtally.planning.demand import Demand
from windtally.planning.layouts import (
    LARGEST_TANK_DAYS,
    Layout,
    layouts_by_month,
    least_cost,
    pumps_to_try,
    search_layouts,
)
from windtally.planning.steps import steps_of
from windtally.planning.tank import Tank, try_tank
from windtally.planning.wind_source import SourceName, WindSource
from windtally_core.constants import DAYS_IN_MONTH
from windtally_core.sizing import rule_diameter_m, scaled_diameter_m

# Water-pumping rotors are seldom built larger.
LARGEST_USUAL_ROTOR_M = 8.0
# Flat calms seldom last a week, so a longer stop is more likely a breakdown.
LONG_STOP_DAYS = 7


@dataclass(frozen=True)
class SizingMonth:
    """One calendar month. A diameter is None if there is no demand, no known wind, or no supply at all."""

    month: int
    wind_m_s: float | None
    demand_m3_day: float
    supply_m3_day: float
    rule_diameter_m: float | None
    diameter_m: float | None


@dataclass(frozen=True)
class SizingResult:
    """The sizes that the demand calls for.

    `rule_diameter_m` and `critical_month` come from the seasonal rule, which uses only the mean wind.
    `diameter_m` and `supply_critical_month` come from scaling the given supply by rotor area, so they allow
    for the pump, the air density and breakdowns.
    """

    rule_diameter_m: float | None = None
    critical_month: int | None = None
    diameter_m: float | None = None
    supply_critical_month: int | None = None
    wind_source: SourceName | None = None
    months: tuple[SizingMonth, ...] = ()
    tank: Tank | None = None
    carries: Carrying | None = None
    reliability: float | None = None
    least_cost: Layout | None = None
    layouts: tuple[Layout, ...] = ()
    notes: tuple[Fact, ...] = ()


def size_windpump(source: WindSource, supply: Supply, demand: Demand | None) -> SizingResult:
    """Size the rotor, pump and tank. `supply` is the present windpump's water in the wind of `source`."""
    if demand is None or not any(demand.monthly_m3):
        return SizingResult(notes=(Fact("no_demand_to_size_for"),))

    site = source.site
    means_m_s = source.mean_hub_wind_m_s()
    heads_m = source.model.monthly_head_m
    by_rule = [
        math.nan if need and math.isnan(mean) else rule_diameter_m(need, head, mean)
        for need, head, mean in zip(demand.m3_day, heads_m.tolist(), means_m_s.tolist(), strict=True)
    ]
    by_supply = [
        scaled_diameter_m(site.windpump.rotor_diameter_m, given, need)
        for given, need in zip(supply.monthly_m3, demand.monthly_m3, strict=True)
    ]
    months = tuple(
        SizingMonth(
            month=i + 1,
            wind_m_s=None if math.isnan(means_m_s[i]) else float(means_m_s[i]),
            demand_m3_day=demand.m3_day[i],
            supply_m3_day=supply.monthly_m3[i] / DAYS_IN_MONTH[i],
            rule_diameter_m=_size(by_rule[i]),
            diameter_m=_size(by_supply[i]),
        )
        for i in range(12)
    )
    rule_m, rule_month = _critical(by_rule)
    diameter_m, supply_month = _critical(by_supply)

    daily = supply.daily_m3 is not None
    # The two layouts for monthly wind already provide for the night's water.
    pumps = pumps_to_try(source, supply, demand if daily else replace(demand, night_share=0.0), means_m_s)
    layouts = (
        search_layouts(source.model, pumps)
        if daily
        else layouts_by_month(source.model, pumps, max(demand.drinking_m3_day))
    )
    tank = try_tank(supply, demand, site.plan.tank_m3)
    notes = [
        *([Fact("rule_flatters_geared")] if rule_m and site.windpump.type == "geared_multiblade" else []),
        *_rotor_notes(by_rule, by_supply),
        *_tank_notes(supply, demand, tank),
        *_stop_notes(supply, demand),
        *_search_notes(site, layouts, len(pumps), daily=daily),
    ]
    return SizingResult(
        rule_diameter_m=rule_m,
        critical_month=rule_month,
        diameter_m=diameter_m,
        supply_critical_month=supply_month,
        wind_source=source.name if np.isfinite(means_m_s).any() else None,
        months=months,
        tank=tank,
        carries=carrying_capacity(site, supply),
        reliability=site.sizing.reliability,
        least_cost=least_cost(layouts),
        layouts=tuple(layouts),
        notes=tuple(notes),
    )


def _size(diameter_m: float) -> float | None:
    return diameter_m if 0 < diameter_m < math.inf else None


def _critical(diameters_m: list[float]) -> tuple[float | None, int | None]:
    """Return the largest diameter and its month, or None for both if any month is unknown.

    An unknown month could be the critical one.
    """
    if np.isnan(diameters_m).any():
        return None, None
    month = int(np.argmax(diameters_m))
    return _size(diameters_m[month]), month + 1


def _months_where(test: Callable[[float], bool], by_month: list[float]) -> tuple[int, ...]:
    return tuple(month for month, value in enumerate(by_month, start=1) if test(value))


def _rotor_notes(by_rule: list[float], by_supply: list[float]) -> list[Fact]:
    notes = []
    if unknown := _months_where(math.isnan, by_rule):
        notes.append(Fact("seasonal_rule_lacks_wind", months=unknown))
    if dry := _months_where(math.isinf, by_supply):
        notes.append(Fact("months_without_supply", months=dry))
    elif max(by_supply) > LARGEST_USUAL_ROTOR_M:
        notes.append(Fact("unusually_large_rotor", usual_m=LARGEST_USUAL_ROTOR_M))
    return notes


def _tank_notes(supply: Supply, demand: Demand, tank: Tank) -> list[Fact]:
    notes = []
    if tank.never_fails_m3 is None:
        notes.append(Fact("no_tank_is_enough"))
    if supply.daily_m3 is None:
        notes.append(Fact("tanks_by_rule_of_thumb"))
    elif demand.crops is not None:
        notes.append(Fact("layouts_ignore_soil_storage"))
    return notes


def _stop_notes(supply: Supply, demand: Demand) -> list[Fact]:
    if supply.daily_m3 is None or not supply.daily_m3.any():
        return []
    wanted_m3 = steps_of(supply, demand).demand_m3.sum(axis=1)
    missed = ((supply.daily_m3.to_numpy() == 0) & (wanted_m3 > 0)).tolist()
    days = max((len(list(run)) for stopped, run in groupby(missed) if stopped), default=0)
    return [Fact("layouts_cover_long_stop", count=days)] if days >= LONG_STOP_DAYS else []


def _search_notes(site: Site, layouts: list[Layout], pumps_tried: int, *, daily: bool) -> list[Fact]:
    if not layouts:
        return [
            Fact(
                "no_layout_is_reliable",
                reliability=site.sizing.reliability,
                daily=daily,
                count=LARGEST_TANK_DAYS,
                rotors_listed=bool(site.sizing.rotor_diameters_m),
            )
        ]
    notes = []
    if layouts[0].cost is None:
        notes.append(Fact("layouts_lack_prices"))
    if site.well is not None:
        notes.append(Fact("layouts_ignore_well"))
    if pumps_tried == 1 and layouts[0].cost is not None:
        notes.append(Fact("other_pumps_not_tried"))
    return notes
