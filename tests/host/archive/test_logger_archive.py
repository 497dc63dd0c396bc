import hashlib
import re
import shutil

import pandas as pd
import pytest

from tests.support.logger_records import DAY_S, START_S, ScriptedLog, edges_s, utc
from windtally.archive.logger_archive import last_download, load_logger_intervals, open_archive
from windtally.errors import UserError
from windtally.text.wording import word, words


def records_file(folder):
    (path,) = folder.glob("archive/logger/*.records")
    return path


def test_overlapping_downloads_give_each_record_once(tmp_path):
    log = ScriptedLog().run(300).store(tmp_path / "parts", 0, 200).store(tmp_path / "parts", 150)
    whole = log.intervals(tmp_path / "whole").table
    pd.testing.assert_frame_equal(load_logger_intervals(tmp_path / "parts").table, whole)
    assert open_archive(tmp_path / "parts").total_records() == 301


def test_what_file_managers_leave_changes_nothing(tmp_path):
    clean = ScriptedLog().run(5).meet().intervals(tmp_path)
    path = records_file(tmp_path)
    shutil.copy(path, path.with_stem(f"{path.stem} - Copy (2)"))
    for name in (f"._{path.name}", f".{path.name}.77.partial", "Thumbs.db", "desktop.ini"):
        path.with_name(name).write_bytes(b"\0\5\26\7")
    path.rename(path.with_name(path.name.upper()))
    raw = load_logger_intervals(tmp_path)
    pd.testing.assert_frame_equal(raw.table, clean.table)
    assert raw.notes == ()


@pytest.mark.parametrize(
    ("damage", "readable"),
    [
        (lambda content: content[:-100] + bytes([content[-100] ^ 1]) + content[-99:], 50),
        (lambda content: content[:-100] + content[-99:], 50),
        (lambda content: content[: -10 * 32], 41),
        (lambda content: bytes(20) + content[20:], 51),
        (lambda content: bytes(len(content)), 0),
        (lambda content: b"", 0),
    ],
    ids=["a bit flipped", "a byte lost", "cut short", "heading wiped", "zeroed", "empty"],
)
def test_a_damaged_file_is_reported_and_its_sound_records_are_used(tmp_path, damage, readable):
    log = ScriptedLog().run(50).store(tmp_path)
    path = records_file(tmp_path)
    path.write_bytes(damage(path.read_bytes()))

    raw = load_logger_intervals(tmp_path)

    note = word(raw.notes[0])
    assert f"{path} is damaged; {readable} records in it can still be read. Download again" in note
    assert set(raw.table["wind_pulses"] / raw.table["duration_s"]) <= {5}
    assert open_archive(tmp_path).log(log.log_id).missing(0, 53) == [range(53)]


def test_damage_is_forgotten_once_other_files_hold_the_same_records(tmp_path):
    log = ScriptedLog().run(50).store(tmp_path)
    records_file(tmp_path).write_bytes(b"")
    assert log.run(10).intervals(tmp_path).notes == ()


@pytest.mark.parametrize("removed", [0, 1, 2], ids=["first", "middle", "last"])
def test_a_file_that_is_gone_is_missed(tmp_path, removed):
    log = ScriptedLog().run(900).meet().store(tmp_path, 0, 300).store(tmp_path, 300, 600)
    assert log.store(tmp_path, 600).intervals(tmp_path / "whole").notes == ()
    sorted(tmp_path.glob("archive/logger/*.records"))[removed].unlink()
    (note,) = words(load_logger_intervals(tmp_path).notes)
    assert re.match(r"About 3[01]0 records of logger 0000000a are not in this folder", note)


def test_an_edited_contact_is_not_believed(tmp_path):
    ScriptedLog().run(5).meet().store(tmp_path)
    (path,) = tmp_path.glob("archive/logger/*.json")
    path.write_text(path.read_text().replace('"laptop_time_s": 17', '"laptop_time_s": 18'))
    raw = load_logger_intervals(tmp_path)
    assert raw.table.index[0] == utc(START_S)
    assert "is damaged" in word(raw.notes[0])


