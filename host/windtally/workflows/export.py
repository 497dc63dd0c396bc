"""The chain behind `export`: write a site's calibrated, flagged series to a file."""

from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path

import pandas as pd

from windtally.archive.export import ENDINGS, export_table, write_export
from windtally.archive.imports import load_imported_intervals
from windtally.archive.series import load_series
from windtally.config.site import Site
from windtally.errors import UserError
from windtally.facts import Note
from windtally.timeseries.intervals import period
from windtally.timeseries.quality_control import add_quality_flags
from windtally.workflows.period import check_period, period_rows


@dataclass(frozen=True)
class Exported:
    output: Path
    records: int
    start: datetime
    end: datetime
    columns: tuple[str, ...]
    notes: tuple[Note, ...]


def _check_output(path: Path, folder: Path) -> None:
    if not path.name.lower().endswith(ENDINGS):
        raise UserError(f"{path}: the ending sets the format. Use {', '.join(ENDINGS)}.")
    target, site = path.resolve(), folder.resolve()
    if target.is_relative_to(site / "archive") or (target.parent == site and target.stem.lower() == "visits"):
        raise UserError(f"{path}: that belongs to the site's own records. Give --output another name.")


def export_site(
    folder: Path, path: Path, first_day: date | None = None, last_day: date | None = None
) -> Exported:
    """Export the whole record, or the local days from `first_day` to `last_day`, with the same flags."""
    check_period(first_day, last_day)
    _check_output(path, folder)
    loaded = load_series(folder)
    if loaded.series.table.empty:
        raise UserError(
            f"{folder}: it holds no data yet. Run `windtally download` or `windtally import` first.",
            notes=loaded.warnings,
        )
    series, site = add_quality_flags(loaded.series, loaded.site, loaded.visits), loaded.site
    series = series.iloc[period_rows(folder, loaded, first_day, last_day)]
    table = export_table(series, _wind_heights_m(folder, series, site), site.zone)
    write_export(path, table)
    return Exported(path, len(table), *period(series, site.zone), tuple(table.columns), loaded.notes)


def _wind_heights_m(folder: Path, series: pd.DataFrame, site: Site) -> "pd.Series[float]":
    """Return the height of each row's wind. Importing the export needs it to get the same hub wind."""
    imported = load_imported_intervals(folder).table.reindex(series.index)
    own_wind = imported["wind_m_s"].notna() & (imported["wind_m_s"] != series["wind_m_s"])
    return imported["wind_height_m"].mask(own_wind).fillna(site.anemometer_height_m)
