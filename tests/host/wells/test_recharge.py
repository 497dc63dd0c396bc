import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

from tests.support.wells import field_test, pumped_and_recovered, recovery, with_noise
from windtally.config.well import Well
from windtally.errors import UserError
from windtally.text.wording import explain, words
from windtally.wells.field_test import FieldTest
from windtally.wells.judgement import judge_test
from windtally.wells.recharge import analyse_test
from windtally.wells.recovery_curve import fit_curve, student_t


def said(result):
    return " ".join(words(result.notes))


def test_clean_recovery_gives_the_true_well():
    result = analyse_test(field_test(*recovery()))
    assert result.specific_capacity_m2_h == pytest.approx(1.5, rel=1e-3)
    assert result.rest_depth_m == pytest.approx(4.0, abs=1e-3)
    assert result.recovered_share == pytest.approx(0.7, abs=1e-3)
    assert result.yield_m3_h == pytest.approx(3.0, rel=1e-3)
    assert (result.fit, result.notes) == ("good", ())


@pytest.mark.parametrize(("diameter_m", "capacity_m2_h"), [(0.8, 0.2), (3.0, 1.5), (6.0, 20.0)])
def test_noisy_recovery_stopped_at_70_percent_is_within_10_percent_and_10_cm(diameter_m, capacity_m2_h):
    minutes, depths_m = recovery(diameter_m, capacity_m2_h, drawdown_m=2.0, count=40)
    tests = [field_test(minutes, with_noise(depths_m, seed), diameter_m=diameter_m) for seed in range(30)]
    for result in map(analyse_test, tests):
        assert result.specific_capacity_m2_h == pytest.approx(capacity_m2_h, rel=0.1)
        assert result.rest_depth_m == pytest.approx(4.0, abs=0.1)
        assert result.fit == "good"


def test_intervals_hold_the_truth_about_as_often_as_they_claim():
    minutes, depths_m = recovery(count=12)
    results = [analyse_test(field_test(minutes, with_noise(depths_m, seed))) for seed in range(200)]
    held = [
        (
            each.specific_capacity_low_m2_h <= 1.5 <= each.specific_capacity_high_m2_h,
            each.rest_depth_low_m <= 4.0 <= each.rest_depth_high_m,
            each.yield_low_m3_h <= 3.0 <= each.yield_high_m3_h,
        )
        for each in results
    ]
    assert np.mean(held, axis=0) == pytest.approx([0.95] * 3, abs=0.045)


def test_fit_agrees_with_scipy():
    minutes, depths_m = recovery()
    depths_m = with_noise(depths_m, 1)
    (rest, _, hours), _ = optimize.curve_fit(
        lambda t, rest, drop, tau: rest + drop * np.exp(-t / tau), minutes / 60, depths_m, (4, 2, 5)
    )
    curve = fit_curve(minutes / 60, depths_m)
    assert (curve.rest_m, curve.time_constant_h) == pytest.approx((rest, hours), rel=1e-3)


@pytest.mark.parametrize("freedom", [1, 2, 3, 4, 5, 8, 30, 1000])
def test_student_t_agrees_with_scipy(freedom):
    assert student_t(freedom) == pytest.approx(stats.t.ppf(0.975, freedom), rel=3e-3)


def test_pumping_is_told_from_recovery_and_gives_the_optimum_yield():
    result = analyse_test(field_test(*pumped_and_recovered(), pump_m3_h=12.0))
    assert (result.pumping_minutes, result.recovery_minutes) == pytest.approx((90, 510))
    assert result.specific_capacity_m2_h == pytest.approx(1.5, rel=0.01)
    # The well came back to 0.359 m of drawdown, which pumping had passed after 13.0 minutes.
    assert result.optimum_yield_m3_h == pytest.approx(12 * 77 / (77 + 510), rel=0.01)
    assert result.methods_agree


@pytest.mark.parametrize("noise_m", [0.01, 0.02])
def test_dense_noisy_readings_from_a_logger_are_one_good_test(noise_m):
    minutes, depths_m = pumped_and_recovered(every_min=1)
    for seed in range(5):
        result = analyse_test(field_test(minutes, with_noise(depths_m, seed, noise_m), pump_m3_h=12.0))
        assert result.specific_capacity_m2_h == pytest.approx(1.5, rel=0.03)
        assert (result.fit, result.methods_agree, result.readings > 480) == ("good", True, True)


@pytest.mark.parametrize("wrong", [{"pump_m3_h": 20.0}, {"pump_m3_h": 12.0, "diameter_m": 4.0}])
def test_wrong_pump_rate_or_diameter_makes_the_methods_disagree(wrong):
    result = analyse_test(field_test(*pumped_and_recovered(), **wrong))
    assert result.methods_agree is False
    assert "disagree" in said(result)
    assert judge_test(result, 0.1).verdict == "unclear"


