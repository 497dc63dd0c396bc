"""How much of the measured water, and of the predicted water, meets the demand."""

from dataclasses import dataclass, replace

from windtally.arrays import quotients
from windtally.design.supply import Supply, WaterUse
from windtally.planning.balance import water_use
from windtally.planning.demand import Demand
from windtally.verification.result import Verification


@dataclass(frozen=True)
class UsefulWater:
    """A year's predicted and measured water, each compared with the demand.

    Both use the same balance method, because a difference in method could reverse the verdict. The upper
    bounds take the smaller of supply and demand in each month, as `plan` does with monthly wind.
    """

    predicted: WaterUse | None
    measured: WaterUse | None
    predicted_upper_bound_m3: float | None
    measured_upper_bound_m3: float | None


def useful_water(record: Verification, demand: Demand | None, tank_m3: float) -> UsefulWater:
    supplies = record.predicted_supply, record.supply
    monthly = any(supply.daily_m3 is None for supply in supplies if supply)
    predicted, measured = (
        use_of(each, record, demand, tank_m3, monthly=monthly) if each else None for each in supplies
    )
    if measured and record.annual:
        measured = replace(measured, pumped_m3=record.annual.p50_m3)
    bounds_m3 = [
        use_of(each, record, demand, tank_m3, monthly=True).useful_m3 if each else None for each in supplies
    ]
    return UsefulWater(predicted, measured, bounds_m3[0], bounds_m3[1])


def use_of(
    supply: Supply, record: Verification, demand: Demand | None, tank_m3: float, *, monthly: bool = False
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
    return water_use(supply, demand, tank_m3, monthly=monthly)
