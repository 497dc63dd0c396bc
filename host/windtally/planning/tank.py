"""How well the site's tank meets the demand, and the smallest that never fails (SWD 77-2 §3.4, §3.5.5)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from windtally.arrays import Floats
from windtally.design.supply import Supply
from windtally.planning.balance import days_of, water_use
from windtally.planning.demand import Demand
from windtally.planning.years import DAYS
from windtally_core.balance import lost_area, run_cyclic_store, smallest_store

ROTATION_DAYS = 15  # SWD 77-2 waters each plot twice a month


@dataclass(frozen=True)
class Tank:
    """A tank's performance in a typical year.

    `days_short` and `lost_area_share` need daily wind. They are also None for a crop plan, because soil
    moisture carries the crops while the tank is empty, and their loss is reported as yield.
    """

    volume_m3: float
    method: str  # of the balance: "daily", or "monthly", which leaves the tank out
    demand_met: float
    shortage_m3: float
    overflow_m3: float
    days_short: float | None
    lost_area_share: float | None
    never_fails_m3: float | None  # None if the year's water is less than its demand


def try_tank(supply: Supply, demand: Demand, tank_m3: float) -> Tank:
    """Run the water balance with a tank of `tank_m3`, and find the smallest tank that never runs dry."""
    use = water_use(supply, demand, tank_m3)
    supply_m3, demand_m3, months = days_of(supply, demand)
    given, wanted = supply_m3.tolist(), demand_m3.tolist()
    # The record is run twice, because the deepest drawdown may wrap from its end to its start.
    never_fails_m3 = smallest_store(given * 2, wanted * 2) if sum(given) >= sum(wanted) else None

    days_short = lost_share = None
    if supply.daily_m3 is not None and demand.crops is None:
        shortages, _, levels = run_cyclic_store(given, wanted, tank_m3)
        days_short = float(np.count_nonzero(np.round(shortages, 9))) * DAYS / len(given)
        if max(demand.m3_day) > demand.drinking_m3_day * (1 + 1e-9):
            in_worst_month = months == np.bincount(months, shortages).argmax()
            lost_share = _lost_area_share(supply_m3, demand_m3, in_worst_month, levels, tank_m3)

    total_m3 = sum(demand.monthly_m3)
    return Tank(
        volume_m3=tank_m3,
        method=use.method,
        demand_met=use.useful_m3 / total_m3,
        shortage_m3=use.unmet_m3 or 0.0,
        overflow_m3=use.pumped_m3 - use.useful_m3,
        days_short=days_short,
        lost_area_share=lost_share,
        never_fails_m3=never_fails_m3,
    )


def _lost_area_share(
    supply_m3: Floats, demand_m3: Floats, in_month: NDArray[np.bool_], levels: list[float], tank_m3: float
) -> float:
    """Return the mean share of land lost in one calendar month, from the tank's level at its start."""
    days = np.flatnonzero(in_month)
    spells = np.split(days, np.flatnonzero(np.diff(days) > 1) + 1)
    shares = [
        lost_area(
            supply_m3[spell].tolist(), demand_m3[spell].tolist(), tank_m3, levels[spell[0] - 1], ROTATION_DAYS
        )[0]
        for spell in spells
    ]
    return float(np.average(shares, weights=[len(spell) for spell in spells]))
