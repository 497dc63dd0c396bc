"""Joining two laptops' copies of one site.

Every file under `archive/` is named by a digest of its content and never changes, so the archives are joined
by copying the files that one lacks.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from windtally.archive.archive_files import read_directory
from windtally.archive.logger_archive import LoggerArchive, open_archive
from windtally.archive.logger_records import select
from windtally.archive.visits import merge_visits
from windtally.config.loading import load_site
from windtally.errors import UserError
from windtally.facts import Fact
from windtally.files import write_atomically


@dataclass(frozen=True)
class Merged:
    new_records: int
    total_records: int
    new_visits: int
    new_files: int  # of downloads, imports and well tests
    warnings: tuple[Fact, ...]


def merge(folder: Path, other: Path, *, same_site: bool = False) -> Merged:
    """Add to `folder` whatever `other` has besides. Neither `other` nor `site.toml` is changed."""
    site, other_site = load_site(folder), load_site(other)
    ours, theirs = open_archive(folder), open_archive(other)
    if not same_site:
        _check_same_site(folder, other, (site.name, other_site.name), ours, theirs)
    _check_records_agree(other, ours, theirs)

    visits = merge_visits(folder, other)  # first, since a file typed by hand may be refused
    new_files, warnings = _copy_archive(other / "archive", folder / "archive")
    if differing := tuple(name for name, value in site if value != getattr(other_site, name)):
        warnings.append(Fact("merged_site_files_differ", keys=differing, path=str(other / "site.toml")))
    merged = open_archive(folder)
    warnings += [*visits.notes, *merged.file_notes()]
    total = merged.total_records()
    return Merged(total - ours.total_records(), total, visits.added, new_files, tuple(warnings))


def _check_same_site(
    folder: Path,
    other: Path,
    names: tuple[str | None, str | None],
    ours: LoggerArchive,
    theirs: LoggerArchive,
) -> None:
    """Refuse folders that differ in name or share no deployment. A shared logger may just have been moved."""
    name, other_name = names
    if name != other_name:
        reason = f'it is named "{other_name or ""}", not "{name or ""}"'
    elif ours.logs and theirs.logs and not _deployments(ours) & _deployments(theirs):
        reason = "the two have no logger in common"
    else:
        return
    raise UserError(
        f"{other} does not look like a copy of {folder}: {reason}. Nothing was merged. If they are one site "
        "all the same, add --same-site."
    )


def _deployments(archive: LoggerArchive) -> set[tuple[int, int]]:
    return {(log.log_id, each.start) for log in archive.logs.values() for each in log.deployments()}


def _check_records_agree(other: Path, ours: LoggerArchive, theirs: LoggerArchive) -> None:
    for log_id in ours.logs.keys() & theirs.logs.keys():
        mine, yours = ours.log(log_id).records(), theirs.log(log_id).records()
        _, here, there = np.intersect1d(mine["sequence"], yours["sequence"], return_indices=True)
        if select(mine, here).tobytes() != select(yours, there).tobytes():
            raise UserError(
                f"{other} has different records under the same numbers of logger {log_id:08x}, so the two "
                "cannot be one log. Nothing was merged. Keep the folders apart."
            )


def _copy_archive(source: Path, target: Path) -> tuple[int, list[Fact]]:
    """Copy the intact files that `target` lacks or has only damaged. Return their count and warnings."""
    copied, warnings = 0, []
    for directory in sorted(filter(Path.is_dir, source.glob("[!.]*"))):
        theirs, ours = read_directory(directory), read_directory(target / directory.name)
        for digest, stored in theirs.sound.items():
            if digest not in ours.sound:
                write_atomically(target / directory.name / stored.path.name, stored.content)
                copied += 1
        warnings += [Fact("damaged_file_not_merged", path=str(stored.path)) for stored in theirs.damaged]
    return copied, warnings
