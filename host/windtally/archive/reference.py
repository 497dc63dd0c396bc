"""The long wind record that `[anemometer] reference_file` names."""

from dataclasses import replace
from pathlib import Path

import pandas as pd

from windtally.archive.named_files import named_file, options_of, with_keys
from windtally.config.site import Site
from windtally.errors import UserError


def load_reference(folder: Path, site: Site) -> pd.DataFrame | None:
    """Read the site's long-term reference wind record. Return None if `site.toml` names none."""
    if site.anemometer.reference_file is None:
        return None
    from windtally.readers.wind import read_wind  # most sites have none, and start sooner without it

    path = named_file(folder, site.anemometer.reference_file, "[anemometer] reference_file")
    options = options_of(site.anemometer.reference)
    options = replace(options, column=options.column or site.anemometer.reference_column)
    try:
        try:
            return read_wind(path, options, site.zone).table
        except UserError as error:
            if options.unit or "--unit" not in str(error):
                raise
            # The reference is scaled to the site, so its unit cancels. This one admits nearly any speed.
            return read_wind(path, replace(options, unit="km/h"), site.zone).table
    except UserError as error:
        message = str(error).replace("--column", "[anemometer] reference_column")
        raise UserError(with_keys(message, "anemometer.reference")) from error
