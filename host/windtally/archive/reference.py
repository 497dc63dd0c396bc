"""The long wind record that `[anemometer] reference_file` names."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from windtally.config.site import Site
from windtally.errors import UserError
from windtally.readers.read_options import ReadOptions


def load_reference(folder: Path, site: Site) -> pd.DataFrame | None:
    """Read the site's long-term reference wind record. Return None if `site.toml` names none."""
    if site.anemometer.reference_file is None:
        return None
    from windtally.readers.wind import read_wind  # most sites have none, and start sooner without it

    path = folder / site.anemometer.reference_file.replace("\\", "/")
    if not path.is_file():
        raise UserError(
            f"{folder / 'site.toml'}, [anemometer] reference_file: there is no {path}. "
            "Copy the file into the site's folder, or correct its name."
        )
    options = ReadOptions(column=site.anemometer.reference_column)
    try:
        return read_wind(path, options, site.zone).table
    except UserError as error:
        if "--unit" in str(error):
            # The reference is scaled to the site, so its unit cancels. This one admits any speed.
            return read_wind(path, replace(options, unit="km/h"), site.zone).table
        raise UserError(str(error).replace("--column", "[anemometer] reference_column")) from error
