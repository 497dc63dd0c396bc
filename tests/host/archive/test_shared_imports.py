import dataclasses
import random
import shutil

import pytest

from tests.support.data_files import snapshot, stamped, write
from tests.support.laptops import first_quick, follow, laptops, sync_archive, warnings_at
from tests.support.logger_records import ScriptedLog
from windtally.archive.import_files import Origin, new_import, read_imports, write_imports
from windtally.archive.import_history import ImportHistory
from windtally.archive.imports import load_imported_intervals
from windtally.archive.series import load_series

WIND = stamped("time,wind", [18, 36])
KM_H, KNOTS = ("--unit", "km/h"), ("--unit", "knots")
EITHER_WAY = pytest.mark.parametrize("order", [list, reversed])


def speeds(site):
    return load_imported_intervals(site).table["wind_m_s"].round(1).tolist()


@pytest.fixture
def file(tmp_path):
    return write(tmp_path, WIND)


def age(site, entries=4):
    """Make a laptop's next import look later than any on the other laptops."""
    idle = [new_import(Origin(n, f"{n}", "", None, {}, [], [], []), b"") for n in range(1, entries + 1)]
    write_imports(site, idle)


@EITHER_WAY
@pytest.mark.parametrize(("change", "left"), [(KM_H, [5, 10]), (["--withdraw"], [])])
@pytest.mark.parametrize("line_end", first_quick(["\n", "\r\n"]))
def test_a_correction_beats_a_later_first_import(cli, tmp_path, file, order, change, left, line_end):
    careful, late = laptops(tmp_path)
    cli("import", careful, file)
    cli("import", careful, file, *change)
    age(late)
    cli("import", late, write(tmp_path, WIND.replace("\n", line_end)))
    ours, theirs = order([careful, late])
    merged = cli("merge", ours, theirs)
    assert (speeds(ours), merged.err) == (left, "")
    assert "data.csv" in merged.out


def test_an_edited_file_beats_a_later_import_of_the_unedited_one(cli, tmp_path, file):
    careful, late = laptops(tmp_path)
    age(late)
    cli("import", late, file)
    cli("import", careful, file)
    cli("import", careful, write(tmp_path, stamped("time,wind", [1, 2], "2025-07-01")), "--replace")
    sync_archive(late, careful)
    assert (speeds(late), warnings_at(late)) == ([1, 2], [])


def test_importing_again_after_a_withdrawal_holds_in_every_copy(cli, tmp_path, file):
    first, second = laptops(tmp_path)
    cli("import", first, file)
    cli("import", first, file, "--withdraw")
    cli("merge", second, first)
    cli("import", second, file)
    cli("merge", first, second)
    assert (speeds(first), warnings_at(first)) == ([18, 36], [])


def test_withdrawing_a_misread_copy_spares_the_corrected_original(cli, tmp_path, file):
    (site,) = laptops(tmp_path, 1)
    cli("import", site, file)
    cli("import", site, file, *KM_H)
    cli("import", site, write(tmp_path, WIND.replace(",", ";"), "copy.csv"))
    cli("import", site, "copy.csv", "--withdraw")
    assert speeds(site) == [5, 10]


@pytest.mark.parametrize(
    ("other", "cure", "left"),
    first_quick(
        [
            (KNOTS, ["--replace", *KM_H], [5, 10]),
            (KNOTS, ["--replace", *KNOTS], [9.3, 18.5]),
            (KNOTS, ["--withdraw"], []),
            (["--withdraw"], ["--replace", *KM_H], [5, 10]),
            (["--withdraw"], ["--withdraw"], []),
        ]
    ),
)
def test_two_different_decisions_are_named_until_one_settles_them(cli, tmp_path, file, other, cure, left):
    ours, theirs = laptops(tmp_path)
    cli("import", ours, file)
    sync_archive(theirs, ours)
    cli("import", ours, file, *KM_H)
    cli("import", theirs, file, *other)
    merged = cli("merge", ours, theirs)
    assert ("in conflict over data.csv" in merged.err, merged.err.count("data.csv")) == (True, 1)
    assert "0 records" not in merged.out
    assert "nothing changed" in cli("import", ours, file).out
    assert "--unit km/h" in warnings_at(ours)[0]
    cli("import", ours, file, *cure)
    sync_archive(theirs, ours)
    assert (speeds(theirs), warnings_at(theirs)) == (left, [])


