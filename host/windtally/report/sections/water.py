"""Water through time: the outages, the findings, the shortfall month by month, and the year to expect."""

import numpy as np
import pandas as pd
from markupsafe import Markup

from windtally.report.charts import FAINT, LOSS, MEASURED, PREDICTED, chart, date_axis, thousands_axis
from windtally.report.page import Part, fill
from windtally.verification.result import Verification
from windtally_core.constants import DAYS_IN_MONTH

# Ten years must still make a page that can be read.
MOST_OUTAGES, MOST_FINDINGS, MOST_MONTHS = 20, 10, 24
# The longest record, in days, for each width of step; and its name.
STEPS = ((4, "1h", "hour"), (400, "1D", "day"), (np.inf, "7D", "week"))
LOSS_TINT = "#f0b48f"  # a day is too narrow for hatching alone
OUTAGE_KINDS = ("stopped_in_good_wind", "running_unloaded")


def water_part(result: Verification) -> Part:
    costliest = sorted(result.outages, key=lambda outage: -(outage.lost_m3 or outage.hours))[:MOST_OUTAGES]
    # Outages have their table, so the other findings are never crowded out by them.
    stoppages = [finding for finding in result.findings if finding.kind in OUTAGE_KINDS][MOST_FINDINGS // 2 :]
    findings = [finding for finding in result.findings if finding not in stoppages][:MOST_FINDINGS]
    body = fill(
        "water.html",
        result=result,
        svg=_water(result) if result.water.measured_m3 is not None else None,
        outages=sorted(costliest, key=lambda outage: outage.start),
        findings=findings,
        months=result.shortfall.months[-MOST_MONTHS:] if result.shortfall else (),
    )
    return Part("timeline", "Water, outages and findings", body)


def _water(result: Verification) -> Markup:
    table = result.intervals
    zone = result.period.start.tzinfo if result.period.start else None
    lost_m3 = (table["healthy_m3"] - table["water_m3"]).where(table["valid"], 0).fillna(0)
    down = table["state"].isin(["stopped", "unloaded"])
    rows = pd.DataFrame(
        {
            "days": (table["duration_s"] / 86400).where(table["water_m3"].notna(), 0),
            "delivered": table["water_m3"],
            "outage": lost_m3.where(down, 0),
            "other": lost_m3.where(~down, 0),
        }
    ).set_axis(pd.DatetimeIndex(table.index).tz_convert(zone).tz_localize(None))
    span_days = (rows.index[-1] - rows.index[0]).days
    step, name = next((step, name) for longest, step, name in STEPS if span_days < longest)
    totals = rows.resample(step).sum()
    # A step that was hardly seen is left blank, not drawn as a dry one.
    days = totals["days"].where(
        totals["days"] >= min(totals["days"].max(), pd.Timedelta(step) / pd.Timedelta("1D")) / 4
    )
    delivered, outage, other = (
        totals[each].div(days).to_numpy() for each in ("delivered", "outage", "other")
    )
    edges = pd.date_range(totals.index[0], periods=len(totals) + 1, freq=step).to_numpy()

    with chart(f"Water delivered and lost, by {name}", "Date", "Water (m³ a day)", height_in=3.2) as drawing:
        axes = drawing.axes
        layers = (
            ("Delivered", 0 * delivered, delivered, {"facecolor": MEASURED}),
            (
                "Lost in outages",
                delivered,
                outage,
                {"facecolor": LOSS_TINT, "edgecolor": LOSS, "hatch": "//////"},
            ),
            ("Furled or well dry", delivered + outage, other, {"facecolor": FAINT}),
        )
        for label, base, height, look in layers:
            if np.nansum(height) > 0:
                low, high = (np.append(values, values[-1]) for values in (base, base + height))
                axes.fill_between(edges, low, high, step="post", lw=0, label=label).set(**look)
        if result.predicted_supply:
            dates = pd.DatetimeIndex(edges)
            promised_m3 = (
                np.array(result.predicted_supply.monthly_m3)[dates.month - 1]
                / np.array(DAYS_IN_MONTH)[dates.month - 1]
            )
            axes.step(edges, promised_m3, "--", where="post", color=PREDICTED, lw=1.4, label="Predicted")
        axes.set(xlim=(edges[0], edges[-1] - np.timedelta64(1, "m")), ylim=(0, None))
        date_axis(axes)
        thousands_axis(axes)
    return drawing.svg
