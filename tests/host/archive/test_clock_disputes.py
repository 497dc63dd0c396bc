import numpy as np
import pytest

from tests.support.logger_records import DAY_S, ScriptedLog, edges_s, flagged
from tests.support.loggers import make_site
from windtally.archive.logger_archive import last_download, load_logger_intervals
from windtally.text.wording import words
from windtally.timeseries.intervals import Flag

HOUR_S = 3600
AHEAD_AND_BEHIND = pytest.mark.parametrize("error_s", [90 * DAY_S, -90 * DAY_S, 3 * HOUR_S, -3 * HOUR_S])
WITH_AND_WITHOUT_LOSS = pytest.mark.parametrize("lost", [False, True])


def download(log, error_s=0, **options):
    """Log for an hour, and then be visited by a laptop that is believed and sets the clock."""
    return log.run(6).meet(error_s, **options).wait(5).set_clock(error_s)


def confirmed_by(error_s):
    log = ScriptedLog(laptop_error_s=error_s)
    return log.run(6).meet(error_s).run(6).meet(error_s)


def errors_s(log, folder):
    """How far the end of each interval is from the truth."""
    ends_s = edges_s(log.intervals(folder).table)[1]
    return set(np.rint(ends_s - log.sample_times_s[1:]).tolist())


def notes(folder):
    return " ".join(words(load_logger_intervals(folder).notes))


@AHEAD_AND_BEHIND
@WITH_AND_WITHOUT_LOSS
def test_confirmed_dates_stay_however_often_a_wrong_laptop_comes(tmp_path, error_s, lost):
    log = confirmed_by(0)
    for _ in range(4):
        download(log, error_s)
    assert errors_s(log, tmp_path) == {0}
    assert "again with --set-clock" in notes(tmp_path)

    download(log.run(2).lose_clock(HOUR_S) if lost else log)
    assert errors_s(log, tmp_path) == {0}
    assert "the records keep their dates" in notes(tmp_path)
    assert "--set-clock" not in notes(tmp_path)
    assert last_download(tmp_path).time.timestamp() == log.true_s - 5


def test_the_disagreement_is_named_with_both_times(tmp_path):
    confirmed_by(0).run(6).set_clock(90 * DAY_S).store(tmp_path)
    assert "was 1 Apr 2026 03:00 UTC, but earlier visits show that it was about 1 Jan 2026 03:00" in notes(
        tmp_path
    )


@pytest.mark.parametrize("error_s", [-90 * DAY_S, -3 * HOUR_S])
def test_a_laptop_that_is_behind_after_a_lost_clock_pushes_no_confirmed_date_back(tmp_path, error_s):
    log = download(download(confirmed_by(0).lose_clock(0), error_s), error_s)
    table = log.intervals(tmp_path).table
    assert edges_s(table)[1][:12].tolist() == log.sample_times_s[1:13]
    assert flagged(table, Flag.TIME_UNCERTAIN) == list(range(12, 24))

    assert errors_s(download(log), tmp_path) == {0}
    assert flagged(load_logger_intervals(tmp_path).table, Flag.TIME_UNCERTAIN) == []


def test_a_laptop_that_is_ahead_after_a_lost_clock_is_corrected_by_the_next(tmp_path):
    log = download(confirmed_by(0).lose_clock(HOUR_S), 90 * DAY_S)
    assert errors_s(download(log), tmp_path) == {0}


@AHEAD_AND_BEHIND
@WITH_AND_WITHOUT_LOSS
def test_dates_that_a_wrong_first_laptop_confirmed_are_cured_as_the_note_says(tmp_path, error_s, lost):
    log = download(confirmed_by(error_s))
    assert errors_s(log, tmp_path) == {error_s}
    download(log.run(1).lose_clock(600) if lost else log).store(tmp_path)
    assert "--move-dates" in notes(tmp_path)

    assert errors_s(download(log, moves_dates=True), tmp_path) == {0}
    assert "not believed" not in notes(tmp_path)
    assert errors_s(download(log, error_s), tmp_path) == {0}, "the corrected dates count as confirmed"


@AHEAD_AND_BEHIND
@WITH_AND_WITHOUT_LOSS
def test_a_mistaken_moving_of_dates_is_undone_by_another(tmp_path, error_s, lost):
    log = download(confirmed_by(0), error_s, moves_dates=True)
    assert errors_s(log, tmp_path) == {error_s}
    download(log.run(1).lose_clock(HOUR_S) if lost else log, moves_dates=True)
    assert errors_s(log, tmp_path) == {0}


@AHEAD_AND_BEHIND
def test_the_laptop_after_a_short_stop_decides_between_two_before_it(tmp_path, error_s):
    log = download(ScriptedLog(), error_s).run(1).lose_clock(600)
    assert errors_s(download(log), tmp_path) == {0}


def test_a_long_stop_does_not_bring_back_a_laptop_that_was_corrected(tmp_path):
    log = download(ScriptedLog(laptop_error_s=HOUR_S)).run(1).lose_clock(30 * DAY_S)
    assert errors_s(download(log), tmp_path) == {0}


def test_a_laptop_that_contradicted_confirmed_dates_is_not_brought_back_by_a_later_stop(tmp_path):
    log = confirmed_by(0).lose_clock(DAY_S)
    download(download(log, 90 * DAY_S), -DAY_S - 5400).lose_clock(DAY_S)
    table = download(log, -2 * DAY_S).intervals(tmp_path).table
    assert edges_s(table)[1][:12].tolist() == log.sample_times_s[1:13]


def test_moving_dates_does_not_bring_back_a_laptop_that_a_later_one_contradicted(tmp_path):
    log = download(download(confirmed_by(0), HOUR_S)).run(1).lose_clock(DAY_S)
    assert errors_s(download(log, moves_dates=True), tmp_path) == {0}


def test_two_downloads_at_one_visit_confirm_nothing(tmp_path):
    log = ScriptedLog(laptop_error_s=DAY_S).wait(60).meet(DAY_S).wait(60).meet(DAY_S)
    assert errors_s(download(log), tmp_path) == {0}


@pytest.mark.parametrize("leap_s", [-3 * DAY_S, 40 * DAY_S])
def test_a_clock_that_leaps_after_the_dates_were_confirmed_blames_no_laptop(tmp_path, leap_s):
    log = confirmed_by(0).run(2)
    log.clock_s += leap_s
    assert errors_s(download(log), tmp_path) == {0}
    assert "not believed" not in notes(tmp_path)


def test_a_dead_clock_that_drifts_fast_blames_no_laptop(tmp_path):
    log = ScriptedLog().run(2).lose_clock(0)
    log.drift = 0.005
    log.run(6).meet().run(6).meet().run(1000).meet()
    assert max(map(abs, errors_s(log, tmp_path))) <= 2


@pytest.mark.parametrize("way", [1, -1])
def test_a_merge_brings_the_confirmation_to_the_folder_of_the_wrong_laptop(cli, tmp_path, way):
    right, wrong = make_site(tmp_path / "right"), make_site(tmp_path / "wrong")
    log = confirmed_by(0).store(right)
    log.contacts.clear()
    download(log, -90 * DAY_S).run(1).store(wrong)
    target, source = (right, wrong)[::way]
    assert cli("merge", target, source).code == 0
    assert edges_s(load_logger_intervals(target).table)[1].tolist() == log.sample_times_s[1:]
