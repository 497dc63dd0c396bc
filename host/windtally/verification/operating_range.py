"""Estimate the operating range, and find the stops in it, which are outages.

The operating range is the wind speeds at which a windpump, by its own record, nearly always runs. It is
estimated from the whole record, with no output curve assumed. It is then narrowed for each two-week window,
so that a drift of the start or furling speed is not mistaken for outages.
"""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, sums, weighted_quantiles
from windtally.timeseries.bins import BIN_M_S, bin_numbers
from windtally.timeseries.timeline import Timeline
from windtally.verification.lone_stops import lone_stop_hours

OUTAGE_EVIDENCE_H = 1.0 - 1e-3  # one hour in the operating range, less a tolerance for the logger's clock
LEAST_RUNNING_H = 6.0  # less running than this is too little to estimate the range
# Stops are regular in a wind bin if they take more than this share of its time, in at least this many stops.
STOPPED_SHARE, REGULAR_STOPS = 0.05, 3
WINDOW_STOPPED_SHARE = 0.3  # the share for one window, in which a few breakdowns could exceed the one above
FURLED_SHARE = 0.25  # stops count as furling if they take this share of the time in this and stronger winds
# Starting depends on gusts, so time counts in full only from this share above the lower limit.
START_MARGIN = 0.3
# Mean wind speeds, as shares of the upper limit. Above the first, a gust can furl the rotor. It may then
# stay furled until the wind is below the second.
FURL_SHARE, UNFURL_SHARE = 0.85, 0.7
UNFURL_H = 3.0  # some safety devices have a delay, or need a lull before they reset
BRIEF_H = 24.0  # a shorter stop counts as brief
WINDOW_DAYS = 14
# A window's lower limit is at most this multiple of the whole record's. Such a rise needs twice the load.
LARGEST_DRIFT = 1.4
BEYOND_DRIFT_H = 12.0  # drift cannot explain a stop with this many hours in the whole record's range
LEAST_WINDOW_RUNNING_H = 24.0
LONGEST_BRIDGED_GAP_S = 24 * 3600  # in a longer data gap, a windpump could be repaired and fail again


@dataclass(frozen=True)
class RunRecord:
    """The rows for which it is known whether the windpump ran. Wind is NaN where it is not known."""

    wind_m_s: Floats
    rate: Floats  # strokes per hour
    hours: Floats
    stop: Ints  # the number of the unbroken stop that a row is part of; 0 while running

    def __getitem__(self, rows: slice | Mask) -> "RunRecord":
        return RunRecord(self.wind_m_s[rows], self.rate[rows], self.hours[rows], self.stop[rows])


@dataclass(frozen=True)
class OperatingRange:
    """The limits of the operating range, before the margins for starting and furling are applied."""

    lightest_m_s: float  # the lowest wind speed at which the windpump ever ran
    lower_m_s: float  # below this it is regularly stopped for lack of wind
    upper_m_s: float  # where furling starts, or else the highest wind speed with enough running
    furls: bool  # whether it was seen stopped in stronger wind


def stops_in_operating_range(
    wind_m_s: Floats, rate: Floats, running: Mask, deliberate: Mask, timeline: Timeline
) -> tuple[Mask, Floats | None]:
    """Mark the stops that include an hour of wind in the operating range, and return each row's hours in it.

    The hours are None if the windpump ran too little to estimate the range. `rate` is in strokes per hour,
    and `deliberate` marks the rows in which a visit says that the windpump was furled on purpose.
    """
    known = np.isfinite(rate)
    stopped, in_range_h = np.zeros(len(rate), dtype=bool), np.zeros(len(rate))
    stop = _number_stops(~running[known], deliberate[known], timeline[known])
    record = RunRecord(wind_m_s[known], rate[known], timeline.hours[known], stop)
    known_h = _hours_in_range(record, timeline.day[known], deliberate[known])
    if known_h is None:
        return stopped, None
    normal = np.isfinite(record.wind_m_s) & ~_outages(stop, known_h) & ~(deliberate[known] & (stop > 0))
    known_h = np.maximum(known_h, lone_stop_hours(record.wind_m_s, record.hours, stop, normal))
    stopped[known], in_range_h[known] = _outages(stop, known_h), known_h
    return stopped, in_range_h


