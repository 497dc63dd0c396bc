"""Finding a rotor that runs without its pump from the strokes alone: they go up while the water stops.

Such strokes count as no water, so a false alarm is costly. A spell must begin abruptly, and stand far
outside this machine's own drift from one part of a day to another.
"""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, marked, robust_spread, scoring_stretches, sums
from windtally.timeseries.bins import BinnedCurve, UsualRate, typical_rate

# Gains and scatter are shares of the usual rate in that wind, or of half the typical rate if that is more.
LEAST_SCATTER = 0.015
SOUGHT_GAIN = (0.06, 0.25)  # a free rotor gains least in strong wind; noisy records show only large gains
GAIN_ALONE, GAIN_FOR_DAYS, GAIN_WITH_SUPPORT = 0.17, 0.11, 0.04
GAIN_FOR_HOURS = 0.4  # for under half a day the rotor can have a better wind than the anemometer
STANDOUT_SIGMAS, LEAST_SIGMAS = 8.0, 4.0  # half of these will do for a rotor that turns in light air
BLOCK_H, DAY_H = 6.0, 24.0  # of running
LEAST_SPELL_H = 3.0
LARGEST_ROW_SCORE = 3.0  # so that no single wild reading decides
ENOUGH_SCORE = 15.0
SELDOM, MOSTLY = 0.2, 0.6  # shares of the time running; between the two a sound machine may stand or run
FREE_WIND = (0.5, 0.75)  # of the wind in which it seldom runs: only a rotor with no load turns in this
LEAST_FREE_H = 2.0
LEAST_BLOCKS = 8
LEAST_DRIFT = 0.25  # at least this much of the scatter is taken to persist for hours
ONSET_H = 12.0
LEAST_RUNNING_H = 24.0
LEAST_EARLY_H = 96.0


@dataclass(frozen=True)
class Strokes:
    """One pump's rows with sound wind and strokes, outside its stops in good wind."""

    wind_m_s: Floats
    rate: Floats
    hours: Floats
    day: Ints
    running: Mask
    reported: Mask  # days on which a visit found it broken or the well dry
    serviced: Mask  # days on which it was mended, after which it may rightly run faster
    tested: Mask  # days on which it filled a bucket


@dataclass(frozen=True)
class Spell:
    rows: slice
    in_light_air: bool  # it turned in winds too light for the pump


@dataclass(frozen=True)
class Gains:
    """For each row, how much faster than usual the pump went."""

    gain: Floats
    scatter: Floats
    # The standard deviation of a sound machine's mean gain, in units of the scatter: over a block, and a day.
    drift: float
    daily_drift: float
    hours: Floats  # zero where the row says nothing
    light: Mask  # winds in which only a free rotor turns

    def scores(self, sought: Floats) -> Floats:
        """The log of how much likelier each reading is with the sought gain than with none."""
        odds = sought / self.scatter**2 * (self.gain - sought / 2)
        return np.where(self.hours > 0, np.clip(odds, -LARGEST_ROW_SCORE, LARGEST_ROW_SCORE), 0.0)


def unloaded_spells(strokes: Strokes) -> list[Spell]:
    """Judged against the machine's early days too, since friction that grows later makes those look fast."""
    running, running_h = strokes.running, strokes.hours * strokes.running
    whole = UsualRate.of(strokes.wind_m_s[running], strokes.rate[running])
    if whole is None or running_h.sum() < LEAST_RUNNING_H:
        return []
    loaded = ~marked(_spells(strokes, _gains(strokes, np.full(len(running), True), whole)), len(running))
    loaded_h = np.cumsum(running_h * loaded)
    early = loaded & (loaded_h <= max(loaded_h[-1] / 4, LEAST_EARLY_H))
    usual = UsualRate.of(strokes.wind_m_s[early & running], strokes.rate[early & running])
    if usual is None:
        return []
    gains = _gains(strokes, early, usual.filled_from(whole))
    return [
        Spell(rows, _turns_in_light_air(strokes, gains, rows))
        for rows in _grown(strokes, gains, _spells(strokes, gains))
    ]


