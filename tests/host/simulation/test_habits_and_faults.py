import math

import numpy as np
import pandas as pd
import pytest

from tests.benchmarks.blind_sites import simulated_winds
from tests.support.farms import NAMES, draw_farm
from tests.support.machines import START, fault, gusty_record, wind
from windtally.simulation.dug_well import DugWell
from windtally.simulation.rotor import Machine
from windtally.simulation.schedule import Schedule
from windtally.simulation.sensors import Sensors
from windtally.simulation.tank import Control, Tank
from windtally.simulation.weather import Sector, invented_direction_deg

# With a straight torque curve the tips run at 2 (V − 4 / V). On a rim of 6 m that is one stroke a second in
# 4 m/s, and 2.5 in 8 m/s. At a litre a stroke, 4 m/s gives 0.6 m³ in each row and 86.4 m³ a day.
MACHINE = Machine(6 / math.pi, 1.0, 1.0, 2.0, 1.0, stop_m_s=2, rated_m_s=1000, furling_m_s=2000)
EVERYWHERE = Sector(width_deg=720)
STEADY_USE = {"daily_scatter": 0, "hourly_swing": 0}


def run(speeds, days, *faults, **scenario):
    times = pd.date_range(START, periods=144 * days, freq="600s")
    hub_wind = pd.Series(np.resize(speeds, len(times)), index=times, dtype=float)
    return gusty_record(hub_wind, *faults, meter=True, machine=MACHINE, turbulence=0, **scenario)


def read_m_s(record):
    return record["wind_pulses"].to_numpy() * 0.6667 / 600


def test_a_breakdown_loses_nothing_in_the_hours_off():
    record = run(4, 2, fault("breakdown", 1, 2), schedule=Schedule(stopped_hours=(19, 6)))
    assert set(record.index.hour[record["strokes"] > 0]) == set(range(6, 19))
    totals = record[["water_m3", "outage_m3", "furled_m3"]].sum().tolist()
    assert totals == pytest.approx([13 * 3.6, 13 * 3.6, 22 * 3.6])


@pytest.mark.parametrize("days", [(5, 6), (6, 0), (1, 2), (3,), tuple(range(7))])
def test_it_stands_on_its_days_off_and_on_no_others(days):
    record = run(4, 14, schedule=Schedule(stopped_days=days))
    assert ((record["strokes"] == 0) == record.index.day_of_week.isin(days)).all()


def test_the_owner_comes_early_or_late_and_forgets_some_nights():
    record = run(4, 400, schedule=Schedule((19, 6), jitter_h=0.5, forgotten_share=0.1))
    stops = record.index[(record["strokes"] == 0) & (record["strokes"].shift() > 0)]
    assert len(stops) == pytest.approx(360, abs=20)
    assert np.std(stops.hour + stops.minute / 60) == pytest.approx(0.5, abs=0.07)


def test_a_float_keeps_the_tank_between_its_two_levels():
    record = run(4, 10, tank=Tank(50, 20, restart_share=0.8, first_share=0.9, **STEADY_USE))
    assert record["stored_m3"].agg(["min", "max"]).tolist() == pytest.approx([40, 50], abs=0.15)
    assert record["water_m3"].sum() == pytest.approx(200 + record["stored_m3"].iloc[-1] - 45)
    assert record["strokes"].sum() == pytest.approx(1000 * record["water_m3"].sum(), abs=1)
    assert (record["water_m3"] + record["furled_m3"]).sum() == pytest.approx(864)


def test_behind_a_float_valve_the_pump_runs_on_and_the_meter_sees_only_the_use():
    record = run(4, 10, tank=Tank(50, 20, Control.FLOAT_VALVE, first_share=1, **STEADY_USE))
    assert record[["strokes", "meter_pulses"]].sum().tolist() == pytest.approx([864_000, 20_000], abs=1)


def test_an_owner_furls_only_by_day_and_so_lets_the_tank_overflow():
    record = run(4, 60, tank=Tank(50, 20, Control.BY_HAND, restart_share=0.5, **STEADY_USE))
    changes = record.index[1:][np.diff(record["strokes"].to_numpy() > 0)]
    assert len(changes) > 20
    assert set(changes.hour) <= set(range(6, 20))
    assert record["water_m3"].sum() > 60 * 20 + 50


