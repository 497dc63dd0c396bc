import numpy as np
import pandas as pd
import pytest

from tests.support.machines import at, visit, wind
from windtally.text.wording import parts
from windtally.timeseries.timeline import Timeline
from windtally.verification.findings.drift import drift_findings

DAYS = 360
TRUE_M_S = wind(DAYS, interval_s=3600)
DAY = np.arange(len(TRUE_M_S)) / 24
# The station differs from the site by 15 % from day to day.
SCATTER = np.repeat(np.random.default_rng(0).lognormal(0, 0.15, DAYS), 24)
STATION = pd.DataFrame({"duration_s": 3600.0, "wind_m_s": 1.3 * TRUE_M_S * SCATTER})


def found(factors, visits=(), last_day=DAYS):
    timeline = Timeline.of(STATION, STATION.index.tz)
    return list(
        drift_findings(TRUE_M_S.to_numpy() * factors, timeline, slice(0, 24 * last_day), STATION, visits)
    )


@pytest.mark.parametrize(("factor", "said"), [(0.75, "lower"), (1.3, "higher")])
def test_a_step_against_the_station_is_dated_and_measured(factor, said):
    [finding] = found(np.where(DAY < 200, 1, factor))
    assert (finding.kind, finding.ongoing) == ("anemometer_fault", True)
    assert at(185) < finding.start < at(215)
    assert finding.evidence.values["share"] == pytest.approx(abs(factor - 1), abs=0.04)
    assert said in parts(finding.evidence)["message"]


def test_a_slow_decline_is_found():
    assert found(1 - 0.3 * DAY / DAYS)


@pytest.mark.parametrize(
    "factors", [0.7, 1 + 0.08 * np.cos(2 * np.pi * DAY / 365)], ids=["constant", "seasons"]
)
def test_a_constant_ratio_and_the_seasons_are_no_drift(factors):
    assert not found(factors)


def test_a_new_anemometer_and_a_step_after_the_period_are_no_drift():
    step = np.where(DAY < 200, 1, 0.7)
    assert not found(step, [visit("anemometer_changed", 200, value=0.5)])
    assert not found(step, last_day=200)
