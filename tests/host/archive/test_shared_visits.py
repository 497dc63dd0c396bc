import random
import shutil
from dataclasses import replace
from datetime import date

import pytest

from tests.support.data_files import make_site, snapshot, write
from tests.support.laptops import first_quick, follow, laptops, sync_archive, warnings_at
from tests.support.visits import load_visit_log
from windtally.archive.series import load_series
from windtally.archive.visit_history import code_of
from windtally.archive.visits import add_visit, decide_on_visits, described, merge_visits
from windtally.config.visit import Event, Visit
from windtally.text.wording import words

HEADING = "date,until,event,value,cost,note\n"
OIL = Visit(date(2025, 5, 2), Event.MAINTENANCE, cost=20)
ROD = Visit(date(2025, 6, 11), Event.BREAKDOWN, cost=4500, note="rod")
OIL_ROW, ROD_ROW = "2025-05-02,,maintenance,,20,\n", "2025-06-11,,breakdown,,4500,rod\n"
EITHER_WAY = pytest.mark.parametrize("order", [list, reversed])


def visits(site):
    return load_series(site).visits


def edit(site, old, new):
    text = (site / "visits.csv").read_text("utf-8")
    assert old in text
    write(site, text.replace(old, new), "visits.csv")


@pytest.fixture
def copies(tmp_path):
    first, second = laptops(tmp_path)
    add_visit(first, OIL)
    add_visit(first, ROD)
    shutil.copytree(first, second, dirs_exist_ok=True)
    return first, second


@EITHER_WAY
def test_a_withdrawn_visit_stays_out_whichever_way_copies_merge(cli, copies, order):
    assert "Withdrawn: the breakdown" in cli("visit", copies[0], "--withdraw", "--date", "2025-06-11").out
    ours, theirs = order(copies)
    merged = cli("merge", ours, theirs, "--json").json
    assert (visits(ours), merged["warnings"]) == ((OIL,), [])
    assert [each["cost"] for each in merged["withdrawn_visits"]] == [4500] * (ours == copies[1])
    assert (ours / "visits.csv").read_text("utf-8") == HEADING + OIL_ROW


def test_a_withdrawal_beats_the_same_visit_typed_on_a_laptop_that_knew_nothing_of_it(cli, copies, tmp_path):
    third = laptops(tmp_path, 3)[2]
    write(third, HEADING + ROD_ROW, "visits.csv")
    cli("visit", copies[0], "--withdraw", "--event", "breakdown")
    cli("merge", third, copies[0])
    assert (visits(third), warnings_at(third)) == ((OIL,), [])


def test_a_withdrawal_takes_the_open_row_of_a_closed_breakdown_with_it(cli, copies):
    add_visit(copies[0], replace(ROD, until=date(2025, 6, 19)))
    cli("visit", copies[0], "--withdraw", "--event", "breakdown")
    assert visits(copies[0]) == (OIL,)


def test_a_withdrawn_visit_comes_back_whole_when_it_is_kept(cli, tmp_path):
    ours, theirs = laptops(tmp_path)
    rows = ['2025-06-11;breakdown;"rod,\r\nthen pin";René\r\n', "2025-07-01;note;dry;Ana\r\n"]
    write(ours, "date;event;note;by\r\n" + "".join(rows), "visits.csv", "cp1252")
    cli("visit", ours, "--withdraw", "--event", "breakdown")
    assert (ours / "visits.csv").read_bytes() == f"date;event;note;by\r\n{rows[1]}".encode()
    cli("merge", theirs, ours)
    cli("visit", theirs, "--keep", "--event", "breakdown")
    cli("merge", ours, theirs)
    assert (ours / "visits.csv").read_text("utf-8").endswith("breakdown;rod, then pin;René\n")


@pytest.mark.parametrize("options", first_quick([[], ["--cost", 7], ["--code", "abc"]]))
def test_a_withdrawal_that_fits_no_one_visit_lists_the_codes(cli, copies, options):
    before, refused = snapshot(copies[0]), cli("visit", copies[0], "--withdraw", *options)
    assert (refused.code, snapshot(copies[0])) == (2, before)
    cli("visit", copies[0], "--withdraw", "--code", refused.err.split()[-1].rstrip(")"))
    assert visits(copies[0]) == (OIL,)


