"""From a few months to a year: the water to expect in the long run, and how sure that is."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Literal

import numpy as np

from windtally.arrays import Floats, Mask, quotients, ratio, sums
from windtally.config.site import Site
from windtally.design.from_site import plan_hub_wind_m_s
from windtally.design.model import HOURS_IN_MONTH, DesignModel, rayleigh_bins
from windtally.jsonform import NOT_IN_JSON
from windtally.timeseries.bins import BinnedCurve
from windtally.timeseries.means import LEAST_MONTH_H, monthly_means
from windtally.verification.interval_table import IntervalTable
from windtally.verification.long_term import Correlation
from windtally.verification.shortfall import Split, Volumes, split

Method = Literal["reference", "record", "record_and_plan"]

P90_SIGMAS = 1.2816
WHOLE_MONTH_SHARE = 0.5  # half of a month's hours speak for all of it
# One standard deviation each, by judgement.
YEAR_TO_YEAR_WIND = 0.06  # the figure that wind-farm assessments usually take
PLAN_WIND_ERROR = 0.15  # a distant station's means, carried to the site
OTHER_SEASON_ERROR = 0.05  # the wind comes from elsewhere, and relates otherwise to the reference
CURVE_ERROR, BEYOND_CURVE_ERROR = 0.05, 0.4
LUCK_MONTHS = 1.0  # the weight of the plan against a short record that went worse than it allows
YEARLY_DOWNTIME_ERROR = 0.08  # a year without a breakdown does not promise another


@dataclass(frozen=True)
class Uncertainty:
    """One standard deviation of the long-term annual water, as a share of it."""

    calibration: float
    wind: float
    curve: float
    downtime: float
    total: float


@dataclass(frozen=True)
class AnnualWater:
    """The mean year to expect. It is exceeded with even odds (P50), and nine times in ten (P90)."""

    p50_m3: float
    p90_m3: float
    method: Method
    months_measured: tuple[int, ...]  # 1 to 12, those seen for at least half of their hours
    monthly_m3: tuple[float, ...]
    monthly_wind_m_s: tuple[float | None, ...]
    outage_m3: float  # all that outages, the well and deliberate stops take in such a year
    well_m3: float
    deliberate_m3: float
    shortfall: Split | None  # the year against the promise
    uncertainty: Uncertainty
    reference: Correlation | None
    pump_since: datetime | None  # where the pump was changed: the year is that of the pump fitted then
    volumes: Volumes = field(metadata=NOT_IN_JSON)  # the year, by calendar month


@dataclass(frozen=True)
class Learnt:
    """What the record taught of the machine and the site."""

    curve: BinnedCurve
    season: Mask
    calibration_error: float
    outages_m3: Floats
    reference: Correlation | None
    new_pump_s: float | None  # when the pump with this curve was fitted, if within the record


@dataclass(frozen=True)
class Evidence:
    valid: IntervalTable
    volumes: Volumes  # of those intervals
    learnt: Learnt


def annual_water(
    evidence: Evidence,
    site: Site,
    model: DesignModel,
    planned_m3: tuple[Floats, Floats],
) -> AnnualWater | None:
    """None under a week of data, or where months are unseen and nothing can fill them."""
    timeline, reference = evidence.valid.timeline, evidence.learnt.reference
    new_pump_s = evidence.learnt.new_pump_s
    seen_h = sums(timeline.month % 12, timeline.hours, 12)
    if seen_h.sum() < LEAST_MONTH_H:
        return None
    seen_m_s = monthly_means(evidence.valid.wind_m_s, timeline, least_h=0)
    weight = np.minimum(1, seen_h / (WHOLE_MONTH_SHARE * HOURS_IN_MONTH))
    other_m_s = np.array(reference.monthly_wind_m_s) if reference else plan_hub_wind_m_s(site)
    volumes = _with_the_present_pump(evidence)
    recorded = volumes.grouped(timeline.month % 12, 12).times(quotients(HOURS_IN_MONTH, seen_h, 0.0))
    spread = _wind_spread(evidence.valid, seen_m_s) if reference else rayleigh_bins()

    if other_m_s is not None:
        design_m3, healthy_m3 = _modelled_m3(evidence, model, other_m_s, spread)
    elif not np.isnan(planned_m3[0]).any():
        # A bare promise stands in for the design model, which the machine meets as well as it did so far.
        design_m3 = planned_m3[0] / site.plan.working_efficiency
        met = ratio(volumes.healthy.sum(), volumes.design_in_measured_wind.sum())
        healthy_m3 = design_m3 * min(met or 1.0, 1.0)
    elif (seen_h >= LEAST_MONTH_H).all():
        weight, design_m3, healthy_m3 = np.ones(12), np.zeros(12), np.zeros(12)
    else:
        return None

    wind_weight = np.zeros(12) if reference else weight
    shares = _loss_shares(recorded, weight, evidence.learnt.season, 1 - site.plan.working_efficiency)
    year = _year(recorded, wind_weight, (design_m3, healthy_m3), shares, planned_m3)
    filled_m_s = seen_m_s if other_m_s is None else _blend(wind_weight, np.nan_to_num(seen_m_s), other_m_s)
    uncertainty = _uncertainty(evidence, year, weight, (seen_m_s, other_m_s, filled_m_s))
    p50_m3 = float(year.delivered.sum())
    return AnnualWater(
        p50_m3=p50_m3,
        p90_m3=p50_m3 * float(np.exp(-P90_SIGMAS * uncertainty.total)),
        method="reference" if reference else "record" if weight.min() == 1 else "record_and_plan",
        months_measured=tuple((np.flatnonzero(weight == 1) + 1).tolist()),
        monthly_m3=tuple(year.delivered.tolist()),
        monthly_wind_m_s=tuple(ratio(each, 1) for each in filled_m_s),
        outage_m3=float(year.outage.sum()),
        well_m3=float(year.well.sum()),
        deliberate_m3=float(year.deliberate.sum()),
        shortfall=split(year, site.plan.working_efficiency),
        uncertainty=uncertainty,
        reference=reference,
        pump_since=None if new_pump_s is None else timeline.moment(new_pump_s),
        volumes=year,
    )


def _with_the_present_pump(evidence: Evidence) -> Volumes:
    """The time of earlier pumps as this one would have had it: the same wind, and the same shares lost."""
    volumes, timeline = evidence.volumes, evidence.valid.timeline
    if evidence.learnt.new_pump_s is None:
        return volumes
    earlier, month = timeline.start_s < evidence.learnt.new_pump_s, timeline.month % 12
    now_m3 = evidence.learnt.curve(evidence.valid.wind_m_s) * timeline.hours
    monthly = quotients(sums(month, now_m3 * earlier), sums(month, volumes.healthy * earlier), otherwise=1.0)
    factors = np.where(earlier, monthly[month], 1.0)
    lifted = ("healthy", "deliberate", "well", "outage", "delivered")
    return replace(volumes, **{name: getattr(volumes, name) * factors for name in lifted})


def _blend(weight: Floats, recorded: Floats, otherwise: Floats | float) -> Floats:
    return np.asarray(weight * recorded + (1 - weight) * otherwise)


def _wind_spread(valid: IntervalTable, seen_m_s: Floats) -> tuple[Floats, Floats]:
    """The site's own distribution: speeds as multiples of their month's mean, and the share at each."""
    multiples = quotients(valid.wind_m_s, seen_m_s[valid.timeline.month % 12], otherwise=0.0)
    hours = sums(np.rint(np.minimum(multiples, 6) * 50).astype(np.intp), valid.timeline.hours)
    return np.arange(len(hours)) / 50, hours / hours.sum()


def _modelled_m3(
    evidence: Evidence, model: DesignModel, means_m_s: Floats, spread: tuple[Floats, Floats]
) -> tuple[Floats, Floats]:
    """Each month's water in these mean winds: by the design model, and by the measured curve."""
    winds_m_s, shares = np.outer(means_m_s, spread[0]), spread[1]
    healthy_m3 = evidence.learnt.curve(winds_m_s) @ shares * HOURS_IN_MONTH
    design_m3_h = model.flow_m3_h(winds_m_s, model.monthly_head_m[:, None]) @ shares
    if model.windpump.monthly_head_m:
        measured_head_m = model.monthly_head_m[evidence.valid.timeline.month % 12].mean()
        healthy_m3 *= quotients(design_m3_h, model.flow_m3_h(winds_m_s, measured_head_m) @ shares, 1.0)
    design_m3 = np.array(model.monthly_m3(means_m_s)) if model.is_seasonal else design_m3_h * HOURS_IN_MONTH
    return design_m3, healthy_m3