def _gains(strokes: Strokes, reference: Mask, usual: UsualRate) -> Gains:
    """`usual` is the rate while running, and `reference` the rows that show when the machine runs."""
    wind_m_s, rate = strokes.wind_m_s, strokes.rate
    share = BinnedCurve.of(
        wind_m_s[reference], strokes.running[reference].astype(float), strokes.hours[reference], np.inf
    )
    seldom_m_s, mostly_m_s = (share.wind_m_s[np.argmax(share.output >= each)] for each in (SELDOM, MOSTLY))
    free = wind_m_s <= FREE_WIND[1] * seldom_m_s
    expected = np.where(free, 0.0, usual.at(wind_m_s))
    # Where it is often furled, an hour that escapes the gusts looks fast too.
    furling = (wind_m_s > usual.wind_m_s[usual.median.argmax()]) & (expected < 0.9 * usual.median.max())
    telling = strokes.running & np.isfinite(expected) & (free | (wind_m_s >= mostly_m_s)) & ~furling

    scale = np.fmax(expected, typical_rate(rate[reference]) / 2)
    gain, hours = np.where(telling, (rate - expected) / scale, 0.0), strokes.hours * telling
    scatter = np.maximum(usual.spread_at(np.maximum(wind_m_s, mostly_m_s)) / scale, LEAST_SCATTER)

    def drift(block_h: float) -> float:
        blocks = (np.cumsum(hours[reference]) // block_h).astype(np.intp)
        means = sums(blocks, (gain / scatter * hours)[reference])[:-1] / block_h
        return max(robust_spread(means), LEAST_DRIFT) if len(means) >= LEAST_BLOCKS else 1.0

    light = free & (wind_m_s > FREE_WIND[0] * seldom_m_s)
    return Gains(gain, scatter, drift(BLOCK_H), drift(DAY_H), hours, light)


def _spells(strokes: Strokes, gains: Gains) -> list[slice]:
    found: list[slice] = []
    for rows in scoring_stretches(gains.scores(np.clip(4 * gains.scatter, *SOUGHT_GAIN)), ENOUGH_SCORE):
        if _is_unloaded(strokes, gains, rows) and _is_abrupt(strokes, gains, rows, found):
            found.append(rows)
    return found


def _grown(strokes: Strokes, gains: Gains, spells: list[slice]) -> list[slice]:
    """The same spells, dated and joined by the gain that they themselves show in each wind."""
    found = marked(spells, len(gains.gain))
    rows = found & (gains.hours > 0)
    if not rows.any():
        return []
    shown = BinnedCurve.of(strokes.wind_m_s[rows], gains.gain[rows], gains.hours[rows], np.inf)
    sought = np.clip(np.interp(strokes.wind_m_s, shown.wind_m_s, shown.output), 2 * LEAST_SCATTER, 1.0)
    grown = scoring_stretches(gains.scores(sought), 2 * ENOUGH_SCORE)
    return [rows for rows in grown if found[rows].any() and _is_unloaded(strokes, gains, rows)] or spells


def _is_unloaded(strokes: Strokes, gains: Gains, rows: slice) -> bool:
    gain, hours = gains.gain[rows], gains.hours[rows]
    spell_h = hours.sum()
    if spell_h < LEAST_SPELL_H or np.average(gain, weights=hours) < GAIN_WITH_SUPPORT:
        return False
    for_days = spell_h >= 2 * DAY_H
    drift = min(gains.drift, gains.daily_drift) if for_days else gains.drift
    standing_out = np.average(gain / gains.scatter[rows], weights=hours) / drift
    # A longer spell averages chance away, but slowly, since weather and wind direction persist.
    sigmas = max(LEAST_SIGMAS, STANDOUT_SIGMAS * (BLOCK_H / spell_h) ** 0.25)
    if _is_reported(strokes, rows):
        return bool(standing_out > sigmas / 2 or spell_h >= ONSET_H)
    if _turns_in_light_air(strokes, gains, rows):
        return bool(standing_out > sigmas / 2)
    least_gain = GAIN_FOR_DAYS if for_days else GAIN_ALONE if spell_h >= DAY_H / 2 else GAIN_FOR_HOURS
    large = np.average(gain, weights=hours) >= least_gain
    return bool(large and standing_out > sigmas and spell_h >= BLOCK_H and not strokes.serviced[rows.start])


def _is_reported(strokes: Strokes, rows: slice) -> bool:
    return bool(strokes.reported[rows].mean() > 0.5)


def _turns_in_light_air(strokes: Strokes, gains: Gains, rows: slice) -> bool:
    light_h = strokes.hours[rows] * gains.light[rows]
    return bool(light_h.sum() >= LEAST_FREE_H and np.average(strokes.running[rows], weights=light_h) > 0.5)


def _is_abrupt(strokes: Strokes, gains: Gains, rows: slice, earlier: list[slice]) -> bool:
    """A falling head or a change of season also speeds the pump, but by degrees.

    A spell with no running before it must end abruptly instead, and show a rotor that turns in light air.
    """
    if _is_reported(strokes, rows):
        return True
    loaded_h = gains.hours[: rows.start] * ~marked(earlier, rows.start)
    outside = _leading_mean(gains.gain[: rows.start][::-1], loaded_h[::-1])
    inside = _leading_mean(gains.gain[rows], gains.hours[rows])
    if np.isnan(outside) and _turns_in_light_air(strokes, gains, rows):
        outside = _leading_mean(gains.gain[rows.stop :], gains.hours[rows.stop :])
        inside = _leading_mean(gains.gain[rows][::-1], gains.hours[rows][::-1])
    mean_gain = np.average(gains.gain[rows], weights=gains.hours[rows])
    return bool(inside - outside >= max(GAIN_WITH_SUPPORT, min(inside, mean_gain) / 2))


def _leading_mean(gain: Floats, hours: Floats) -> float:
    """The mean of the first hours of running; NaN, which passes no test, if there are hardly any."""
    first = np.cumsum(hours) - hours < ONSET_H
    return float(np.average(gain[first], weights=hours[first])) if hours.sum() >= LEAST_SPELL_H else np.nan
