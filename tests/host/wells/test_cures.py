"""Each cure that `recharge` advises is tried, by doing what its message says."""

import re
import shlex

import pytest

from tests.support import level_files as files
from tests.support.level_files import AIR_M, CAPACITY_M2_H, HEIGHTS_M, KPA, rows
from windtally.archive.well_tests import load_well_tests

DEPTHS_M = [9 - each for each in HEIGHTS_M]
SITE = "[windpump]\nrotor_diameter_m = 3.0\nhead_m = 7.0\n[well]\nbottom_depth_m = 40\nintake_depth_m = 8\n"


def typed(heading, template="{s},{v:.3f}", levels_m=DEPTHS_M, **values):
    return f"{heading}\n" + rows(template, levels_m, **values)


@pytest.fixture
def recharge(cli, tmp_path):
    def run(text, options=""):
        (tmp_path / "test.csv").write_text(text, encoding="utf-8")
        return cli("recharge", tmp_path / "test.csv", "--diameter", 1, "--json", *shlex.split(options))

    return run


@pytest.fixture
def site(tmp_path):
    (tmp_path / "site.toml").write_text(SITE)
    return tmp_path


def assert_right(result):
    assert result.json["specific_capacity_m2_h"] == pytest.approx(CAPACITY_M2_H, rel=0.01)


@pytest.mark.parametrize(
    ("text", "advice", "options"),
    [
        (typed("time,depth_m"), "--time-unit seconds", "--time-unit seconds"),
        (typed("seconds,level", levels_m=HEIGHTS_M), "--level height", "--level height"),
        (typed("seconds,depth", levels_m=HEIGHTS_M), "--level height", "--level height"),
        (typed("seconds,height_m"), "--level depth", "--level depth"),
        (typed("seconds,depth", factor=100), '--map "depth_cm=depth"', "--map depth_cm=depth"),
        (typed("seconds,a,b", "{s},{n},{v:.3f}"), "--column", "--column b"),
        (typed("a,b,depth_m", "{n},{s},{v:.3f}"), "--map time=COLUMN", "--map time=b --time-unit seconds"),
        (typed("seconds;depth_mm", "{s};{v:,.0f}", factor=1000), "--decimal point", "--decimal point"),
        (
            typed("time,depth_m", "03/08/2025 {t:%H:%M},{v:.3f}") + "09/08/2025 10:00,\n",
            "--date-order dmy",
            "--date-order dmy",
        ),
        (files.solinst_csv("?", factor=100), "level_cm", "--map level_cm=LEVEL"),
        (files.win_situ("Ch1", factor=KPA), "--map pressure_kpa=COLUMN", "--map pressure_kpa=Ch1"),
    ],
    ids=lambda value: value[:20],
)
def test_option_that_a_refusal_names_cures_it(recharge, text, advice, options):
    assert advice in recharge(text).err
    assert_right(recharge(text, options))


@pytest.mark.parametrize(
    ("text", "advice", "cured"),
    [
        (typed("minutes,depth_m", "{t:%H:%M},{v:.3f}"), "time (h:mm)", "time (h:mm),depth_m"),
        (typed("seconds,depth", factor=100), "depth_cm", "seconds,depth_cm"),
        (typed("seconds,depth_m", "{s},{v:.1f} cm", factor=100), "as the heading does", "seconds,depth_cm"),
    ],
    ids=lambda value: value[:20],
)
def test_heading_that_a_refusal_names_cures_it(recharge, text, advice, cured):
    assert advice in recharge(text).err
    assert_right(recharge(cured + text[text.index("\n") :]))


@pytest.mark.parametrize(
    ("text", "options", "advice"),
    [
        (files.hobo(factor=KPA, air_m=AIR_M), "--level depth", "Leave out --level"),
        (
            typed("seconds,Abs Pres (kPa)", levels_m=HEIGHTS_M, factor=KPA, air_m=AIR_M),
            "--probe-depth 9",
            "Leave out",
        ),
        (
            typed("seconds,Sensor Depth (m)", levels_m=HEIGHTS_M),
            "--dip '2025-08-23 09:00=6.5'",
            "Leave it out",
        ),
        (typed("seconds,depth_m"), "--rest-level 6", "leave it out"),
        (typed("seconds,depth_m"), "--rise 1", "leave out --rise"),
    ],
    ids=lambda value: value[:20],
)
def test_leaving_out_an_option_cures_its_refusal(recharge, text, options, advice):
    assert advice in recharge(text, options).err
    assert_right(recharge(text))