@EITHER_WAY
@pytest.mark.parametrize(
    ("old", "new", "right"),
    first_quick(
        [
            ("4500", "450", replace(ROD, cost=450)),
            ("4500", "", replace(ROD, cost=None)),
            ("breakdown", "repair", replace(ROD, event=Event.REPAIR)),
        ]
    ),
)
def test_a_row_corrected_by_hand_wins_whichever_way_copies_merge(copies, order, old, new, right):
    edit(copies[0], old, new)
    ours, theirs = order(copies)
    assert (merge_visits(ours, theirs).notes, visits(ours)) == ((), (OIL, right))


@pytest.mark.parametrize(("cure", "days"), first_quick([("--keep", [2, 9]), ("--withdraw", [9])]))
def test_a_row_that_differs_only_in_its_date_is_no_correction_until_the_user_says_so(cli, copies, cure, days):
    ours, theirs = copies
    edit(ours, "05-02", "05-09")
    (warning,) = warnings_at(ours)
    assert "only corrected its date" in warning
    assert ("another date" in cli("merge", theirs, ours).err, OIL in visits(theirs)) == (True, True)
    follow(cli, warning, cure)
    assert cli("merge", theirs, ours).err == ""
    assert [[visit.date.day for visit in visits(site)] for site in copies] == [[*days, 11]] * 2


@EITHER_WAY
def test_a_row_that_is_edited_back_holds(copies, order):
    edit(copies[0], "4500", "5400")
    merge_visits(copies[0], copies[0])
    merge_visits(copies[1], copies[0])
    edit(copies[0], "5400", "4500")
    ours, theirs = order(copies)
    assert (merge_visits(ours, theirs).notes, visits(ours)) == ((), (OIL, ROD))


@pytest.mark.parametrize("by_hand", [True, False])
def test_an_old_file_saved_over_a_correction_is_not_taken_for_an_edit(copies, by_hand):
    site = copies[0]
    if by_hand:
        edit(site, "4500", "5400")
        add_visit(site, Visit(date(2025, 7, 1), Event.NOTE))
    else:
        decide_on_visits(site, {"cost": 4500}, keep=False)
        add_visit(site, replace(ROD, cost=5400))
    write(site, HEADING + OIL_ROW + ROD_ROW, "visits.csv")
    assert (visits(site), "cost 5400" in warnings_at(site)[0]) == ((OIL,), True)


@pytest.mark.parametrize(("cure", "left"), first_quick([("--withdraw", (OIL,)), ("--keep", (OIL, ROD))]))
def test_a_row_deleted_by_hand_stays_out_and_is_named_until_the_user_decides(cli, copies, cure, left):
    ours, theirs = copies
    edit(ours, ROD_ROW, "")
    assert "no longer in visits.csv" in cli("merge", ours, theirs).err
    assert "deleted by hand" in cli("merge", theirs, ours).err
    assert (visits(ours), visits(theirs)) == ((OIL,), (OIL, ROD))
    follow(cli, *warnings_at(ours), cure)
    assert (cli("merge", theirs, ours).err, visits(ours), visits(theirs)) == ("", left, left)


@pytest.mark.parametrize(("cure", "left"), first_quick([("--withdraw", 1), ("--keep", 2)]))
@pytest.mark.parametrize(
    "edits",
    first_quick(
        [
            [("4500", "450"), ("4500", "45")],
            [("06-11", "06-12"), ("06-11", "06-13")],
            [("06-11", "06-12"), ("4500", "45")],
        ]
    ),
)
def test_one_visit_edited_in_two_ways_is_named_until_it_is_settled(cli, copies, edits, cure, left):
    for site, (old, new) in zip(copies, edits, strict=True):
        edit(site, old, new)
        cli("visit", site, "--withdraw", "--code", "missing")
    assert "differ on the breakdown" in cli("merge", *copies).err
    follow(cli, *warnings_at(copies[0]), cure)
    assert cli("merge", *reversed(copies)).err == ""
    assert [len(visits(site)) for site in copies] == [1 + left] * 2


