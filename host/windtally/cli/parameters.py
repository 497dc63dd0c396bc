"""Arguments and options that several commands share."""

from datetime import datetime
from pathlib import Path
from typing import Annotated

import typer

SiteArgument = Annotated[Path, typer.Argument(metavar="SITE", help="The site's folder.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of text.")]
DetailsOption = Annotated[bool, typer.Option("--details", help="Print the working as well as the answers.")]
NoReportOption = Annotated[bool, typer.Option("--no-report", help="Write no HTML file, which is quicker.")]
FromOption = Annotated[
    datetime | None,
    typer.Option("--from", formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="First day, in the site's time."),
]
ToOption = Annotated[
    datetime | None,
    typer.Option("--to", formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="Last day, which counts too."),
]
PortOption = Annotated[
    str | None,
    typer.Option(
        "--port",
        metavar="PORT",
        help="Such as COM12, /dev/ttyACM0 or socket://127.0.0.1:PORT. Default: the only Pico on USB.",
    ),
]
SetClockOption = Annotated[
    bool,
    typer.Option("--set-clock", help="This laptop's time is right, however far the logger's is from it."),
]
