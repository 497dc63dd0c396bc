"""Working out the true times of a logger's samples, from its own clock and from the laptops' clocks.

A *run* is a part of the log during which the clock never stopped. *Ticks* are the seconds of that clock, with
the jumps from setting it taken out. An *anchor* is a tick whose true time is known from a laptop. The clock's
drift is interpolated linearly between anchors, and earlier times are counted back from the first.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from windtally.archive.logger_files import Contact
from windtally.archive.logger_records import Records, select
from windtally.arrays import Integers
from windtally.timeseries.intervals import Flag
from windtally_core import record
from windtally_core.settings import LONGEST_INTERVAL_S

READING_ERROR_S = 2  # both clocks are read in whole seconds, so a smaller difference is no drift
LAPTOP_ERROR_S = 300  # a laptop that is seldom online is often this far out, and still useful
WORST_DRIFT = 100e-6  # a DS3231 keeps 2 ppm and a bare crystal 20; beyond this a laptop was wrong
LOOSEST_FIT_S = 2 * LONGEST_INTERVAL_S  # at each of two stops, the logger's guess may be an interval out
WORST_TIMER_DRIFT = 0.01  # with a dead clock the processor times its sleeps, but not its time awake


class Anchor(NamedTuple):
    tick: int
    offset_s: float  # true time minus tick


@dataclass
class Run:
    first_tick: int
    last_tick: int
    own_offset_s: int  # what the clock itself said at the start
    anchors: list[Anchor] = field(default_factory=list)
    rebuilt_until: int = -1  # the times of ticks up to this one were counted back
    guessed: bool = False
    loose: bool = False  # the lengths of the stops before and after it are unknown
    overruled: bool = False  # a later laptop showed that an earlier one was wrong

    @property
    def start_s(self) -> float:
        return self.first_tick + self.anchors[0].offset_s

    @property
    def end_s(self) -> float:
        return self.last_tick + self.anchors[-1].offset_s

    def shift(self, seconds: float) -> None:
        self.anchors = [Anchor(tick, offset_s + seconds) for tick, offset_s in self.anchors]


@dataclass(frozen=True)
class SampleTimes:
    """The true time and the flags of each of `samples`. The times never decrease."""

    samples: Records
    time_s: Integers
    flags: Integers
    follows_on: NDArray[np.bool_]  # the time since the sample before is known
    overruled: bool


def utc_time(time_s: int) -> datetime:
    """Convert seconds since 1970 to a time. On Windows, `fromtimestamp` refuses a time before 1970."""
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=time_s)


def sample_times(table: Records, contacts: Sequence[Contact]) -> SampleTimes:
    """Work out the true time of each sample. `table` must hold one log, with at least one sample."""
    timed = _without_misreads(select(table, np.isin(table["kind"], (record.SAMPLE, record.CLOCK_SET))))
    ticks, run_of = _ticks(timed)
    runs = _runs(timed, ticks, run_of, contacts)
    for run in runs:
        _reconcile(run, ticks)
    _place_unanchored(runs)
    _remove_overlaps(runs)

    is_sample = timed["kind"] == record.SAMPLE
    ticks, run_of = ticks[is_sample], run_of[is_sample]
    guessed = np.array([run.guessed for run in runs])[run_of]
    rebuilt = ticks <= np.array([run.rebuilt_until for run in runs])[run_of]
    flags = np.where(guessed, int(Flag.TIME_UNCERTAIN), rebuilt * int(Flag.TIME_REBUILT))
    loose = np.array([run.guessed or run.loose for run in runs])[run_of]
    follows_on = (np.diff(run_of, prepend=-1) == 0) | ~(loose | np.roll(loose, 1))
    overruled = any(run.overruled for run in runs)
    return SampleTimes(select(timed, is_sample), _true_times(runs, ticks), flags, follows_on, overruled)


def _without_misreads(timed: Records) -> Records:
    """Drop each record whose time is an outlier between its neighbours'. The next sample has its counts."""
    time_s, clock = timed["time_s"], timed["clock"]
    before, this, after = time_s[:-2], time_s[1:-1], time_s[2:]
    misread = np.zeros(len(timed), dtype=bool)
    misread[1:-1] = (clock[:-2] == clock[2:]) & (before <= after) & ((this < before) | (this > after))
    return select(timed, ~misread) if misread.any() else timed


