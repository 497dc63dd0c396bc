"""A year's water: what a windpump gives, and how much of it was needed."""

from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

from windtally.jsonform import NOT_IN_JSON


@dataclass(frozen=True)
class Supply:
    """Water delivered in a typical year, time out of service already taken off.

    `daily_m3`, where the pattern from day to day is known, covers whole years on an index of naive dates.
    """

    monthly_m3: tuple[float, ...]
    daily_m3: pd.Series | None = field(default=None, metadata=NOT_IN_JSON)


@dataclass(frozen=True)
class WaterUse:
    """A supply held against the demand, per year.

    `daily` is the balance with the tank; `monthly` takes each month's lesser of supply and demand, and is an
    upper bound; with `no_demand` none was given, so all water counts and the demand is unknown.
    """

    method: Literal["daily", "monthly", "no_demand"]
    pumped_m3: float
    useful_m3: float
    unmet_m3: float | None
    demand_m3: float | None
    monthly_useful_m3: tuple[float, ...]
    monthly_demand_m3: tuple[float, ...] | None
