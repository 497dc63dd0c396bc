from tests.support.machines import at
from windtally.facts import Fact
from windtally.text.wording import parts
from windtally.verification.findings.finding import Finding, Occurrence, merged


def flagged(flag, first_day, last_day, ongoing=False):
    span = at(first_day), at(last_day)
    evidence = Fact("sensor_flagged", span=span, flag=flag, throughout=True, flagged_h=24.0)
    return Finding("anemometer_fault", *span, evidence, None, ongoing)


def test_two_faults_of_one_sensor_stay_apart():
    dead, stuck = merged(
        [flagged("wind_dead", 9, 10), flagged("wind_stuck", 4, 5), flagged("wind_dead", 0, 2)]
    )
    assert dead.episodes == (Occurrence(at(0), at(2), None), Occurrence(at(9), at(10), None))
    assert (dead.start, dead.end, dead.lost_m3, dead.ongoing) == (at(0), at(10), None, False)
    assert stuck.episodes == (Occurrence(at(4), at(5), None),)


def test_the_episode_that_still_goes_on_is_the_one_described():
    [finding] = merged([flagged("wind_dead", 0, 8), flagged("wind_dead", 20, 21, ongoing=True)])
    assert finding.ongoing
    assert parts(finding.evidence)["evidence"].startswith("The latest time was on 21 Jan 2025.")
