"""The water balance: how much of a supply meets a demand. Only that part has value (SWD 81-4 §4.2.1)."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from windtally.arrays import Floats, quotients
from windtally.design.supply import Supply, WaterUse
from windtally.planning.demand import Demand
from windtally.planning.farm import best_and_equal_runs
from windtally.planning.years import MONTH_OF_DAY, Years, by_month, fold, typical_year
from windtally_core.balance import run_cyclic_store


def water_use(supply: Supply, demand: Demand | None, tank_m3: float, *, monthly: bool = False) -> WaterUse:
    """Compute the pumped, useful and unmet water of a typical year.

    The balance is daily if the supply is. A daily and a monthly balance can lead to opposite verdicts, so
    pass `monthly` when comparing a daily supply with one that is known only by month.
    """
    pumped_m3 = float(sum(supply.monthly_m3))
    if demand is None:
        return WaterUse("no_demand", pumped_m3, pumped_m3, None, None, tuple(supply.monthly_m3), None)

    daily = supply.daily_m3 is not None and not monthly
    if daily:
        useful = _share_met(supply, demand, tank_m3) * demand.monthly_m3
        # Leap days, and wind years that repeat unevenly, can make this slightly exceed the pumped water.
        useful *= min(1.0, pumped_m3 / useful.sum()) if useful.any() else 1.0
    else:
        useful = np.minimum(supply.monthly_m3, demand.monthly_m3).astype(float)
    demand_m3, useful_m3 = float(np.sum(demand.monthly_m3)), float(useful.sum())
    return WaterUse(
        method="daily" if daily else "monthly",
        pumped_m3=pumped_m3,
        useful_m3=useful_m3,
        unmet_m3=demand_m3 - useful_m3,
        demand_m3=demand_m3,
        monthly_useful_m3=tuple(useful.tolist()),
        monthly_demand_m3=demand.monthly_m3,
    )


def supply_years(supply: Supply) -> Years:
    """Return the daily supply as whole years. Where a day is not known, it gets its month's mean."""
    typical = typical_year(supply.monthly_m3)
    if supply.daily_m3 is None:
        return typical
    years = fold(supply.daily_m3)
    return Years(np.where(np.isnan(years.values), typical.values, years.values), years.labels)


def days_of(supply: Supply, demand: Demand) -> tuple[Floats, Floats, NDArray[np.intp]]:
    """Return each day's supply, demand and month (from 0), over the supply's days or else a typical year."""
    if supply.daily_m3 is None:
        given, months = typical_year(supply.monthly_m3).values[0], MONTH_OF_DAY
    else:
        given = supply.daily_m3.to_numpy(dtype=float)
        months = pd.DatetimeIndex(supply.daily_m3.index).month.to_numpy().astype(np.intp) - 1
    return given, np.array(demand.m3_day)[months], months


def _share_met(supply: Supply, demand: Demand, tank_m3: float) -> Floats:
    """Return the share of each month's demand that is met in the daily balance."""
    if demand.crops is not None:
        run, _ = best_and_equal_runs(demand.crops, supply_years(supply), demand.drinking_m3_day, tank_m3)
        needed, lacking = by_month(run.need_m3).sum(axis=0), by_month(run.lacking_m3).sum(axis=0)
    else:
        given, wanted, months = days_of(supply, demand)
        shortages, _, _ = run_cyclic_store(given.tolist(), wanted.tolist(), tank_m3)
        needed, lacking = (np.bincount(months, m3, minlength=12).astype(float) for m3 in (wanted, shortages))
    return np.clip(1 - quotients(lacking, needed, otherwise=0.0), 0, 1)
