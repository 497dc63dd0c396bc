import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.logger_records import DAY_S, START_S, ScriptedLog, edges_s, flagged, is_unbroken, utc
from windtally.archive.logger_archive import load_logger_intervals
from windtally.text.wording import word, words
from windtally.timeseries.intervals import Flag
from windtally_core import marks

HOUR_S = 3600


def worst_error_s(table, log):
    return np.abs(edges_s(table)[1] - log.sample_times_s[1:]).max()


@pytest.mark.parametrize("drift", [20e-6, -20e-6])
def test_drift_is_spread_between_downloads_with_no_gap_or_overlap(tmp_path, drift):
    log = ScriptedLog(drift=drift).run(60 * 144).set_clock().run(30 * 144).set_clock()
    raw = log.intervals(tmp_path)
    assert worst_error_s(raw.table, log) <= 1.5  # uncorrected, it would be 104 s
    assert is_unbroken(raw.table)
    assert (raw.table["duration_s"] - 600).abs().max() == 1
    assert (raw.table["duration_s"] == 600).mean() > 0.98
    assert set(raw.table["flags"]) == {0}
    assert raw.notes == ()


def test_a_second_of_reading_error_moves_nothing(tmp_path):
    log = ScriptedLog().run(500).meet(laptop_error_s=1).run(500).meet(laptop_error_s=-2)
    table = log.intervals(tmp_path).table
    assert worst_error_s(table, log) == 0


def test_two_laptops_minutes_apart_stretch_no_interval(tmp_path):
    log = ScriptedLog().run(6).set_clock(laptop_error_s=200).run(6).set_clock().run(6)
    table = log.intervals(tmp_path).table
    assert (table["duration_s"] - 600).abs().max() <= 1
    assert worst_error_s(table, log) <= 1


def test_times_after_a_clock_loss_are_counted_back_from_the_next_download(tmp_path):
    log = ScriptedLog().run(10).lose_clock(5 * HOUR_S).run(10).set_clock().run(3)
    raw = log.intervals(tmp_path)
    assert worst_error_s(raw.table, log) == 0
    assert flagged(raw.table, Flag.TIME_REBUILT) == list(range(10, 21))
    assert raw.table["wind_pulses"].sum() == 24 * 3000
    assert "11 intervals" in word(raw.notes[0])


def test_a_dead_clock_that_cannot_be_set_is_placed_by_the_laptop_that_saw_it(tmp_path):
    log = ScriptedLog().run(10).lose_clock(2 * HOUR_S).run(10).wait(100).meet()
    table = log.intervals(tmp_path).table
    assert worst_error_s(table, log) == 0
    assert flagged(table, Flag.TIME_REBUILT) == list(range(10, 21))


def test_a_run_between_two_losses_is_said_to_be_a_guess(tmp_path):
    log = ScriptedLog().run(5).lose_clock(DAY_S).run(4).lose_clock(DAY_S).run(3).set_clock()
    raw = log.intervals(tmp_path)
    assert flagged(raw.table, Flag.TIME_UNCERTAIN) == [5, 6, 7, 8]
    assert flagged(raw.table, Flag.TIME_REBUILT) == [9, 10, 11]
    assert set(raw.table["duration_s"]) == {600}, "an interval of unknown length would give a false speed"
    assert raw.table.index[-1] == utc(log.true_s - 600)
    assert any("are a guess" in note for note in words(raw.notes))


def test_a_run_that_exactly_fills_its_space_is_no_guess(tmp_path):
    log = ScriptedLog().run(5).lose_clock(0).run(4).lose_clock(0).run(3).set_clock()
    table = log.intervals(tmp_path).table
    assert worst_error_s(table, log) == 0
    assert flagged(table, Flag.TIME_UNCERTAIN) == []


def test_a_season_between_two_changes_of_cells_with_no_coin_cell_keeps_its_dates(tmp_path):
    log = ScriptedLog().run(5).lose_clock(900).run(1000).lose_clock(900).run(3).set_clock()
    table = log.intervals(tmp_path).table
    assert flagged(table, Flag.TIME_UNCERTAIN) == []
    assert abs(edges_s(table)[1][1004] - log.sample_times_s[1006]) <= 900
    assert set(table["duration_s"]) == {600}, "an interval of unknown length would give a false speed"


def test_a_clock_lost_at_every_plugging_in_leaves_the_good_times_alone(tmp_path):
    log = ScriptedLog().run(50)
    for _ in range(6):
        log.lose_clock(stopped_s=-590)  # ten seconds apart, though the logger guesses ten minutes
    table = log.set_clock().run(5).intervals(tmp_path).table
    assert table.index[0] == utc(START_S)
    assert list(table["flags"].iloc[:50]) == [0] * 50
    assert table.index[-1] == utc(log.true_s - 600)


@pytest.mark.parametrize("error_s", [-19800, 400 * DAY_S])
def test_a_laptop_that_was_not_believed_moves_nothing(tmp_path, error_s):
    log = ScriptedLog().run(20).meet(error_s, believed=False).run(20)
    assert worst_error_s(log.intervals(tmp_path).table, log) == 0


