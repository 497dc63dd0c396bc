"""A pump's running, averaged by the hour, which is the step at which its speed is compared with its curve."""

from dataclasses import dataclass, replace

import numpy as np

from windtally.arrays import Floats, Ints, Mask, sums
from windtally.timeseries.bins import UsualRate
from windtally.verification.readings import Readings


@dataclass(frozen=True)
class RunningHours:
    """The means of the running rows in each hour that has any."""

    wind_m_s: Floats
    rate: Floats  # strokes per hour
    design_rate: Floats  # NaN if the design gives none
    metered: Mask  # a meter saw water
    peak_m_s: Floats  # the strongest wind until the pump next runs
    day: Ints
    first_row: Ints
    stop_row: Ints  # the first row of the next hour with running

    @classmethod
    def of(cls, readings: Readings, design_rate: Floats, running: Mask, pump: slice) -> "RunningHours":
        """Average the `running` rows of one pump. The last hour reaches to the end of that pump's rows."""
        timeline = readings.timeline
        rows = pump.start + np.flatnonzero(
            (running & np.isfinite(readings.wind_m_s + readings.strokes))[pump]
        )
        begins = np.diff(timeline.start_s[rows] // 3600, prepend=-np.inf) > 0
        hour, firsts, lengths_h = np.cumsum(begins, dtype=np.intp) - 1, rows[begins], timeline.hours[rows]
        means = (
            sums(hour, values[rows] * lengths_h) / sums(hour, lengths_h)
            for values in (readings.wind_m_s, readings.rate, design_rate)
        )
        wind_m_s, rate, designed = means
        day = timeline.day[firsts]
        # The row in which it started again goes with the running that follows.
        firsts = firsts - ((firsts > pump.start) & ~np.isin(firsts - 1, rows))
        peak_m_s = np.fmax.reduceat(readings.wind_m_s[: pump.stop], firsts)
        metered = sums(hour, np.nan_to_num(readings.meter_m3[rows])) > 0
        return cls(
            wind_m_s,
            rate,
            designed,
            metered,
            peak_m_s,
            day,
            firsts,
            np.append(firsts, pump.stop)[1:],
        )

    def __len__(self) -> int:
        return len(self.day)

    def __getitem__(self, hours: slice | Mask | Ints) -> "RunningHours":
        return RunningHours(*(values[hours] for values in vars(self).values()))

    def without(self, hours: Mask) -> "RunningHours":
        """Leave out some hours. Their rows go to the hour before."""
        kept = self[~hours]
        return replace(kept, stop_row=np.append(kept.first_row, self.stop_row[-1:])[1:])

    @property
    def rows(self) -> Ints:
        """The rows from the first of these hours until the pump next runs."""
        return np.arange(self.first_row[0], self.stop_row[-1])

    def by_row(self, values: Floats) -> Floats:
        """Repeat a value for each hour over `rows`."""
        return np.repeat(values, self.stop_row - self.first_row)

    def curve(self) -> UsualRate | None:
        return UsualRate.of(self.wind_m_s, self.rate)