@pytest.mark.parametrize("chosen", first_quick([0, 1]))
def test_of_two_edits_of_one_file_only_one_counts(cli, tmp_path, file, chosen):
    sites = laptops(tmp_path)
    edits = [stamped("time,wind", [at, at], f"2025-07-0{at}") for at in (1, 2)]
    for site, edit in zip(sites, edits, strict=True):
        cli("import", site, write(tmp_path, WIND))
        cli("import", site, write(tmp_path, edit), "--replace")
    assert "in conflict" in cli("merge", *sites).err
    assert len(speeds(sites[0])) == 2
    cli("import", sites[0], write(tmp_path, edits[chosen]), "--replace")
    assert (speeds(sites[0]), warnings_at(sites[0])) == ([chosen + 1] * 2, [])


def as_released(site):
    """Rewrite a site's imports as the first release stored them: with no `seen`, and no receipts."""
    entries, renamed = read_imports(site).entries, {}
    shutil.rmtree(site / "archive")
    for each in entries:
        replaces = [renamed[digest] for digest in each.origin.replaces]
        old = new_import(dataclasses.replace(each.origin, replaces=replaces, seen=None), each.rows)
        renamed[each.digest] = old.digest
        write_imports(site, [old])


def test_an_older_folder_misses_its_newest_withdrawal_once_any_command_has_written(cli, tmp_path, file):
    (site,) = laptops(tmp_path, 1)
    for change in ([], ["--withdraw"]):
        cli("import", site, file, *change)
    as_released(site)
    cli("visit", site, "--event", "note")
    (site / "archive" / "imports" / read_imports(site).entries[-1].file_name).unlink()
    assert (speeds(site), "It was the withdrawal" in warnings_at(site)[0]) == ([], True)


def test_an_older_folder_keeps_an_import_that_was_restored(cli, tmp_path, file):
    (site,) = laptops(tmp_path, 1)
    for change in ([], ["--withdraw"], []):
        cli("import", site, file, *change)
    as_released(site)
    assert (speeds(site), warnings_at(site)) == ([18, 36], [])


def test_a_correction_that_a_merge_of_older_folders_undid_holds_and_is_named(cli, tmp_path, file):
    careful, late = laptops(tmp_path)
    cli("import", careful, file)
    cli("import", careful, file, *KM_H)
    age(late)
    cli("import", late, file)
    for site in (careful, late):
        as_released(site)
    assert "in conflict" in cli("merge", late, careful).err
    assert speeds(late) == [5, 10]


def in_force(entries):
    history = ImportHistory(sorted(entries.values(), key=lambda each: each.order))
    return history, [each.rows for each in history.in_force()]


@pytest.mark.parametrize("seed", first_quick(range(5)))
def test_however_three_laptops_merge_a_decision_holds_unless_it_is_named_as_disputed(seed):
    chance = random.Random(seed)
    for _ in range(30):
        copies, knew = [{}, {}, {}], {}
        for _ in range(10):
            copy = chance.choice(copies)
            if chance.random() < 0.3:
                copy |= chance.choice(copies)
                continue
            history, rows = in_force(copy)[0], chance.choice([b"", b"plain", b"knots", b"mph"])
            if rows or copy:
                options = {"unit": rows.decode()} if rows not in (b"", b"plain") else {}
                origin = Origin(history.last_sequence + 1, "a.csv", "sha", None, options, [], [])
                entry = history.decide(origin, rows, history.in_force())
                knew[entry.digest], copy[entry.digest] = set(copy), entry
                history, counted = in_force(copy)
                assert (counted, history.conflicts()) == ([rows] if rows else [], [])
        merged = copies[0] | copies[1] | copies[2]
        overruled = set().union(*(knew[digest] for digest in merged))
        meant = {merged[digest].rows for digest in merged.keys() - overruled if knew[digest]}
        history, counted = in_force(merged)
        assert not meant or (counted or [b""])[0] in meant
        assert len(meant) < 2 or history.conflicts()


def lose(site, sequence, content):
    entry = read_imports(site).entries[sequence - 1]
    path = site / "archive" / "imports" / entry.file_name
    path.unlink() if content is None else path.write_bytes(content)
    return entry.file_name


