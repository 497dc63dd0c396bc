import numpy as np
import pytest

from tests.support.machines import at, fault, gusty_record, kinds, make_site, verify, visit, wind
from windtally.timeseries.calibration import calibrate
from windtally.timeseries.intervals import Flag, raw_table
from windtally.timeseries.quality_control import add_quality_flags

METERED = make_site(meter={"litres_per_pulse": 10})


def flagged_h(result):
    return {each.flag: each.hours for each in result.flagged}


def days(record, first, last):
    return (record.index >= at(first)) & (record.index < at(last))


def test_a_sound_record_gets_no_flag():
    result = verify(gusty_record(wind(), meter=True), METERED)
    assert (result.flagged, result.coverage) == ((), 1)


def test_a_bounce_read_as_958_m_s_is_flagged_kept_and_left_out_of_the_mean():
    record = gusty_record(wind(20))
    sound = verify(record.drop(record.index[500]))
    record.loc[record.index[500], "wind_pulses"] = round(958 * 600 / 0.6667)
    series = add_quality_flags(calibrate(raw_table(record), make_site()), make_site())
    assert series["flags"].to_numpy().nonzero()[0].tolist() == [500]
    assert series["wind_m_s"].iloc[500] == pytest.approx(958, abs=0.01)
    assert verify(record).wind.mean_m_s == pytest.approx(sound.wind.mean_m_s)


@pytest.mark.parametrize("interval_s", [600, 3600])
@pytest.mark.parametrize("extra_pulses", [1, 2])
def test_days_of_chatter_are_neither_wind_nor_an_outage(extra_pulses, interval_s):
    record = gusty_record(wind(interval_s=interval_s), fault("wind_bounce", 20, 26, extra_pulses))
    result = verify(record)
    assert flagged_h(result)["wind_bounce"] == pytest.approx(144, abs=16)
    assert result.outages == ()


def test_a_dead_anemometer_is_no_calm_and_its_strokes_still_count():
    record = gusty_record(wind(), fault("dead_anemometer", 10, 16))
    result = verify(record)
    assert result.coverage == pytest.approx(0.9, abs=0.002)
    assert result.wind.mean_m_s == pytest.approx(
        record["true_wind_m_s"][~days(record, 10, 16)].mean(), rel=0.005
    )
    assert result.water.measured_m3 == pytest.approx(record["water_m3"].sum(), rel=1e-4)
    assert (result.outages, kinds(result)) == ((), {"anemometer_fault"})


def test_a_frozen_wind_reading_is_flagged():
    record = gusty_record(wind())
    record.loc[days(record, 10, 13), "wind_pulses"] = 6000
    result = verify(record)
    assert (flagged_h(result), result.outages) == ({"wind_stuck": 72}, ())


def test_a_few_frozen_hours_in_a_calm_are_no_outage():
    hub_wind = wind()
    hub_wind[at(10) : at(10.5)] *= 0.2
    record = gusty_record(hub_wind).drop(columns="wind_pulses").assign(wind_m_s=hub_wind.round(2))
    record.loc[days(record, 10, 10.25), "wind_m_s"] = 6.3
    result = verify(record)
    assert (flagged_h(result), result.outages) == ({"wind_stuck": 6}, ())


@pytest.mark.parametrize("spread", ["ffill", "interpolate"])
def test_hourly_knots_spread_over_ten_minutes_are_not_frozen(spread):
    knots = (wind(200, interval_s=3600) / 0.5144).round() * 0.5144
    finer = getattr(knots.resample("10min"), spread)()
    assert verify(gusty_record(finer).drop(columns="wind_pulses").assign(wind_m_s=finer)).flagged == ()


def test_a_cut_cable_is_neither_calm_nor_a_lack_of_water():
    record = gusty_record(wind())
    record.loc[days(record, 30, 60), ["wind_pulses", "strokes"]] = 0
    result = verify(record, make_site(plan={"promised_m3_day": [10] * 12}))
    assert result.water.predicted_m3 == pytest.approx(300, abs=3)
    assert (result.outages, kinds(result)) == ((), {"anemometer_fault", "stroke_sensor_fault"})


def test_whole_knots_are_not_taken_for_a_frozen_reading():
    knots = (wind(200, interval_s=3600) / 0.5144).round() * 0.5144
    record = gusty_record(knots).drop(columns="wind_pulses").assign(wind_m_s=knots)
    assert verify(record).flagged == ()


def test_stroke_bounce_is_not_water():
    record = gusty_record(wind(20))
    record.loc[record.index[[100, 900]], "strokes"] = 40000
    result = verify(record)
    assert result.water.measured_m3 == pytest.approx(record["water_m3"].sum(), rel=0.002)
    assert list(flagged_h(result)) == ["stroke_bounce"]


def test_a_meter_tells_a_dead_stroke_switch_from_an_outage():
    record = gusty_record(wind(), fault("dead_stroke_switch", 10, 16), meter=True)
    result = verify(record, METERED)
    assert (result.outages, kinds(result)) == ((), {"stroke_sensor_fault"})
    assert result.water.measured_m3 == pytest.approx(record["water_m3"].sum(), rel=1e-4)


@pytest.mark.parametrize("report", [visit("sensor_fault", 10, 15), visit("sensor_fault", 15)])
def test_without_a_meter_a_visit_tells_it(report):
    record = gusty_record(wind(), fault("dead_stroke_switch", 10, 16))
    assert [outage.confirmed for outage in verify(record).outages] == [False]
    assert verify(record, visits=[report]).outages == ()


@pytest.mark.parametrize("jammed", [(10, 20), (0, 60)])
def test_strokes_stand_in_for_a_jammed_meter(jammed):
    record = gusty_record(wind(), meter=True)
    record.loc[days(record, *jammed), "meter_pulses"] = 0
    result = verify(record, METERED)
    assert (result.outages, kinds(result)) == ((), {"meter_fault"})
    assert result.water.measured_m3 == pytest.approx(record["water_m3"].sum(), rel=0.002)


def test_one_missing_row_is_a_gap_of_ten_minutes():
    record = gusty_record(wind(5))
    assert flagged_h(verify(record.drop(record.index[100]))) == {"gap": pytest.approx(1 / 6, abs=1e-5)}


def test_guessed_times_and_lost_counts_are_left_out_and_are_no_downtime():
    record = gusty_record(wind()).assign(flags=0).astype({"strokes": float})
    record.loc[days(record, 10, 13), "flags"] = int(Flag.TIME_UNCERTAIN)
    record.loc[days(record, 30, 33), ["flags", "strokes"]] = int(Flag.COUNTS_LOST), np.nan
    result = verify(record)
    assert {each.flag: each.left_out_h for each in result.flagged} == {
        "time_uncertain": 72,
        "counts_lost": 72,
    }
    assert (result.coverage, result.outages) == (0.9, ())


def test_one_record_for_a_days_missed_wakes_is_water_but_no_point_of_the_curve():
    record = gusty_record(wind(20))
    missed = days(record, 5, 6)
    counts = ["duration_s", "wind_pulses", "strokes"]
    record.loc[at(5), counts] = record.loc[missed, counts].sum()
    whole_m3 = record["water_m3"].sum()
    result = verify(record[~missed | (record.index == at(5))])
    assert result.coverage == 0.95
    assert result.water.measured_m3 == pytest.approx(whole_m3, rel=1e-4)