def test_a_visit_withdrawn_on_one_laptop_and_closed_on_the_other_is_named(cli, copies):
    cli("visit", copies[0], "--withdraw", "--event", "breakdown")
    add_visit(copies[1], replace(ROD, until=date(2025, 6, 19)))
    follow(cli, cli("merge", *copies).err, "--withdraw")
    assert (visits(copies[0]), warnings_at(copies[0])) == ((OIL,), [])


def test_a_withdrawal_that_a_sync_tool_brought_overrules_the_row(cli, copies):
    cli("visit", copies[0], "--withdraw", "--event", "breakdown")
    sync_archive(copies[1], copies[0])
    assert visits(copies[1]) == (OIL,)
    follow(cli, *warnings_at(copies[1]))
    assert (visits(copies[1]), warnings_at(copies[1])) == ((OIL, ROD), [])


@pytest.mark.parametrize(
    ("rows", "days"),
    first_quick(
        [
            ("03/04/2025,repair\n06/25/2025,note\n", [(3, 4)]),
            ("03/04/2025,repair\n25/06/2025,note\n", [(4, 3)]),
            ("03/04/2025,repair\n04/03/2025,repair\n25/06/2025,note\n", [(3, 4), (4, 3)]),
        ]
    ),
)
def test_the_row_that_shows_the_order_of_the_dates_can_be_withdrawn(cli, tmp_path, rows, days):
    (site,) = laptops(tmp_path, 1)
    write(site, "date,event\n" + rows, "visits.csv")
    assert cli("visit", site, "--withdraw", "--event", "note").err == ""
    assert [(visit.date.month, visit.date.day) for visit in visits(site)] == days


def test_the_cure_for_a_withdrawn_row_leaves_the_dates_readable(cli, copies):
    cli("visit", copies[0], "--withdraw", "--event", "breakdown")
    write(
        copies[0], HEADING + "02/05/2025,,maintenance,,20,\n11/06/2025,,breakdown,,4500,rod\n", "visits.csv"
    )
    follow(cli, *warnings_at(copies[0]), "--withdraw")
    assert (visits(copies[0]), warnings_at(copies[0])) == ((OIL,), [])


def test_the_history_does_not_settle_the_date_of_a_new_row(cli, copies):
    edit(copies[0], ROD_ROW, ROD_ROW + "05/02/2025,,maintenance,,20,\n")
    assert "day or the month first" in cli("visit", copies[0], "--event", "note").err


def test_a_merge_lists_what_it_adds(cli, copies):
    add_visit(copies[1], Visit(date(2025, 7, 1), Event.REPAIR, cost=75, note="pin"))
    assert 'Added the repair of 2025-07-01 (cost 75, "pin"' in cli("merge", *copies).out


@pytest.mark.parametrize("seed", first_quick(range(4)))
def test_three_laptops_end_with_the_same_visits_in_any_order_of_merging(tmp_path, seed):
    chance, sites, recorded, withdrawn = random.Random(seed), laptops(tmp_path, 3), set(), set()
    for step in range(14):
        site, dice = chance.choice(sites), chance.random()
        known = log.visits if (log := load_visit_log(site)) else ()
        if dice < 0.35 or not known:
            recorded.add(new := Visit(date(2025, 6, 1 + step), Event.REPAIR, cost=100 + step))
            add_visit(site, new)
        elif dice < 0.5:
            withdrawn.add(old := chance.choice(known))
            decide_on_visits(site, {"code": code_of(old)}, keep=False)
        elif dice < 0.65:
            withdrawn.add(old := chance.choice(known))
            recorded.add(replace(old, cost=100 + step))
            edit(site, f",{old.cost:g},", f",{100 + step},")
            merge_visits(site, site)
        else:
            merge_visits(site, chance.choice(sites))
    for _ in range(2):
        for ours, theirs in chance.sample([(a, b) for a in sites for b in sites if a != b], 6):
            last = merge_visits(ours, theirs)
    assert (last.gained, last.withdrawn) == ((), ())
    logs = [load_visit_log(site) for site in sites]
    assert [sorted(map(code_of, log.visits)) for log in logs] == [
        sorted(map(code_of, recorded - withdrawn))
    ] * 3
    assert len({len(log.notes) for log in logs}) == 1


