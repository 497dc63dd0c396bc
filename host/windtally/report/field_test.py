"""The page that `compare` writes."""

import numpy as np
from markupsafe import Markup

from windtally.report.charts import MEASURED, PREDICTED, chart
from windtally.report.page import fill, whole_page
from windtally.text.field_test import curves_table, output_pair, periods_table
from windtally.text.messages import say
from windtally.verification.field_test import FieldTest
from windtally.workflows.compare import Compared


def field_test_page(result: Compared) -> bytes:
    test = result.test
    body = fill(
        "field_test.html",
        result=result,
        curves_svg=_curves(test),
        periods=periods_table(test),
        curves=curves_table(test),
    )
    subtitle = say("Before and after {at}", at=result.at)
    return whole_page(result.site, subtitle, body, simulated=result.simulated)


def _curves(test: FieldTest) -> Markup:
    winds_m_s = [each.wind_m_s for each in test.curve]
    before, after = np.array([output_pair(test, each) for each in test.curve], dtype=float).T
    y_label = say("Flow ({unit.m3_h})") if test.basis == "water" else say("Strokes (per minute)")
    with chart(
        say("Output against wind, before and after"),
        say("Wind at the hub ({unit.m_s})"),
        y_label,
        height_in=3.6,
    ) as drawing:
        axes = drawing.axes
        axes.plot(winds_m_s, before, "o--", color=PREDICTED, mfc="white", ms=4, lw=1.3, label=say("Before"))
        axes.plot(winds_m_s, after, "o-", color=MEASURED, ms=3.5, label=say("After"))
        axes.set(xlim=(0, None), ylim=(0, None))
    return drawing.svg
