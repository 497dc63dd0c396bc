"""The first screen of a verification: the verdict, the waterfall of the shortfall, and what to do."""

from markupsafe import Markup

from windtally.advice.verdict import CAUSES
from windtally.report.charts import FAINT, GAIN, LOSS, MEASURED, PREDICTED, chart, thousands_axis
from windtally.report.page import fill
from windtally.text.headlines import headlines, step_caveats, worth
from windtally.text.messages import say
from windtally.text.quantities import figure
from windtally.text.water import CAUSE_NAMES
from windtally.text.wording import parts
from windtally.verification.shortfall import Split
from windtally.workflows.verify import SiteResult

ALWAYS_SHOWN = ("wind_m3", "machine_m3", "downtime_m3")
LABEL_ROOM_PT = 445  # bars × characters × font size, beyond which figures such as gallons would touch


def opening(result: SiteResult) -> Markup:
    shortfall = result.record.shortfall
    return fill(
        "opening.html",
        result=result,
        headlines=list(headlines(result)),
        steps=[(parts(step.advice), worth(step, result.economics.currency)) for step in result.actions],
        caveats=list(step_caveats(result)),
        waterfall=_waterfall(shortfall) if shortfall else None,
    )


def waterfall_steps(split: Split) -> list[tuple[str, float]]:
    """List each cause's name, with the water that it added to the prediction: negative for a loss."""
    volumes_m3 = {name: getattr(split, name) for name in CAUSES}
    return [
        (CAUSE_NAMES[name](), -m3)
        for name, m3 in volumes_m3.items()
        if m3 or (m3 == 0 and name in ALWAYS_SHOWN)
    ]


def _waterfall(split: Split) -> Markup:
    steps = waterfall_steps(split)
    spec = ".0f" if split.predicted_m3 >= 100 else ".1f"
    with chart(
        say("From predicted to measured water, cause by cause"), "", say("Water ({unit.m3})")
    ) as drawing:
        axes = drawing.axes
        levels_m3 = [split.predicted_m3]
        axes.bar(0, split.predicted_m3, color=FAINT, edgecolor=PREDICTED)
        labels = [(split.predicted_m3, figure(split.predicted_m3, "m3", spec))]
        for place, (_, change_m3) in enumerate(steps, 1):
            colour, hatch = (LOSS, "/////") if change_m3 < 0 else (GAIN, "")
            axes.bar(place, change_m3, bottom=levels_m3[-1], color="white", edgecolor=colour, hatch=hatch)
            levels_m3.append(levels_m3[-1] + change_m3)
            sign = "−" if change_m3 < 0 else "+"
            labels.append((max(levels_m3[-2:]), sign + figure(abs(change_m3), "m3", spec)))
        axes.bar(len(steps) + 1, split.measured_m3, color=MEASURED)
        labels.append((split.measured_m3, figure(split.measured_m3, "m3", spec)))

        for place, level_m3 in enumerate(levels_m3):
            axes.plot([place + 0.4, place + 0.6], [level_m3] * 2, color=PREDICTED, linewidth=0.8)
        size = min(10.5, LABEL_ROOM_PT / len(labels) / max(len(text) for _, text in labels))
        for place, (height_m3, text) in enumerate(labels):
            axes.annotate(
                text, (place, height_m3), (0, 3), textcoords="offset points", ha="center", size=size
            )
        names = [say("Predicted"), *(name for name, _ in steps), say("Measured")]
        axes.set_xticks(range(len(names)), names, fontsize=10 if len(names) < 6 else 8.5)
        axes.set_ylim(0, 1.12 * max(levels_m3) or 1)
        thousands_axis(axes)
    return drawing.svg
