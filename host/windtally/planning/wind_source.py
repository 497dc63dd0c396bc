"""The wind used for sizing: a record if there is one, else a frequency table, else monthly means."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from windtally.arrays import Floats
from windtally.config.site import Site
from windtally.design.from_site import plan_hub_wind_m_s
from windtally.design.model import HOURS_IN_MONTH, DesignModel
from windtally.design.prediction import predicted_monthly_m3, predicted_supply
from windtally.design.supply import Supply
from windtally.english import MONTH_NAMES
from windtally.errors import UserError
from windtally.timeseries.calibration import HubWind
from windtally.timeseries.means import monthly_means

SourceName = Literal["record", "frequency_table", "monthly_means"]
# How far rounded percentages may be from adding up to 100.
_ROUNDING = 0.03


@dataclass(frozen=True)
class WindSource:
    """A windpump's design model, and the wind record to run it in, if there is one."""

    model: DesignModel
    record: HubWind | None = None

    @property
    def site(self) -> Site:
        return self.model.site

    @property
    def name(self) -> SourceName:
        if self.record is not None:
            return "record"
        return "monthly_means" if self.site.sizing.wind_hours is None else "frequency_table"

    def mean_hub_wind_m_s(self) -> Floats:
        """Return each month's mean hub wind. A month with no data takes the wind of [plan], or is NaN."""
        site = self.site
        if self.record is not None:
            means = monthly_means(self.record.speed_m_s, self.record.timeline)
        elif self.name == "frequency_table":
            speeds, hours = _frequency_table(site)
            means = hours @ speeds / HOURS_IN_MONTH
        else:
            means = np.full(12, np.nan)
        assumed = plan_hub_wind_m_s(site)
        return means if assumed is None else np.where(np.isnan(means), assumed, means)

    def supply(self) -> Supply:
        """Predict the supply in this wind with the design model and the assumed working efficiency."""
        site, model = self.site, self.model
        if self.name != "frequency_table":
            return predicted_supply(model, self.record)
        speeds, hours = _frequency_table(site)
        if model.is_seasonal:
            running_m3 = np.array(model.monthly_m3(np.nan_to_num(hours @ speeds) / HOURS_IN_MONTH))
        else:
            winds = np.tile(speeds, (12, 1))
            running_m3 = (model.flow_m3_h(winds, model.monthly_head_m[:, np.newaxis]) * hours).sum(axis=1)
        monthly_m3 = running_m3 * site.plan.working_efficiency
        unknown = np.isnan(hours[:, 0])
        if unknown.any():
            predicted_m3 = predicted_monthly_m3(model)
            if predicted_m3 is None:
                raise UserError(
                    f"site.toml, [sizing] wind_hours: {MONTH_NAMES[int(unknown.argmax())]} has no hours. "
                    "Give all twelve months, or add wind_m_s under [plan] to fill the rest."
                )
            monthly_m3 = np.where(unknown, predicted_m3, monthly_m3)
        return Supply(tuple(monthly_m3.tolist()))


def _frequency_table(site: Site) -> tuple[Floats, Floats]:
    """Return the wind classes' speeds and each month's hours in them; an unknown month is NaN.

    Published tables often list only the winds that pump, so the remaining hours form a class below the
    lowest. A month with more hours than it has is taken as several years' counts, and scaled down. If every
    month adds up to 1, 100 or 1,000, the figures are taken as shares.
    """
    classes = site.sizing.wind_classes_m_s or ()
    hours = np.array([month or [np.nan] * len(classes) for month in site.sizing.wind_hours or ()])
    totals = hours.sum(axis=1)
    are_shares = any(np.allclose(totals[totals > 0], whole, rtol=_ROUNDING) for whole in (1, 100, 1000))
    whole_month = np.where(are_shares & (totals > 0), totals, np.maximum(totals, HOURS_IN_MONTH))
    hours *= (HOURS_IN_MONTH / whole_month)[:, np.newaxis]
    lowest_edge_m_s = max(0.0, classes[0] - (classes[1] - classes[0]) / 2)
    left_over = HOURS_IN_MONTH - hours.sum(axis=1)
    return np.array([lowest_edge_m_s / 2, *classes]), np.column_stack([left_over, hours])
