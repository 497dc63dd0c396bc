import sys
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from windtally.cli.output import print_json, progress_bar, warn
from windtally.cli.parameters import JsonOption, PortOption, SetClockOption, SiteArgument
from windtally.wording import counted, number

if TYPE_CHECKING:
    from windtally.workflows.download import Download


def run(
    site: SiteArgument,
    port: PortOption = None,
    swapped: Annotated[
        bool, typer.Option("--swapped", help="This logger has replaced the one that the site had.")
    ] = False,
    moved_away: Annotated[
        bool,
        typer.Option("--moved-away", help="It is now another site's logger: fetch its records from before."),
    ] = False,
    since: Annotated[
        datetime | None,
        typer.Option(
            "--since",
            formats=["%Y-%m-%d"],
            metavar="YYYY-MM-DD",
            help="The day on which this logger came to the site. Earlier records are kept, but not used.",
        ),
    ] = None,
    set_clock: SetClockOption = False,
    as_json: JsonOption = False,
) -> None:
    """Fetch the logger's new records into the site's folder, and set its clock.

    The logger is never erased. If a download is interrupted, run it again: it goes on where it stopped.
    """
    from windtally.workflows.download import download

    try:
        with progress_bar("Downloading") as progress:
            result = download(
                site,
                port,
                swapped=swapped,
                moved_away=moved_away,
                since=since.date() if since else None,
                trust_laptop=set_clock,
                progress=progress,
            )
    except KeyboardInterrupt:
        print("Stopped. What had arrived is saved; run the same command again to go on.", file=sys.stderr)
        raise
    if as_json:
        print_json(result)
    else:
        _print(result, site)
    for warning in result.warnings:
        warn(warning)


def _print(result: "Download", site: Path) -> None:
    from windtally.link.clock import clock_error_text, local_time_text, span

    print(
        f"{counted(result.new_records, 'new record')} from logger {result.logger_id}; "
        f"{result.total_records:,} in {site}."
    )
    reading = f"{'now set to' if result.clock_set else 'it reads'} {local_time_text(result.logger_time)}"
    print(f"Clock: {clock_error_text(result.clock_error_s)}; {reading}.")
    print(f"Battery: {number(result.battery_v, 2)} V. Memory left: {span(result.space_left_days * 86400)}.")
    if result.logging:
        print("The logger is logging, and can be unplugged.")
