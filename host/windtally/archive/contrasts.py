"""Finding the quantities in which two records of the same time are very different."""

from functools import partial

import numpy as np
import pandas as pd

from windtally.archive.overlay import SAME_WITHIN, overlapped
from windtally.arrays import map_pairs
from windtally.config.site import Site
from windtally.facts import Fact
from windtally_core.wind import anemometer_speed_m_s

# Two means are very different if they are further apart than both this amount and this share of the larger.
# Two sound sensors at one site differ by less, and a wrong unit or a wrong column by more.
_LIMITS = {
    "wind_m_s": (0.5, 0.2),
    "wind_pulses": (60.0, 0.2),
    "strokes": (6.0, 0.2),
    "meter_m3": (0.005, 0.2),
    "meter_pulses": (1.0, 0.2),
    "depth_m": (0.5, 0.0),
    "temperature_c": (5.0, 0.0),
    "battery_v": (0.5, 0.1),
}
_PER_HOUR = ["wind_pulses", "strokes", "meter_m3", "meter_pulses"]


def contrasts(stored: pd.DataFrame, new: pd.DataFrame, site: Site | None) -> tuple[Fact, ...]:
    """Compare two raw tables where both give a quantity and disagree. Counts are compared per hour."""
    stored, new = _comparable(stored, site), _comparable(new, site)
    found = []
    for name, (amount, share) in _LIMITS.items():
        if stored[name].isna().all() or new[name].isna().all():
            continue
        ours, theirs = (table.loc[table[name].notna(), ["duration_s", name]] for table in (stored, new))
        same = theirs.index[((ours.reindex(theirs.index) - theirs).abs() <= SAME_WITHIN).all(axis=1)]
        ours, theirs = ours.drop(same), theirs.drop(same)
        ours, theirs = ours[overlapped(ours, theirs)], theirs[overlapped(theirs, ours)]
        if theirs.empty:
            continue
        was, now = (float(np.average(table[name], weights=table["duration_s"])) for table in (ours, theirs))
        if abs(now - was) > max(amount, share * max(abs(now), abs(was))):
            found.append(Fact("means_differ", quantity=name, stored=was, new=now, count=len(theirs)))
    return tuple(found)


def _comparable(raw: pd.DataFrame, site: Site | None) -> pd.DataFrame:
    """Turn counts into rates, and pulses into speeds and volumes where site.toml says how."""
    table = raw.copy()
    table[_PER_HOUR] = raw[_PER_HOUR].div(raw["duration_s"] / 3600, axis=0)
    if site and (slope := site.anemometer.slope_m_s_per_hz):
        speed = partial(anemometer_speed_m_s, slope_m_s_per_hz=slope, offset_m_s=site.anemometer.offset_m_s)
        speed_m_s = pd.Series(map_pairs(speed, raw["wind_pulses"], raw["duration_s"]), raw.index)
        table = table.assign(wind_m_s=speed_m_s.fillna(table["wind_m_s"]), wind_pulses=np.nan)
    if site and site.meter:
        m3_h = table["meter_pulses"] * site.meter.litres_per_pulse / 1000
        table = table.assign(meter_m3=m3_h.fillna(table["meter_m3"]), meter_pulses=np.nan)
    return table
