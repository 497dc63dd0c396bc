"""The page and the spreadsheet that `fleet` writes."""

import csv
import io
from dataclasses import fields

from markupsafe import Markup

from windtally.printable import printable
from windtally.report.charts import LOSS, MEASURED, chart
from windtally.report.page import Part, fill, whole_page
from windtally.spreadsheet import spreadsheet_text
from windtally.text.fleet import fleet_headlines, fleet_period, fleet_summary, makes_table, site_tables
from windtally.text.messages import say
from windtally.text.quantities import showing
from windtally.text.wording import worded
from windtally.workflows.fleet import Fleet
from windtally.workflows.fleet_site import FleetSite

MOST_BARS = 15
LONGEST_LABEL = 22


def fleet_page(fleet: Fleet, title: str) -> bytes:
    summary, figures = list(fleet_summary(fleet)), list(fleet_headlines(fleet))
    opening = fill("fleet_opening.html", fleet=fleet, summary=summary, figures=figures, bars=_bars(fleet))
    sections = [
        Part(
            "sites",
            say("Sites, worst first"),
            fill("fleet_sites.html", fleet=fleet, tables=site_tables(fleet)),
        ),
        Part(
            "makes", say("Makes and costs"), fill("fleet_makes.html", fleet=fleet, table=makes_table(fleet))
        ),
    ]
    simulated = {site.simulated for site in fleet.sites} == {True}
    return whole_page(title, fleet_period(fleet), opening, sections, simulated=simulated)


def fleet_csv(fleet: Fleet) -> bytes:
    """Write a row for every site, ranked or not. The byte-order mark makes Excel read it as UTF-8."""
    stream = io.StringIO()
    names = [field.name for field in fields(FleetSite)]
    writer = csv.DictWriter(stream, ["rank", *names, "left_out"])
    writer.writeheader()
    rows: list[dict[str, object]] = [{"rank": rank, **vars(site)} for rank, site in enumerate(fleet.sites, 1)]
    rows += [
        {"folder": site.folder, "due_a_visit": site.due_a_visit, "left_out": site.reason}
        for site in (*fleet.too_little_data, *fleet.unreadable)
    ]
    with showing("metric"):
        writer.writerows({name: _cell(worded(value)) for name, value in row.items()} for row in rows)
    return stream.getvalue().encode("utf-8-sig")


def _cell(value: object) -> object:
    if isinstance(value, tuple):
        value = "; ".join(value)
    if isinstance(value, float):
        return f"{round(value, 6):z.15g}"
    return spreadsheet_text(value) if isinstance(value, str) else value


def _bars(fleet: Fleet) -> Markup | None:
    sites = fleet.sites[:MOST_BARS]
    if not sites:
        return None
    places = range(len(sites))
    delivered_m3 = [site.measured_m3 or 0.0 for site in sites]
    labels = [printable(fleet.label(site)) for site in sites]  # matplotlib fails on an undecoded name
    names = [it if len(it) <= LONGEST_LABEL else f"{it[: LONGEST_LABEL - 1]}…" for it in labels]
    height_in = 1.2 + 0.26 * len(sites)
    with chart(
        say("Water delivered and lost by site"),
        say("Water ({unit.m3})"),
        "",
        height_in=height_in,
        left_in=1.9,
    ) as drawing:
        axes = drawing.axes
        axes.barh(places, delivered_m3, color=MEASURED, label=say("Delivered"))
        lost_m3 = [site.lost_m3 or 0.0 for site in sites]
        axes.barh(
            places,
            lost_m3,
            left=delivered_m3,
            color="white",
            edgecolor=LOSS,
            hatch="/////",
            label=say("Lost"),
        )
        axes.set_yticks(places, names)
        axes.invert_yaxis()
        axes.grid(False)
        axes.xaxis.set_major_formatter("{x:,.0f}")
        axes.locator_params(axis="x", nbins=5)
    return drawing.svg
