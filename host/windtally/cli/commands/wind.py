from pathlib import Path
from typing import Annotated

import typer

from windtally.cli.output import print_json
from windtally.cli.parameters import JsonOption
from windtally.cli.reading import with_reading_options
from windtally.readers.read_options import ReadOptions


@with_reading_options
def run(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Text or .xlsx, plain or gzipped.")],
    as_json: JsonOption = False,
    *,
    reading: ReadOptions,
) -> None:
    """Give the statistics of any wind file: means, Weibull fit, daily pattern and lulls."""
    from windtally.cli.show_wind import show_wind
    from windtally.workflows.wind import describe_wind_file

    result = describe_wind_file(file, reading)
    if as_json:
        print_json(result)
    else:
        show_wind(result.statistics, result.notes)
