"""The readings that verification works from: a calibrated series without its flagged values."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from windtally.arrays import Floats, Ints, Mask, column
from windtally.config.site import Site
from windtally.config.visit import Visit
from windtally.timeseries.calibration import CalibratedSeries
from windtally.timeseries.intervals import Flag
from windtally.timeseries.meter import at_intake
from windtally.timeseries.quality_control import STROKE_FLAGS, WIND_FLAGS, quality_flags
from windtally.timeseries.timeline import Timeline

# The mean wind of a long interval does not fit an output curve. An interval is too long if it exceeds both
# this many hours and this multiple of the record's median interval.
LONGEST_INTERVAL_H, LONGEST_INTERVAL_STEPS = 1.1, 1.5


@dataclass(frozen=True)
class Readings:
    """The readings of a calibrated series, with each value that a flag rules out replaced by NaN."""

    timeline: Timeline
    flags: Ints
    wind_m_s: Floats  # at the hub
    strokes: Floats
    meter_m3: Floats
    at_intake: Mask
    too_long: Mask

    @classmethod
    def of(cls, calibrated: CalibratedSeries, site: Site, visits: Sequence[Visit]) -> "Readings":
        series, timeline = calibrated.table, calibrated.timeline
        flags = quality_flags(series, timeline, site, visits)
        step_h = float(np.median(timeline.hours)) if len(series) else 0.0
        too_long = timeline.hours > max(LONGEST_INTERVAL_H, LONGEST_INTERVAL_STEPS * step_h)

        def unflagged(name: str, spoilt_by: Flag) -> Floats:
            return np.where(flags & int(spoilt_by), np.nan, column(series, name))

        wind_m_s = np.where(too_long, np.nan, unflagged("hub_wind_m_s", WIND_FLAGS | Flag.TIME_UNCERTAIN))
        strokes, meter_m3 = unflagged("strokes", STROKE_FLAGS), unflagged("meter_m3", Flag.METER_FAULT)
        return cls(timeline, flags, wind_m_s, strokes, meter_m3, at_intake(series, site), too_long)

    @cached_property
    def activity(self) -> Floats:
        """The strokes of each row. Where they are unknown, they are estimated from the metered water."""
        both = (self.strokes > 0) & (self.meter_m3 > 0)
        per_m3 = self.strokes[both].sum() / self.meter_m3[both].sum() if both.any() else 1000.0
        return np.where(np.isnan(self.strokes), self.meter_m3 * per_m3, self.strokes)

    @cached_property
    def rate(self) -> Floats:
        """The activity in strokes per hour."""
        return self.activity / self.timeline.hours
