"""The measured output curve, and the speeds and efficiencies that can be read from it."""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, quotients, ratio, sums
from windtally.design.model import DesignModel
from windtally.timeseries.bins import BIN_M_S, BinnedCurve, bin_numbers
from windtally.verification.bin_errors import half_widths_95
from windtally.verification.episodes.weighing import Cause
from windtally.verification.interval_table import IntervalTable
from windtally.verification.states import State
from windtally_core.hydraulics import hydraulic_power_w
from windtally_core.output_models import SEASONAL_COEFFICIENT, rotor_area_m2, wind_power_w

LEAST_BIN_H = 0.5 - 1e-3  # from IEC 61400-12-1, less a tolerance for the logger's clock
# The same standard asks for 180 hours in total. The curve must also cover the wind 95 % of the time.
ENOUGH_H, ENOUGH_WIND_SHARE = 180.0, 0.95
LEAST_CORNER_BIN_H = 2.0  # for reading speeds from the curve; one gusty hour could distort a smaller bin
LEAST_COEFFICIENT_H = 28 * 24 * 0.9  # the seasonal rule applies to a month or more
RATED_SHARE = 0.95


@dataclass(frozen=True)
class CurveBin:
    """The means of one wind bin, over the intervals in which the windpump ran. `bin_m_s` is its centre."""

    bin_m_s: float
    wind_m_s: float
    flow_m3_h: float | None
    hours: float
    scatter_m3_h: float | None  # standard deviation
    error_m3_h: float | None  # half the 95 % confidence interval of the mean flow
    strokes_per_minute: float | None
    running_share: float  # of the time in service in this wind
    efficiency: float | None
    design_flow_m3_h: float | None
    tip_speed_ratio: float | None  # None unless the strokes per turn of the rotor are known


@dataclass(frozen=True)
class Performance:
    """The figures read from the measured curve. A speed is None without enough data on both sides of it."""

    enough_data: bool = False
    running_h: float = 0.0
    start_wind_m_s: float | None = None  # the windpump runs half of the time
    design_wind_m_s: float | None = None  # the efficiency is highest
    rated_wind_m_s: float | None = None  # the output is within 5 % of its highest
    furling_wind_m_s: float | None = None  # the output has fallen to half of its highest
    peak_efficiency: float | None = None
    tip_speed_ratio: float | None = None  # while running in the design wind
    coefficient: float | None = None  # mean hydraulic power in service / (A V̄³), in W, m² and m/s
    rule_coefficient: float = SEASONAL_COEFFICIENT


def flow_curve(table: IntervalTable, model: DesignModel, least_bin_h: float = 0.0) -> BinnedCurve | None:
    """Return the mean flow in m³/h against wind speed, or None if the windpump never pumped.

    Stops from lulls and furling are part of the mean, but outages are not. What a dry well or a full tank
    held back is added. Bins with under `least_bin_h` hours are left out.
    """
    able = table.is_in(State.RUNNING, State.IDLE, State.WELL_DRY) | (table.cause == Cause.TANK_FULL)
    in_service = table.valid & able & np.isfinite(table.healthy_m3)
    wind_m_s, hours, water_m3 = (
        table.wind_m_s[in_service],
        table.timeline.hours[in_service],
        table.healthy_m3[in_service],
    )
    bins = bin_numbers(wind_m_s)
    full = (sums(bins, hours) >= least_bin_h)[bins]
    if not water_m3[full].any():
        return None
    return BinnedCurve.of(wind_m_s[full], (water_m3 / hours)[full], hours[full], model.furling_wind_m_s)


def curve_bins(table: IntervalTable, model: DesignModel) -> tuple[tuple[CurveBin, ...], tuple[CurveBin, ...]]:
    """Return the bins with at least half an hour of running, and separately those with less."""
    in_service = table[table.in_service]
    bins = bin_numbers(in_service.wind_m_s)
    ran = (in_service.water_m3 > 0) | (in_service.strokes > 0)
    hours = in_service.timeline.hours * ran
    running_h = sums(bins, hours)

    def mean(values: Floats) -> Floats:
        known = np.isfinite(values)
        return quotients(sums(bins, np.where(known, values, 0.0) * hours), sums(bins, known * hours))

    flow_m3_h = in_service.water_m3 / in_service.timeline.hours
    winds, flows, heads = mean(in_service.wind_m_s), mean(flow_m3_h), mean(in_service.head_m)
    scatters = np.sqrt(mean((flow_m3_h - flows[bins]) ** 2))
    errors = half_widths_95(bins, flow_m3_h - flows[bins], hours, in_service.timeline.day)
    counts = np.bincount(bins[ran], minlength=len(running_h))
    rates = mean(in_service.strokes / in_service.timeline.hours / 60)
    shares = quotients(running_h, sums(bins, in_service.timeline.hours))
    designs = model.flow_m3_h(winds, heads)
    found = [
        CurveBin(
            bin_m_s=each * BIN_M_S,
            wind_m_s=float(winds[each]),
            flow_m3_h=table.volume(flows[each]),
            hours=round(float(running_h[each]), 6),
            scatter_m3_h=table.volume(scatters[each]) if counts[each] > 1 else None,
            error_m3_h=ratio(errors[each], 1) if table.has_volume else None,
            strokes_per_minute=ratio(rates[each], 1),
            running_share=float(shares[each]),
            efficiency=_efficiency(flows[each], heads[each], winds[each], model)
            if table.has_volume
            else None,
            design_flow_m3_h=None if model.is_seasonal else float(designs[each]),
            tip_speed_ratio=_tip_speed_ratio(rates[each], winds[each], model),
        )
        for each in np.flatnonzero(running_h).tolist()
    ]
    return tuple(b for b in found if b.hours >= LEAST_BIN_H), tuple(b for b in found if b.hours < LEAST_BIN_H)