def _ticks(timed: Records) -> tuple[Integers, Integers]:
    """Return each record's tick and run number. Across a stop, ticks follow the logger's own estimate."""
    is_set = timed["kind"] == record.CLOCK_SET
    time_s = timed["time_s"].astype(np.int64)
    arrival_s = np.where(is_set, timed["old_time_s"], time_s)
    arrival_clock = np.where(is_set, timed["old_clock"], timed["clock"])
    unbroken = (arrival_clock[1:] == timed["clock"][:-1]) & (arrival_s[1:] >= time_s[:-1])

    arrival_s = np.where(np.abs(arrival_s - time_s) <= READING_ERROR_S, time_s, arrival_s)
    steps_s = np.maximum(arrival_s[1:] - time_s[:-1], np.where(unbroken, 0, 1))
    return np.append(0, np.cumsum(steps_s)), np.append(0, np.cumsum(~unbroken))


def _runs(timed: Records, ticks: Integers, run_of: Integers, contacts: Sequence[Contact]) -> list[Run]:
    firsts = np.flatnonzero(np.diff(run_of, prepend=-1))
    lasts = np.append(firsts[1:], len(timed)) - 1
    offsets_s = timed["time_s"] - ticks
    runs = [Run(*row) for row in np.column_stack([ticks[firsts], ticks[lasts], offsets_s[firsts]]).tolist()]

    # A run that starts with a trusted clock was set by a laptop too, though the record of that is gone.
    was_set = timed["kind"] == record.CLOCK_SET
    was_set[firsts] |= timed["clock"][firsts] & record.CLOCK_TRUSTED != 0
    for row in np.flatnonzero(was_set).tolist():
        runs[run_of[row]].anchors.append(Anchor(int(ticks[row]), int(offsets_s[row])))

    sequence = np.ascontiguousarray(timed["sequence"], dtype=np.int64)
    for contact in contacts:
        beside = _record_beside(contact, timed, sequence)
        if beside is not None and contact.laptop_believed:
            own_offset_s, error_s = int(offsets_s[beside]), contact.logger_time_s - contact.laptop_time_s
            offset_s = own_offset_s - (error_s if abs(error_s) > READING_ERROR_S else 0)
            runs[run_of[beside]].anchors.append(Anchor(contact.logger_time_s - own_offset_s, offset_s))
    return runs


def _record_beside(contact: Contact, timed: Records, sequence: Integers) -> int | None:
    """Find the row written just before or after a contact, with no stop or setting of the clock between."""
    after = int(np.searchsorted(sequence, contact.next))
    rows = (row for row in (after - 1, after) if 0 <= row < len(timed))
    return next((row for row in rows if timed["clock"][row] == contact.clock), None)


def _reconcile(run: Run, ticks: Integers) -> None:
    """Keep the anchors that agree with the latest one, which a download checked or its user confirmed."""
    if not run.anchors:
        return
    *earlier, latest = sorted(run.anchors, key=lambda anchor: anchor.tick)
    kept = [latest]
    for tick, offset_s in reversed(earlier):
        drift_s = WORST_DRIFT * (kept[-1].tick - tick)
        change_s = offset_s - kept[-1].offset_s
        if abs(change_s) > drift_s + LAPTOP_ERROR_S:
            if leap := _leap(ticks, tick, kept[-1].tick, change_s):
                kept += [
                    Anchor(leap[1], kept[-1].offset_s),
                    Anchor(leap[0], offset_s),
                    Anchor(tick, offset_s),
                ]
            else:
                run.overruled = True
        elif tick < kept[-1].tick:
            # What drift cannot explain is the laptops' difference, and must not stretch any interval.
            kept.append(Anchor(tick, kept[-1].offset_s + max(-drift_s, min(change_s, drift_s))))
    run.anchors = kept[::-1]
    if run.anchors[0].tick > run.first_tick:
        run.rebuilt_until = run.anchors[0].tick