def test_dates_that_the_last_laptop_disputed_are_questioned_until_one_agrees(tmp_path):
    log = ScriptedLog(laptop_error_s=-30 * DAY_S).run(6).meet(believed=False)
    (note,) = words(log.intervals(tmp_path).notes)
    assert "it was 2 Dec 2025 01:00 UTC, and the laptop 1 Jan 2026 01:00 UTC" in note
    assert not any("When last" in note for note in words(log.run(1).meet().intervals(tmp_path).notes))


@pytest.mark.parametrize("error_s", [-19800, HOUR_S, 400 * DAY_S])
def test_a_logger_flashed_by_a_wrong_laptop_is_put_right_by_a_later_one(tmp_path, error_s):
    log = ScriptedLog(laptop_error_s=error_s).run(200).set_clock().run(5)
    raw = log.intervals(tmp_path)
    assert worst_error_s(raw.table, log) == 0
    assert flagged(raw.table, Flag.TIME_REBUILT) == list(range(200))
    assert "disagreed about the time" in word(raw.notes[0])


def test_one_wrong_setting_between_two_right_ones_is_passed_over(tmp_path):
    log = ScriptedLog().run(20).set_clock(-9 * HOUR_S).run(20).set_clock().run(20)
    table = log.intervals(tmp_path).table
    assert worst_error_s(table, log) == 0
    assert set(table["flags"]) == {0}


def test_a_timer_that_ran_fast_is_squeezed_and_leaves_earlier_times_alone(tmp_path):
    log = ScriptedLog().run(10).lose_clock(0)
    log.drift = 0.003
    table = log.run(3000).meet().intervals(tmp_path).table
    assert worst_error_s(table, log) <= 2
    assert flagged(table, Flag.TIME_UNCERTAIN) == []


def test_earlier_times_that_cannot_be_true_give_way_and_are_flagged(tmp_path):
    log = ScriptedLog(laptop_error_s=30 * DAY_S).run(10).lose_clock(HOUR_S).run(10).set_clock()
    table = log.intervals(tmp_path).table
    assert flagged(table, Flag.TIME_UNCERTAIN) == list(range(10))
    assert table.index[-1] == utc(log.true_s - 600)


@pytest.mark.parametrize("leap_s", [-3 * DAY_S, 3650 * DAY_S])
def test_one_misread_time_costs_one_record_and_no_pulse(tmp_path, leap_s):
    log = ScriptedLog().run(5)
    log.clock_s += leap_s
    log.run(1).clock_s -= leap_s
    table = log.run(5).intervals(tmp_path).table
    assert table.index[0] == utc(START_S)
    assert list(table["wind_pulses"]) == [3000] * 5 + [6000] + [3000] * 4
    assert flagged(table, Flag.MISSED_WAKES) == [5]


@pytest.mark.parametrize("leap_s", [-3 * DAY_S, 40 * DAY_S])
def test_a_clock_that_leapt_is_mended_from_the_leap_on(tmp_path, leap_s):
    log = ScriptedLog().run(20)
    log.clock_s += leap_s
    table = log.run(20).set_clock().intervals(tmp_path).table
    assert worst_error_s(table, log) == 0
    assert table["wind_pulses"].sum() == 40 * 3000


def test_a_log_whose_first_setting_was_overwritten_keeps_its_times(tmp_path):
    log = ScriptedLog().run(300).store(tmp_path, first=128)
    table = load_logger_intervals(tmp_path).table
    assert table.index[-1] == utc(log.true_s - 600)
    assert set(table["flags"]) == {0}


ERRORS_S = st.sampled_from([0, 1, -100, 290, HOUR_S, -DAY_S, 500 * DAY_S])
STEPS = st.one_of(
    st.tuples(st.just("run"), st.integers(1, 8)),
    st.tuples(st.just("lose_clock"), st.sampled_from([0, 60, DAY_S])),
    st.tuples(st.just("set_clock"), ERRORS_S),
    st.tuples(st.just("meet"), ERRORS_S),
    st.tuples(st.just("meet"), ERRORS_S, st.just(True), st.none(), st.just(True)),  # with --move-dates
    st.tuples(st.just("wait"), st.integers(0, 700)),
    st.tuples(st.just("sample"), st.just(marks.EXTRA)),
)


@settings(max_examples=60)
@given(st.lists(STEPS, max_size=14))
def test_whatever_befalls_the_clock_no_intervals_overlap_and_no_pulse_is_invented(steps):
    log = ScriptedLog()
    for name, *arguments in steps:
        getattr(log, name)(*arguments)
    with tempfile.TemporaryDirectory() as folder:
        table = log.intervals(Path(folder)).table
    starts_s, ends_s = edges_s(table)
    assert (ends_s > starts_s).all()
    assert (starts_s[1:] >= ends_s[:-1]).all()
    assert table["wind_pulses"].sum() <= log.counts[0]
    if all(name != "lose_clock" for name, *_ in steps):
        assert table["wind_pulses"].sum() == log.counts[0]
