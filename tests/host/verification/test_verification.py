import json
import math
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.machines import START, at, fault, gusty_record, kinds, make_site, verify, visit, wind
from windtally.design.from_site import design_model
from windtally.simulation.dug_well import DugWell
from windtally.text.wording import as_json, words
from windtally.timeseries.bins import BinnedCurve

pytestmark = pytest.mark.filterwarnings("error")

PLAN = {"wind_m_s": [4.5] * 12}
CAUSES = ("promise_m3", "wind_m3", "machine_m3", "well_m3", "deliberate_m3", "downtime_m3")
SEASONS_M_S = [6, 6, 6, 4, 3, 3, 3, 3, 3, 3, 4, 5]


def as_designed(hub_wind, share=1.0):
    """A machine that gives `share` of the piston curve for 3 m, 7 m and 4 m/s, written out afresh."""
    v = np.minimum(hub_wind, 8) / 4
    power_w = 0.16 * 0.6 * np.pi * 1.5**2 * 4**3 * (1.8 * v - 0.8 / v).clip(lower=0) * (hub_wind <= 12)
    strokes = share * power_w * 600 / (9.81 * 7) / 0.8
    return pd.DataFrame({"duration_s": 600.0, "wind_m_s": hub_wind, "strokes": strokes})


def assert_all_finite(result):
    """Writing JSON turns a NaN into null, so the result itself is searched."""
    shown = (name for name in as_json(result))
    text = repr([getattr(result, name) for name in shown])
    assert not any(word in text for word in ("=nan", "(nan", " nan", "=inf", "=-inf", "– ")), text
    json.dumps(as_json(result), allow_nan=False)


@pytest.mark.parametrize(
    "plan",
    [
        PLAN,
        PLAN | {"model": "seasonal_rule"},
        PLAN | {"promised_m3_year": 30000},
        {"promised_m3_day": [60] * 12},
    ],
)
def test_the_shortfall_splits_exactly_overall_and_by_month(plan):
    troubles = fault("breakdown", 10, 15), fault("furled", 40, 50), fault("dead_anemometer", 70, 73)
    record = gusty_record(wind(90, 5), *troubles, meter=True, well=DugWell(specific_capacity_m2_h=0.9))
    site = make_site(plan=plan, meter={"litres_per_pulse": 10}, well={"intake_depth_m": 7})
    result = verify(record, site, [visit("furled", 40, 49)])
    whole, months = result.shortfall, result.shortfall.months
    assert min(whole.deliberate_m3, whole.well_m3) > 0
    for split in (whole, *months, result.annual.shortfall):
        causes_m3 = sum(getattr(split, cause) or 0 for cause in CAUSES)
        assert split.predicted_m3 - causes_m3 == pytest.approx(split.measured_m3, abs=1e-6)
    for term in (*CAUSES, "predicted_m3", "measured_m3"):
        assert sum(getattr(month, term) or 0 for month in months) == pytest.approx(
            getattr(whole, term) or 0, abs=1e-6
        )
    product = math.prod(factor or 1 for factor in vars(result.ratios).values())
    assert whole.predicted_m3 * product == pytest.approx(whole.measured_m3)


def test_each_ratio_shows_its_own_cause():
    quantiles = np.random.default_rng(0).permutation((np.arange(31 * 144) + 0.5) / (31 * 144))
    rayleigh = pd.Series(4 * np.sqrt(-4 / np.pi * np.log(quantiles)), wind(31).index)
    result = verify(as_designed(rayleigh, 0.7), make_site(plan={"wind_m_s": [4] * 12}))
    assert (result.ratios.wind, result.ratios.curve, result.ratios.downtime) == pytest.approx(
        (1, 0.7, 1.25), abs=0.003
    )
    assert result.performance.coefficient == pytest.approx(0.7 * 0.1, rel=0.01)
    assert verify(as_designed(rayleigh, 0.7), make_site(plan=PLAN)).ratios.wind < 0.85


