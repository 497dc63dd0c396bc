"""How much of the measured water, and of the predicted water, meets the demand."""

from dataclasses import dataclass, replace

from windtally.arrays import quotients, ratio
from windtally.design.supply import Supply, WaterUse
from windtally.planning.balance import water_use
from windtally.planning.demand import Demand
from windtally.verification.result import Verification


@dataclass(frozen=True)
class UsefulWater:
    """A year's predicted and measured water, each compared with the demand.

    Both use the same balance method, because a difference in method could reverse the verdict. The upper
    bounds take the smaller of supply and demand in each month, as `plan` does with monthly wind.

    A windpump that stops at a full tank pumps what is used. If that is less than the balance would make
    useful, the stated demand is too high, and the demand and the useful water of both sides are multiplied
    by `demand_factor`.
    """

    predicted: WaterUse | None
    measured: WaterUse | None
    predicted_upper_bound_m3: float | None
    measured_upper_bound_m3: float | None
    demand_factor: float = 1.0


def useful_water(record: Verification, demand: Demand | None, tank_m3: float) -> UsefulWater:
    supplies = record.predicted_supply, record.supply
    monthly = any(supply.daily_m3 is None for supply in supplies if supply)
    factor = 1.0
    if demand and record.supply and record.annual and record.annual.volumes.tank_full.any():
        as_stated = use_of(record.supply, record, demand, tank_m3, monthly=monthly)
        factor = min(1.0, ratio(record.annual.p50_m3, as_stated.useful_m3) or 1.0)
    predicted, measured = (
        use_of(each, record, demand, tank_m3, factor, monthly=monthly) if each else None for each in supplies
    )
    predicted_bound_m3, measured_bound_m3 = (
        use_of(each, record, demand, tank_m3, factor, monthly=True).useful_m3 if each else None
        for each in supplies
    )
    if measured and record.annual:
        measured = replace(measured, pumped_m3=record.annual.p50_m3)
        measured_bound_m3 = min(measured_bound_m3 or 0.0, measured.pumped_m3)
    return UsefulWater(predicted, measured, predicted_bound_m3, measured_bound_m3, factor)


def use_of(
    supply: Supply,
    record: Verification,
    demand: Demand | None,
    tank_m3: float,
    demand_factor: float = 1.0,
    *,
    monthly: bool = False,
) -> WaterUse:
    """Run the water balance on a supply that includes the water which a full tank refuses.

    Without a demand, only the share that the tank took is useful. A tank that fills has some volume, so if
    none is given the balance is monthly.
    """
    if record.annual and (year := record.annual.volumes).tank_full.any():
        monthly = monthly or not tank_m3
        if demand is None:
            taken = quotients(year.delivered, year.available, otherwise=1.0)
            supply = Supply(tuple((taken * supply.monthly_m3).tolist()))
    use = water_use(supply, demand, tank_m3, monthly=monthly)
    if demand is None:
        return use
    return replace(
        use,
        useful_m3=demand_factor * use.useful_m3,
        unmet_m3=demand_factor * (use.unmet_m3 or 0.0),
        demand_m3=demand_factor * (use.demand_m3 or 0.0),
        monthly_useful_m3=tuple(demand_factor * each for each in use.monthly_useful_m3),
        monthly_demand_m3=tuple(demand_factor * each for each in demand.monthly_m3),
    )