@pytest.mark.parametrize("content", first_quick([None, b"", bytes(300)]), ids=["missing", "empty", "zeros"])
def test_a_lost_correction_is_named_and_importing_again_makes_the_same_file(cli, tmp_path, file, content):
    (site,) = laptops(tmp_path, 1)
    cli("import", site, file)
    cli("import", site, file, *KM_H)
    whole, name = snapshot(site), lose(site, 2, content)
    (warning,) = warnings_at(site)
    assert (name in warning, "data.csv" in warning, speeds(site)) == (True, True, [])
    cli("import", site, file)
    assert snapshot(site) == whole


@pytest.mark.parametrize("content", first_quick([None, b""]), ids=["missing", "empty"])
def test_a_lost_withdrawal_is_named_and_still_holds(cli, tmp_path, file, content):
    (site,) = laptops(tmp_path, 1)
    cli("import", site, file)
    cli("import", site, file, "--withdraw")
    lose(site, 2, content)
    assert speeds(site) == []
    follow(cli, *warnings_at(site))
    assert (speeds(site), warnings_at(site)) == ([], [])


def test_accepting_a_loss_does_not_withdraw_a_sound_copy(cli, tmp_path, file):
    ours, theirs = laptops(tmp_path)
    cli("import", ours, file)
    sync_archive(theirs, ours)
    lose(ours, 1, None)
    follow(cli, *warnings_at(ours))
    assert warnings_at(ours) == []
    cli("merge", ours, theirs)
    assert speeds(ours) == [18, 36]


@pytest.mark.parametrize("content", first_quick([None, b""]), ids=["missing", "empty"])
def test_an_older_folder_shows_a_loss_by_a_gap_in_its_numbers(cli, tmp_path, file, content):
    (site,) = laptops(tmp_path, 1)
    cli("import", site, file, write(tmp_path, WIND.replace("06-01", "06-02"), "next.csv"))
    as_released(site)
    lose(site, 1, content)
    follow(cli, *warnings_at(site))
    assert warnings_at(site) == []


@pytest.mark.parametrize(
    ("stored", "new", "means"),
    first_quick(
        [
            (("wind_m_s", 4), ("wind_m_s", 0.5), "0.5 m/s against 4.0 m/s"),
            (("wind_pulses", 4800), ("wind_m_s", 9), "9.0 m/s against 4.0 m/s"),
            (("strokes", 100), ("strokes", 20), "120 against 600"),
            (("meter_m3", 0.1), ("meter_m3", 0.4), "2.40 m³/h against 0.600 m³/h"),
            (("depth_m", 5), ("depth_m", 2), "2.00 m against 5.00 m"),
            (("temperature_c", 25), ("temperature_c", 2), "2.0 °C against 25.0 °C"),
            (("battery_v", 4.4), ("battery_v", 12), "12.00 V against 4.40 V"),
        ]
    ),
)
def test_very_different_values_are_said_with_both_means_and_can_be_withdrawn(
    cli, tmp_path, stored, new, means
):
    (site,) = laptops(tmp_path, 1)

    def take(heading, value):
        other = "depth_m" if heading == "strokes" else "strokes"
        text = stamped(f"time,{heading},{other}", [f"{value},7"] * 2)
        return cli("import", site, write(tmp_path, text), "--counts", "interval")

    take(*stored)
    before, done = load_imported_intervals(site).table, take(*new)
    assert means in done.out
    follow(cli, done.out)
    assert load_imported_intervals(site).table.equals(before)


@pytest.mark.parametrize(("speed", "said"), first_quick([(4.3, False), (9, True)]))
def test_intervals_that_are_out_of_step_are_compared_too(cli, tmp_path, speed, said):
    (site,) = laptops(tmp_path, 1)
    cli("import", site, write(tmp_path, stamped("time,wind_m_s", [4] * 12)))
    done = cli("import", site, write(tmp_path, stamped("time,wind_m_s", [speed] * 2, "2025-06-01 06:05", 45)))
    assert ("very different" in done.out) == said


def test_an_import_of_the_loggers_own_time_is_said_not_to_be_used(cli, tmp_path):
    (site,) = laptops(tmp_path, 1)
    ScriptedLog().run(5).meet().store(site)
    logged = load_series(site).series.table
    text = "time,wind_m_s\n" + "".join(f"{time.isoformat()},30\n" for time in logged.index)
    done = cli("import", site, write(tmp_path, text))
    assert "logger's own records, which are used in its place" in done.out
    assert "overrules" not in done.out
    assert load_series(site).series.table.equals(logged)
