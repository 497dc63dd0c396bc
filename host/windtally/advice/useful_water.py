"""How much of the measured water, and of the predicted water, meets the demand."""

from dataclasses import dataclass

from windtally.design.supply import WaterUse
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
    uses = [water_use(each, demand, tank_m3, monthly=monthly) if each else None for each in supplies]
    bounds_m3 = [
        water_use(each, demand, tank_m3, monthly=True).useful_m3 if each else None for each in supplies
    ]
    return UsefulWater(uses[0], uses[1], bounds_m3[0], bounds_m3[1])