def test_the_curve_and_its_corners_are_those_of_the_machine():
    result = verify(as_designed(wind(120, 5.5)))
    found = result.performance
    assert found.enough_data
    assert (found.start_wind_m_s, found.furling_wind_m_s) == pytest.approx((2.67, 12), abs=0.2)
    # That curve is most efficient at 0.943 of its design wind, and within 5 % of its top from 7.7 m/s.
    assert (found.design_wind_m_s, found.rated_wind_m_s) == pytest.approx((3.77, 7.7), abs=0.15)
    assert found.peak_efficiency == pytest.approx(0.162, abs=0.003)
    for each in result.curve[1:]:
        assert each.flow_m3_h == pytest.approx(each.design_flow_m3_h, rel=0.02, abs=0.03)


def test_beyond_its_range_the_curve_holds_until_the_design_furls():
    curve = BinnedCurve.of(np.array([4.0, 5, 6]), np.array([1.0, 2, 3]), np.ones(3), furling_m_s=12)
    assert curve([0, 5.5, 9, 12.1]) == pytest.approx([0, 2.5, 3, 0])


def test_thin_bins_are_kept_apart_and_the_first_hour_concludes_nothing():
    times = pd.date_range("2025-06-01T06:00+05:30", periods=6, freq="10min")
    columns = {"wind_m_s": [1.9, 3.1, 4.2, 5.0, 4.6, 2.4], "strokes": [0, 190, 520, 735, 640, 35]}
    result = verify(pd.DataFrame({"duration_s": 600.0, **columns}, times), make_site(plan=PLAN))
    assert (result.coverage, result.water.measured_m3) == (1, pytest.approx(1.696))
    assert (result.curve, len(result.thin_bins), result.findings) == ((), 5, ())
    assert (result.working_efficiency.value, result.ratios.curve, result.annual, result.shortfall) == (
        None,
    ) * 4


def test_no_strokes_gives_no_efficiency_and_says_why():
    result = verify(gusty_record(wind(30)).assign(strokes=0), make_site(plan=PLAN))
    assert (result.water.measured_m3, result.working_efficiency.value, result.annual) == (0, None, None)
    assert kinds(result) == {"no_strokes"}
    assert any("dead stroke switch" in sentence for sentence in words(result.conclusions))


@pytest.mark.parametrize("pulses", [0, np.nan])
def test_no_wind_still_gives_the_water(pulses):
    record = gusty_record(wind(30)).assign(wind_pulses=pulses)
    result = verify(record, make_site(plan=PLAN))
    assert (result.coverage, result.wind.mean_m_s, result.ratios.wind) == (0, None, None)
    assert result.water.measured_m3 == pytest.approx(record["water_m3"].sum(), rel=1e-4)


def test_the_year_is_that_of_the_pump_now_fitted():
    hub_wind = wind(365)
    old, new = as_designed(hub_wind), as_designed(hub_wind, share=0.6)
    record = pd.concat([old[old.index < at(200)], new[new.index >= at(200)]])
    annual = verify(record, visits=[visit("pump_changed", 200)]).annual
    assert annual.p50_m3 == pytest.approx(new["strokes"].sum() * 0.0008, rel=0.01)
    assert annual.pump_since == at(200)


def test_a_pump_too_new_to_judge_leaves_the_year_to_the_old_one():
    result = verify(as_designed(wind(60)), make_site(plan=PLAN), [visit("pump_changed", 58)])
    assert result.annual.pump_since is None
    assert any("new pump has run too little" in sentence for sentence in words(result.conclusions))


def test_a_wind_in_the_wrong_unit_is_suspected():
    record = as_designed(wind(30, 3.0))
    assert not any("unit" in sentence for sentence in words(verify(record).conclusions))
    for factor in (3.6, 0.514):
        assert (
            "the wind's unit"
            in words(verify(record.assign(wind_m_s=factor * record["wind_m_s"])).conclusions)[0]
        )


@pytest.mark.parametrize(("rows", "said"), [(33, "5.5 h behind"), (-18, "3.0 h ahead of")])
def test_wind_and_strokes_in_two_time_zones_are_suspected(rows, said):
    record = as_designed(wind(60))
    assert said in words(verify(record.assign(strokes=np.roll(record["strokes"], rows))).conclusions)[0]