def test_a_later_format_asks_for_a_later_program(tmp_path):
    content = b'{"format": 2}\n'
    name = f"0000000a_{0:010}-{9:010}_{hashlib.sha256(content).hexdigest()[:12]}.records"
    (tmp_path / "archive/logger").mkdir(parents=True)
    (tmp_path / "archive/logger" / name).write_bytes(content)
    with pytest.raises(UserError, match="archive format 2"):
        load_logger_intervals(tmp_path)


def test_facts_are_those_of_the_last_download_that_was_finished(tmp_path):
    assert last_download(tmp_path) is None
    log = ScriptedLog().run(144).meet().store(tmp_path)
    finished = len(log.slots)
    log.run(144).meet().store(tmp_path, finished, finished + 20)
    facts = last_download(tmp_path)
    assert (facts.time, facts.battery_v, facts.space_left_days) == (utc(START_S + DAY_S), 4.5, 365)


def daily_pulses(folder):
    table = load_logger_intervals(folder).table
    starts_s, ends_s = edges_s(table)
    assert (starts_s[1:] >= ends_s[:-1]).all()
    return list(table["wind_pulses"].resample("D").sum() / 144)


def test_neither_logger_of_a_swap_contributes_its_days_on_a_desk(tmp_path):
    ScriptedLog(0xB).meet().run(2 * 144, wind=10).run(2 * 144, 0, 0).store(tmp_path)
    ScriptedLog(0xA, START_S + DAY_S).run(144, 0, 0).run(2 * 144, wind=20).meet().store(tmp_path)
    assert daily_pulses(tmp_path) == [10, 10, 20, 20]


def test_days_with_no_logger_on_the_tower_are_a_gap_and_no_calm(tmp_path):
    ScriptedLog(0xB).meet().run(144, wind=10).run(200, 0, 0).store(tmp_path)
    table = ScriptedLog(0xA).run(3 * 144, 0, 0).run(144, wind=20).meet().intervals(tmp_path).table
    assert list(table["wind_pulses"]) == [10] * 144 + [20] * 144


def test_a_logger_that_was_lent_while_the_first_was_mended_fills_just_those_days(tmp_path):
    ScriptedLog(0xB).meet().run(144, wind=10).run(2 * 144, 0, 0).run(144, wind=10).store(tmp_path)
    ScriptedLog(0xA).run(144, wind=99).run(2 * 144, wind=20).meet().run(144, 0, 0).store(tmp_path)
    assert daily_pulses(tmp_path) == [10, 20, 20, 10]


def test_two_loggers_that_counted_at_once_are_pointed_out(tmp_path):
    ScriptedLog(0xB).meet().run(3 * 144, wind=10).store(tmp_path)
    raw = ScriptedLog(0xA, START_S + DAY_S).run(3 * 144, wind=20).meet().intervals(tmp_path)
    assert daily_pulses(tmp_path) == [10, 10, 10, 20]
    assert "both counted from 2 Jan 2026 to 3 Jan 2026" in word(raw.notes[0])


def test_a_since_that_hides_days_of_wind_says_so_until_an_earlier_one_is_given(tmp_path):
    log = ScriptedLog().run(2 * 144, 0, 0).run(4 * 144).meet(since_s=START_S + 5 * DAY_S)
    note = word(log.intervals(tmp_path).notes[0])
    assert "3 days of wind that logger 0000000a counted from 3 Jan 2026" in note
    assert log.run(144).meet(since_s=START_S + 2 * DAY_S).intervals(tmp_path).notes == ()
    assert daily_pulses(tmp_path) == [3000] * 5


def test_since_leaves_out_a_spare_s_days_at_another_site(tmp_path):
    ScriptedLog(0xB).run(144, wind=10).meet().store(tmp_path)
    ScriptedLog(0xA).run(2 * 144, wind=99).run(144, wind=20).meet(since_s=START_S + 2 * DAY_S).store(tmp_path)
    assert daily_pulses(tmp_path) == [10, 0, 20]
