import pandas as pd

from windtally.archive.joining import join_sources
from windtally.text.wording import word
from windtally.timeseries.intervals import RawIntervals, raw_table


def intervals(start, count, duration_s, strokes):
    times = pd.date_range(start, periods=count, freq=f"{duration_s}s", tz="UTC")
    return RawIntervals(raw_table(pd.DataFrame({"duration_s": duration_s, "strokes": strokes}, times)))


def test_time_that_the_logger_covers_is_not_counted_again_from_an_import():
    joined = join_sources(intervals("2025-01-01 01:30", 6, 600, 1), intervals("2025-01-01", 5, 3600, 100))
    assert joined.table["strokes"].tolist() == [100, 1, 1, 1, 1, 1, 1, 100, 100]
    assert "2 imported intervals" in word(joined.notes[0])


def test_seconds_of_clock_drift_at_a_seam_cost_no_interval():
    joined = join_sources(intervals("2025-01-01 00:59:55", 2, 600, 1), intervals("2025-01-01", 1, 3600, 100))
    assert joined.table["strokes"].tolist() == [100, 1, 1]
    assert joined.notes == ()