@pytest.mark.parametrize(
    "name",
    first_quick(
        [
            "visits (Ana's conflicted copy 2025-06-20).csv",
            "visits (copia en conflicto de Ana 2025-06-20).csv",
            "visits-LAPTOP-7F3K.csv",
            "visits.sync-conflict-20250620-101500-ABCDEFG.csv",
            "visits_conflict-20250620-101500.csv",
            "visits (1).csv",
            "Visits 2.CSV",
            "visits - Copy.csv",
            "visits - 副本.csv",
            "Kopie von visits.csv",
            "visits.csv.conflict1",
        ]
    ),
)
def test_a_sync_tools_copy_of_the_visits_is_named_and_can_be_taken_in(cli, tmp_path, name):
    (site,) = laptops(tmp_path, 1)
    write(site, HEADING + OIL_ROW, "visits.csv")
    copy = write(site, HEADING + OIL_ROW + ROD_ROW, name)
    (warning,) = warnings_at(site)
    assert name in warning
    assert "no new visit, so delete it" in follow(cli, warning).err
    copy.unlink()
    assert (visits(site), warnings_at(site)) == ((OIL, ROD), [])


def test_a_copy_of_site_toml_is_named_and_editors_files_are_not(copies):
    for name in (
        "~$visits.xlsx",
        ".~lock.visits.csv#",
        "site.toml.bak",
        "site.toml~",
        "website.toml",
        "site.csv",
    ):
        write(copies[0], "x", name)
    write(copies[0], "name = 'Other'", "site-LAPTOP.toml")
    (warning,) = warnings_at(copies[0])
    assert "site-LAPTOP.toml" in warning


def test_a_file_of_zeros_is_named_and_a_merge_mends_it(cli, copies):
    ours, theirs = copies
    (ours / "visits.csv").write_bytes(bytes(90))
    assert "NUL" in warnings_at(ours)[0]
    assert "NUL" in cli("visit", ours, "--event", "repair").err
    assert "NUL" in cli("merge", theirs, ours).err
    cli("merge", ours, theirs)
    assert (visits(ours), visits(theirs), warnings_at(ours)) == ((OIL, ROD), (OIL, ROD), [])


def test_the_history_puts_back_every_row_of_a_lost_file(cli, copies):
    (copies[0] / "visits.csv").unlink()
    follow(cli, *warnings_at(copies[0]), "--keep")
    assert (visits(copies[0]), warnings_at(copies[0])) == ((OIL, ROD), [])


def test_a_row_that_ends_in_zeros_is_not_read_as_a_smaller_cost(cli, copies):
    ours, theirs = copies
    edit(ours, "00,rod\n", "\0" * 7)
    assert (visits(ours), "on line 3" in warnings_at(ours)[0]) == ((OIL,), True)
    cli("merge", ours, theirs)
    edit(ours, "2025-06-11,,breakdown,,45" + "\0" * 7 + "\n", "")
    assert (visits(ours), warnings_at(ours)) == ((OIL, ROD), [])


def test_every_event_has_a_name_in_a_sentence():
    said = words(described(Visit(date(2025, 10, 5), event)) for event in Event)
    assert "_" not in "".join(said)
    assert any(each.startswith("the furling of 2025-10-05") for each in said)


def test_plan_names_a_copy_of_site_toml(cli, tmp_path):
    write(make_site(tmp_path, f"[plan]\nwind_m_s = {[4] * 12}\n"), "name = 'Other'", "site-LAPTOP.toml")
    assert "site-LAPTOP.toml" in cli("plan", tmp_path, "--no-report", "--json").json["notes"][0]
