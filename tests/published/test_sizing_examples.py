"""SWD 77-2 §3.3 to §3.5, Hambantota and CWD 84-3's seasonal rule. Values are recomputed from the inputs."""

import pytest

from tests.support.planning import site_with, wind_source
from windtally.design.supply import Supply
from windtally.planning.demand import Demand
from windtally.planning.sizing import size_windpump
from windtally_core.balance import lost_area, run_store, smallest_store
from windtally_core.hydraulics import lifted_flow_m3_h
from windtally_core.sizing import rule_diameter_m, scaled_diameter_m

# fmt: off
KWH_PER_D2 = (14.36, 11.15, 5.35, 8.69, 25.75, 29.90, 18.44, 21.15, 20.11, 18.90, 7.87, 9.22)
DEMAND_M3 = (0, 0, 535, 1036, 1607, 2592, 1607, 1607, 518, 0, 0, 0)
APRIL_M3 = [
    25.9, 25.7, 4.4, 10.3, 22.3, 14.4, 9.1, 9.8, 46.9, 18.1, 61.1, 77.0, 77.8, 68.7, 67.0,
    25.9, 26.2, 23.2, 25.4, 15.7, 16.1, 38.4, 4.2, 7.1, 31.3, 4.9, 65.3, 90.7, 50.6, 54.3,
]
# fmt: on
APRIL_DEMAND_M3 = [34.5] * 30


def lifted_m3(kwh, head_m=15):
    return lifted_flow_m3_h(1000 * kwh, head_m)


def test_diameters_by_month_and_the_critical_month():
    site = site_with({"rotor_diameter_m": 2.2, "head_m": 15})
    supply = Supply(tuple(lifted_m3(kwh * 2.2**2) for kwh in KWH_PER_D2))
    sizing = size_windpump(wind_source(site), supply, Demand(DEMAND_M3))

    diameters = [month.diameter_m for month in sizing.months[2:9]]
    assert diameters == pytest.approx([2.02, 2.21, 1.60, 1.88, 1.89, 1.76, 1.03], abs=0.005)
    assert sizing.supply_critical_month == 4
    assert sizing.tank.overflow_m3 + sum(DEMAND_M3) - sizing.tank.shortage_m3 == pytest.approx(
        22_603, rel=5e-4
    )


def test_aprils_frequency_table_gives_its_energy():
    hours = [[]] * 3 + [[71, 69, 49, 35, 36, 35, 17, 12, 5, 5]] + [[]] * 8
    site = site_with(
        {"rotor_diameter_m": 1.0, "head_m": 15},
        plan={"model": "constant_efficiency", "working_efficiency": 1, "wind_m_s": [4] * 12},
        sizing={"wind_classes_m_s": [3.5 + i for i in range(10)], "wind_hours": hours},
    )
    assert wind_source(site).supply().monthly_m3[3] / lifted_m3(1) == pytest.approx(8.550, rel=5e-4)


@pytest.mark.parametrize(("diameter_m", "reservoir_m3"), [(2.2, 161.1), (3.0, 76.3), (3.5, 40.4)])
def test_smallest_reservoir_for_april(diameter_m, reservoir_m3):
    supply = [m3 * (diameter_m / 2.2) ** 2 for m3 in APRIL_M3]
    assert smallest_store(supply, APRIL_DEMAND_M3) == pytest.approx(reservoir_m3, abs=0.05)


def test_shortage_with_a_tank_of_80_m3():
    shortages, _, _ = run_store(APRIL_M3, APRIL_DEMAND_M3, 80, 80)
    assert sum(shortages) == pytest.approx(159.2, abs=0.05)


def test_area_lost_in_the_first_round_with_a_tank_of_40_m3():
    lost, shortage_m3 = lost_area(APRIL_M3[:15], APRIL_DEMAND_M3[:15], 40, 40, 15)
    assert (lost, shortage_m3) == (pytest.approx(0.23, abs=0.005), pytest.approx(118.1))


def test_area_lost_in_the_month_with_a_tank_of_80_m3():
    """Table 3.8 has these shortages on days 5 to 10, and then 29.0 m³ on day 26, for 107.1 in all.

    But it gives back only part of the failed plots' water. With all of it, the tank holds 26.6 m³ on day 25.
    """
    shortages_m3 = 3.9 + 20.1 + 25.4 + 24.7 + 4.0 + (29.6 - 26.6)
    lost, shortage_m3 = lost_area(APRIL_M3, APRIL_DEMAND_M3, 80, 80, 15)
    assert (lost, shortage_m3) == pytest.approx((shortages_m3 / 34.5 / 15, shortages_m3))


@pytest.mark.parametrize(("head_m", "diameter_m"), [(15, 6.10), (10, 4.98), (5, 3.52)])
def test_table_3_7(head_m, diameter_m):
    kwh = sum(4 * 0.079 * wind**3 for wind in (3.5, 4.5, 5.5)) / 1000
    assert scaled_diameter_m(1, lifted_m3(kwh, head_m), 86.4) == pytest.approx(diameter_m, abs=0.005)


def test_seasonal_rule():
    assert rule_diameter_m(55, 7, 4) == pytest.approx(2.95, abs=0.005)
