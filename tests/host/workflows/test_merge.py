import shutil
from datetime import date

import pandas as pd
import pytest

from tests.support.logger_records import ScriptedLog
from tests.support.loggers import make_site, stored_files
from tests.support.visits import load_visit_log
from windtally.archive.imports import load_imported_intervals
from windtally.archive.logger_archive import load_logger_intervals
from windtally.archive.well_tests import keep_well_test, load_well_tests
from windtally.wells.field_test import FieldTest, Readings

HEADER = "date,until,event,value,cost,note\n"
BUCKET_TEST = "2026-01-01,,bucket_test,0.81,,\n"
BREAKDOWN = "2026-01-02,2026-01-03,breakdown,,450,pump rod broke\n"


@pytest.fixture
def copies(tmp_path):
    """One laptop downloaded early, and the other later, when the logger had lost its oldest records."""
    ours, theirs = make_site(tmp_path / "ours"), make_site(tmp_path / "theirs")
    log = ScriptedLog().run(200).meet().store(ours)
    log.contacts.clear()
    log.run(200).meet().store(theirs, first=128)
    return ours, theirs, log


def test_two_copies_become_one_without_duplicates(cli, copies, tmp_path):
    ours, theirs, log = copies
    (ours / "visits.csv").write_text(HEADER + BUCKET_TEST)
    (theirs / "visits.csv").write_text(HEADER + BUCKET_TEST + BREAKDOWN)
    series = tmp_path / "series.csv"
    series.write_text("time,wind_m_s\n2025-06-01T06:00:00Z,1.9\n2025-06-01T06:10:00Z,3.1\n")
    assert cli("import", theirs, series).code == 0
    before = stored_files(theirs)

    first, second = cli("merge", ours, theirs, "--json").json, cli("merge", ours, theirs, "--json").json

    assert [each["event"] for each in first.pop("added_visits")] == ["breakdown"]
    assert [name.split("/")[1] for name in first.pop("added_files")] == ["imports", "logger", "logger"]
    assert [change.split(" (")[0] for change in first.pop("changes")] == [
        "Added 200 records of logger 0000000a.",
        "Added the import of series.csv",
        "Added the breakdown of 2026-01-02",
    ]
    assert first == {
        "new_records": 200,
        "total_records": 401,
        "new_visits": 1,
        "new_files": 3,
        "withdrawn_visits": [],
        "warnings": [],
    }
    assert (second["new_records"], second["new_visits"], second["new_files"]) == (0, 0, 0)
    pd.testing.assert_frame_equal(load_logger_intervals(ours).table, log.intervals(tmp_path / "whole").table)
    assert list(load_imported_intervals(ours).table["wind_m_s"]) == [1.9, 3.1]
    assert len(load_visit_log(ours).visits) == 2
    assert stored_files(theirs) == before


def test_merging_each_way_leaves_the_same_files(cli, copies):
    ours, theirs, _ = copies
    assert "200 records" in cli("merge", ours, theirs).out
    cli("merge", theirs, ours)
    assert stored_files(ours) == stored_files(theirs)


def test_a_copy_that_came_through_windows_adds_each_file_once(cli, copies, tmp_path):
    ours, theirs, _ = copies
    test = FieldTest("tape", date(2026, 1, 1), 3.0, Readings((0.0, 10.0), (5.0, 4.9)))
    kept = keep_well_test(theirs, test)
    kept.write_bytes(kept.read_bytes().replace(b"\n", b"\r\n"))
    for path in list(theirs.glob("archive/*/*")):
        for stem in (f"{path.stem} (1)", f"{path.stem} - Copy", f"Copy of {path.stem}"):
            shutil.copy(path, path.with_stem(stem))
        path.with_stem(f"{path.stem} (2)").write_bytes(path.read_bytes()[:20])
        for name in ("desktop.ini", "Thumbs.db", "../desktop.ini"):
            (path.parent / name).write_bytes(b"\xff\xfe")

    merged = cli("merge", ours, theirs, "--json").json

    assert (merged["new_files"], merged["total_records"], merged["warnings"]) == (3, 401, [])
    assert load_well_tests(ours) == load_well_tests(theirs) == (test,)


def test_a_sound_file_mends_a_damaged_one_and_a_damaged_one_does_not_spread(cli, copies):
    ours, theirs, _ = copies
    cli("merge", theirs, ours)
    (path,) = ours.glob("archive/logger/*.records")
    sound = path.read_bytes()
    path.write_bytes(sound[:500])

    cli("merge", theirs, ours)
    assert cli("merge", ours, theirs, "--json").json["warnings"] == []
    assert path.read_bytes() == sound


@pytest.mark.parametrize(
    ("name", "log_id", "reason"),
    [("South well", 0xB, 'named "South well"'), ("North well", 0xB, "no logger in common")],
)
def test_another_site_is_refused(cli, copies, tmp_path, name, log_id, reason):
    ours, other = copies[0], make_site(tmp_path / "other", name)
    ScriptedLog(log_id).run(5).meet().store(other)
    before = stored_files(ours)
    refused = cli("merge", ours, other)
    assert refused.code == 2
    assert reason in refused.err
    assert stored_files(ours) == before
    assert cli("merge", ours, other, "--same-site", "--json").json["new_records"] == 6


def test_two_histories_of_one_logger_are_never_mixed(cli, copies, tmp_path):
    other = make_site(tmp_path / "other")
    ScriptedLog().run(5, wind=7).meet().store(other)
    assert "different records" in cli("merge", copies[0], other, "--same-site").err


def test_a_changed_site_toml_is_pointed_out_and_not_taken(cli, copies):
    ours, theirs, _ = copies
    before = (ours / "site.toml").read_bytes()
    make_site(theirs, "Renamed", "[meter]\nlitres_per_pulse = 10\n")
    assert cli("merge", ours, theirs).code == 2, "the logger that they share may have been moved"
    assert "differ in name, meter" in cli("merge", ours, theirs, "--same-site").err
    assert (ours / "site.toml").read_bytes() == before


def test_a_folder_that_is_no_site_is_refused(cli, copies, tmp_path):
    outcome = cli("merge", copies[0], tmp_path / "absent")
    assert outcome.code == 2
    assert "absent" in outcome.err
