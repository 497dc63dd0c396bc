"""A pump's running, averaged by the hour, which is the step at which its speed is compared with its curve."""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, sums
from windtally.timeseries.bins import UsualRate
from windtally.verification.readings import Readings


@dataclass(frozen=True)
class RunningHours:
    """The means of the running rows in each hour that has any."""

    wind_m_s: Floats
    rate: Floats  # strokes per hour
    day: Ints
    first_row: Ints
    stop_row: Ints  # the first row of the next hour with running

    @classmethod
    def of(cls, readings: Readings, rows: Ints, stop: int) -> "RunningHours":
        """Average these running rows. The last hour reaches to the row before `stop`."""
        timeline = readings.timeline
        begins = np.diff(timeline.start_s[rows] // 3600, prepend=-np.inf) > 0
        hour, firsts = np.cumsum(begins, dtype=np.intp) - 1, rows[begins]
        hours = sums(hour, timeline.hours[rows])
        return cls(
            wind_m_s=sums(hour, (readings.wind_m_s * timeline.hours)[rows]) / hours,
            rate=sums(hour, readings.strokes[rows]) / hours,
            day=timeline.day[firsts],
            first_row=firsts,
            stop_row=np.append(firsts, stop)[1:],
        )

    def __len__(self) -> int:
        return len(self.day)

    def __getitem__(self, hours: slice | Mask | Ints) -> "RunningHours":
        return RunningHours(*(values[hours] for values in vars(self).values()))

    @property
    def rows(self) -> slice:
        """The rows from the first of these hours until the pump next runs."""
        return slice(int(self.first_row[0]), int(self.stop_row[-1]))

    def curve(self) -> UsualRate | None:
        return UsualRate.of(self.wind_m_s, self.rate)