def test_two_silent_inputs_point_to_the_cables():
    result = verify(gusty_record(wind(10)).assign(strokes=0, wind_pulses=0), make_site(plan=PLAN))
    assert any("Check the cables" in sentence for sentence in words(result.conclusions))


def test_a_guessed_design_wind_is_owned_up_to():
    record = gusty_record(wind(10))
    for design_m_s, owned_up in ((None, True), (4.0, False)):
        sentences = words(verify(record, make_site({"design_wind_m_s": design_m_s})).conclusions)
        assert any("assumes a design wind of 3.5" in sentence for sentence in sentences) == owned_up


def test_strokes_of_unknown_volume_give_an_efficiency_but_no_cubic_metres():
    record = gusty_record(wind(), fault("breakdown", 10, 20))
    result = verify(record, make_site({"litres_per_stroke": None}, plan=PLAN))
    assert result.working_efficiency.value == pytest.approx(verify(record).working_efficiency.value)
    unknown = (
        result.water.measured_m3,
        result.outages[0].lost_m3,
        result.curve[5].flow_m3_h,
        result.ratios.curve,
    )
    assert unknown == (None,) * 4


def test_a_meter_alone_is_enough():
    record = gusty_record(wind(), fault("breakdown", 10, 20), meter=True).drop(columns="strokes")
    result = verify(record, make_site({"litres_per_stroke": None}, meter={"litres_per_pulse": 10}))
    assert [outage.lost_m3 for outage in result.outages] == pytest.approx(
        [record["outage_m3"].sum()], rel=0.03
    )


def test_times_and_days_are_the_sites():
    site = make_site(timezone="Asia/Colombo")
    result = verify(gusty_record(wind(10)), site, first_day=at(2).date(), last_day=at(3).date())
    assert result.wind.start.isoformat() == "2025-01-03T00:00:00+05:30"
    assert (result.period.hours, result.coverage) == (48, 1)
    assert result.period.end.tzinfo == ZoneInfo("Asia/Colombo")


@pytest.fixture(scope="module")
def seasonal():
    """Five years at a site with three windy months."""
    return gusty_record(wind(5 * 365, SEASONS_M_S, 3600))


def station(record, noise=0.15):
    speeds = 1.3 * record["true_wind_m_s"] * np.random.default_rng(0).lognormal(0, noise, len(record))
    return pd.DataFrame({"duration_s": 3600.0, "wind_m_s": speeds})


def test_three_windy_months_never_pass_for_a_year(seasonal):
    windy, truth_m3 = seasonal[: at(90)], seasonal["water_m3"].sum() / 5
    assert 4 * windy["water_m3"].sum() > 1.5 * truth_m3
    assert verify(windy).annual is None
    filled = verify(windy, make_site(plan={"wind_m_s": SEASONS_M_S}))
    assert (filled.annual.method, filled.annual.months_measured) == ("record_and_plan", (1, 2, 3))
    assert filled.annual.p50_m3 == pytest.approx(truth_m3, rel=0.06)
    assert any("filled from the plan" in sentence for sentence in words(filled.conclusions))


def test_a_reference_record_corrects_both_the_season_and_a_hopeful_plan(seasonal):
    truth_m3 = seasonal["water_m3"].sum() / 5
    annual = verify(
        seasonal[: at(90)], make_site(plan={"wind_m_s": [6] * 12}), reference=station(seasonal)
    ).annual
    assert annual.method == "reference"
    assert annual.p50_m3 == pytest.approx(truth_m3, rel=0.05)
    assert annual.p90_m3 < truth_m3


def test_a_reference_that_does_not_follow_the_site_is_set_aside(seasonal):
    stranger = pd.DataFrame({"duration_s": 3600.0, "wind_m_s": wind(730, 4, 3600, seed=9)})
    result = verify(seasonal[: at(90)], reference=stranger)
    assert result.annual is None
    assert "too loosely" in words(result.conclusions)[-1]


def test_a_whole_year_is_its_own_estimate_and_a_better_calibration_narrows_it(seasonal):
    year = seasonal[seasonal.index < at(365)]
    untested, tested = verify(year).annual, verify(year, visits=[visit("bucket_test", 9, value=0.8)]).annual
    assert (untested.method, untested.p50_m3) == ("record", pytest.approx(year["water_m3"].sum(), rel=1e-4))
    assert untested.p90_m3 < tested.p90_m3 < tested.p50_m3


