"""The measured output curve against the design, and the water of a stroke through time."""

import numpy as np
import pandas as pd
from markupsafe import Markup

from windtally.report.charts import MEASURED, PREDICTED, chart, date_axis
from windtally.report.page import Part, fill
from windtally.text import output_curve
from windtally.text.messages import say
from windtally.timeseries.bins import BIN_M_S
from windtally.verification.output_curve import CurveBin
from windtally.verification.result import Verification

DOTS = "#93a7b8"
MOST_POINTS = 1200  # of the scatter, at 100 bytes each
LEAST_WEEKLY_STROKES = 5000  # fewer leave a meter's steps showing


def curve_part(result: Verification) -> Part:
    has_bins = bool(result.curve or result.thin_bins)
    body = fill(
        "output_curve.html",
        result=result,
        text=output_curve,
        bin_m_s=BIN_M_S,
        curve_svg=_curve(result) if has_bins else None,
        stroke_svg=_litres_per_stroke(result) if result.water.source in ("meter", "bucket_tests") else None,
    )
    return Part("curve", say("Output curve"), body)


def _curve(result: Verification) -> Markup:
    in_water = result.water.measured_m3 is not None

    def output(bins: tuple[CurveBin, ...]) -> tuple[list[float], np.ndarray]:
        values = [each.flow_m3_h if in_water else each.strokes_per_minute for each in bins]
        return [each.wind_m_s for each in bins], np.array(values, dtype=float)

    y_label = say("Flow ({unit.m3_h})") if in_water else say("Strokes (per minute)")
    with chart(
        say("Output against wind, measured and as designed"), say("Wind at the hub ({unit.m_s})"), y_label
    ) as drawing:
        axes, design = drawing.axes, result.design
        end_m_s = design.rated_wind_m_s if design.governs else design.furling_wind_m_s
        top_m_s = max(end_m_s, *(each.bin_m_s for each in (*result.curve, *result.thin_bins))) + 1
        axes.plot(*_records(result, in_water), ".", color=DOTS, ms=3, mew=0, label=say("Single records"))
        winds_m_s, values = output(result.curve)
        if result.curve:
            axes.plot(winds_m_s, values, "o-", color=MEASURED, ms=3.5, label=say("While running"))
        if result.curve and in_water:
            errors = np.array([each.error_m3_h for each in result.curve], dtype=float)
            axes.errorbar(winds_m_s, values, errors, fmt="none", color=MEASURED, lw=1, capsize=2)
        if result.thin_bins:
            axes.plot(
                *output(result.thin_bins), "o", color=MEASURED, mfc="white", ms=4, label=say("Under 30 min")
            )
        shares = np.array([each.running_share for each in result.curve])
        if (shares < 0.95).any():
            axes.plot(winds_m_s, values * shares, ":", color=MEASURED, label=say("With its pauses"))
        if in_water and not design.is_seasonal:
            grid_m_s = np.linspace(0, top_m_s, 150)
            axes.plot(grid_m_s, design.flow_m3_h(grid_m_s), "--", color=PREDICTED, label=say("Design"))
        axes.set(xlim=(0, top_m_s), ylim=(0, None))
    return drawing.svg


def _records(result: Verification, in_water: bool) -> tuple[pd.Series, pd.Series]:
    """Return the wind and the output of records taken evenly from those in service."""
    table = result.intervals
    rows = table[table["valid"] & table["state"].isin(["running", "idle"])]
    rows = rows.iloc[np.linspace(0, len(rows) - 1, min(len(rows), MOST_POINTS)).astype(int)]
    output = 3600 * rows["water_m3"] if in_water else 60 * rows["strokes"]
    return rows["hub_wind_m_s"], output / rows["duration_s"]


def _litres_per_stroke(result: Verification) -> Markup | None:
    rows = result.intervals[(result.intervals["state"] == "running") & (result.intervals["strokes"] > 0)]
    weekly = rows[["water_m3", "strokes"]].resample("7D").sum()
    weekly = weekly[weekly["strokes"] >= LEAST_WEEKLY_STROKES]
    if len(weekly) < 3:
        return None
    litres = 1000 * weekly["water_m3"] / weekly["strokes"]
    with chart(
        say("{unit.Litres} per stroke, week by week"), say("Date"), say("Water per stroke ({unit.l})")
    ) as drawing:
        drawing.axes.plot(pd.DatetimeIndex(weekly.index).tz_localize(None), litres, ".-", color=MEASURED)
        drawing.axes.set_ylim(0, 1.15 * litres.max() or 1)
        date_axis(drawing.axes)
    return drawing.svg
