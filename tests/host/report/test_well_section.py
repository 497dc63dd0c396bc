from datetime import date

import pytest

from tests.support.planning import wind_source
from tests.support.wells import (
    MONTHLY_WIND_M_S,
    field_test,
    measured,
    recovery,
    simulated_series,
    site_with,
)
from windtally.cli.show_wells import show_well
from windtally.report.sections.well import well_part
from windtally.simulation.dug_well import DugWell
from windtally.wells.assessment import study_well


@pytest.fixture(scope="module")
def assessment():
    well = {"diameter_m": 3.0, "intake_depth_m": 7.0, "assumed_recharge_m3_h": 4.0}
    plots = [{"crop": "onion", "sow": "1 May", "area_ha": 0.1}]
    site = site_with(
        {**well, "water": {"conductivity_us_cm": 900, "sar": 4}},
        plan={"wind_m_s": MONTHLY_WIND_M_S},
        irrigation={"eto_mm_day": [5] * 12, "plots": plots},
    )
    series = simulated_series(DugWell(specific_capacity_m2_h=0.6, seasonal_swing=0.3), days=200)
    test = field_test(*recovery(capacity_m2_h=0.6), day=date(2025, 4, 2))
    return measured(site, [test], series, wind_source(site).supply())


def test_page_and_terminal_give_the_same_findings(assessment, capsys):
    show_well(assessment)
    page = well_part(assessment).body
    assert page.count("<svg") == 3
    for text in (" ".join(capsys.readouterr().out.split()), page):
        for finding in (
            "The well limits",
            "Deepening by 1 m",
            "less than the design",
            "level sensor saw",
            "at risk",
        ):
            assert finding in text


def test_section_without_data_says_what_would_fill_it():
    assert "[well]" in well_part(None).body
    bare = well_part(study_well(site_with({"diameter_m": 3.0}), ()).findings).body
    assert all(part in bare for part in ("intake_depth_m", "--keep", "[well.water]"))
