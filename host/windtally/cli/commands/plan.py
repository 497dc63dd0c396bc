from pathlib import Path
from typing import Annotated

import typer

from windtally.cli.output import console, print_json
from windtally.cli.parameters import DetailsOption, JsonOption, NoReportOption, SiteArgument
from windtally.cli.reading import with_reading_options
from windtally.readers.read_options import ReadOptions
from windtally.text.messages import say


@with_reading_options
def run(
    site: SiteArgument,
    wind: Annotated[
        Path | None, typer.Option("--wind", metavar="FILE", help="A wind record, in place of [plan]'s means.")
    ] = None,
    no_report: NoReportOption = False,
    details: DetailsOption = False,
    as_json: JsonOption = False,
    *,
    reading: ReadOptions,
) -> None:
    """Predict a site's water, rotor and tank, crops and costs. Writes SITE/plan.html.

    The reading options are for the --wind file or, without one, for the site's weather file.
    """
    from windtally.files import write_atomically
    from windtally.workflows.plan import plan_site

    result = plan_site(site, wind, reading)
    if not as_json:
        from windtally.cli.show_prediction import show_prediction

        show_prediction(console(), result, details=details)
    if not no_report:
        from windtally.report.plan import plan_page

        write_atomically(site / "plan.html", plan_page(result))
    if as_json:
        print_json(result)
    elif not no_report:
        print("", say("Report: {path}", path=site / "plan.html"), sep="\n")
