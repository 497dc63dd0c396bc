"""The words for the conclusions of an appraisal."""

from windtally.text.messages import Catalogue, by, either, message, paragraph, say
from windtally.text.quantities import figure


def _cheapest_water(best: str, cost_per_m3: float, second: str, second_per_m3: float, currency: str) -> str:
    """Name the cheapest option, or call two options about equal if their costs round to one figure."""
    said = message(
        "The cheapest water is from {best}: {cost_per_m3.money} a useful {unit.m3}, "
        "against {second_per_m3.money} from {second}."
    )
    if figure(cost_per_m3, "per_m3") == figure(second_per_m3, "per_m3"):
        said = message(
            "Water from {best} and from {second} costs about the same: "
            "{cost_per_m3.money} a useful {unit.m3}."
        )
    return said(
        best=best, cost_per_m3=cost_per_m3, second=second, second_per_m3=second_per_m3, currency=currency
    )


def _project_years(years: tuple[int, ...]) -> str:
    if len(years) == 1:
        return say("year {year}", year=years[0])
    if len(years) > 2 and years[-1] - years[0] == len(years) - 1:
        return say("years {first} to {last}", first=years[0], last=years[-1])
    return say("years {years}", years=years)


MESSAGES: Catalogue = {
    # A first look, from prices alone.
    "rival_energy_free": message("The energy for {rival} is free, so no wind makes a windpump cheaper."),
    "break_even_wind": paragraph(
        message("Wind is cheaper than {rival} above a mean of {needed_m_s:.2f} in the pumping season."),
        by(
            "outlook",
            unknown=paragraph(),
            good=message("[plan] assumes {season_m_s:.2f}, so a windpump is worth a closer study."),
            poor=message(
                "[plan] assumes {season_m_s:.2f}, so a windpump is unlikely to pay at these prices."
            ),
        ),
    ),
    # The best option.
    "no_option_needed": message(
        "No water is needed in any month, so none has a value and no option is worth buying."
    ),
    "no_useful_water_to_cost": message(
        "The windpump gives no useful water, so its water has no cost per {unit.m3}."
    ),
    "only_option_cost": message("Water from {best} costs {cost_per_m3.money} a useful {unit.m3}."),
    "cheapest_water": _cheapest_water,
    "cost_exceeds_benefit": either(
        "has_rivals",
        message("Even the cheapest, {best}, costs {loss.money} a year more than the water earns."),
        message("{best} costs {loss.money} a year more than the water earns."),
    ),
    "no_option_pays": message("No option pays for itself; {best} loses the least, {loss.money} a year."),
    "highest_net_benefit": by(
        "situation",
        different_benefits=either(
            "second_gain",
            message(
                "The highest net benefit is from {best}: {gain.money} a year, "
                "against {second_gain.money} from {second}."
            ),
            message("The highest net benefit is from {best}: {gain.money} a year."),
        ),
        without_lift_irrigation=either(
            "second_gain",
            message(
                "The highest additional net benefit is from {best}: {gain.money} a year, "
                "against {second_gain.money} from {second}."
            ),
            message("The highest additional net benefit is from {best}: {gain.money} a year."),
        ),
    ),
    "lead_rests_on_subsidy": message(
        "The lead of {best} rests on the subsidy: at full cost, {best_at_full_cost} is the better choice."
    ),
    # The break-even volume.
    "wind_cheaper_at_any_volume": message("Wind is cheaper than {rival} however little water is used."),
    "break_even_volume": by(
        "reach",
        reachable=message("Wind is cheaper than {rival} above {volume_m3.figure} useful {unit.m3} a year."),
        above_demand=message(
            "Wind would be cheaper than {rival} only above {volume_m3.figure} useful {unit.m3} a year, "
            "which is more than the whole demand."
        ),
        above_pumped=message(
            "Wind would be cheaper than {rival} only above {volume_m3.figure} useful {unit.m3} a year, "
            "which is more than it pumps."
        ),
    ),
    "margin_for_lulls": message(
        "If lulls take over {share:.0%} of wind's useful water, {rival} is the cheaper."
    ),
    # The whole demand.
    "cheapest_for_whole_demand": paragraph(
        message("Wind leaves {unmet_m3.figure} of the {demand_m3} unmet."),
        either(
            "with_wind",
            message(
                "Counting purchase prices, all of it is met most cheaply by the windpump with {best} as "
                "back-up, at {cost.money} a year."
            ),
            message(
                "Counting purchase prices, all of it is met most cheaply by {best} alone, "
                "at {cost.money} a year."
            ),
        ),
    ),
    "whole_demand_gains": message("With all of the water, that gains {amount.money} a year."),
    "whole_demand_loses": message("With all of the water, that loses {amount.money} a year."),
    # A pump that is already owned.
    "replace_owned_pump": message(
        "Replace {owned} with {replacement}: keeping it costs {cost.money} a year, and {replacement} "
        "{replacement_cost.money} for the same water."
    ),
    "keep_owned_pump": message(
        "Keep {owned}: keeping it costs {cost.money} a year, and {replacement} {replacement_cost.money} "
        "for the same water."
    ),
    "adding_wind_saves": message("Adding the windpump beside {owned} saves {amount.money} a year."),
    "adding_wind_loses": message("Adding the windpump beside {owned} loses {amount.money} a year."),
    # The household's cash.
    "project_years": _project_years,
    "down_payment_above_savings": message("The windpump needs {amount.money} down, more than the savings."),
    "cash_short": message("The windpump leaves the household short of cash in {years}."),
    "loan_leaves_cash_short": message(
        "The loan cannot be paid from its benefit: the windpump leaves the household short of cash "
        "in {years}."
    ),
    "loan_not_earned_in_life": message(
        "The windpump's loan cannot be paid: it wears out before it has earned what is owed."
    ),
    "loan_payable": message("The windpump's loan can be paid from its benefit in every year of its life."),
    "outlay_above_rival": message("With its loan, the windpump takes more cash than {rival} in {years}."),
    "outlay_below_rival": message(
        "Even with its loan, the windpump takes less cash than {rival} in every later year."
    ),
}
