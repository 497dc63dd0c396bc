"""The water that a site needs: typed by month or worked out from its crops, and for people and animals."""

from dataclasses import dataclass

import numpy as np

from windtally.config.site import Site
from windtally.errors import UserError
from windtally.facts import Fact
from windtally.planning.crop_plan import CropPlan, crop_plan
from windtally.planning.reference_et import Weather
from windtally.planning.years import by_month
from windtally_core.constants import DAYS_IN_MONTH

# A river's flow, and thousands of times any windpump's: such a demand is a slip of the keyboard or the unit.
LARGEST_DEMAND_M3_YEAR = 1e9


@dataclass(frozen=True)
class Demand:
    """A typical year's need. `monthly_m3` is the whole; drinking water and `crops` are parts of it."""

    monthly_m3: tuple[float, ...]
    drinking_m3_day: float = 0.0
    notes: tuple[Fact, ...] = ()
    crops: CropPlan | None = None

    @property
    def m3_day(self) -> tuple[float, ...]:
        """The mean daily need in each month."""
        return tuple(m3 / days for m3, days in zip(self.monthly_m3, DAYS_IN_MONTH, strict=True))


def site_demand(site: Site, weather: Weather | None = None) -> Demand | None:
    """None if the site names no demand. Typed months stand in for the crop plan; drinking water is added."""
    drinking_m3_day = site.demand.m3_day if site.demand else 0.0
    monthly_m3 = drinking_m3_day * np.array(DAYS_IN_MONTH, dtype=float)
    typed = site.plan.demand_m3_day
    notes, crops = [], None

    if typed is not None:
        monthly_m3 += np.multiply(typed, DAYS_IN_MONTH)
        if site.irrigation and site.irrigation.plots:
            notes.append(Fact("typed_demand_overrides_crops"))
        if drinking_m3_day:
            notes.append(Fact("drinking_added_to_typed_demand"))
    elif site.irrigation and site.irrigation.plots:
        crops = crop_plan(site, site.irrigation, weather)
        monthly_m3 += by_month(crops.gross_need_m3).mean(axis=0)
    elif not drinking_m3_day:
        return None
    if not monthly_m3.sum() <= LARGEST_DEMAND_M3_YEAR:
        raise UserError(
            f"site.toml: the demand comes to {monthly_m3.sum():.3g} m³ a year, which no windpump could "
            "serve. Check demand_m3_day, the figures under [demand], and area_ha and efficiency."
        )
    return Demand(tuple(monthly_m3.tolist()), drinking_m3_day, tuple(notes), crops)
