"""The part of a site's record that `--from` and `--to` ask for."""

from datetime import date, timedelta
from pathlib import Path

import pandas as pd

from windtally.archive.series import SiteSeries
from windtally.config.site import Site
from windtally.english import day
from windtally.errors import NoRecordsError, UserError


def check_period(first_day: date | None, last_day: date | None) -> None:
    if first_day and last_day and first_day > last_day:
        raise UserError(
            f"The period starts on {day(first_day)}, after it ends on {day(last_day)}. Swap them."
        )


def period_rows(folder: Path, loaded: SiteSeries, first_day: date | None, last_day: date | None) -> slice:
    """Return the rows of these local days, both included. Refuse a period that has none."""
    rows = loaded.series.timeline.days(first_day, last_day)
    if rows.start == rows.stop:
        raise no_records(folder, loaded)
    return rows


def no_records(folder: Path, loaded: SiteSeries) -> NoRecordsError:
    if loaded.series.table.empty:
        problem = "it holds no data yet. Run `windtally download` or `windtally import` first."
    else:
        first, last = map(day, local_days(loaded.series.table, loaded.site))
        problem = f"it has no records in that period. Its data runs from {first} to {last}."
    return NoRecordsError(f"{folder}: {problem}", notes=loaded.notes)


def local_days(table: pd.DataFrame, site: Site) -> tuple[date, date]:
    """Return the first and last local day of a table of intervals."""
    first, last = pd.DatetimeIndex(table.index[[0, -1]]).tz_convert(site.zone)
    return first.date(), (last + timedelta(seconds=table["duration_s"].iloc[-1] / 2)).date()
