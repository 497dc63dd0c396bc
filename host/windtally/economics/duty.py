"""The pumping duty for which an option is costed: its volume, season and peak day."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from windtally.design.supply import WaterUse
from windtally_core.constants import DAYS_IN_MONTH

DAYS_IN_YEAR = sum(DAYS_IN_MONTH)
DAYS_IN_MEAN_MONTH = DAYS_IN_YEAR / len(DAYS_IN_MONTH)
# A pump that meets this share of the demand is taken to meet all of it.
NEARLY_ALL = 0.95
# A month with under this share of the busiest month's daily water, such as drinking water between two crops,
# is not part of the pumping season.
_OFF_SEASON_SHARE = 0.05


@dataclass(frozen=True)
class Duty:
    """A yearly volume that is lifted on `days` days. `peak_share` of it is lifted on the busiest day."""

    volume_m3: float
    days: float
    peak_share: float

    @classmethod
    def even(cls, volume_m3: float, days: float) -> "Duty":
        return cls(volume_m3, days, 1 / days)

    @property
    def peak_m3_day(self) -> float:
        return self.volume_m3 * self.peak_share

    def at(self, volume_m3: float) -> "Duty":
        """Return the same season with another volume."""
        return replace(self, volume_m3=volume_m3)


def useful_duty(water: WaterUse | None, pumping_months: float | None) -> Duty:
    """Return the duty of lifting the windpump's useful water."""
    if water is None:
        return _duty(0.0, (), pumping_months)
    if water.monthly_demand_m3 is None:
        # Without a demand the monthly water only follows the wind, so a given pumping_months comes first.
        return _duty(water.useful_m3, () if pumping_months else water.monthly_useful_m3, pumping_months)
    return _duty(water.useful_m3, water.monthly_useful_m3, pumping_months)


def demand_duty(water: WaterUse, pumping_months: float | None) -> Duty | None:
    """Return the duty of lifting the whole demand, or None if the demand is unknown or zero."""
    if not water.demand_m3:
        return None
    return _duty(water.demand_m3, water.monthly_demand_m3 or (), pumping_months)


def season_months(monthly_m3: Sequence[float]) -> list[int]:
    """List the months of the pumping season, counted from 0. The list is empty if there is no water."""
    daily_m3 = _daily_m3(monthly_m3)
    return [month for month, m3 in enumerate(daily_m3) if m3 > _OFF_SEASON_SHARE * max(daily_m3)]


def _daily_m3(monthly_m3: Sequence[float]) -> list[float]:
    return [m3 / days for m3, days in zip(monthly_m3, DAYS_IN_MONTH, strict=False)]


def _duty(volume_m3: float, monthly_m3: Sequence[float], pumping_months: float | None) -> Duty:
    season = season_months(monthly_m3)
    days = pumping_months * DAYS_IN_MEAN_MONTH if pumping_months else sum(DAYS_IN_MONTH[i] for i in season)
    if not season:
        return Duty.even(volume_m3, days or DAYS_IN_YEAR)
    return Duty(volume_m3, days, max(_daily_m3(monthly_m3)) / sum(monthly_m3))
