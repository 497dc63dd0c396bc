"""Detect unloaded running, such as with a broken rod, from a rise in the stroke rate alone.

Unloaded strokes count as no water, so a false alarm is costly. A spell of fast running must therefore begin
suddenly, and its gain in speed must be far larger than this windpump's normal drift over hours.
"""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, marked, robust_spread, scoring_stretches, sums
from windtally.timeseries.bins import BinnedCurve, UsualRate, typical_rate

# Gains and scatter are shares of the usual stroke rate in that wind, or of half the typical rate if larger.
LEAST_SCATTER = 0.015
# The limits of the gain to search for. It is small in strong wind, but a noisy record shows only large gains.
SOUGHT_GAIN = (0.06, 0.25)
# The mean gain that a spell needs: after half a day of running; after two days; and if there is other
# evidence, which is a visit that reports a fault or a rotor that turns in light air.
GAIN_ALONE, GAIN_FOR_DAYS, GAIN_WITH_SUPPORT = 0.17, 0.11, 0.04
GAIN_FOR_HOURS = 0.4  # over less than half a day, the rotor may simply get more wind than the anemometer
# The z-score that a spell of BLOCK_H needs, and the minimum for longer spells. Other evidence halves both.
STANDOUT_SIGMAS, LEAST_SIGMAS = 8.0, 4.0
BLOCK_H, DAY_H = 6.0, 24.0  # hours of running, over which gains are averaged
LEAST_SPELL_H = 3.0
LARGEST_ROW_SCORE = 3.0  # so that no single outlier decides
ENOUGH_SCORE = 15.0  # the log-likelihood ratio at which a spell becomes a candidate
SELDOM, MOSTLY = 0.2, 0.6  # shares of the time running; between them a healthy windpump may run or not
# "Light air" is wind in which only an unloaded rotor turns. Its limits are these shares of the wind speed at
# which the windpump runs for the SELDOM share of the time.
LIGHT_AIR_SHARES = (0.5, 0.75)
LEAST_LIGHT_AIR_H = 2.0
LEAST_BLOCKS = 8
LEAST_DRIFT = 0.25  # at least this much of the scatter is taken to persist for hours
ONSET_H = 12.0  # the hours of running that are compared before and after the start of a spell
LEAST_RUNNING_H = 24.0
LEAST_EARLY_H = 96.0


@dataclass(frozen=True)
class Strokes:
    """The rows of one pump that are in service and have valid wind and strokes. `rate` is per hour."""

    wind_m_s: Floats
    rate: Floats
    hours: Floats
    day: Ints
    running: Mask
    reported: Mask  # days on which a visit found it broken or the well dry
    serviced: Mask  # days of repair or maintenance, after which faster running can be normal
    tested: Mask  # days with a bucket test


@dataclass(frozen=True)
class Spell:
    rows: slice
    in_light_air: bool  # the rotor turned in wind too light to drive the pump


@dataclass(frozen=True)
class Gains:
    """The gain of each row: how much faster than usual the pump ran."""

    gain: Floats
    scatter: Floats
    # The standard deviation of a healthy windpump's mean gain / scatter, over BLOCK_H and over DAY_H.
    drift: float
    daily_drift: float
    hours: Floats  # zero where the row gives no evidence
    light: Mask  # wind in which only an unloaded rotor turns

    def scores(self, sought: Floats) -> Floats:
        """Return each row's log-likelihood ratio for a gain of `sought` against no gain.

        For normal scatter it is sought × (gain − sought / 2) / scatter².
        """
        log_ratio = sought / self.scatter**2 * (self.gain - sought / 2)
        return np.where(self.hours > 0, np.clip(log_ratio, -LARGEST_ROW_SCORE, LARGEST_ROW_SCORE), 0.0)


def unloaded_spells(strokes: Strokes) -> list[Spell]:
    """Find the spells in which the rotor ran fast enough to be unloaded.

    A first pass compares with the whole record. The second compares with the early part of the loaded
    running, because friction that grows later would make the early days look too fast.
    """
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
        for rows in _refined(strokes, gains, _spells(strokes, gains))
    ]


