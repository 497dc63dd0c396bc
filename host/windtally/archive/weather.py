"""Loading the weather file that `[irrigation.weather]` names."""

from pathlib import Path

from windtally.archive.named_files import named_file, options_of, with_keys
from windtally.config.site import Site
from windtally.errors import UserError
from windtally.planning.reference_et import Weather
from windtally.readers.read_options import NO_OPTIONS, ReadOptions

_SECTION = "irrigation.weather"


def load_weather(folder: Path, site: Site, typed: ReadOptions = NO_OPTIONS) -> Weather | None:
    """Read the site's weather file, or return None if the site names none."""
    given = site.irrigation.weather if site.irrigation else None
    if given is None:
        return None
    from windtally.readers.weather import read_weather  # most sites have none, and start sooner without it

    path, options = named_file(folder, given.file, f"[{_SECTION}] file"), options_of(given, typed)
    try:
        record = read_weather(path, options)
    except UserError as error:
        raise UserError(with_keys(str(error), _SECTION)) from error
    notes = tuple(with_keys(note, _SECTION) for note in record.notes)
    return Weather(record.table, options.height_m or record.wind_height_m, path.name, notes)
