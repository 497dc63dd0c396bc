"""The words for whether the windpump was a good purchase, and whether it is worth repairing."""

from windtally.text.messages import Catalogue, by, message, plural

MESSAGES: Catalogue = {
    # The purchase.
    "purchase_without_water": message("Not a good purchase so far: it has given no useful water."),
    "purchase_needs_rival": message(
        "To judge the purchase, add another option or benefit_per_year to [economics]."
    ),
    "purchase_too_early": plural(
        "Too early to judge the purchase from {count} day. At this rate {reason}.",
        "Too early to judge the purchase from {count} days. At this rate {reason}.",
    ),
    "purchase_verdict": by(
        "verdict",
        close_call=message("Too close to call as a purchase: {reason}."),
        good=message("A good purchase: {reason}."),
        good_with_subsidy=message("A good purchase: {reason}. Without the subsidy it would not have been."),
        bad=message("Not a good purchase: {reason}."),
    ),
    # Its reasons.
    "purchase_earns": message("it earns {amount.money} a year after all costs"),
    "purchase_loses": message("it loses {amount.money} a year after all costs"),
    "net_benefit_against_rival": message(
        "its net benefit is {gain.money} a year, against {rival_gain.money} from {rival}"
    ),
    "cost_against_rival": message(
        "its water costs {cost_per_m3.money} a useful {unit.m3}, against {rival_per_m3.money} from {rival}"
    ),
    # A repair.
    "repair_needs_rival": message(
        "To judge a repair, add another option or benefit_per_year to [economics]."
    ),
    "repair_without_water": message(
        "A repair cannot be judged: the record shows no useful water that it would bring back."
    ),
    "repair_verdict": by(
        "verdict",
        worthless=message("Not worth repairing: {reason}."),
        no_quote=message("Worth keeping in repair, for up to {limit.money}: {reason}."),
        below_limit=message(
            "Worth repairing at the quoted {quote.money}, the limit being {limit.money}: {reason}."
        ),
        above_limit=message(
            "Not worth repairing at the quoted {quote.money}, the limit being {limit.money}: {reason}."
        ),
    ),
    # Its reason. The count is of the years of life that remain.
    "upkeep_against_worth": by(
        "basis",
        benefit=plural(
            "its upkeep is {upkeep.money} a year, and its {useful_m3} earn {worth.money}, "
            "for {count} more year",
            "its upkeep is {upkeep.money} a year, and its {useful_m3} earn {worth.money}, "
            "for {count} more years",
        ),
        new_windpump=plural(
            "its upkeep is {upkeep.money} a year, and its {useful_m3} from a new one would cost "
            "{worth.money}, for {count} more year",
            "its upkeep is {upkeep.money} a year, and its {useful_m3} from a new one would cost "
            "{worth.money}, for {count} more years",
        ),
        other_pump=plural(
            "its upkeep is {upkeep.money} a year, and its {useful_m3} from {alternative} would cost "
            "{worth.money}, for {count} more year",
            "its upkeep is {upkeep.money} a year, and its {useful_m3} from {alternative} would cost "
            "{worth.money}, for {count} more years",
        ),
    ),
}