def _leap(ticks: Integers, first: int, last: int, ahead_s: float) -> tuple[int, int] | None:
    """Find the ticks on either side of a forward jump of the clock, if just one explains `ahead_s`."""
    between = ticks[(ticks >= first) & (ticks <= last)]
    excess_s = np.diff(between) - ahead_s
    # After a leap the alarm still rings within the hour.
    (fitting,) = np.nonzero((excess_s > 0) & (excess_s <= 2 * LONGEST_INTERVAL_S))
    if ahead_s < 0 or len(fitting) != 1:
        return None
    return int(between[fitting[0]]), int(between[fitting[0] + 1])


def _place_unanchored(runs: list[Run]) -> None:
    """Place each run without anchors straight after the run before it, or else just before the next."""
    anchored = [number for number, run in enumerate(runs) if run.anchors]
    offset_s = runs[anchored[0]].anchors[0].offset_s if anchored else runs[0].own_offset_s
    for run in runs:
        if not run.anchors:
            run.anchors, run.guessed = [Anchor(run.first_tick, offset_s)], True
        offset_s = run.anchors[-1].offset_s
    for before, after in pairwise(anchored):
        _fit_between(runs[before:after], runs[after])


def _fit_between(runs: list[Run], following: Run) -> None:
    """Shorten the logger's estimated pauses between `runs`, so that they fit before `following`.

    Only the first of `runs` has anchors.
    """
    excess_s = runs[0].anchors[-1].offset_s - following.anchors[0].offset_s
    pauses_s = 0
    for earlier, run in pairwise(runs):
        pauses_s += run.first_tick - earlier.last_tick
        run.shift(-min(max(excess_s, 0), pauses_s))
        if abs(excess_s) <= LOOSEST_FIT_S:  # runs that nearly fill the gap cannot be anywhere else
            run.guessed, run.rebuilt_until = False, run.last_tick
            run.loose = abs(excess_s) > LAPTOP_ERROR_S


def _remove_overlaps(runs: list[Run]) -> None:
    """Separate runs that overlap. A small overlap is drift; a large one means the earlier run is wrong."""
    for later, earlier in zip(runs[:0:-1], runs[-2::-1], strict=True):
        overlap_s = earlier.end_s - later.start_s
        if overlap_s <= 0:
            continue
        pause_s = later.first_tick - earlier.last_tick
        counted_back_s = later.anchors[0].tick - later.first_tick
        if overlap_s + pause_s <= WORST_TIMER_DRIFT * counted_back_s:
            later.anchors.insert(0, Anchor(later.first_tick, earlier.anchors[-1].offset_s))
        elif overlap_s > LAPTOP_ERROR_S + WORST_DRIFT * (earlier.last_tick - earlier.first_tick):
            earlier.shift(-overlap_s - pause_s)
            earlier.overruled |= not earlier.guessed
            earlier.guessed = True


def _true_times(runs: list[Run], ticks: Integers) -> Integers:
    """Convert ticks to whole seconds since 1970. Drift then changes an occasional interval by a second."""
    knots: list[tuple[float, float]] = []
    for run in runs:
        at, offsets_s = zip(*run.anchors, strict=True)
        inside = [anchor for anchor in run.anchors if run.first_tick < anchor.tick < run.last_tick]
        first, last = np.interp([run.first_tick, run.last_tick], at, offsets_s)
        knots += [(run.first_tick, first), *inside, (run.last_tick, last)]
    knot_ticks, knot_offsets_s = np.array(knots).T
    time_s = ticks + np.rint(np.interp(ticks, knot_ticks, knot_offsets_s)).astype(np.int64)
    return np.maximum.accumulate(time_s)