def test_a_stop_out_of_season_is_not_expected_of_the_season_to_come():
    site = make_site(plan=PLAN | {"demand_m3_day": [0, 9, 9] + [9] * 9})
    annual = verify(gusty_record(wind(59), fault("breakdown", 5, 30)), site).annual
    assert annual.monthly_m3[2:] == pytest.approx(
        verify(gusty_record(wind(59)), site).annual.monthly_m3[2:], rel=0.02
    )


def test_a_fortnight_out_of_service_is_not_a_year_without_water():
    record = gusty_record(wind(), fault("breakdown", 30, 60))
    annual = verify(record, make_site(plan=PLAN), first_day=at(40).date(), last_day=at(54).date()).annual
    assert 0 < annual.p90_m3 < annual.p50_m3 / 2


def test_both_supplies_cover_the_same_whole_year_and_keep_their_months(seasonal):
    site = make_site(plan=PLAN)
    result = verify(seasonal[at(40) : at(140)], site)
    assert result.supply.daily_m3.index.equals(result.predicted_supply.daily_m3.index)
    assert result.predicted_supply.monthly_m3 == pytest.approx(
        0.8 * np.array(design_model(site).monthly_m3([4.5] * 12))
    )
    for supply in (result.supply, result.predicted_supply):
        assert len(supply.daily_m3) == 365
        assert supply.daily_m3.groupby(supply.daily_m3.index.month).sum().tolist() == pytest.approx(
            supply.monthly_m3
        )


def spells(*values):
    return st.lists(st.tuples(st.sampled_from(values), st.sampled_from([1, 7, 60])), min_size=1, max_size=6)


EVENTS = ["bucket_test", "breakdown", "cups_replaced", "pump_changed", "sensor_fault", "furled", "well_dry"]


@pytest.mark.trials
@settings(max_examples=120)
@given(
    rows=st.sampled_from([0, 1, 2, 9, 80, 500]),
    step_s=st.sampled_from([60, 600, 3600, 86400]),
    winds=spells(np.nan, 0, 0.3, 1, 1, 1, 3, 300),
    strokes=spells(np.nan, 0, 0, 1, 1, 1, 1.4, 50),
    meters=spells(np.nan, np.nan, 0, 1, 20),
    plan=st.sampled_from(
        [{}, PLAN, {"wind_m_s": [0] * 12}, {"promised_m3_year": 900}, PLAN | {"model": "seasonal_rule"}]
    ),
    litres=st.sampled_from([None, 0.8]),
    events=st.lists(
        st.tuples(st.sampled_from(EVENTS), st.integers(-2, 12), st.sampled_from([None, 3])), max_size=3
    ),
    first_day=st.sampled_from([None, at(1).date(), at(900).date()]),
)
def test_no_record_however_odd_gives_a_nan_or_an_error(
    rows, step_s, winds, strokes, meters, plan, litres, events, first_day
):
    def factors(given_spells):
        return np.resize(np.repeat(*zip(*given_spells, strict=True)), rows)

    true_m_s = np.random.default_rng(rows).rayleigh(3.5, rows)
    rate = np.round(np.clip(true_m_s - 2.5, 0, 6) * step_s / 4)
    columns = {
        "wind_m_s": true_m_s * factors(winds),
        "strokes": rate * factors(strokes),
        "meter_m3": rate * factors(meters) / 1000,
    }
    record = pd.DataFrame(
        {"duration_s": step_s, **columns}, pd.date_range(START, periods=rows, freq=f"{step_s}s")
    )
    visits = [
        visit(event, day, length and day + length, value=0.7 if event == "bucket_test" else None)
        for event, day, length in events
    ]
    result = verify(record, make_site({"litres_per_stroke": litres}, plan=plan), visits, first_day=first_day)
    assert_all_finite(result)
    assert 0 <= result.coverage <= 1
    assert result.conclusions or result.working_efficiency.value is not None
