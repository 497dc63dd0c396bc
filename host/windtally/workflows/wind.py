"""The chain behind `wind`: read a wind file, and work out its statistics."""

from dataclasses import dataclass, field
from pathlib import Path

from windtally.jsonform import INLINE
from windtally.readers.read_options import ReadOptions
from windtally.readers.wind import read_wind
from windtally.timeseries.timeline import Timeline
from windtally.timeseries.wind_statistics import WindStatistics, wind_statistics


@dataclass(frozen=True)
class WindFile:
    """The result of `wind`: the statistics, and how the file was understood."""

    statistics: WindStatistics = field(metadata=INLINE)
    format: str
    column: str
    unit: str
    height_m: float | None
    notes: tuple[str, ...]


def describe_wind_file(path: Path, reading: ReadOptions) -> WindFile:
    record = read_wind(path, reading)
    timeline = Timeline.of_intervals(record.times.start_s.round(), record.times.duration_s, record.zone)
    statistics = wind_statistics(record.speeds_m_s, timeline)
    return WindFile(
        statistics, record.format, record.column, record.unit, record.height_m, tuple(record.notes)
    )
