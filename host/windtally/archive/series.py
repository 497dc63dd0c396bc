"""A site's whole archive as one calibrated series."""

from dataclasses import dataclass
from pathlib import Path

from windtally.archive.imports import load_imported_intervals
from windtally.archive.joining import join_sources
from windtally.archive.logger_archive import load_logger_intervals
from windtally.archive.visits import load_visit_log
from windtally.config.loading import load_site
from windtally.config.site import Site
from windtally.config.visit import Visit
from windtally.facts import Note
from windtally.timeseries.calibration import CalibratedSeries, calibrate


@dataclass(frozen=True)
class SiteSeries:
    """A site with its records. `series` is empty if none are stored; `visits` is None without a file."""

    site: Site
    visits: tuple[Visit, ...] | None
    series: CalibratedSeries
    notes: tuple[Note, ...]
    simulated: bool  # by site.toml, or by a virtual logger's records


def load_series(folder: Path) -> SiteSeries:
    site = load_site(folder)
    log = load_visit_log(folder)
    visits = None if log is None else tuple(log.visits)
    raw = join_sources(load_logger_intervals(folder), load_imported_intervals(folder))
    notes: tuple[Note, ...] = (*raw.notes, *(log.notes if log else ()))
    return SiteSeries(
        site, visits, calibrate(raw.table, site, visits), notes, site.simulated or raw.simulated
    )