def test_no_optimum_yield_from_a_typed_pumping_time_when_the_well_did_not_refill():
    figures = {"pump_m3_h": 12.0, "pumping_minutes": 90.0}
    early = analyse_test(field_test(*recovery(share=0.6), **figures))
    assert early.optimum_yield_m3_h is None
    assert "come back" in said(early)
    minutes, depths_m = recovery(share=0.97)
    late = analyse_test(field_test(minutes, depths_m, **figures))
    assert late.optimum_yield_m3_h == pytest.approx(12 * 90 / (90 + minutes[-1]))


def test_time_held_at_the_intake_is_no_part_of_the_recovery():
    minutes, depths_m = recovery()
    held = field_test([-90, -60, -30, *minutes], [6.0, 6.01, 5.99, *depths_m])
    assert analyse_test(held).specific_capacity_m2_h == pytest.approx(1.5, rel=0.01)


def test_greatest_of_several_recoveries_is_used():
    minutes, depths_m = recovery()
    again = field_test([*minutes, 400, 420, 440, 460], [*depths_m, 5.0, 5.4, 5.2, 5.1])
    result = analyse_test(again)
    assert result.specific_capacity_m2_h == pytest.approx(1.5, rel=0.01)
    assert "2 recoveries" in said(result)


@pytest.mark.parametrize("every_s", [10, 60, 300])
@pytest.mark.parametrize("lowering_s", [1, 90])
@pytest.mark.parametrize("when", ["before", "after"])
def test_probe_being_lowered_is_not_taken_for_the_recovery(every_s, lowering_s, when):
    true_min, true_m = pumped_and_recovered(total_min=450, every_min=1)
    minutes = np.arange(-30 * 60, 450 * 60, every_s) / 60
    depths_m = np.interp(minutes, true_min, true_m)
    lowered_min = -10 if when == "before" else 440
    raised_m = np.interp(minutes, [lowered_min, lowered_min + lowering_s / 60], [3.0, 0.0])
    depths_m += raised_m * (minutes > lowered_min - 20)
    result = analyse_test(field_test(minutes, with_noise(depths_m, 0)))
    assert result.specific_capacity_m2_h == pytest.approx(1.5, rel=0.05)
    # Only four readings were taken while it was raised, if they are five minutes apart.
    assert "probe is lowered" in said(result) or "(4 in all)" in said(result)
    assert "recoveries" not in said(result)


