import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.logger_records import DAY_S, START_S, ScriptedLog, flagged, is_unbroken, utc
from windtally.archive.logger_archive import load_logger_intervals
from windtally.archive.logger_intervals import unwrap
from windtally.text.wording import word
from windtally.timeseries.intervals import RAW_COLUMNS, Flag
from windtally_core import counts, marks


def test_an_interval_is_stamped_at_its_start_and_holds_what_its_closing_sample_read(tmp_path):
    log = ScriptedLog().wait(600, wind=2700, strokes=310).sample(level_ua=12345)
    raw = log.intervals(tmp_path)
    assert list(raw.table.index) == [utc(START_S)]
    assert raw.table.iloc[0].dropna().to_dict() == {
        "duration_s": 600,
        "wind_pulses": 2700,
        "strokes": 310,
        "level_ma": 12.345,
        "temperature_c": 21.5,
        "battery_v": 4.5,
        "flags": 0,
    }
    assert raw.notes == ()


def test_a_site_with_no_download_or_only_a_first_sample_has_no_intervals(tmp_path):
    for table in (load_logger_intervals(tmp_path).table, ScriptedLog().intervals(tmp_path).table):
        assert table.empty
        assert tuple(table.columns) == RAW_COLUMNS


@pytest.mark.parametrize(("decimal", "start"), [(False, 2**24 - 4000), (True, 996_000)])
def test_a_counter_that_wraps_loses_nothing(tmp_path, decimal, start):
    table = ScriptedLog(count=start, decimal=decimal).run(12).intervals(tmp_path).table
    assert set(table["wind_pulses"]) == {3000}
    assert set(table["strokes"]) == {400}
    assert set(table["flags"]) == {0}


WORDS = st.builds(
    lambda count, generation, decimal, read: (
        counts.reading(count % (10**6 if decimal else 2**24), generation, decimal)
        if read
        else counts.no_reading(generation)
    ),
    st.integers(0, 2**24 - 1),
    st.sampled_from([0, 0, 0, 15]),
    st.booleans(),
    st.sampled_from([True, True, False]),
)


@given(st.lists(WORDS, min_size=2, max_size=30), st.integers(0, 2), st.integers(0, 4_000_000))
def test_unwrapping_in_bulk_agrees_with_the_logger(words, channel, elapsed_s):
    found = unwrap(np.array(words, dtype=np.uint32), channel, np.full(len(words) - 1, elapsed_s))
    expected = [counts.pulses_between(a, b, channel, elapsed_s) for a, b in pairwise(words)]
    assert [None if math.isnan(value) else value for value in found] == expected


@pytest.mark.parametrize("mark", [marks.COUNTER_RESET, marks.COUNTER_PAUSED])
def test_a_counter_that_was_reset_or_stood_still_costs_one_count_and_invents_none(tmp_path, mark):
    log = ScriptedLog().run(3)
    log.counts[0], log.generations[0] = 0, 1
    raw = log.run(1, wind=0, marked=mark).run(2).intervals(tmp_path)
    np.testing.assert_array_equal(raw.table["wind_pulses"], [3000, 3000, 3000, np.nan, 3000, 3000])
    assert set(raw.table["strokes"]) == {400}
    assert flagged(raw.table, Flag.COUNTS_LOST) == [3]
    assert "1 interval (1 Jan 2026, UTC)" in word(raw.notes[0])


def test_a_dead_counter_is_flagged_for_as_long_as_it_is_dead(tmp_path):
    log = ScriptedLog().run(2)
    log.answering[1] = False
    log.run(3, marked=marks.CHIP_DEAD).answering[1] = True
    table = log.run(2).intervals(tmp_path).table
    assert flagged(table, Flag.COUNTS_LOST) == [2, 3, 4, 5]
    assert table["strokes"].sum() == 3 * 400
    assert table["wind_pulses"].sum() == 7 * 3000


def test_missed_wakes_cost_resolution_and_no_counts(tmp_path):
    log = ScriptedLog().run(2).run(1, 9000, 1200, 1800, marks.MISSED_WAKES | marks.FLAT_BATTERY).run(1)
    table = log.intervals(tmp_path).table
    assert list(table["duration_s"]) == [600, 600, 1800, 600]
    assert list(table["wind_pulses"]) == [3000, 3000, 9000, 3000]
    assert flagged(table, Flag.MISSED_WAKES) == flagged(table, Flag.LOGGER_EVENT) == [2]


def test_a_record_that_rotted_in_the_flash_is_a_missed_wake(tmp_path):
    log = ScriptedLog().run(6)
    log.slots[-3] = b""
    table = log.intervals(tmp_path).table
    assert list(table["wind_pulses"]) == [3000, 3000, 3000, 6000, 3000]
    assert flagged(table, Flag.MISSED_WAKES) == [3]


def test_a_gap_that_could_hide_a_wrap_gives_no_count(tmp_path):
    # Thirty days at 7.5 Hz are 19 million pulses, so the counter shows only 2.7 million.
    log = ScriptedLog().run(1).run(1, 19_440_000, 1_000_000, 30 * DAY_S, marks.MISSED_WAKES)
    row = log.intervals(tmp_path).table.iloc[-1]
    assert math.isnan(row["wind_pulses"])
    assert row["strokes"] == 1_000_000
    assert int(row["flags"]) == Flag.COUNTS_LOST | Flag.MISSED_WAKES


def test_samples_caused_by_a_visit_leave_intervals_whole_and_pulses_in_the_totals(tmp_path):
    log = ScriptedLog().run(1).wait(200, wind=900).sample(marks.EXTRA).wait(0, wind=1).sample(marks.EXTRA)
    log.run(1, wind=2000, interval_s=400).run(1).wait(3, wind=14).sample(marks.EXTRA)
    table = log.intervals(tmp_path).table
    assert list(table["duration_s"]) == [600, 600, 603]
    assert list(table["wind_pulses"]) == [3000, 2901, 3014]


def test_fast_mode_keeps_every_row_and_is_flagged(tmp_path):
    log = ScriptedLog().run(2).run(4, 50, 7, 10, marks.FAST).run(1, interval_s=560)
    table = log.intervals(tmp_path).table
    assert list(table["duration_s"]) == [600, 600, 10, 10, 10, 10, 560]
    assert flagged(table, Flag.FAST_MODE) == [2, 3, 4, 5]
    assert is_unbroken(table)


def test_records_that_the_site_never_got_are_a_gap_and_not_one_long_interval(tmp_path):
    log = ScriptedLog().run(600).store(tmp_path, 0, 100).store(tmp_path, 500)
    table = load_logger_intervals(tmp_path).table
    assert set(table["duration_s"]) == {600}
    assert table.index[-1] == utc(log.true_s - 600)
    assert not is_unbroken(table)
