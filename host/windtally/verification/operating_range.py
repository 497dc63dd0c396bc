"""The winds in which a machine, by its own record, nearly always runs, and the stops that last through them.

No curve is assumed. The band is learnt from the whole record and narrowed fortnight by fortnight, since a
machine whose start or furling speed has drifted is not thereby out of service.
"""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, sums, weighted_quantiles
from windtally.timeseries.bins import BIN_M_S, bin_numbers
from windtally.timeseries.timeline import Timeline
from windtally.verification.lone_stops import lone_stop_hours

OUTAGE_EVIDENCE_H = 1.0 - 1e-3  # an hour of good wind, less what a logger's clock may lose
LEAST_RUNNING_H = 6.0  # less says nothing of what the machine nearly always does
# A wind is not good if the machine stands for more of it than this, on enough occasions to be a habit.
STANDING_SHARE, HABIT_STOPS = 0.05, 3
LOCAL_STANDING_SHARE = 0.3  # in one fortnight a few breakdowns can take the smaller share
FURLED_SHARE = 0.25  # of all stronger winds, before standing in a strong wind is put down to furling
# Starting is a matter of luck with gusts, so wind counts in full only this far over the start-up band.
START_MARGIN = 0.3
# A gust can furl the machine in a mean wind this far under its furling speed, and it comes back later still.
FURL_SHARE, UNFURL_SHARE = 0.85, 0.7
UNFURL_H = 3.0  # some safety devices wait, or need a lull to latch back
BRIEF_H = 24.0
WINDOW_DAYS = 14
LARGEST_DRIFT = 1.4  # of the start speed, which takes twice the load
BEYOND_DRIFT_H = 12.0  # of what is usually good wind: no drift explains a stop through this much
LEAST_WINDOW_RUNNING_H = 24.0
LONGEST_BRIDGED_GAP_S = 24 * 3600  # a machine could be mended and break again in a longer one


@dataclass(frozen=True)
class Behaviour:
    """The rows in which it is known whether the machine ran. Wind is NaN where it is not known."""

    wind_m_s: Floats
    rate: Floats
    hours: Floats
    stop: Ints  # the number of the unbroken stop that a row is part of; 0 while running

    def __getitem__(self, rows: slice | Mask) -> "Behaviour":
        return Behaviour(self.wind_m_s[rows], self.rate[rows], self.hours[rows], self.stop[rows])


@dataclass(frozen=True)
class OperatingRange:
    lightest_m_s: float  # that it was seen to run in
    standing_m_s: float  # the top of the start-up band
    strongest_m_s: float
    furls: bool  # whether it was seen to stand in stronger wind


def stops_in_operating_range(
    wind_m_s: Floats, rate: Floats, running: Mask, deliberate: Mask, timeline: Timeline
) -> tuple[Mask, Floats | None]:
    """The rows of each stop that lasts through an hour of good wind, and each row's hours of good wind.

    The hours are None if the machine ran too little to show which winds are good.
    """
    known = np.isfinite(rate)
    stopped, good_h = np.zeros(len(rate), dtype=bool), np.zeros(len(rate))
    stop = _number_stops(~running[known], deliberate[known], timeline[known])
    behaviour = Behaviour(wind_m_s[known], rate[known], timeline.hours[known], stop)
    known_h = _good_wind_hours(behaviour, timeline.day[known], deliberate[known])
    if known_h is None:
        return stopped, None
    sound = np.isfinite(behaviour.wind_m_s) & ~_outages(stop, known_h) & ~(deliberate[known] & (stop > 0))
    known_h = np.maximum(known_h, lone_stop_hours(behaviour.wind_m_s, behaviour.hours, stop, sound))
    stopped[known], good_h[known] = _outages(stop, known_h), known_h
    return stopped, good_h


def _outages(stop: Ints, good_h: Floats) -> Mask:
    return np.asarray((stop > 0) & (sums(stop, good_h) >= OUTAGE_EVIDENCE_H)[stop])


