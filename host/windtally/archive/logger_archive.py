"""A site's archive of downloads: what it holds, what it lacks, and the intervals that it gives."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from pathlib import Path

import numpy as np
import pandas as pd

from windtally.archive.deployments import Deployment, deployments_of, within_deployments
from windtally.archive.logger_clock import SampleTimes, moment, sample_times
from windtally.archive.logger_files import Contact, Damaged, Stretch, read_files
from windtally.archive.logger_intervals import WIDEST_HOLE, to_intervals
from windtally.archive.logger_records import Records, as_table, scheduled_count
from windtally.archive.logger_swaps import join_loggers
from windtally.timeseries.intervals import Flag, RawIntervals
from windtally.wording import counted, day
from windtally_core import counts, record
from windtally_core.constants import DAY_S

SPACE_WARNING_DAYS = 366  # so that a yearly visit cannot miss the warning
VIRTUAL_BOARD_ID = b"virt".hex()  # how a virtual logger's begins

_NOTES = {
    Flag.TIME_REBUILT: "The logger's clock was lost or wrong. The times of {} were worked out afterwards.",
    Flag.TIME_UNCERTAIN: "The logger's clock was lost or wrong, and no download tells by how much. The dates "
    "of {} are a guess, and what was counted while the clock stood is left out.",
    Flag.COUNTS_LOST: "A count is unknown in {}: a counter lost power, stood still, did not answer or may "
    "have wrapped.",
}
_OVERRULED = (
    "Two laptops, or one at two visits, disagreed about the time, and the later was believed. If that is "
    "wrong, put a laptop's clock right and run `windtally download` with --set-clock."
)


@dataclass
class Log:
    """All that the archive holds of one logger."""

    log_id: int
    stretches: list[Stretch] = field(default_factory=list)
    remains: list[Stretch] = field(default_factory=list)  # of damaged files
    contacts: list[Contact] = field(default_factory=list)  # in their order

    def records(self) -> Records:
        return as_table(stretch.records for stretch in self.stretches + self.remains)

    @property
    def name(self) -> str:
        return f"{self.log_id:08x}"

    @property
    def has_records(self) -> bool:
        return bool(self.stretches or self.remains)

    @property
    def is_virtual(self) -> bool:
        return any(contact.board_id.startswith(VIRTUAL_BOARD_ID) for contact in self.contacts)

    def deployments(self) -> list[Deployment]:
        """With no contact to say otherwise, all its records are the site's."""
        return deployments_of(self.contacts) or [Deployment(0)]

    def missing(self, first: int, end: int) -> list[range]:
        """The sequence numbers from `first` to `end` - 1 that no sound file covers."""
        return _uncovered(self.stretches, first, end)

    def absent_count(self) -> int:
        """How many of the site's records, up to the last contact, are in no file at all."""
        files = self.stretches + self.remains
        last = max([file.next for file in files] + [contact.next for contact in self.contacts])
        gaps = [
            gap
            for deployment in self.deployments()
            for gap in _uncovered(files, deployment.start, min(deployment.end, last))
        ]
        return sum(len(gap) for gap in gaps if len(gap) > WIDEST_HOLE)

    def times(self) -> SampleTimes | None:
        """None if it has no samples."""
        records = self.records()
        return sample_times(records, self.contacts) if (records["kind"] == record.SAMPLE).any() else None


def _uncovered(stretches: list[Stretch], first: int, end: int) -> list[range]:
    gaps = []
    for stretch in sorted(stretches, key=lambda stretch: stretch.first):
        gaps.append(range(first, min(stretch.first, end)))
        first = max(first, stretch.next)
    return [gap for gap in (*gaps, range(first, end)) if gap]


@dataclass
class LoggerArchive:
    logs: dict[int, Log] = field(default_factory=dict)
    damaged: list[Damaged] = field(default_factory=list)

    def log(self, log_id: int) -> Log:
        """An empty one, for a logger that the site has not met."""
        return self.logs.get(log_id, Log(log_id))

    def has_records(self) -> bool:
        return any(log.has_records for log in self.logs.values())

    def total_records(self) -> int:
        return sum(scheduled_count(log.records()) for log in self.logs.values())

    def file_notes(self) -> list[str]:
        """On absent files, and on damaged ones until sound files hold all that they did."""
        notes = []
        for damaged in self.damaged:
            remains = damaged.remains
            if remains is None:
                notes.append(
                    f"{damaged.path} is damaged or was renamed, and is not used. Merge a sound copy of the "
                    "site's folder, or else move this file out of it."
                )
            elif self.log(remains.log_id).missing(remains.first, remains.next):
                readable = counted(scheduled_count(as_table([remains.records])), "record")
                notes.append(
                    f"{damaged.path} is damaged; {readable} in it can still be read. Download again, or "
                    "merge a sound copy of the site's folder."
                )
        for log in self.logs.values():
            if absent := log.absent_count():
                notes.append(
                    f"About {absent:,} records of logger {log.name} are not in this folder, and are a gap in "
                    "the data. A download was cut short, a file was removed, or the logger's memory was full "
                    "or failed. Download again, or merge another copy of the site's folder."
                )
        return notes