@pytest.mark.parametrize("every_s", [10, 60, 300])
@pytest.mark.parametrize("moved_m", [0.3, 1.0, 3.0])
def test_probe_moved_during_the_recovery_gives_no_yield(every_s, moved_m):
    minutes, depths_m = recovery(count=20400 // every_s)
    depths_m[: max(720 // every_s, 6)] += moved_m  # five readings or fewer would be set aside as slips
    with pytest.raises(UserError, match=r"jumps by [\d.]+ m .* probe"):
        analyse_test(field_test(minutes, with_noise(depths_m, 0)))


@pytest.mark.parametrize("place", [1, 2, 9, 18, 19])
@pytest.mark.parametrize("error_m", [45.0, 1.0, -1.0, 0.2, -0.2])
def test_one_misread_level_is_set_aside(place, error_m):
    minutes, depths_m = recovery()
    depths_m[place] += error_m
    result = analyse_test(field_test(minutes, depths_m))
    assert result.specific_capacity_m2_h == pytest.approx(1.5, rel=0.01)


@pytest.mark.parametrize("place", [0, 1, 4, 6])
@pytest.mark.parametrize(("factor", "error_m"), [(100, 0), (10, 0), (1, 1.0), (1, -1.0), (1, 0.3), (1, -0.3)])
def test_one_outlier_among_seven_noisy_readings_does_not_move_the_result(place, factor, error_m):
    minutes, depths_m = recovery(count=7)
    depths_m = with_noise(depths_m, 0, noise_m=0.003)
    depths_m[place] = depths_m[place] * factor + error_m
    assert analyse_test(field_test(minutes, depths_m)).specific_capacity_m2_h == pytest.approx(1.5, rel=0.1)


def test_reading_of_the_next_morning_is_kept_and_is_said_to_carry_the_curve():
    minutes, depths_m = recovery(share=0.15, count=6)
    result = analyse_test(field_test([*minutes, 1200], [*depths_m, 4.029]))
    assert (result.readings, result.specific_capacity_m2_h) == (7, pytest.approx(1.5, rel=0.01))
    assert "leans on the last reading" in said(result)


@pytest.mark.parametrize("mark_m", [6.0, 212.0])
def test_rise_or_elevation_is_not_taken_as_a_height_above_the_bottom(mark_m):
    minutes, depths_m = recovery()
    result = analyse_test(field_test(minutes, mark_m - depths_m, "height"), Well(bottom_depth_m=8.0))
    assert (result.specific_capacity_m2_h, result.rest_depth_m) == (pytest.approx(1.5, rel=1e-3), None)


def test_yield_far_below_the_tested_level_carries_a_caution():
    test = field_test(*recovery(drawdown_m=1.0))
    assert "only 1.00 m" in said(analyse_test(test, Well(intake_depth_m=7.5)))
    assert said(analyse_test(test, Well(intake_depth_m=5.5))) == ""


def test_heights_give_the_same_well_and_a_rest_depth_only_with_the_bottom():
    minutes, depths_m = recovery()
    test = field_test(minutes, 8 - depths_m, "height")
    alone = analyse_test(test)
    assert alone.specific_capacity_m2_h == pytest.approx(1.5, rel=1e-3)
    assert (alone.rest_depth_m, alone.rest_height_m) == (None, pytest.approx(4.0, abs=1e-3))
    assert analyse_test(test, Well(bottom_depth_m=8.0)).rest_depth_m == pytest.approx(4.0, abs=1e-3)


def test_yield_is_for_the_asked_drawdown_or_else_down_to_the_intake():
    test, well = field_test(*recovery()), Well(intake_depth_m=7.0)
    assert analyse_test(test, well).yield_m3_h == pytest.approx(4.5, rel=1e-3)
    assert analyse_test(test, well, drawdown_m=1.0).yield_m3_h == pytest.approx(1.5, rel=1e-3)


def test_straight_rise_gives_the_geometry_method_alone_until_the_rest_level_is_given():
    minutes, depths_m = recovery(share=0.12, count=10)
    depths_m = with_noise(depths_m, 0)
    result = analyse_test(field_test(minutes, depths_m))
    assert result.geometry_m3_h == pytest.approx(2.8, rel=0.1)
    assert (result.specific_capacity_m2_h, result.rest_depth_m, result.yield_m3_h) == (None, None, None)
    assert "--rest-level" in said(result)
    helped = analyse_test(field_test(minutes, depths_m, rest_level_m=4.0))
    assert helped.specific_capacity_m2_h == pytest.approx(1.5, rel=0.1)


def test_curve_of_another_shape_is_said_to_fit_badly():
    minutes = np.linspace(0, 300, 30)
    result = analyse_test(field_test(minutes, 4 + np.exp(-minutes / 15) + np.exp(-minutes / 200)))
    assert result.fit == "poor"
    assert "fits badly" in said(result)


def test_well_that_heads_for_less_than_its_old_level_is_remarked():
    minutes, depths_m = recovery(rest_m=4.5)
    assert "0.50 m below" in said(analyse_test(field_test([-60, *minutes], [4.0, *depths_m])))


@pytest.mark.parametrize(
    ("test", "message"),
    [
        (field_test([0, 60, 120], [6, 5.5, 5.2]), "only 3 readings"),
        (field_test(range(6), [4, 4.5, 4.9, 5.2, 5.4, 5.5]), "drawdown during pumping"),
        (field_test(range(6), [4, 4.5, 5, 5.5, 5.2, 5.0]), "only 3 readings show"),
        (field_test(range(6), [4, 4.01, 3.99, 4, 3.98, 4]), "less than 8 cm"),
        (field_test(range(6), [6, 4.1, 4.05, 4.02, 4, 4]), "over by the first reading"),
        (field_test(*recovery(), diameter_m=None), "--diameter"),
        (field_test(*recovery(), rest_level_m=5.5), "above the rest level"),
        (FieldTest("typed", rise_m=1.2, recovery_minutes=240), "--diameter, --rise"),
        (FieldTest("typed"), "Give a file"),
    ],
)
def test_what_is_no_recovery_gives_no_yield(test, message):
    with pytest.raises(UserError) as refusal:
        analyse_test(test)
    assert message in explain(refusal.value)


@pytest.mark.parametrize(
    ("test", "assumed_m3_h", "verdict"),
    [
        (field_test(*recovery()), 2.0, "enough"),
        (field_test(*recovery()), 4.0, "short"),
        (field_test(*recovery()), 3.0, "unclear"),
        (field_test(*recovery()), None, None),
        (FieldTest("typed", diameter_m=3, rise_m=1.2, recovery_minutes=240), 2.0, "enough"),
        (FieldTest("typed", diameter_m=3, rise_m=1.2, recovery_minutes=240), 3.0, "unclear"),
        (FieldTest("typed", diameter_m=3, rise_m=1.2, recovery_minutes=240), 5.0, "short"),
    ],
)
def test_verdict_allows_for_the_interval_and_for_the_geometry_methods_pessimism(test, assumed_m3_h, verdict):
    assert judge_test(analyse_test(test), assumed_m3_h).verdict == verdict


@pytest.mark.filterwarnings("error")
@given(
    st.lists(st.tuples(st.integers(1, 500), st.integers(0, 900)), max_size=14),
    st.booleans(),
    st.sampled_from([None, 0.0]),
)
def test_any_readings_give_positive_finite_figures_or_a_refusal(rows, ordered, rest_level_m):
    depths_m = [centimetres / 100 for _, centimetres in rows]
    depths_m = sorted(depths_m, reverse=True) if ordered else depths_m
    minutes = np.cumsum([step for step, _ in rows])
    try:
        result = analyse_test(field_test(minutes, depths_m, pump_m3_h=5.0, rest_level_m=rest_level_m))
    except UserError:
        return
    figures = [value for name, value in vars(result).items() if name.endswith("_h") and value is not None]
    assert figures
    assert all(0 < value < math.inf for value in figures)
