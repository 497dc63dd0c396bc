"""Findings about how the machine suits its site: the size of its pump, and the wind in which it furls."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, ratio, sums
from windtally.design.from_site import in_season
from windtally.design.model import DesignModel
from windtally.timeseries.bins import BinnedCurve
from windtally.verification.annual import AnnualWater
from windtally.verification.findings.finding import FURLING_CHECK, Finding, dates
from windtally.verification.interval_table import IntervalTable
from windtally.verification.output_curve import Performance
from windtally.wording import number, percent

LEAST_SIZING_H = 28 * 24.0
# Output is flat around the best size, so a smaller mismatch or gain does not pay for a new cylinder.
MISMATCH = 1.3
MISMATCH_IN_ONE_SEASON = 1.6  # where the other months are unknown, and may differ by a quarter
LEAST_GAIN = 0.15
LEAST_RUNNING_GAIN = 0.1  # or this much more of the time running
NEARLY_THE_MOST = 0.96
UNGOVERNED_SHARE = 0.75  # of the rated wind: under this the safety device does nothing
SIZE_RANGE = (0.25, 4.0)
AS_PLANNED = 1.15  # the wind of one season strays this far from its long-term mean
# A piston pump starts not far under its best wind, and at 1.5 times that has two thirds of its efficiency.
LOWEST_START_SHARE, PAST_PEAK, PAST_PEAK_SHARE = 0.45, 1.5, 0.85

EARLY_FURLING_SHARE = 0.75  # gusts furl a sound machine in means somewhat under its design figure
LEAST_FURLING_LOSS = 0.03


@dataclass(frozen=True)
class SeasonWind:
    """The wind of the months with demand, as speeds and hours, and what the plan asks of those months."""

    wind_m_s: Floats
    hours: Floats
    is_long_term: bool
    planned_m_s: float | None
    demand_is_met: bool

    @classmethod
    def of(
        cls, valid: IntervalTable, need_m3: Floats, annual: AnnualWater | None, planned_m_s: Floats | None
    ) -> "SeasonWind":
        """Scaled to the long-term mean of those months where that is known, lest a windy spell mislead."""
        season = in_season(tuple(need_m3))
        rows = season[valid.timeline.month % 12]
        hours = sums(np.rint(valid.wind_m_s[rows] * 10).astype(np.intp), valid.timeline.hours[rows])
        wind_m_s = np.arange(len(hours)) / 10
        means_m_s = np.array(annual.monthly_wind_m_s if annual else [None] * 12, dtype=float)[season]
        scale = ratio(means_m_s.mean() * hours.sum(), float(wind_m_s @ hours))
        met = annual and need_m3.any() and (annual.volumes.healthy >= need_m3).all()
        planned = None if planned_m_s is None else float(planned_m_s[season].mean())
        return cls(wind_m_s * (scale or 1.0), hours, bool(scale), planned, bool(met))


def resized_flow(curve: BinnedCurve, rated_m_s: float, size: float, wind_m_s: Floats) -> Floats:
    """The measured curve with a pump `size` times as large.

    Rotor torque goes with V², so in a wind √size stronger the rotor turns √size faster against the larger
    pump. The safety device stays as it is. Left in the wind, the rotor would go on gaining speed in a
    straight line, so how far the curve falls short of that line shows how much wind the device lets through.
    """
    knee_m_s = UNGOVERNED_SHARE * rated_m_s
    knee = curve(knee_m_s)
    slope = max(knee - curve(knee_m_s - 1), knee / knee_m_s)
    governed = curve(np.minimum(wind_m_s, rated_m_s))
    on_rotor_m_s = np.where(wind_m_s > knee_m_s, knee_m_s + (governed - knee) / slope, wind_m_s)
    alike_m_s = on_rotor_m_s / np.sqrt(size)
    ungoverned = np.where(alike_m_s > knee_m_s, knee + slope * (alike_m_s - knee_m_s), curve(alike_m_s))
    unfurled = np.where(wind_m_s > rated_m_s, curve(wind_m_s) / curve(rated_m_s), 1.0)
    return np.asarray(size**1.5 * ungoverned * unfurled)


def pump_size(
    valid: IntervalTable, curve: BinnedCurve, measured: Performance, wind: SeasonWind, model: DesignModel
) -> Iterator[Finding]:
    """CWD 84-3 §5.1 matches the design wind to the season's mean. Go only as far towards that as pays."""
    design_m_s, start_m_s = measured.design_wind_m_s, measured.start_wind_m_s
    if not (measured.enough_data and design_m_s and start_m_s) or wind.hours.sum() < LEAST_SIZING_H:
        return
    mean_m_s = float(np.average(wind.wind_m_s, weights=wind.hours))
    rated_m_s = measured.rated_wind_m_s or float(curve.wind_m_s[curve.output.argmax()])
    if not _is_a_piston_curve(curve, start_m_s, design_m_s) or not curve(UNGOVERNED_SHARE * rated_m_s):
        return
    if not _is_mismatched(design_m_s, mean_m_s, wind, model):
        return
    sizes = np.geomspace(1, np.clip((mean_m_s / design_m_s) ** 2, *SIZE_RANGE), 25)
    waters = np.array([resized_flow(curve, rated_m_s, size, wind.wind_m_s) @ wind.hours for size in sizes])
    if not waters[0]:
        return
    # Of the pumps that lift nearly the most, the smallest is best, since it runs on the most days.
    size = float(sizes[waters >= NEARLY_THE_MOST * waters.max()].min())
    gain = float(waters[sizes == size][0] / waters[0] - 1)
    runs_now, runs_then = (
        np.average(wind.wind_m_s > start_m_s * np.sqrt(each), weights=wind.hours) for each in (1, size)
    )
    if gain < LEAST_GAIN and runs_then - runs_now < LEAST_RUNNING_GAIN:
        return
    benefit = f"lift about {percent(gain)} more" if gain >= 0.03 else "lift about as much, on more days"
    start, end = valid.timeline.span(slice(None))
    yield Finding(
        "pump_too_small" if size > 1 else "pump_too_large",
        start,
        end,
        message=f"The pump is {'small' if size > 1 else 'large'} for this wind: "
        f"{_resized(size, model)} would {benefit}.",
        evidence=f"It is most efficient in {number(design_m_s, 1)} m/s, and the season's mean wind is "
        f"{number(mean_m_s, 1)} m/s. Resized, it would run {percent(runs_then)} of the time, against "
        f"{percent(runs_now)} now.",
        check="First check that the rod and the well can take the load, and that the water is needed."
        if size > 1
        else "First rule out friction, and measure the head.",
        lost_m3=valid.volume(max(0.0, gain) * valid.water_m3.sum()),
        ongoing=True,
    )