def _loss_shares(recorded: Volumes, weight: Floats, season: Mask, allowance: float) -> list[Floats]:
    """What deliberate stops, the well and outages take of each month's water.

    A month that was seen keeps its own losses. The others lose to the well and to outages what the months
    with demand did, since a machine that nobody needs is left standing.
    """
    telling = weight * season if (weight * season).any() else weight
    wanted_m3 = (telling * (recorded.healthy - recorded.deliberate)).sum()
    well, outage = (
        ratio((telling * each).sum(), wanted_m3) or 0.0 for each in (recorded.well, recorded.outage)
    )
    if outage > allowance:
        outage = allowance + (outage - allowance) * telling.sum() / (telling.sum() + LUCK_MONTHS)
    return [
        _blend(weight, quotients(lost_m3, recorded.healthy, 0.0), usual)
        for lost_m3, usual in ((recorded.deliberate, 0.0), (recorded.well, well), (recorded.outage, outage))
    ]


def _year(
    recorded: Volumes,
    weight: Floats,
    modelled_m3: tuple[Floats, Floats],
    loss_shares: list[Floats],
    planned_m3: tuple[Floats, Floats],
) -> Volumes:
    """Each month as recorded, by its weight, and for the rest as modelled."""
    design = _blend(weight, recorded.design_in_measured_wind, modelled_m3[0])
    healthy = _blend(weight, recorded.healthy, modelled_m3[1])
    head = quotients(recorded.design_at_measured_head, recorded.design_in_measured_wind, 1.0)
    deliberate, well, outage = (healthy * share for share in loss_shares)
    delivered = np.maximum(healthy - deliberate - well - outage, 0.0)
    return Volumes(*planned_m3, design, design * head, healthy, deliberate, well, outage, delivered)