def performance(table: IntervalTable, model: DesignModel) -> Performance:
    """Read the characteristic wind speeds, the peak efficiency and the output coefficient from the curve."""
    running_h = float(table.timeline.hours[table.valid & table.is_in(State.RUNNING)].sum())
    curve = flow_curve(table, model, LEAST_CORNER_BIN_H)
    if curve is None:
        return Performance(running_h=running_h)
    valid = table[table.valid & np.isfinite(table.healthy_m3)]
    hours = valid.timeline.hours
    covered = np.average(valid.wind_m_s <= curve.strongest_m_s, weights=hours)
    head_m = float(np.average(valid.head_m, weights=hours))
    design_m_s = _design_wind_m_s(curve)
    rated_m_s, furling_m_s = _rated_and_furling_m_s(curve)
    peak = coefficient = None
    if table.has_volume and design_m_s:
        peak = _efficiency(float(curve(design_m_s)), head_m, design_m_s, model)
    if table.has_volume and hours.sum() >= LEAST_COEFFICIENT_H:
        power_w = hydraulic_power_w(float((valid.healthy_m3 * valid.head_m).sum() / hours.sum()), 1.0)
        mean_m_s = float(np.average(valid.wind_m_s, weights=hours))
        coefficient = ratio(power_w, rotor_area_m2(model.windpump.rotor_diameter_m) * mean_m_s**3)
    return Performance(
        enough_data=bool(
            hours[valid.in_service].sum() >= ENOUGH_H and covered >= ENOUGH_WIND_SHARE and design_m_s
        ),
        running_h=running_h,
        start_wind_m_s=_start_wind_m_s(table, model),
        design_wind_m_s=design_m_s,
        rated_wind_m_s=rated_m_s,
        furling_wind_m_s=furling_m_s,
        peak_efficiency=peak,
        tip_speed_ratio=_tip_speed_ratio_at(design_m_s, table, model) if design_m_s else None,
        coefficient=coefficient,
    )


def _efficiency(flow_m3_h: float, head_m: float, wind_m_s: float, model: DesignModel) -> float | None:
    area_m2 = rotor_area_m2(model.windpump.rotor_diameter_m)
    return ratio(
        hydraulic_power_w(flow_m3_h, head_m), wind_power_w(area_m2, wind_m_s, model.air_density_kg_m3)
    )


def _tip_speed_ratio(strokes_per_minute: float, wind_m_s: float, model: DesignModel) -> float | None:
    """Return the speed of the blade tips over that of the wind: π · diameter · turns per second / wind."""
    pump = model.windpump
    is_known = pump.type == "direct_drive" or "strokes_per_turn" in pump.model_fields_set
    if not is_known or not strokes_per_minute > 0:
        return None
    return ratio(np.pi * pump.rotor_diameter_m * strokes_per_minute / 60 / pump.strokes_per_turn, wind_m_s)


def _tip_speed_ratio_at(wind_m_s: float, table: IntervalTable, model: DesignModel) -> float | None:
    ran = table[table.in_service & (table.strokes > 0)]
    hours = ran.timeline.hours
    if not len(hours):
        return None
    rates = BinnedCurve.of(ran.wind_m_s, ran.strokes / hours / 60, hours, model.furling_wind_m_s)
    return _tip_speed_ratio(float(rates(wind_m_s)), wind_m_s, model)


def _start_wind_m_s(table: IntervalTable, model: DesignModel) -> float | None:
    rows = table.in_service
    hours = table.timeline.hours[rows]
    if hours.sum() < 12 * LEAST_CORNER_BIN_H:
        return None
    share = BinnedCurve.of(
        table.wind_m_s[rows], table.is_in(State.RUNNING)[rows].astype(float), hours, model.furling_wind_m_s
    )
    return _crossing_m_s(share.wind_m_s, share.output, 0.5)


def _design_wind_m_s(curve: BinnedCurve) -> float | None:
    """Return the wind speed of best efficiency, from a parabola through the best bin and its neighbours."""
    # Ignore tiny flows: divided by the cube of a very low wind speed, they could give a false peak.
    efficiency = quotients(curve.output * (curve.output > 0.02 * curve.output.max()), curve.wind_m_s**3, 0.0)
    best = int(efficiency.argmax())
    if not 0 < best < len(efficiency) - 1:
        return None
    near = slice(best - 1, best + 2)
    bend, slope, _ = np.polyfit(curve.wind_m_s[near], efficiency[near], 2)
    return float(-slope / (2 * bend))


def _rated_and_furling_m_s(curve: BinnedCurve) -> tuple[float | None, float | None]:
    peak = int(curve.output.argmax())
    highest = curve.output[peak]
    rated_m_s = _crossing_m_s(curve.wind_m_s, curve.output, RATED_SHARE * highest)
    if rated_m_s is None or curve.wind_m_s[-1] < rated_m_s + 3 * BIN_M_S:
        rated_m_s = None  # the output may still be rising
    return rated_m_s, _crossing_m_s(curve.wind_m_s[peak:], -curve.output[peak:], -highest / 2)


def _crossing_m_s(wind_m_s: Floats, values: Floats, level: float) -> float | None:
    """Return the wind speed at which `values` first reach `level`; None without close bins on both sides."""
    over = int(np.argmax(values >= level))
    if over == 0 or wind_m_s[over] - wind_m_s[over - 1] > 4 * BIN_M_S:
        return None
    return float(np.interp(level, values[over - 1 : over + 1], wind_m_s[over - 1 : over + 1]))
