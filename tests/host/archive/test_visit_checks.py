from datetime import date

import pytest

from tests.support.data_files import SITE_TOML, make_site, snapshot, write
from tests.support.laptops import first_quick, follow, warnings_at
from windtally.archive.series import load_series
from windtally.config.visit import Event, Visit

WELL = "[well]\nbottom_depth_m = 8\n"


@pytest.mark.parametrize(
    ("extra", "event", "value", "reason"),
    [
        ("", "bucket_test", 20, "A pump of 0.8"),
        ("", "bucket_test", 3, "A pump of 0.8"),
        ("", "pump_changed", 20, "A rotor of 3 m"),
        (WELL, "well_depth", 45, "8 m deep"),
        (WELL, "well_depth", 12, "8 m deep"),
        ("", "well_depth", 45, "lifts it 7 m"),
    ],
)
def test_a_value_that_the_site_rules_out_is_refused(cli, tmp_path, extra, event, value, reason):
    before = snapshot(make_site(tmp_path, extra))
    refused = cli("visit", tmp_path, "--event", event, "--value", value)
    assert (refused.code, reason in refused.err, snapshot(tmp_path)) == (2, True, before)


def test_the_rotor_limits_a_pump_of_unknown_size(cli, tmp_path):
    write(tmp_path, SITE_TOML.replace("litres_per_stroke = 0.8\n", ""), "site.toml")
    assert [cli("visit", tmp_path, "--event", "bucket_test", "--value", each).code for each in (20, 3)] == [
        2,
        0,
    ]


def test_the_cures_for_a_refused_value_work(cli, tmp_path):
    make_site(tmp_path, WELL)
    assert cli("visit", tmp_path, "--event", "well_depth", "--value", "15 ft").code == 0
    cli("visit", tmp_path, "--event", "pump_changed", "--value", 2.5, "--date", "2025-06-01")
    test = ("visit", tmp_path, "--event", "bucket_test", "--value", 2.4, "--date")
    assert [cli(*test, day).code for day in ("2025-05-31", "2025-06-01", "2025-07-01")] == [2, 0, 0]


@pytest.mark.parametrize("typed", first_quick([["--litres", 20, "--strokes", 25], ["--value", "20/25"]]))
def test_a_bucket_test_is_taken_in_litres_and_strokes(cli, tmp_path, typed):
    done = cli("visit", make_site(tmp_path), "--event", "bucket_test", *typed, "--json")
    assert done.json["visit"]["value"] == 0.8


@pytest.mark.parametrize(
    "typed",
    first_quick(
        [
            "--litres 20",
            "--strokes 25",
            "--litres 20 --strokes 0",
            "--litres -2 --strokes 25",
            "--litres 25 --strokes 2",
            "--litres 20 --strokes 25 --value 0.8",
            "--litres 20 --strokes 25 --event repair",
        ]
    ),
)
def test_half_a_bucket_test_or_an_impossible_one_is_refused(cli, tmp_path, typed):
    refused = cli("visit", make_site(tmp_path), *typed.split())
    assert (refused.code, "--litres" in refused.err, (tmp_path / "visits.csv").exists()) == (2, True, False)


def test_a_very_low_bucket_test_is_taken_with_a_warning(cli, tmp_path):
    done = cli("visit", make_site(tmp_path), "--litres", 5, "--strokes", 25)
    assert ("0.2 litres a stroke" in done.out, "very little" in done.err) == (True, True)


def test_such_a_value_typed_by_hand_is_named_and_not_used(cli, tmp_path):
    rows = "2025-05-01,bucket_test,20,\n2025-05-02,well_depth,45,\n2025-05-03,pump_changed,30,900\n"
    write(make_site(tmp_path, WELL), "date,event,value,cost\n" + rows, "visits.csv")
    assert load_series(tmp_path).visits == (Visit(date(2025, 5, 3), Event.PUMP_CHANGED, cost=900),)
    warnings = warnings_at(tmp_path)
    assert len(warnings) == 3
    for warning in warnings:
        follow(cli, warning)
    assert warnings_at(tmp_path) == []


def test_a_bucket_test_of_nothing_is_taken_and_explained(cli, tmp_path):
    done = cli("visit", make_site(tmp_path), "--litres", 0, "--strokes", 25)
    assert (load_series(tmp_path).visits[0].value, "lifted no water" in done.err) == (0, True)