def _is_a_piston_curve(curve: BinnedCurve, start_m_s: float, design_m_s: float) -> bool:
    """Only a machine with one clear best wind has a pump whose size moves it."""
    past_peak = curve(PAST_PEAK * design_m_s) / PAST_PEAK**3 < PAST_PEAK_SHARE * curve(design_m_s)
    return bool(past_peak and start_m_s >= LOWEST_START_SHARE * design_m_s)


def _is_mismatched(best_m_s: float, mean_m_s: float, wind: SeasonWind, model: DesignModel) -> bool:
    """Not if it works as designed in the wind that it was meant for, nor if it is small but gives enough."""
    as_designed = _within(MISMATCH, best_m_s, model.design_wind_m_s)
    as_meant = _within(MISMATCH, mean_m_s, model.design_wind_m_s) or _within(
        AS_PLANNED, mean_m_s, wind.planned_m_s or 0.0
    )
    least = MISMATCH if wind.is_long_term else MISMATCH_IN_ONE_SEASON
    if _within(least, mean_m_s, best_m_s) or (as_designed and as_meant):
        return False
    return mean_m_s < best_m_s or not wind.demand_is_met


def _within(factor: float, first: float, second: float) -> bool:
    return second / factor < first < second * factor


def _resized(size: float, model: DesignModel) -> str:
    bore_mm, stroke_mm = model.windpump.pump_bore_mm, model.windpump.pump_stroke_mm
    if bore_mm and stroke_mm:
        return (
            f"a stroke of {number(stroke_mm * size, 0)} mm, or a bore of {number(bore_mm * size**0.5, 0)} mm,"
        )
    return f"{number(size, 2)} times the stroke, or {number(size**0.5, 2)} times the bore,"


def early_furling(
    valid: IntervalTable, curve: BinnedCurve, measured: Performance, model: DesignModel
) -> Iterator[Finding]:
    """Against the design's furling speed, so only where that was given or follows from what was."""
    pump, furls_m_s = model.windpump, measured.furling_wind_m_s
    designed = pump.furling_wind_m_s or pump.design_wind_m_s or pump.pump_bore_mm
    if (
        not (designed and furls_m_s and measured.rated_wind_m_s)
        or furls_m_s > EARLY_FURLING_SHARE * model.furling_wind_m_s
    ):
        return
    serving = valid[valid.in_service]
    rows = (serving.wind_m_s > measured.rated_wind_m_s) & (serving.wind_m_s <= model.furling_wind_m_s)
    lost_m3 = float((curve(measured.rated_wind_m_s) * serving.timeline.hours - serving.water_m3)[rows].sum())
    if lost_m3 < LEAST_FURLING_LOSS * serving.water_m3.sum():
        return
    start, end = valid.timeline.span(slice(None))
    due = f"{number(model.furling_wind_m_s, 1)} m/s"
    if pump.furling_wind_m_s:
        standard, basis = "it was designed to", f"the design furls at {due}"
        check = f"{FURLING_CHECK} Ask the maker before raising it: it protects the machine in storms."
    else:
        # Makers differ, and nobody should tighten a safety device on the strength of a default.
        standard, basis = "is usual", f"site.toml gives no furling speed, and a rule of thumb gives {due}"
        check = (
            "It may have been built so, to protect it in storms. Change nothing until the maker has told you "
            "its furling speed, and give that as furling_wind_m_s."
        )
    yield Finding(
        "furling_early",
        start,
        end,
        message=f"It furled in lighter wind than {standard}, {dates(start, end)}.",
        evidence=f"Its output has halved by {number(furls_m_s, 1)} m/s; {basis}. The loss is at its present "
        "top output, so a lower bound.",
        check=check,
        lost_m3=valid.volume(lost_m3),
        ongoing=True,
    )
