"""What a level logger records around a recharge test, and runs of typing slips."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support.wells import field_test, recovery, with_noise
from windtally.config.well import Well
from windtally.errors import UserError
from windtally.text.wording import words
from windtally.wells.recharge import analyse_test

# A shaft 1 m across with a time constant of half an hour.
CAPACITY_M2_H = np.pi / 2


def logged(minutes, heights_m, well=None):
    test = field_test(minutes, heights_m, "height", diameter_m=1.0)
    return analyse_test(replace(test, readings=replace(test.readings, logged=True)), well)


def slug(minutes, at_min, size_m, time_constant_min=30):
    return np.where(minutes >= at_min, size_m * np.exp(-np.abs(minutes - at_min) / time_constant_min), 0)


def said(result):
    return " ".join(words(result.notes))


def test_heights_above_a_probe_are_not_taken_from_the_bottom():
    minutes = np.arange(90.0)
    result = logged(minutes, 4 + slug(minutes, 0, -1), Well(bottom_depth_m=12))
    assert (result.rest_depth_m, result.rest_height_m) == (None, pytest.approx(4, abs=0.01))


def test_falling_head_test_gives_the_capacity_with_a_caution():
    minutes = np.arange(90.0)
    result = logged(minutes, 4 + slug(minutes, 5, 1))
    assert (result.specific_capacity_m2_h, result.rest_height_m) == pytest.approx(
        (CAPACITY_M2_H, 4), rel=0.01
    )
    assert "falling-head" in said(result)


def test_probe_lowered_further_and_then_pumping_is_no_falling_head_test():
    minutes = np.arange(90.0)
    with pytest.raises(UserError):
        logged(minutes, np.where(minutes < 5, 1, 2.2) + slug(minutes, 5, 1.8))


@pytest.mark.parametrize("sizes_m", [(1.2, -1), (-1, 1.2)])
def test_of_a_slug_put_in_and_taken_out_the_rise_is_used(sizes_m):
    minutes = np.arange(400.0)
    first, second = (
        slug(minutes, at_min, size_m, 30 if size_m < 0 else 15)
        for at_min, size_m in zip((5, 200), sizes_m, strict=True)
    )
    result = logged(minutes, 4 + first + second)
    assert result.specific_capacity_m2_h == pytest.approx(CAPACITY_M2_H, rel=0.01)
    assert "heading for" not in said(result)


def test_recovery_within_a_minute_is_told_from_the_jump_of_a_slug():
    minutes = np.arange(600) / 60
    result = logged(minutes, 4 + slug(minutes, 1, 1.2, 0.3) + slug(minutes, 5, -1, 0.3))
    assert result.specific_capacity_m2_h == pytest.approx(100 * CAPACITY_M2_H, rel=0.01)


def test_weeks_of_logging_after_the_test_do_not_count():
    minutes = np.arange(0, 30_000.0, 5)
    result = logged(minutes, 4 + slug(minutes, 60, -2) + minutes / 100_000)
    assert result.specific_capacity_m2_h == pytest.approx(CAPACITY_M2_H, rel=0.02)


def test_a_seasons_rise_of_the_water_table_is_no_test():
    minutes = np.arange(0, 100_000.0, 360)
    with pytest.raises(UserError, match="--from and --to"):
        logged(minutes, 4 + slug(minutes, 0, -2, 30_000))


def test_hours_of_readings_each_second_are_one_good_test():
    minutes = np.arange(9000) / 60
    result = logged(minutes, with_noise(4 + slug(minutes, 10, -2), 0, 0.003))
    assert (result.specific_capacity_m2_h, result.fit) == (pytest.approx(CAPACITY_M2_H, rel=0.01), "good")


@pytest.mark.parametrize(
    "errors_m", [(0.72, 0.54, 0.36, 0.18), (1, 1, 1), (-1, -1), (450, 440), (0.6, 0, 0.4, 0.3)]
)
@pytest.mark.parametrize("first", [3, 14])
def test_run_of_slips_is_named_and_does_not_split_the_recovery(errors_m, first):
    minutes, depths_m = recovery(count=24)
    depths_m[first : first + len(errors_m)] += errors_m
    result = analyse_test(field_test(minutes, depths_m))
    assert result.specific_capacity_m2_h == pytest.approx(1.5, rel=0.01)
    assert f"({np.count_nonzero(errors_m)} in all)" in said(result)
    assert "recoveries" not in said(result)


@pytest.mark.parametrize("error_m", [1, -1])
@pytest.mark.parametrize(
    "slips", [(0, 1), (1, 2), (2, 3), (5, 6, 7), (10, 11, 12, 20), (33, 34, 35), (31, 32, 33, 34, 35)]
)
def test_only_the_slips_are_named_wherever_they_lie(slips, error_m):
    minutes = np.arange(36) * 10.0
    depths_m = (5 + slug(minutes, 0, 2, 90)).round(2)
    depths_m[list(slips)] += error_m
    result = analyse_test(field_test(minutes, depths_m, diameter_m=1.0))
    assert [depth_m for _, depth_m in result.trace.outliers] == list(depths_m[list(slips)])
    assert result.specific_capacity_m2_h == pytest.approx(CAPACITY_M2_H / 3, rel=0.01)


@pytest.mark.parametrize("before_m", [[5], [5, 5, 5], [5, 5.7, 6.4], [5, 7, 7, 7], [7, 7, 7]])
@pytest.mark.parametrize("after_m", [[], [5.8, 6.3]])
def test_rest_and_pumping_at_either_end_are_no_slips(before_m, after_m):
    depths_m = [*before_m, *(5 + slug(np.arange(20) * 10.0, 0, 2, 90)), *after_m]
    assert not analyse_test(field_test(np.arange(len(depths_m)) * 10.0, depths_m)).trace.outliers


def test_pumping_again_is_no_run_of_slips():
    minutes, depths_m = recovery(count=24)
    depths_m[16:] += 0.5 * np.exp(-(minutes[16:] - minutes[16]) / 283)
    notes = said(analyse_test(field_test(minutes, depths_m)))
    assert ("2 recoveries" in notes, "Set aside" in notes) == (True, False)


def test_quick_test_in_a_well_at_rest_is_no_run_of_slips():
    minutes = np.arange(0, 600.0, 30)
    result = analyse_test(field_test(minutes, 5 + slug(minutes, 120, 2), diameter_m=1.0))
    assert result.specific_capacity_m2_h == pytest.approx(CAPACITY_M2_H, rel=0.01)
