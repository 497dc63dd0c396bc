import pytest

from tests.support.machines import at, gusty_record, make_site, verify, wind
from windtally.text.wording import words

TRUE_M_S = [4.4, 4.4, 4.6, 4.4, 4.0, 3.6, 3.4, 3.4, 3.6, 3.8, 4.0, 4.2]


@pytest.fixture(scope="module")
def years():
    return gusty_record(wind(4 * 365, TRUE_M_S, 3600))


def from_days(years, days, planned_m_s):
    return verify(years[years.index < at(days)], make_site(plan={"wind_m_s": list(planned_m_s)}))


@pytest.mark.parametrize(("factor", "said"), [(1.2, "lowered"), (0.8, "raised")])
def test_the_months_not_seen_learn_that_the_plans_wind_was_wrong(years, factor, said):
    result = from_days(years, 90, [factor * each for each in TRUE_M_S])
    true_m3 = years["water_m3"].sum() / 4
    assert result.annual.p50_m3 == pytest.approx(true_m3, rel=0.1)
    assert result.annual.p90_m3 < true_m3
    assert any(f"for those months was {said}" in each for each in words(result.conclusions))


def test_a_short_record_and_a_plan_without_seasons_teach_less(years):
    def learnt(days, planned_m_s):
        """The share of the difference between the record's wind and the plan's that is carried on."""
        result = from_days(years, days, planned_m_s)
        return (1 - result.annual.plan_wind_factor) / (
            1 - result.wind.mean_m_s / result.wind.planned_mean_m_s
        )

    seasonal = [5.4] * 11 + [5.0]
    assert 0 < learnt(10, seasonal) < learnt(90, seasonal) < 1
    assert learnt(90, [5.4] * 12) < learnt(90, seasonal)


def test_a_whole_year_owes_nothing_to_the_plan(years):
    hopeful, modest = (from_days(years, 365, [each] * 12).annual for each in (6, 3))
    assert (hopeful.p50_m3, hopeful.plan_wind_factor) == (modest.p50_m3, None)