@pytest.mark.parametrize("side", ["--to", "--from"])
def test_either_side_of_a_jump_gives_the_well(recharge, side):
    text = files.solinst_xle(heights_m=[each + (n > 5) * 1.5 for n, each in enumerate(HEIGHTS_M)])
    assert_right(recharge(text, re.search(rf"{side} \d+", recharge(text).err)[0]))


def test_test_is_chosen_from_a_long_record_by_its_times(recharge):
    text = files.solinst_csv(heights_m=[*(0.5 + n / 60 for n in range(288)), *HEIGHTS_M])
    assert "minute 0 is 2025-08-23 09:00" in recharge(text, "--from 9000").err
    assert '"2025-08-23 09:00"' in recharge(text, "--from noon").err
    result = recharge(text, "--from '2025-08-24 09:00' --to '2025-08-24 10:00'")
    assert_right(result)
    assert (result.json["readings"], result.json["date"]) == (13, "2025-08-24")


def test_dip_that_is_asked_for_gives_the_rest_depth(recharge):
    text = files.diver_mon()
    asked = re.search(r'--dip "[^=]+=', recharge(text, "--probe-depth 9").err)[0]
    assert recharge(text, f'{asked}6.5"').json["rest_depth_m"] == pytest.approx(5, abs=0.01)


def test_great_rise_is_accepted_with_the_depth_of_the_bottom(recharge, site):
    text = typed("seconds,depth_m", levels_m=[50 - 12 * each for each in HEIGHTS_M])
    assert "bottom_depth_m" in recharge(text).err
    assert_right(recharge(text, f"--site '{site}'"))


def test_kept_test_remembers_that_its_heights_are_a_probes(recharge, site):
    assert recharge(files.solinst_csv(), f"--site '{site}' --keep").json["rest_depth_m"] is None
    assert load_well_tests(site)[0].readings.logged
    with_depth = recharge(files.solinst_csv(), f"--site '{site}' --probe-depth 9").json
    assert (with_depth["rest_depth_m"], with_depth["yield_drawdown_m"]) == pytest.approx((5, 3), abs=0.01)


def test_logger_set_to_record_depths_is_asked_about(recharge):
    text = files.solinst_csv(heights_m=[5, 5, 5.5, 6, 6.5, *DEPTHS_M])
    assert "add --level depth" in recharge(text).err
    result = recharge(text, "--level depth")
    assert_right(result)
    assert result.json["rest_depth_m"] == pytest.approx(5, abs=0.01)


def test_recovery_that_ends_in_pumping_is_read_once_it_is_said_to_be_heights(recharge):
    text = files.solinst_csv(heights_m=[*HEIGHTS_M[HEIGHTS_M.index(min(HEIGHTS_M)) :], 3.3, 2.8, 2.4])
    assert "add --level height" in recharge(text).err
    assert_right(recharge(text, "--level height"))


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("--probe-depth 45", "--probe-depth '29.53 ft'"),
        ("--dip '2025-08-23 09:00=650'", "--dip '2025-08-23 09:00=650cm'"),
    ],
)
def test_depth_below_the_bottom_is_refused_until_it_has_its_unit(cli, recharge, site, wrong, right):
    assert "40 m deep" in recharge(files.solinst_csv(), f"--site '{site}' --keep {wrong}").err
    assert "with its unit" in cli("import", site, site / "test.csv", *shlex.split(wrong)).err
    assert not list(site.glob("archive/*/*"))
    assert "Added" in cli("import", site, site / "test.csv", *shlex.split(right)).out
    assert cli("import", site, site / "test.csv", "--json").json["files"][0]["status"] == "unchanged"
    assert "recharge FILE --site SITE" in cli("recharge", site).err
    result = recharge(files.solinst_csv(), f"--site '{site}' {right}")
    assert result.json["rest_depth_m"] == pytest.approx(5, abs=0.01)


def test_probe_depth_in_no_unit_of_length_is_refused(recharge):
    assert '"25 ft"' in recharge(files.solinst_csv(), "--probe-depth '25 kg'").err


def test_typed_depths_below_the_bottom_are_refused_until_the_heading_has_their_unit(recharge, site):
    text = typed("seconds,depth", levels_m=[(each + 10) / 0.3048 for each in DEPTHS_M])
    assert "depth_ft" in recharge(text, f"--site '{site}'").err
    result = recharge(text.replace("depth", "depth_ft"), f"--site '{site}'")
    assert result.json["rest_depth_m"] == pytest.approx(15, abs=0.01)


def test_one_slip_below_the_bottom_does_not_refuse_the_test(recharge, site):
    text = typed("seconds,depth_m", levels_m=[*DEPTHS_M[:5], DEPTHS_M[5] * 10, *DEPTHS_M[6:]])
    assert_right(recharge(text, f"--site '{site}'"))
