from pathlib import Path
from typing import Annotated

import typer

from windtally.cli.output import print_json
from windtally.cli.parameters import JsonOption
from windtally.cli.reading import with_reading_options
from windtally.jsonform import to_json_value
from windtally.readers.read_options import ReadOptions


@with_reading_options
def run(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Text or .xlsx, plain or gzipped.")],
    as_json: JsonOption = False,
    *,
    reading: ReadOptions,
) -> None:
    """Give the statistics of any wind file: means, Weibull fit, daily pattern and lulls."""
    from windtally.readers.wind import read_wind
    from windtally.timeseries.wind_statistics import wind_statistics

    record = read_wind(file, reading)
    statistics = wind_statistics(record.table, record.zone)
    if as_json:
        understood = {
            name: getattr(record, name) for name in ("format", "column", "unit", "height_m", "notes")
        }
        print_json(to_json_value(statistics) | understood)
        return

    from windtally.cli.show_wind import show_wind

    show_wind(statistics, record.notes)
