"""Figures that cannot describe the well are refused or remarked, however well the curve fits."""

from dataclasses import replace
from datetime import date

import pytest

from tests.support.wells import field_test, recovery, site_with
from windtally.text.wording import word, words
from windtally.wells.assessment import study_well
from windtally.wells.recharge import analyse_test

SITE = "[windpump]\nrotor_diameter_m = 3.0\nhead_m = 7.0\n[well]\ndiameter_m = 3.0\nbottom_depth_m = 8.0\n"


@pytest.fixture
def recharge(cli, tmp_path):
    (tmp_path / "site.toml").write_text(SITE)

    def run(*arguments, heading="depth_m", level=lambda depth_m: depth_m):
        rows = [f"{minutes:.1f},{level(depth_m):.3f}" for minutes, depth_m in zip(*recovery(), strict=True)]
        (tmp_path / "test.csv").write_text("\n".join([f"minutes,{heading}", *rows]))
        return cli("recharge", tmp_path / "test.csv", *arguments)

    return run


def test_small_heights_in_unnamed_centimetres_are_refused(recharge):
    outcome = recharge("--diameter", 3, heading="height", level=lambda depth_m: 20 + 35 * (6 - depth_m))
    assert (outcome.code, "centimetres" in outcome.err) == (2, True)


@pytest.mark.parametrize(("diameter_m", "rise", "code"), [(3, 45, 2), (0.15, 120, 2), (0.15, 25, 0)])
def test_typed_rise_in_centimetres_is_refused(cli, diameter_m, rise, code):
    assert cli("recharge", "--diameter", diameter_m, "--rise", rise, "--recovery-minutes", 240).code == code


def test_drawdown_below_the_bottom_is_refused(recharge, tmp_path):
    assert "4.00 m at most" in recharge("--site", tmp_path, "--drawdown", 5).err
    assert recharge("--site", tmp_path, "--drawdown", 3.5).code == 0


def test_diameter_that_differs_from_the_sites_is_remarked(recharge, tmp_path):
    notes = recharge("--site", tmp_path, "--diameter", 1.5, "--json").json["notes"]
    assert "site.toml says 3 m" in " ".join(notes)


def test_test_dated_in_the_future_is_not_kept(recharge, tmp_path):
    outcome = recharge("--site", tmp_path, "--keep", "--date", "2205-08-03")
    assert (outcome.code, (tmp_path / "archive").exists()) == (2, False)


@pytest.mark.parametrize("diameters_m", [(3.0, 6.0), (6.0, 3.0)])
def test_poorer_of_two_tests_kept_for_one_day_counts(diameters_m):
    tests = [replace(field_test(*recovery(), diameter_m=each), day=date(2025, 8, 3)) for each in diameters_m]
    study = study_well(site_with({"diameter_m": 3.0, "intake_depth_m": 7.0}), tests)
    assert study.model.capacity_m2_h.values == pytest.approx((1.5,), rel=1e-3)
    assert "2 well tests are kept for 3 Aug 2025" in word(study.findings.notes[0])


def test_fast_start_that_is_set_aside_is_explained():
    minutes, depths_m = recovery(count=8)
    depths_m[0] += 0.5
    assert "runs back down the pipe" in " ".join(words(analyse_test(field_test(minutes, depths_m)).notes))
