"""How much of the measured and the predicted water was needed."""

from dataclasses import dataclass

from windtally.design.supply import WaterUse
from windtally.planning.balance import water_use
from windtally.planning.demand import Demand
from windtally.verification.result import Verification


@dataclass(frozen=True)
class UsefulWater:
    """A year's water against the demand. Both sides take the same method, since it can flip a verdict.

    The upper bounds take each month's lesser of supply and demand, as `plan` does with monthly wind.
    """

    predicted: WaterUse | None
    measured: WaterUse | None
    predicted_upper_bound_m3: float | None
    measured_upper_bound_m3: float | None


def useful_water(record: Verification, demand: Demand | None, tank_m3: float) -> UsefulWater:
    sides = record.predicted_supply, record.supply
    monthly = any(supply.daily_m3 is None for supply in sides if supply)
    uses = [water_use(each, demand, tank_m3, monthly=monthly) if each else None for each in sides]
    bounds_m3 = [water_use(each, demand, tank_m3, monthly=True).useful_m3 if each else None for each in sides]
    return UsefulWater(uses[0], uses[1], bounds_m3[0], bounds_m3[1])
