from datetime import date
from statistics import NormalDist

import numpy_financial as npf
import pytest

from tests.support.economics import ENGINE_FIXED_COST, FUEL_PER_M3, WIND_COST, near, priced_site, water
from windtally.config.visit import Event, Visit
from windtally.economics.comparison import Loss, compare
from windtally.text.economics_comparison import verdicts
from windtally.text.wording import as_json, word

YEAR = {"first_day": date(2025, 1, 1), "last_day": date(2025, 12, 31)}
CAPITAL = WIND_COST - 600
EVEN_M3 = (WIND_COST - ENGINE_FIXED_COST) / FUEL_PER_M3


def run(measured_m3, site=None, **given):
    return compare(site or priced_site(), water(4500), water(measured_m3), **(YEAR | given))


def visit(event, cost, day=date(2025, 6, 11)):
    return Visit(day, event, cost=cost)


def test_both_sides_have_the_shape_of_a_plan_and_may_disagree():
    result = as_json(run(3000))
    assert result["predicted"].keys() == result["measured"].keys()
    assert (result["predicted"]["best"], result["measured"]["best"]) == ("windpump", "kerosene")
    assert result["measured"]["options"]["windpump"]["cost_per_m3"] == near(WIND_COST / 3000)


def test_repairs_replace_the_budget_on_the_measured_side_only():
    visits = [visit(Event.BREAKDOWN, 1450), visit(Event.CUPS_REPLACED, 120), visit(Event.BATTERY_CHANGED, 99)]
    result = run(4000, visits=visits)
    assert result.measured.options["windpump"].annual_cost == near(CAPITAL + 1570)
    assert result.predicted.options["windpump"].annual_cost == near(WIND_COST)
    assert result.measured.options["kerosene"].cost_items["maintenance"] == near(600)


@pytest.mark.parametrize(
    ("visits", "reason"),
    [
        (None, "there is no visits.csv"),
        ([visit(Event.BREAKDOWN, None)], "no repair in visits.csv has a cost"),
        ([visit(Event.REPAIR, 50, date(2019, 1, 1))], "no row in the period"),
    ],
)
def test_unknown_repairs_are_not_taken_for_none(visits, reason):
    result = run(4000, visits=visits)
    assert (result.repairs.source, result.repairs.recorded) == ("budget", None)
    assert result.measured.options["windpump"].annual_cost == near(WIND_COST)
    assert reason in word(result.notes[0])


@pytest.mark.parametrize("visits", [[], [visit(Event.BUCKET_TEST, None)]])
def test_visits_without_a_repair_mean_that_there_was_none(visits):
    assert run(4000, visits=visits).measured.options["windpump"].annual_cost == near(CAPITAL)


@pytest.mark.parametrize(
    ("last_day", "per_year"), [(date(2027, 12, 31), 300), (date(2025, 3, 14), 900 + 600 * 0.8)]
)
def test_repairs_are_spread_over_a_long_record_and_never_multiplied_up_from_a_short_one(last_day, per_year):
    result = run(4000, visits=[visit(Event.REPAIR, 900, date(2025, 2, 1))], last_day=last_day)
    assert result.repairs.per_year == near(per_year)


def test_the_costs_of_the_causes_add_up_to_the_saving_that_was_lost():
    result = run(3000, losses=[Loss("wind", -200), Loss("outages", 1700, repairable=True)])
    before, after = (side.versus["kerosene"].annual_saving for side in (result.predicted, result.measured))
    assert [cause.cause for cause in result.causes] == ["outages", "wind"]
    assert result.causes[0].annual_cost == near(1700 * FUEL_PER_M3)
    assert sum(cause.annual_cost for cause in result.causes) == near(before - after)


def test_less_water_earns_less_and_may_leave_the_loan_unpaid():
    site = priced_site(wind={"loans": {"bank": {"amount": 15000, "years": 8}}}, benefit_per_year=6000)
    result = run(3000, site, losses=[Loss("outages", 1500)])
    sides = [side.options["windpump"] for side in (result.predicted, result.measured)]
    assert [side.returns.annual_benefit for side in sides] == [near(6000), near(4000)]
    assert [side.cash.loan_payable for side in sides] == [True, False]
    assert result.causes[0].annual_cost == near(2000)


def test_more_water_than_predicted_is_not_counted_on_to_earn_more():
    result = run(5000, priced_site(benefit_per_year=6000))
    assert result.measured.options["windpump"].returns.annual_benefit == near(6000)


@pytest.mark.parametrize(("measured_margin", "expected"), [(None, 6000), (7000, 7000)])
def test_the_crops_margin_follows_the_water_unless_it_is_known(measured_margin, expected):
    result = run(3000, gross_margin=9000, measured_gross_margin=measured_margin)
    assert result.measured.options["windpump"].returns.annual_benefit == near(expected)


def test_with_certain_prices_the_probability_is_that_of_the_water_passing_the_break_even():
    result = run(3900, priced_site(price_uncertainty=0), useful_range_m3=(3400, 4400))
    expected = 1 - NormalDist(3900, 500 / 1.645).cdf(EVEN_M3)
    assert result.chance.wind_cheapest == pytest.approx(expected, abs=0.015)
    assert result.chance.wind_cheapest_at_full_cost == 0
    assert result.chance.cost_per_m3_high == near(WIND_COST / 3400)