def _gains(strokes: Strokes, reference: Mask, usual: UsualRate) -> Gains:
    """Compute each row's gain over `usual`, the stroke rate of normal running.

    The `reference` rows give the wind speeds at which the windpump normally runs, and its normal drift.
    """
    wind_m_s, rate = strokes.wind_m_s, strokes.rate
    share = BinnedCurve.of(
        wind_m_s[reference], strokes.running[reference].astype(float), strokes.hours[reference], np.inf
    )
    seldom_m_s, mostly_m_s = (share.wind_m_s[np.argmax(share.output >= each)] for each in (SELDOM, MOSTLY))
    light_air = wind_m_s <= LIGHT_AIR_SHARES[1] * seldom_m_s
    expected = np.where(light_air, 0.0, usual.at(wind_m_s))
    # At wind speeds where the rotor is often furled, an hour without furling also looks fast.
    furling = (wind_m_s > usual.wind_m_s[usual.median.argmax()]) & (expected < 0.9 * usual.median.max())
    usable = strokes.running & np.isfinite(expected) & (light_air | (wind_m_s >= mostly_m_s)) & ~furling

    scale = np.fmax(expected, typical_rate(rate[reference]) / 2)
    gain, hours = np.where(usable, (rate - expected) / scale, 0.0), strokes.hours * usable
    scatter = np.maximum(usual.spread_at(np.maximum(wind_m_s, mostly_m_s)) / scale, LEAST_SCATTER)

    def drift(block_h: float) -> float:
        blocks = (np.cumsum(hours[reference]) // block_h).astype(np.intp)
        means = sums(blocks, (gain / scatter * hours)[reference])[:-1] / block_h
        return max(robust_spread(means), LEAST_DRIFT) if len(means) >= LEAST_BLOCKS else 1.0

    light = light_air & (wind_m_s > LIGHT_AIR_SHARES[0] * seldom_m_s)
    return Gains(gain, scatter, drift(BLOCK_H), drift(DAY_H), hours, light)


def _spells(strokes: Strokes, gains: Gains) -> list[slice]:
    found: list[slice] = []
    for rows in scoring_stretches(gains.scores(np.clip(4 * gains.scatter, *SOUGHT_GAIN)), ENOUGH_SCORE):
        if _is_unloaded(strokes, gains, rows) and _is_abrupt(strokes, gains, rows, found):
            found.append(rows)
    return found


def _refined(strokes: Strokes, gains: Gains, spells: list[slice]) -> list[slice]:
    """Refine the ends of the spells and join them, by searching again for the gain that they show."""
    found = marked(spells, len(gains.gain))
    rows = found & (gains.hours > 0)
    if not rows.any():
        return []
    shown = BinnedCurve.of(strokes.wind_m_s[rows], gains.gain[rows], gains.hours[rows], np.inf)
    sought = np.clip(np.interp(strokes.wind_m_s, shown.wind_m_s, shown.output), 2 * LEAST_SCATTER, 1.0)
    refined = scoring_stretches(gains.scores(sought), 2 * ENOUGH_SCORE)
    return [rows for rows in refined if found[rows].any() and _is_unloaded(strokes, gains, rows)] or spells


def _is_unloaded(strokes: Strokes, gains: Gains, rows: slice) -> bool:
    """Tell whether a spell's gain is large enough, and far enough outside the normal drift."""
    gain, hours = gains.gain[rows], gains.hours[rows]
    spell_h = hours.sum()
    if spell_h < LEAST_SPELL_H or np.average(gain, weights=hours) < GAIN_WITH_SUPPORT:
        return False
    for_days = spell_h >= 2 * DAY_H
    drift = min(gains.drift, gains.daily_drift) if for_days else gains.drift
    z_score = np.average(gain / gains.scatter[rows], weights=hours) / drift
    # Random error shrinks in a longer spell, but slowly, because weather and wind direction persist.
    sigmas = max(LEAST_SIGMAS, STANDOUT_SIGMAS * (BLOCK_H / spell_h) ** 0.25)
    if _is_reported(strokes, rows):
        return bool(z_score > sigmas / 2 or spell_h >= ONSET_H)
    if _turns_in_light_air(strokes, gains, rows):
        return bool(z_score > sigmas / 2)
    least_gain = GAIN_FOR_DAYS if for_days else GAIN_ALONE if spell_h >= DAY_H / 2 else GAIN_FOR_HOURS
    large = np.average(gain, weights=hours) >= least_gain
    return bool(large and z_score > sigmas and spell_h >= BLOCK_H and not strokes.serviced[rows.start])


def _is_reported(strokes: Strokes, rows: slice) -> bool:
    return bool(strokes.reported[rows].mean() > 0.5)


def _turns_in_light_air(strokes: Strokes, gains: Gains, rows: slice) -> bool:
    light_h = strokes.hours[rows] * gains.light[rows]
    return bool(
        light_h.sum() >= LEAST_LIGHT_AIR_H and np.average(strokes.running[rows], weights=light_h) > 0.5
    )


def _is_abrupt(strokes: Strokes, gains: Gains, rows: slice, earlier: list[slice]) -> bool:
    """Tell whether a spell began suddenly. A falling head or a new season speeds the pump up gradually.

    A spell with no running before it must end suddenly instead, and the rotor must turn in light air.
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
    """Return the mean gain over the first ONSET_H hours of running.

    With too little running it is NaN, so that every comparison with it is false.
    """
    first = np.cumsum(hours) - hours < ONSET_H
    return float(np.average(gain[first], weights=hours[first])) if hours.sum() >= LEAST_SPELL_H else np.nan