def _uncertainty(
    evidence: Evidence,
    year: Volumes,
    weight: Floats,
    winds_m_s: tuple[Floats, Floats | None, Floats],
) -> Uncertainty:
    seen_m_s, other_m_s, filled_m_s = winds_m_s
    reference = evidence.learnt.reference
    years = evidence.valid.timeline.hours.sum() / HOURS_IN_MONTH.sum()
    unseen = ratio((year.healthy * (1 - weight)).sum(), year.healthy.sum()) or 0.0
    if reference:
        long_term = YEAR_TO_YEAR_WIND / np.sqrt(max(1.0, reference.reference_years))
        wind_error = np.linalg.norm([reference.error, long_term, OTHER_SEASON_ERROR * unseen])
    else:
        # A plan that missed the months seen will miss the others as widely.
        missed = (
            0.0
            if other_m_s is None
            else (ratio(np.nansum(weight * seen_m_s), (weight * other_m_s).sum()) or 1) - 1
        )
        plan_error = np.hypot(PLAN_WIND_ERROR, missed) * unseen
        wind_error = np.hypot(YEAR_TO_YEAR_WIND / np.sqrt(years) * (1 - unseen), plan_error)

    speeds, shares = rayleigh_bins()
    winds = np.outer(np.nan_to_num(filled_m_s, nan=float(np.nanmean(filled_m_s))), speeds)
    water = evidence.learnt.curve(winds) * shares
    gain = ratio((evidence.learnt.curve(1.05 * winds) * shares).sum(), water.sum()) or 1.0
    sensitivity = max(1.0, (gain - 1) / 0.05)
    beyond = ratio(water[winds > evidence.learnt.curve.strongest_m_s].sum(), water.sum()) or 0.0

    # Outages come by chance, so their total is as uncertain as the root of the sum of their squares.
    chance_m3 = float(np.linalg.norm(evidence.learnt.outages_m3))
    by_chance = ratio(chance_m3, max(chance_m3, evidence.volumes.delivered.sum())) or 0.0
    errors = (
        evidence.learnt.calibration_error,
        float(sensitivity * wind_error),
        float(unseen * np.hypot(CURVE_ERROR, BEYOND_CURVE_ERROR * beyond)),
        float(max(by_chance, YEARLY_DOWNTIME_ERROR / np.sqrt(max(years, 0.25)))),
    )
    return Uncertainty(*errors, total=float(np.linalg.norm(errors)))
