from codecs import BOM_UTF8
from pathlib import Path
from typing import Annotated

import typer

from windtally.cli.output import console, print_json, progress_bar
from windtally.cli.parameters import FromOption, JsonOption, NoReportOption, ToOption
from windtally.cli.report_files import OutputOption, PartsOption, ReportFiles
from windtally.errors import UserError
from windtally.text.messages import say


def run(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder that holds the sites' folders.")],
    first: FromOption = None,
    last: ToOption = None,
    output: OutputOption = None,
    parts: PartsOption = None,
    no_report: NoReportOption = False,
    as_json: JsonOption = False,
) -> None:
    """Rank all sites below DIR, worst first. Writes DIR/fleet.html and DIR/fleet.csv."""
    from windtally.cli.show_fleet import show_fleet
    from windtally.files import write_atomically
    from windtally.workflows.fleet import survey_fleet

    files = ReportFiles.of(folder / "fleet.html", output, parts, no_report=no_report)
    table = files.page and files.page.with_suffix(".csv")
    if output and table:
        _check_table(table)
    with progress_bar(say("Verifying sites")) as progress:
        fleet = survey_fleet(folder, first and first.date(), last and last.date(), progress)

    def page() -> bytes:
        from windtally.report.fleet import fleet_csv, fleet_page

        if table:
            write_atomically(table, fleet_csv(fleet))
        return fleet_page(fleet, say("Windpumps in {name}", name=folder.resolve().name))

    with files.written_first(page, as_json=as_json):
        if as_json:
            print_json(fleet)
        else:
            show_fleet(console(), fleet)
    if table and not as_json:
        print(say("Table: {path}", path=table))


def _check_table(path: Path) -> None:
    """The user named only the page, so the table beside it may replace nothing but an earlier one."""
    if path.is_file() and not path.read_bytes().removeprefix(BOM_UTF8).startswith(b"rank"):
        raise UserError(f"{path}: the table of sites would replace this file. Give --output another name.")