@dataclass(frozen=True)
class LoggerFacts:
    """The logger as the last download found it."""

    last_download: datetime
    battery_v: float
    space_left_days: float  # from that download, until the oldest records are overwritten
    problems: tuple[str, ...]  # the logger's own health codes


def open_archive(folder: Path) -> LoggerArchive:
    archive = LoggerArchive()

    def log_of(log_id: int) -> Log:
        return archive.logs.setdefault(log_id, Log(log_id))

    for item in read_files(folder):
        if isinstance(item, Stretch):
            log_of(item.log_id).stretches.append(item)
        elif isinstance(item, Contact):
            log_of(item.log_id).contacts.append(item)
        else:
            archive.damaged.append(item)
            if item.remains:
                log_of(item.remains.log_id).remains.append(item.remains)
    for log in archive.logs.values():
        log.contacts.sort(key=lambda contact: (contact.next, contact.logger_time_s))
    return archive


def load_logger_intervals(folder: Path) -> RawIntervals:
    """Everything that was downloaded into a site, in true time. Empty if nothing was."""
    archive = open_archive(folder)
    logs = sorted(archive.logs.values(), key=lambda log: log.contacts[0].time_s if log.contacts else 0)
    tables, notes = {}, archive.file_notes()
    for log in logs:
        if times := log.times():
            at_site = within_deployments(log.deployments(), times.samples["sequence"], times.time_s)
            follows_on = times.follows_on & np.append(True, at_site)
            tables[log.name] = to_intervals(replace(times, follows_on=follows_on))
            notes += [_OVERRULED] if times.overruled and _OVERRULED not in notes else []
            notes += [*_disputed_clock_notes(log), *since_notes(log, times)]
    table, swap_notes = join_loggers(tables)
    virtual = [log.name for log in logs if log.is_virtual and log.name in tables]
    notes += [*_virtual_notes(virtual, among=len(tables)), *swap_notes, *_flag_notes(table)]
    return RawIntervals(table, tuple(notes), simulated=bool(virtual))


def since_notes(log: Log, times: SampleTimes) -> Iterable[str]:
    """`--since` is easily taken for "fetch only what is newer", and would then hide a season."""
    sequence, time_s = times.samples["sequence"], times.time_s
    windy = np.diff(times.samples["counters"][:, counts.WIND]) != 0
    left_out = windy & times.follows_on[1:] & ~within_deployments(log.deployments(), sequence, time_s)
    for deployment in log.deployments():
        if deployment.since_s is None:
            continue
        hidden = left_out & within_deployments([replace(deployment, since_s=None)], sequence, time_s)
        if (days := int(np.diff(time_s)[hidden].sum()) // DAY_S) > 0:
            first = day(datetime.fromtimestamp(time_s[:-1][hidden][0], UTC))
            yield (
                f"Because of --since, {counted(days, 'day')} of wind that logger {log.name} counted from "
                f"{first} on are left out. If it stood here then, download again with an earlier --since."
            )


def logger_facts(folder: Path) -> LoggerFacts | None:
    """None if no download has been finished."""
    finished = [
        contact
        for log in open_archive(folder).logs.values()
        for contact in log.contacts
        if not log.missing(contact.next - 1, contact.next)
    ]
    if not finished:
        return None
    last = max(finished, key=lambda contact: (contact.time_s, contact.next))
    return LoggerFacts(
        last_download=datetime.fromtimestamp(last.time_s, UTC),
        battery_v=last.battery_mv / 1000,
        space_left_days=last.free_records * last.interval_s / DAY_S,
        problems=last.problems,
    )


def _disputed_clock_notes(log: Log) -> Iterable[str]:
    """Whoever reads the report may never have seen the download's warning."""
    for last in log.contacts[-1:]:
        if not last.laptop_believed and last.clock & record.CLOCK_TRUSTED:
            logger, laptop = (moment(time_s) for time_s in (last.logger_time_s, last.laptop_time_s))
            yield (
                f"When last plugged in, logger {log.name} said that it was {logger}, and the laptop "
                f"{laptop}. The dates here are the logger's. If the laptop was right, download with "
                "--set-clock."
            )


def _virtual_notes(names: list[str], among: int) -> Iterable[str]:
    if names:
        yield "This site holds records from a virtual logger. They are simulated, not measured."
    if 0 < len(names) < among:
        patterns = " and ".join(f"{name}_*" for name in names)
        yield f"To keep only the real logger's records, delete the files {patterns} in archive/logger."


def _flag_notes(table: pd.DataFrame) -> Iterable[str]:
    flags = table["flags"].to_numpy()
    for flag, note in _NOTES.items():
        times = table.index[flags & int(flag) != 0]
        if len(times):
            days = dict.fromkeys([day(times[0]), day(times[-1])])
            yield note.format(f"{counted(len(times), 'interval')} ({' to '.join(days)}, UTC)")
