"""Faults of an anemometer that its own readings show: spikes, cups that stand still, and a stuck value."""

from typing import NamedTuple

import numpy as np

from windtally.arrays import Floats, Mask, clusters, marked

HIGHEST_MEAN_WIND_M_S = 45.0  # a ten-minute mean of a major hurricane
# A spike exceeds factor × the higher neighbouring mean + margin. Not even a gust front does that.
SPIKE_FACTOR, SPIKE_MARGIN_M_S = 2.0, 10.0

STILL_M_S = 0.5  # no rotor turns in less wind, with or without its load
LONGEST_CALM_H = 96.0  # anemometer cups that do not turn for longer than this are seized
RUNNING_SHARE = 0.15  # of the typical stroke rate; a rocking rod or a coasting rotor gives less

# Speeds in whole knots repeat for hours, and finer ones hardly at all. So a reading is stuck if it lasts this
# many times as long as the record's fifth longest, and for some hours.
STUCK_FACTOR, LEAST_STUCK_H = 4, 1.9
# It is also stuck if it lasts this many hours and rows while the stroke rate varies by this share.
STUCK_CONTRADICTED, STUCK_STROKE_SCATTER = 12, 0.25
LIGHT_AIR_M_S = 2.0  # many loggers show one fixed value for all lighter winds


class AnemometerFaults(NamedTuple):
    impossible: Mask
    dead: Mask
    stuck: Mask


def anemometer_faults(
    wind_m_s: Floats,
    hours: Floats,
    hub_m_s: Floats | None = None,
    rate: Floats | None = None,
    typical: float = 0.0,
) -> AnemometerFaults:
    """Mark the readings that cannot be trusted. A windpump's stroke `rate` and `typical` rate reveal more."""
    hub_m_s = wind_m_s if hub_m_s is None else hub_m_s
    rate = np.broadcast_to(0.0, len(hours)) if rate is None else rate
    impossible = _impossible_wind(hub_m_s)
    dead = _dead_anemometer(wind_m_s, rate, typical, hours)
    return AnemometerFaults(
        impossible, dead, _stuck_anemometer(hub_m_s, rate, typical, hours) & ~dead & ~impossible
    )


def _impossible_wind(wind_m_s: Floats) -> Mask:
    impossible = (wind_m_s < 0) | (wind_m_s > HIGHEST_MEAN_WIND_M_S)
    padded = np.pad(np.where(impossible, np.nan, wind_m_s), 1, constant_values=np.nan)
    neighbours_m_s = np.maximum(padded[:-2], padded[2:])
    return np.asarray(impossible | (wind_m_s > SPIKE_FACTOR * neighbours_m_s + SPIKE_MARGIN_M_S))


def _dead_anemometer(wind_m_s: Floats, rate: Floats, typical: float, hours: Floats) -> Mask:
    """Mark each period of near-zero wind in which the pump ran, or which is longer than any real calm."""
    still = (wind_m_s >= 0) & (wind_m_s < STILL_M_S)
    pumping = still & (rate > RUNNING_SHARE * typical)
    dead = (
        rows
        for rows in clusters(still, wind_m_s >= STILL_M_S)
        if pumping[rows].any() or hours[rows].sum() > LONGEST_CALM_H
    )
    return marked(dead, len(still)) & still


def _stuck_anemometer(wind_m_s: Floats, rate: Floats, typical: float, hours: Floats) -> Mask:
    """Mark the periods in which the wind speed repeats one value for too long to be real."""
    firsts = np.flatnonzero(np.diff(wind_m_s, prepend=np.nan) != 0)
    rows = np.diff(firsts, append=len(hours))
    speed_m_s, length_h = wind_m_s[firsts], np.add.reduceat(hours, firsts).round(3)
    windy = (speed_m_s > LIGHT_AIR_M_S) & (speed_m_s < np.nanmax(wind_m_s, initial=0))  # or its scale's top
    usual_rows = np.sort(rows[windy])[-5:].min(initial=len(rate))
    stuck = windy & (rows >= STUCK_FACTOR * max(usual_rows, 2)) & (length_h >= LEAST_STUCK_H)
    for each in np.flatnonzero((np.minimum(rows, length_h) >= STUCK_CONTRADICTED) & (speed_m_s >= STILL_M_S)):
        rates = rate[firsts[each] :][: rows[each]]
        stuck[each] |= np.any(rates > 0) and rates[rates > 0].std() > STUCK_STROKE_SCATTER * typical
    return np.repeat(stuck, rows)