def test_the_loss_in_a_breakdown_is_not_capped_by_the_tank():
    record = run(4, 3, fault("breakdown", 1, 2), tank=Tank(50, 5, first_share=1))
    assert record["outage_m3"].sum() == pytest.approx(86.4)


def test_a_tank_on_a_limited_well_is_refused():
    with pytest.raises(ValueError, match="ample well"):
        run(4, 1, tank=Tank(), well=DugWell())


def test_a_creeping_rotor_counts_strokes_and_lifts_nothing():
    record = run(4, 1, fault("breakdown", 0, 1), fault("creeping", 0, 1, 0.1))
    assert record["strokes"].sum() == pytest.approx(8640, abs=1)
    assert record[["water_m3", "outage_m3"]].sum().tolist() == pytest.approx([0, 86.4])


@pytest.mark.parametrize(("speed", "broken", "a_day"), [(5, 1, 2880), (10, 1, 5760), (1, 0, 576)])
def test_a_standing_rod_rocks_more_in_more_wind(speed, broken, a_day):
    record = run(speed, 20, fault("rocking_rod", 0, 20, 2), fault("breakdown", 0, 20, broken))
    assert record["strokes"].sum() / 20 == pytest.approx(a_day, rel=0.04)


def test_a_running_rod_does_not_rock():
    assert run(4, 1, fault("rocking_rod", 0, 1, 2))["strokes"].sum() == pytest.approx(86400, abs=1)


@pytest.mark.parametrize(("trouble", "fast_strokes"), [("double_count", 3000), ("missed_counts", 1200)])
def test_a_switch_miscounts_only_above_its_speed(trouble, fast_strokes):
    record = run([4, 8], 1, fault(trouble, 0, 1, 90), sensors=Sensors(missed_share=0.2))
    assert record["strokes"].iloc[:2].tolist() == pytest.approx([600, fast_strokes], abs=1)
    assert record["water_m3"].iloc[:2].tolist() == pytest.approx([0.6, 1.5])


@pytest.mark.parametrize(
    ("trouble", "size", "last_m_s"),
    [
        ("shaded_anemometer", 0.25, 3),
        ("bearing_wear", 1.2, 2.8),
        ("bearing_wear", 3, 0),
        ("iced_anemometer", 0.6, 1.6),
        ("iced_anemometer", 1, 0),
        ("wrong_slope", 0.5, 6),
        ("wrong_slope", -0.25, 3),
    ],
)
def test_a_faulty_anemometer_changes_the_reading_and_not_the_water(trouble, size, last_m_s):
    record = run(4, 2, fault(trouble, 1, 2, size), shade=EVERYWHERE)
    assert read_m_s(record)[[0, -1]] == pytest.approx([4, last_m_s], abs=0.01)
    assert record["water_m3"].sum() == pytest.approx(2 * 86.4)


def test_a_sheltered_rotor_loses_only_what_its_own_wind_would_give():
    record = run(8, 2, fault("sheltered_rotor", 0, 2, 0.5), fault("breakdown", 1, 2), shelter=EVERYWHERE)
    assert read_m_s(record) == pytest.approx(8, abs=0.01)
    assert record[["water_m3", "outage_m3"]].sum().tolist() == pytest.approx([86.4, 86.4])


def test_a_sector_reaches_across_north():
    assert Sector(350, 60).depth(np.array([5.0, 20, 320, 180])).tolist() == [1, 0.5, 0.5, 0]


def test_the_wind_keeps_its_direction_for_hours_but_not_for_weeks():
    radians = np.radians(invented_direction_deg(np.random.default_rng(0), 8760, 3600))
    after_two_hours, after_a_week = (np.cos(radians[lag:] - radians[:-lag]).mean() for lag in (2, 168))
    assert after_two_hours > 0.8
    assert after_a_week < 0.35


def test_a_habit_leaves_the_gusts_as_they_were():
    plain, with_tank = gusty_record(wind(5)), gusty_record(wind(5), tank=Tank(10, 5))
    assert plain["wind_pulses"].equals(with_tank["wind_pulses"])


@pytest.fixture(scope="module")
def winds():
    return simulated_winds()


@pytest.mark.parametrize("name", NAMES)
def test_on_every_farm_the_water_is_delivered_lost_or_held_back(name, winds):
    record = draw_farm(name, 1, winds).record
    parts = record[["water_m3", "outage_m3", "furled_m3"]]
    assert (parts >= 0).all(axis=None)
    assert np.allclose(parts.sum(axis=1), record["healthy_m3"])