def _outages(stop: Ints, in_range_h: Floats) -> Mask:
    return np.asarray((stop > 0) & (sums(stop, in_range_h) >= OUTAGE_EVIDENCE_H)[stop])


def _number_stops(stopped: Mask, deliberate: Mask, timeline: Timeline) -> Ints:
    """Number the stops from 1. A long data gap, or the start or end of a deliberate stop, splits a stop."""
    changes = np.diff(stopped, prepend=False) | np.diff(deliberate, prepend=False)
    begins = stopped & (changes | (timeline.missing_before_s > LONGEST_BRIDGED_GAP_S))
    return np.asarray(np.cumsum(begins) * stopped)


def _hours_in_range(record: RunRecord, day: Ints, deliberate: Mask) -> Floats | None:
    """Return each row's hours in the operating range, as narrowed by the windows that contain the row."""
    seen = np.isfinite(record.wind_m_s) & ~(deliberate & (record.stop > 0))
    overall = _estimate_range(record[seen])
    if overall is None:
        return None
    lower_m_s = np.full(len(day), overall.lower_m_s)
    upper_m_s, furls = np.full(len(day), overall.upper_m_s), np.full(len(day), overall.furls)
    usual_h = _hours_in_limits(record, overall.lightest_m_s, lower_m_s, upper_m_s, furls)
    for first_day in range(day[0] - WINDOW_DAYS // 2, day[-1], WINDOW_DAYS // 2):
        rows = slice(*np.searchsorted(day, [first_day, first_day + WINDOW_DAYS]))
        if local := _estimate_range(record[rows][seen[rows]], overall):
            lower_m_s[rows] = np.maximum(lower_m_s[rows], local.lower_m_s)
            upper_m_s[rows] = np.minimum(upper_m_s[rows], local.upper_m_s)
            furls[rows] |= local.furls
    beyond_doubt = (record.stop > 0) & (sums(record.stop, usual_h) >= BEYOND_DRIFT_H)[record.stop]
    return np.where(
        beyond_doubt, usual_h, _hours_in_limits(record, overall.lightest_m_s, lower_m_s, upper_m_s, furls)
    )


def _hours_in_limits(
    record: RunRecord, lightest_m_s: float, lower_m_s: Floats, upper_m_s: Floats, furls: Mask
) -> Floats:
    """Return each row's hours between these limits, reduced by the margins for starting and furling."""
    wind_m_s, stopped = record.wind_m_s, record.stop > 0
    over_start = wind_m_s / np.maximum(lower_m_s, 0.1) - 1
    ramp = np.clip(over_start / START_MARGIN, 0, 1)
    near_start_h = np.where(ramp < 1, ramp**2 / 2, 1.0) * record.hours
    # Near the lower limit, a stopped row counts for at most half an hour, and only if it has no strokes.
    near_start_h = np.where(stopped, np.minimum(near_start_h, 0.5) * (record.rate == 0), near_start_h)
    hours = np.where(over_start > 2 * START_MARGIN, record.hours, near_start_h)

    # After a storm, a stop does not count until the wind has dropped and UNFURL_H hours have passed.
    ceiling_m_s = np.where(furls, FURL_SHARE, 1.0) * upper_m_s
    stormy = wind_m_s > ceiling_m_s
    eased = wind_m_s < np.maximum(UNFURL_SHARE * upper_m_s, (lower_m_s + ceiling_m_s) / 2)
    elapsed_h = np.cumsum(record.hours)
    storm_h, eased_h, ran_h = (
        np.maximum.accumulate(elapsed_h * rows) for rows in (stormy, eased, ~stopped & ~stormy)
    )
    excused = (storm_h > ran_h) & ((storm_h > eased_h) | (elapsed_h - storm_h < UNFURL_H))
    return np.where((wind_m_s >= lightest_m_s) & ~excused, hours, 0.0)


def _estimate_range(record: RunRecord, overall: OperatingRange | None = None) -> OperatingRange | None:
    """Estimate the operating range, or return None if the record has too little running.

    If `overall` is given, it is the range of the whole record, and `record` is one window of that. A window
    needs stronger evidence to set a limit.
    """
    running = record[record.stop == 0]
    if running.hours.sum() < (LEAST_WINDOW_RUNNING_H if overall else LEAST_RUNNING_H):
        return None
    # The core is the wind speeds between the 30 % and 55 % quantiles of the strokes. It is certainly in the
    # range, so a stop with an hour in it is an obvious outage, and is left out of the estimate.
    core_low_m_s, core_high_m_s, top_m_s = weighted_quantiles(
        running.wind_m_s, running.rate * running.hours, 0.3, 0.55, 0.995
    )
    in_core = (record.wind_m_s >= core_low_m_s) & (record.wind_m_s <= core_high_m_s)
    obvious_outage = sums(record.stop, record.hours * in_core) >= OUTAGE_EVIDENCE_H
    normal = record[(record.stop == 0) | ~obvious_outage[record.stop]]

    # Brief breakdowns in the core also occur at all other speeds, so they raise the allowed share of stops.
    brief = in_core & ((record.stop == 0) | (sums(record.stop, record.hours) < BRIEF_H)[record.stop])
    breakdown_share = float(np.average(record.stop[brief] > 0, weights=record.hours[brief]))
    share = (WINDOW_STOPPED_SHARE if overall else STOPPED_SHARE) + 2 * breakdown_share
    lower_m_s, furling_m_s = _regular_stop_limits(normal, core_low_m_s, core_high_m_s, share)
    furls = bool(np.isfinite(furling_m_s))

    light_m_s = overall.lower_m_s if overall else float(np.quantile(running.wind_m_s, 0.1))
    peaks_m_s = _lull_peaks_m_s(normal, light_m_s, core_high_m_s)
    if len(peaks_m_s) >= (2 * REGULAR_STOPS if overall else 1):
        usual_peak_m_s = float(np.quantile(peaks_m_s, max(0.5, 0.9 - 2 * breakdown_share), method="lower"))
        lower_m_s = max(lower_m_s, usual_peak_m_s)
    if overall:
        return OperatingRange(
            overall.lightest_m_s, min(lower_m_s, LARGEST_DRIFT * overall.lower_m_s), furling_m_s, furls
        )
    furls |= bool(((normal.stop > 0) & (normal.wind_m_s > top_m_s)).any())
    return OperatingRange(float(running.wind_m_s.min()), lower_m_s, min(furling_m_s, top_m_s), furls)


def _regular_stop_limits(
    record: RunRecord, core_low_m_s: float, core_high_m_s: float, share: float
) -> tuple[float, float]:
    """Return the wind speeds below and above which the windpump is regularly stopped; 0 and inf if none.

    `share` is the allowed share of stopped time in a bin. Stops in a bin are short breakdowns, and set no
    limit, if the windpump runs well in the bins further from the core.
    """
    bins, stopped = bin_numbers(record.wind_m_s), record.stop > 0
    hours, stopped_h = sums(bins, record.hours), sums(bins, record.hours * stopped)
    pairs = np.unique(record.stop[stopped] * len(hours) + bins[stopped])
    regular = (stopped_h > share * hours) & (
        np.bincount(pairs % len(hours), minlength=len(hours)) >= REGULAR_STOPS
    )
    centres_m_s = BIN_M_S * np.arange(len(hours))

    runs_well = (stopped_h <= share * hours) & (hours >= LEAST_RUNNING_H)
    starting = regular & (np.cumsum(runs_well) == 0) & (centres_m_s < core_low_m_s)
    stopped_above = np.cumsum(stopped_h[::-1])[::-1] > max(FURLED_SHARE, share) * np.cumsum(hours[::-1])[::-1]
    furling = regular & stopped_above & (centres_m_s > core_high_m_s)
    return (
        float(centres_m_s[starting].max(initial=-BIN_M_S / 2)) + BIN_M_S / 2,
        float(centres_m_s[furling].min(initial=np.inf)) - BIN_M_S / 2,
    )


def _lull_peaks_m_s(record: RunRecord, light_m_s: float, core_high_m_s: float) -> Floats:
    """Return the highest wind speed that each lull reached before the windpump started again.

    A lull is a stop that includes wind under `light_m_s` and stays below `core_high_m_s`. The share of
    running time in each bin does not show how high these speeds can be.
    """
    stops = record[record.stop > 0]
    firsts = np.flatnonzero(np.diff(stops.stop, prepend=0))
    peaks_m_s = np.maximum.reduceat(stops.wind_m_s, firsts)
    return peaks_m_s[(np.minimum.reduceat(stops.wind_m_s, firsts) < light_m_s) & (peaks_m_s < core_high_m_s)]
