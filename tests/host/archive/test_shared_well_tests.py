from dataclasses import replace
from datetime import date

import pytest

from tests.support.laptops import follow, laptops, sync_archive, warnings_at
from windtally.archive.well_tests import keep_well_test, load_well_tests
from windtally.wells.field_test import FieldTest, Readings

TEST = FieldTest("tape", date(2025, 8, 3), 3.0, Readings((0.0, 10.0), (5.0, 4.9)))


@pytest.fixture
def copies(tmp_path):
    first, second = laptops(tmp_path)
    keep_well_test(first, TEST)
    sync_archive(second, first)
    return first, second


@pytest.mark.parametrize("order", [list, reversed])
def test_a_withdrawal_holds_whichever_way_copies_merge_until_the_test_is_kept_again(cli, copies, order):
    assert "Withdrawn" in cli("recharge", copies[0], "--withdraw", "2025-08-03").out
    ours, theirs = order(copies)
    merged = cli("merge", ours, theirs)
    assert (load_well_tests(ours), merged.err, "withdrew it" in merged.out) == ((), "", ours == copies[1])
    keep_well_test(ours, TEST)
    cli("merge", theirs, ours)
    assert load_well_tests(theirs) == (TEST,)


def test_a_deleted_test_is_named_and_so_is_its_return(cli, copies):
    ours, theirs = copies
    next(ours.glob("archive/well_tests/*")).unlink()
    assert "is missing from archive/well_tests" in warnings_at(ours)[0]
    follow(cli, cli("merge", ours, theirs).err)
    next(ours.glob("archive/well_tests/*")).write_text("damaged")
    assert (load_well_tests(ours), warnings_at(ours)) == ((), [])


def test_two_tests_of_one_day_are_listed_by_name(cli, copies):
    keep_well_test(copies[0], replace(TEST, source="slip"))
    refused = cli("recharge", copies[0], "--withdraw", "2025-08-03")
    (name,) = (line.split()[0] for line in refused.err.splitlines() if line.endswith("from slip"))
    cli("recharge", copies[0], "--withdraw", name)
    assert (refused.code, load_well_tests(copies[0])) == (2, (TEST,))
