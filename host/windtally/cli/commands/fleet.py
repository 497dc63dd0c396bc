from pathlib import Path
from typing import Annotated

import typer

from windtally.cli.output import console, print_json, progress_bar
from windtally.cli.parameters import FromOption, JsonOption, NoReportOption, ToOption
from windtally.text.messages import say


def run(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that holds the sites' folders.")],
    first: FromOption = None,
    last: ToOption = None,
    no_report: NoReportOption = False,
    as_json: JsonOption = False,
) -> None:
    """Rank all sites below DIR, worst first. Writes DIR/fleet.html and DIR/fleet.csv."""
    from windtally.cli.show_fleet import show_fleet
    from windtally.files import write_atomically
    from windtally.workflows.fleet import survey_fleet

    with progress_bar(say("Verifying sites")) as progress:
        fleet = survey_fleet(folder, first and first.date(), last and last.date(), progress)
    if not as_json:
        show_fleet(console(), fleet)
    if not no_report:
        from windtally.report.fleet import fleet_csv, fleet_page

        write_atomically(
            folder / "fleet.html", fleet_page(fleet, say("Windpumps in {name}", name=folder.resolve().name))
        )
        write_atomically(folder / "fleet.csv", fleet_csv(fleet))
    if as_json:
        print_json(fleet)
    elif not no_report:
        print("", say("Report: {path}", path=folder / "fleet.html"), sep="\n")
        print(say("Table: {path}", path=folder / "fleet.csv"))
