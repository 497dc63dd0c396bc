"""Working out the true times of a logger's samples, from its own clock and from the laptops' clocks.

The clock's drift is interpolated linearly between anchors, and earlier times are counted back from the first.
`clock_runs` explains the terms.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from windtally.archive.clock_disputes import Dispute, LoggerClock, settle_disputes
from windtally.archive.clock_runs import (
    LAPTOP_ERROR_S,
    LOOSEST_FIT_S,
    WORST_DRIFT,
    WORST_TIMER_DRIFT,
    Anchor,
    Run,
    find_leap,
)
from windtally.archive.logger_files import Contact
from windtally.archive.logger_records import Records, select
from windtally.arrays import Floats, Integers
from windtally.facts import Fact
from windtally.timeseries.intervals import Flag
from windtally_core import record

READING_ERROR_S = 2  # both clocks are read in whole seconds, so a smaller difference is no drift


@dataclass(frozen=True)
class SampleTimes:
    """The true time and the flags of each of `samples`. The times never decrease."""

    samples: Records
    time_s: Integers
    flags: Integers
    follows_on: NDArray[np.bool_]  # the time since the sample before is known
    disagreements: tuple[Fact, ...]  # between laptops, about the time


def utc_time(time_s: float) -> datetime:
    """Convert seconds since 1970 to a time. On Windows, `fromtimestamp` refuses a time before 1970."""
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=time_s)


def sample_times(table: Records, contacts: Sequence[Contact]) -> SampleTimes:
    """Work out the true time of each sample. `table` must hold one log, with at least one sample."""
    timed = _without_misreads(select(table, np.isin(table["kind"], (record.SAMPLE, record.CLOCK_SET))))
    ticks, run_of = _ticks(timed)
    runs = _runs(timed, ticks, run_of, contacts)
    dispute = settle_disputes(runs, LoggerClock(ticks, _worst_error_s(timed, ticks, run_of)))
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
    notes = tuple(_disagreements(runs, dispute))
    return SampleTimes(select(timed, is_sample), _true_times(runs, ticks), flags, follows_on, notes)


def _disagreements(runs: list[Run], dispute: Dispute | None) -> Iterator[Fact]:
    if any(run.overruled for run in runs):
        yield Fact("laptops_disagreed")
    if dispute:
        yield Fact(
            "confirmed_dates_kept",
            laptop_time=utc_time(dispute.laptop_time_s),
            confirmed_time=utc_time(dispute.confirmed_time_s),
            is_open=dispute.is_open,
        )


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


def _worst_error_s(timed: Records, ticks: Integers, run_of: Integers) -> Floats:
    """Add up the error that the ticks can have gathered. The length of a stop is only the logger's guess."""
    drift = np.where(timed["clock"][:-1] & record.CLOCK_TRUSTED, WORST_DRIFT, WORST_TIMER_DRIFT)
    return np.append(0, np.cumsum(np.diff(ticks) * np.where(np.diff(run_of), 1, drift)))


def _runs(timed: Records, ticks: Integers, run_of: Integers, contacts: Sequence[Contact]) -> list[Run]:
    firsts = np.flatnonzero(np.diff(run_of, prepend=-1))
    lasts = np.append(firsts[1:], len(timed)) - 1
    offsets_s = timed["time_s"] - ticks
    runs = [Run(*row) for row in np.column_stack([ticks[firsts], ticks[lasts], offsets_s[firsts]]).tolist()]

    # A run that starts with a newly trusted clock was set by a laptop too, though the record of that is gone.
    was_set, clock = timed["kind"] == record.CLOCK_SET, timed["clock"]
    is_new = (firsts == 0) | (clock[firsts] != clock[firsts - 1])
    was_set[firsts] |= is_new & (clock[firsts] & record.CLOCK_TRUSTED != 0)
    for row in np.flatnonzero(was_set).tolist():
        runs[run_of[row]].anchors.append(Anchor(int(ticks[row]), int(offsets_s[row])))

    sequence = np.ascontiguousarray(timed["sequence"], dtype=np.int64)
    # Only the last --move-dates counts, so that it undoes any that was a mistake.
    vouched = next((contact for contact in reversed(contacts) if contact.moves_dates), None)
    for contact in contacts:
        beside = _record_beside(contact, timed, sequence)
        if beside is not None and contact.laptop_believed:
            own_offset_s, error_s = int(offsets_s[beside]), contact.logger_time_s - contact.laptop_time_s
            offset_s = own_offset_s - (error_s if abs(error_s) > READING_ERROR_S else 0)
            tick = contact.logger_time_s - own_offset_s
            runs[run_of[beside]].anchors.append(Anchor(tick, offset_s, vouched=contact is vouched))
    for run in runs:
        run.anchors.sort(key=lambda anchor: anchor.tick)
    return runs


def _record_beside(contact: Contact, timed: Records, sequence: Integers) -> int | None:
    """Find the row written just before or after a contact, with no stop or setting of the clock between."""
    after = int(np.searchsorted(sequence, contact.next))
    rows = (row for row in (after - 1, after) if 0 <= row < len(timed))
    return next((row for row in rows if timed["clock"][row] == contact.clock), None)


def _reconcile(run: Run, ticks: Integers) -> None:
    """Keep the anchors that agree with the latest one, and take out the laptops' differences."""
    if not run.anchors:
        return
    *earlier, latest = run.anchors
    kept = [latest]
    for tick, offset_s, _ in reversed(earlier):
        drift_s = WORST_DRIFT * (kept[-1].tick - tick)
        change_s = offset_s - kept[-1].offset_s
        if abs(change_s) > drift_s + LAPTOP_ERROR_S:
            if leap := find_leap(ticks, Anchor(tick, offset_s), kept[-1]):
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
    # A long pause comes from a clock module that came back with the time, and may belong to any stop.
    stops_s = [later.first_tick - earlier.last_tick for earlier, later in pairwise([*runs, following])]
    misfit_s = abs(excess_s - sum(stop_s for stop_s in stops_s if stop_s > LOOSEST_FIT_S))
    pauses_s = 0
    for earlier, run in pairwise(runs):
        pauses_s += run.first_tick - earlier.last_tick
        run.shift(-min(max(excess_s, 0), pauses_s))
        if misfit_s <= LOOSEST_FIT_S:  # runs that nearly fill the gap cannot be anywhere else
            run.guessed, run.rebuilt_until = False, run.last_tick
            run.loose = misfit_s > LAPTOP_ERROR_S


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
        at, offsets_s, _ = zip(*run.anchors, strict=True)
        inside = [anchor[:2] for anchor in run.anchors if run.first_tick < anchor.tick < run.last_tick]
        first, last = np.interp([run.first_tick, run.last_tick], at, offsets_s)
        knots += [(run.first_tick, first), *inside, (run.last_tick, last)]
    knot_ticks, knot_offsets_s = np.array(knots).T
    time_s = ticks + np.rint(np.interp(ticks, knot_ticks, knot_offsets_s)).astype(np.int64)
    return np.maximum.accumulate(time_s)
