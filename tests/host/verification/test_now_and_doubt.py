"""The state at the end of the record, and what the record leaves open."""

import pandas as pd
import pytest

from tests.support.machines import at, fault, gusty_record, make_site, true_efficiency, verify, visit, wind
from windtally.simulation.schedule import Schedule
from windtally.text.wording import word

DAY = pd.Timedelta(days=1)


def test_a_clean_record_is_pumping_and_leaves_nothing_open():
    result = verify(gusty_record(wind(120), fault("breakdown", 30, 37)))
    assert (result.now.state, result.now.in_doubt, result.question) == ("pumping", False, None)
    assert abs(result.now.since - at(37)) < DAY
    assert result.working_efficiency.high - result.working_efficiency.low < 0.03
    assert not any(outage.in_doubt for outage in result.outages)


@pytest.mark.parametrize(("trouble", "state"), [("breakdown", "stopped"), ("broken_rod", "unloaded")])
@pytest.mark.parametrize(("last_m_s", "last_strokes"), [(0.2, 0), (25.0, 0), (5.0, 500)])
def test_one_last_row_does_not_end_an_outage(trouble, state, last_m_s, last_strokes):
    record = gusty_record(wind(90), fault(trouble, 70, 999))
    record.loc[record.index[-1], ["wind_pulses", "strokes"]] = round(last_m_s * 900), last_strokes
    result = verify(record)
    assert result.now.state == state
    assert abs(result.now.since - at(70)) < DAY
    assert [outage.ongoing for outage in result.outages] == [True]


def test_a_windpump_that_waits_for_the_morning_is_in_service():
    record = gusty_record(wind(60, 6.0), schedule=Schedule((18, 6)))
    assert record["strokes"].iloc[-30:].sum() == 0
    assert verify(record).now.state == "pumping"


def test_a_windpump_that_was_left_furled_is_stopped_on_purpose():
    now = verify(gusty_record(wind(60), fault("furled", 50, 999)), visits=[visit("furled", 50)]).now
    assert (now.state, now.on_purpose) == ("stopped", True)


def test_the_state_is_unknown_after_days_with_silent_sensors():
    faults = (fault(trouble, 50, 999) for trouble in ("dead_anemometer", "dead_stroke_switch"))
    assert verify(gusty_record(wind(60), *faults)).now.state == "unknown"


def test_a_stop_that_a_full_tank_explains_as_well_is_spanned_and_asked_about():
    # In one record it broke down for two days as the tank filled. In the other, the owner furled it.
    site = make_site(
        plan={"demand_m3_day": [25] * 12, "tank_m3": 120}, operation={"when_tank_full": "by_hand"}
    )
    broken, furled = (gusty_record(wind(30, 5.0), fault(each, 20, 24)) for each in ("breakdown", "furled"))
    result = verify(broken, site)
    assert result.working_efficiency.low <= true_efficiency(broken) < 0.95
    assert result.working_efficiency.high == true_efficiency(furled) == 1
    assert "ask the owner" in word(result.question)

    for event, truth in (("breakdown", broken), ("furled", furled)):
        settled = verify(broken, site, [visit(event, 20, until=23)])
        assert settled.question is None
        assert settled.working_efficiency.value == pytest.approx(true_efficiency(truth), abs=0.02)
