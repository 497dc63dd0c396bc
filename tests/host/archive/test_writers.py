import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest

from tests.support.data_files import make_site, snapshot, stamped, write
from tests.support.laptops import laptops
from tests.support.logger_records import ScriptedLog
from tests.support.visits import load_visit_log
from windtally.archive import lock
from windtally.archive.visits import add_visit
from windtally.archive.well_tests import keep_well_test
from windtally.config.visit import Event, Visit
from windtally.errors import UserError
from windtally.wells.field_test import FieldTest, Readings

SHEET = "date,event\n2025-05-02,repair\n"
HOLDER = """
import pathlib, sys
from windtally.archive.lock import locked
with locked(pathlib.Path(sys.argv[1])):
    print(flush=True)
    sys.stdin.read()
"""


def test_visits_recorded_at_once_are_all_kept(tmp_path):
    visits = tuple(Visit(date(2025, 6, day), Event.REPAIR) for day in range(1, 9))
    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(add_visit, [tmp_path] * 8, visits))
    assert load_visit_log(tmp_path).visits == visits
    assert sorted(path.name for path in tmp_path.iterdir()) == ["archive", "visits.csv"]


def test_every_writer_waits_for_the_lock_and_a_crash_frees_it(cli, tmp_path, monkeypatch):
    site, other = laptops(tmp_path)
    file = write(tmp_path, stamped("time,wind_m_s", [4, 5]))
    commands = [("visit", site, "--event", "repair"), ("import", site, file), ("merge", site, other)]
    monkeypatch.setattr(lock, "LONGEST_WAIT_S", 0)
    with subprocess.Popen([sys.executable, "-c", HOLDER, site], stdin=-1, stdout=-1) as holder:
        holder.stdout.readline()
        assert all("another windtally command" in cli(*command).err for command in commands)
        with pytest.raises(UserError, match="another windtally command"):
            ScriptedLog().run(2).store(site)
        with pytest.raises(UserError, match="another windtally command"):
            keep_well_test(site, FieldTest("tape", date(2026, 1, 1), 3.0, Readings((0.0, 10.0), (5.0, 4.9))))
        holder.kill()
    assert [cli(*command).code for command in commands] == [0, 0, 0]


def test_a_read_only_sheet_is_refused_and_nothing_is_written(cli, tmp_path):
    site, other = laptops(tmp_path)
    add_visit(other, Visit(date(2025, 6, 1), Event.NOTE))
    write(site, SHEET, "visits.csv").chmod(0o444)
    before = snapshot(site)
    for command in (
        ("visit", "--event", "note"),
        ("visit", "--withdraw", "--event", "repair"),
        ("merge", other),
    ):
        refused = cli(command[0], site, *command[1:])
        assert (refused.code, "read-only" in refused.err, snapshot(site)) == (2, True, before)


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_a_linked_sheet_is_written_through(cli, tmp_path, link):
    site, kept = make_site(tmp_path / "site"), write(tmp_path, SHEET)
    kept.chmod(0o640)
    link(kept, site / "visits.csv")
    cli("visit", site, "--event", "note", "--date", "2025-06-01")
    cli("visit", site, "--withdraw", "--event", "repair")
    assert kept.read_text() == "date,event\n2025-06-01,note\n"
    assert (kept.samefile(site / "visits.csv"), kept.stat().st_mode & 0o777) == (True, 0o640)


def test_a_link_to_a_drive_that_is_gone_is_not_replaced(cli, tmp_path):
    (make_site(tmp_path) / "visits.csv").symlink_to(tmp_path / "gone" / "visits.csv")
    assert "is not there" in cli("visit", tmp_path, "--event", "note").err
    assert (tmp_path / "visits.csv").is_symlink()


def test_an_import_takes_stock_of_rows_typed_by_hand_and_an_export_does_not(cli, tmp_path):
    site, other = laptops(tmp_path)
    for each in (site, other):
        write(each, SHEET, "visits.csv")
    cli("import", site, write(tmp_path, stamped("time,wind_m_s", [4, 5])))
    write(site, "date,event\n2025-07-01,note\n", "visits.csv")
    before = snapshot(site)
    assert (cli("export", site, "--output", tmp_path / "out.csv").code, snapshot(site)) == (0, before)
    assert "no longer in visits.csv" in cli("merge", site, other).err
    assert load_visit_log(site).visits == (Visit(date(2025, 7, 1), Event.NOTE),)


@pytest.mark.parametrize("sheet", ["no heading", "date,event\n02/06/2025,note\n", "PK\3\4 cut short"])
def test_an_unreadable_sheet_does_not_stop_an_import(cli, tmp_path, sheet):
    (site,) = laptops(tmp_path, 1)
    write(site, sheet, "visits.csv")
    assert cli("import", site, write(tmp_path, stamped("time,wind_m_s", [4, 5]))).code == 0
    assert sorted(path.name for path in (site / "archive").iterdir()) == ["imports", "receipts"]