def _number_stops(stopped: Mask, deliberate: Mask, timeline: Timeline) -> Ints:
    """Numbers from 1 for the unbroken stops. One ends at a long gap, and where a deliberate stop does."""
    changes = np.diff(stopped, prepend=False) | np.diff(deliberate, prepend=False)
    begins = stopped & (changes | (timeline.missing_before_s > LONGEST_BRIDGED_GAP_S))
    return np.asarray(np.cumsum(begins) * stopped)


def _good_wind_hours(behaviour: Behaviour, day: Ints, deliberate: Mask) -> Floats | None:
    seen = np.isfinite(behaviour.wind_m_s) & ~(deliberate & (behaviour.stop > 0))
    band = _learn_range(behaviour[seen])
    if band is None:
        return None
    standing_m_s = np.full(len(day), band.standing_m_s)
    strongest_m_s, furls = np.full(len(day), band.strongest_m_s), np.full(len(day), band.furls)
    usual_h = _good_hours(behaviour, band.lightest_m_s, standing_m_s, strongest_m_s, furls)
    for first_day in range(day[0] - WINDOW_DAYS // 2, day[-1], WINDOW_DAYS // 2):
        rows = slice(*np.searchsorted(day, [first_day, first_day + WINDOW_DAYS]))
        if near := _learn_range(behaviour[rows][seen[rows]], band):
            standing_m_s[rows] = np.maximum(standing_m_s[rows], near.standing_m_s)
            strongest_m_s[rows] = np.minimum(strongest_m_s[rows], near.strongest_m_s)
            furls[rows] |= near.furls
    beyond_doubt = (behaviour.stop > 0) & (sums(behaviour.stop, usual_h) >= BEYOND_DRIFT_H)[behaviour.stop]
    return np.where(
        beyond_doubt, usual_h, _good_hours(behaviour, band.lightest_m_s, standing_m_s, strongest_m_s, furls)
    )


def _good_hours(
    behaviour: Behaviour, lightest_m_s: float, standing_m_s: Floats, strongest_m_s: Floats, furls: Mask
) -> Floats:
    wind_m_s, stopped = behaviour.wind_m_s, behaviour.stop > 0
    over_start = wind_m_s / np.maximum(standing_m_s, 0.1) - 1
    ramp = np.clip(over_start / START_MARGIN, 0, 1)
    near_start_h = np.where(ramp < 1, ramp**2 / 2, 1.0) * behaviour.hours
    # Near the start speed no single row makes an outage, and a trickle is all that can be asked.
    near_start_h = np.where(stopped, np.minimum(near_start_h, 0.5) * (behaviour.rate == 0), near_start_h)
    hours = np.where(over_start > 2 * START_MARGIN, behaviour.hours, near_start_h)

    # A storm in or just before a stop excuses it until the wind has eased, and for a while in any case.
    ceiling_m_s = np.where(furls, FURL_SHARE, 1.0) * strongest_m_s
    stormy = wind_m_s > ceiling_m_s
    eased = wind_m_s < np.maximum(UNFURL_SHARE * strongest_m_s, (standing_m_s + ceiling_m_s) / 2)
    elapsed_h = np.cumsum(behaviour.hours)
    storm_h, eased_h, ran_h = (
        np.maximum.accumulate(elapsed_h * rows) for rows in (stormy, eased, ~stopped & ~stormy)
    )
    excused = (storm_h > ran_h) & ((storm_h > eased_h) | (elapsed_h - storm_h < UNFURL_H))
    return np.where((wind_m_s >= lightest_m_s) & ~excused, hours, 0.0)


def _learn_range(behaviour: Behaviour, whole: OperatingRange | None = None) -> OperatingRange | None:
    """The band of a whole record; or, given that, of a fortnight, which may depart from it only by habit."""
    running = behaviour[behaviour.stop == 0]
    if running.hours.sum() < (LEAST_WINDOW_RUNNING_H if whole else LEAST_RUNNING_H):
        return None
    # The winds that give the middle of its strokes are surely good ones, and unmask the plainest outages.
    lower_m_s, middle_m_s, top_m_s = weighted_quantiles(
        running.wind_m_s, running.rate * running.hours, 0.3, 0.55, 0.995
    )
    surely_good = (behaviour.wind_m_s >= lower_m_s) & (behaviour.wind_m_s <= middle_m_s)
    plain_outage = sums(behaviour.stop, behaviour.hours * surely_good) >= OUTAGE_EVIDENCE_H
    sound = behaviour[(behaviour.stop == 0) | ~plain_outage[behaviour.stop]]

    # A machine that often stops briefly in those winds does so in all others too, and that is no habit.
    brief = surely_good & (
        (behaviour.stop == 0) | (sums(behaviour.stop, behaviour.hours) < BRIEF_H)[behaviour.stop]
    )
    unreliable = float(np.average(behaviour.stop[brief] > 0, weights=behaviour.hours[brief]))
    share = (LOCAL_STANDING_SHARE if whole else STANDING_SHARE) + 2 * unreliable
    standing_m_s, furling_m_s = _habits(sound, lower_m_s, middle_m_s, share)
    furls = bool(np.isfinite(furling_m_s))

    light_m_s = whole.standing_m_s if whole else float(np.quantile(running.wind_m_s, 0.1))
    peaks_m_s = _lull_peaks_m_s(sound, light_m_s, middle_m_s)
    if len(peaks_m_s) >= (2 * HABIT_STOPS if whole else 1):
        usual_peak_m_s = float(np.quantile(peaks_m_s, max(0.5, 0.9 - 2 * unreliable), method="lower"))
        standing_m_s = max(standing_m_s, usual_peak_m_s)
    if whole:
        return OperatingRange(
            whole.lightest_m_s, min(standing_m_s, LARGEST_DRIFT * whole.standing_m_s), furling_m_s, furls
        )
    furls |= bool(((sound.stop > 0) & (sound.wind_m_s > top_m_s)).any())
    return OperatingRange(float(running.wind_m_s.min()), standing_m_s, min(furling_m_s, top_m_s), furls)


def _habits(behaviour: Behaviour, lower_m_s: float, middle_m_s: float, share: float) -> tuple[float, float]:
    """The wind under which the machine has a habit of standing, and the wind over which it has.

    Stops in a wind are no habit if it runs well in those further out: they are short breakdowns.
    """
    bins, stopped = bin_numbers(behaviour.wind_m_s), behaviour.stop > 0
    hours, standing_h = sums(bins, behaviour.hours), sums(bins, behaviour.hours * stopped)
    pairs = np.unique(behaviour.stop[stopped] * len(hours) + bins[stopped])
    habit = (standing_h > share * hours) & (
        np.bincount(pairs % len(hours), minlength=len(hours)) >= HABIT_STOPS
    )
    centres_m_s = BIN_M_S * np.arange(len(hours))

    runs_well = (standing_h <= share * hours) & (hours >= LEAST_RUNNING_H)
    starting = habit & (np.cumsum(runs_well) == 0) & (centres_m_s < lower_m_s)
    stands_beyond = (
        np.cumsum(standing_h[::-1])[::-1] > max(FURLED_SHARE, share) * np.cumsum(hours[::-1])[::-1]
    )
    furling = habit & stands_beyond & (centres_m_s > middle_m_s)
    return (
        float(centres_m_s[starting].max(initial=-BIN_M_S / 2)) + BIN_M_S / 2,
        float(centres_m_s[furling].min(initial=np.inf)) - BIN_M_S / 2,
    )


def _lull_peaks_m_s(behaviour: Behaviour, light_m_s: float, middle_m_s: float) -> Floats:
    """How far the wind rose in each lull before the machine started, which its share of running hides."""
    standing = behaviour[behaviour.stop > 0]
    firsts = np.flatnonzero(np.diff(standing.stop, prepend=0))
    peaks_m_s = np.maximum.reduceat(standing.wind_m_s, firsts)
    return peaks_m_s[(np.minimum.reduceat(standing.wind_m_s, firsts) < light_m_s) & (peaks_m_s < middle_m_s)]