def test_with_certain_water_the_probability_is_that_of_a_sum_of_normal_prices():
    uncertain = (600, ENGINE_FIXED_COST - 600, 600, 4200 * FUEL_PER_M3)  # all but the windpump's purchase
    deviation = 0.2 / 1.645 * sum(cost**2 for cost in uncertain) ** 0.5
    expected = NormalDist().cdf((4200 - EVEN_M3) * FUEL_PER_M3 / deviation)
    assert run(4200).chance.wind_cheapest == pytest.approx(expected, abs=0.015)
    assert run(4200).chance == run(4200).chance


def test_a_purchase_near_the_break_even_is_too_close_to_call():
    assert word(run(EVEN_M3 + 20).purchase.message).startswith("Too close to call")
    clear = run(5000).purchase
    assert (clear.good, clear.good_at_full_cost, clear.close_call) == (True, False, False)


@pytest.mark.parametrize(("range_m3", "close"), [((3700, 4300), True), ((3900, 4100), False)])
def test_whether_it_pays_its_way_may_also_be_too_close_to_call(range_m3, close):
    result = run(4000, priced_site(engine=False, benefit_per_m3=1), useful_range_m3=range_m3)
    assert (result.purchase.good, result.purchase.close_call) == (True, close)


def test_a_bad_purchase_can_be_worth_repairing():
    result = run(
        1000,
        priced_site(wind={"bought_year": 2021}),
        losses=[Loss("outages", 1000, True), Loss("wind", 2500)],
    )
    assert (result.purchase.good, result.repair_now.worth_it) == (False, True)
    assert result.repair_now.years_left == pytest.approx(5.5, abs=0.01)
    yearly_gain = ENGINE_FIXED_COST + 2000 * FUEL_PER_M3 - 600
    assert result.repair_now.most_to_spend == near(npf.pv(0.125, 5.5, -yearly_gain))


@pytest.mark.parametrize(("quote", "worth_it"), [(500, True), (5000, False)])
def test_a_good_purchase_at_the_end_of_its_life_is_worth_only_a_small_repair(quote, worth_it):
    result = run(5000, priced_site(wind={"bought_year": 2010, "repair_quote": quote}))
    assert (result.purchase.good, result.repair_now.worth_it) == (True, worth_it)


def test_a_repair_is_not_worth_more_than_the_water_earns():
    result = run(4500, priced_site(benefit_per_year=500))
    assert (result.purchase.good, result.repair_now.worth_it) == (False, False)


def test_a_windpump_broken_all_year_is_judged_on_the_water_it_would_give():
    result = run(0, losses=[Loss("outages", 4000, True)], useful_range_m3=(0, 0))
    assert (result.purchase.good, result.chance.wind_cheapest) == (False, 0)
    assert (result.repair_now.worth_it, result.repair_now.useful_m3) == (True, 4000)


def test_nothing_is_judged_where_no_water_is_needed():
    result = compare(priced_site(), water(0, 0), water(0, 0), **YEAR)
    assert (result.purchase, result.repair_now, result.chance) == (None, None, None)


def test_a_windpump_with_nothing_to_compare_is_not_judged():
    result = run(4000, priced_site(engine=False), losses=[Loss("wind", 450)])
    assert (result.purchase.good, result.repair_now.worth_it, result.chance) == (None, None, None)
    assert result.causes[0].annual_cost == near(WIND_COST / 10)


def test_either_side_may_be_unknown():
    only_measured = compare(priced_site(), None, water(5000), **YEAR)
    only_predicted = compare(priced_site(), water(5000), None, **YEAR)
    assert (only_measured.predicted, only_measured.purchase.good) == (None, True)
    assert (only_predicted.measured, only_predicted.purchase) == (None, None)
    assert only_predicted.predicted.best == "windpump"


@pytest.mark.parametrize(("full_margin", "per_m3"), [(None, 6000 / 1500), (10000, 7000 / 2000)])
def test_missing_water_is_priced_at_the_harvest_that_it_cost(full_margin, per_m3):
    margins = {"gross_margin": 9000, "measured_gross_margin": 3000, "full_margin": full_margin}
    result = run(3000, losses=[Loss("outages", 1500, True)], **margins)
    assert result.causes[0].annual_cost == pytest.approx(1500 * per_m3)


def test_a_few_weeks_do_not_settle_the_purchase():
    result = run(1000, last_day=date(2025, 1, 31))
    assert result.purchase.close_call
    assert word(result.purchase.message).startswith("Too early to judge the purchase from 31 days")
    assert "So short a record" in word(result.notes[0])


def test_the_verdicts_stand_without_the_first_conclusion():
    assert "The lead of windpump rests on the subsidy" in " ".join(verdicts(run(4500)))
    assert "Even the cheapest, kerosene," in " ".join(verdicts(run(3000, priced_site(benefit_per_m3=1))))
