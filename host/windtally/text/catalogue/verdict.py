"""The words for the verdict on a windpump."""

from windtally.text.messages import Catalogue, by, either, message, paragraph, plural

_STATE_UNKNOWN = message("The record cannot tell whether the windpump was working when it ended.")
_FURLED = message("When the record ended on {as_of}, the windpump had been furled on purpose since {since}.")
_BY_THE_WIND = either(
    "by_the_wind", message("The split between wind and machine rests on the anemometer's calibration.")
)
_PROMISE = message("a promise beyond the design model ({lost_m3})")
_MACHINE = message("a machine below its design curve ({lost_m3})")
_WELL = message("the well ({lost_m3})")
_ON_PURPOSE = message("stops made on purpose ({lost_m3})")
_POORER_WIND = message("a less useful wind than assumed ({lost_m3})")

MESSAGES: Catalogue = {
    "state_now": either(
        "in_doubt",
        by(
            "state",
            pumping=message("When the record ended on {as_of}, the windpump was probably working."),
            stopped=message(
                "When the record ended on {as_of}, the windpump seemed to have stood still since {since}."
            ),
            unloaded=message(
                "When the record ended on {as_of}, the windpump seemed to have turned without lifting water "
                "since {since}."
            ),
            furled=_FURLED,
            unknown=_STATE_UNKNOWN,
        ),
        by(
            "state",
            pumping=message("When the record ended on {as_of}, the windpump was working."),
            stopped=message("When the record ended on {as_of}, the windpump had stood still since {since}."),
            unloaded=message(
                "When the record ended on {as_of}, the windpump had turned without lifting water since "
                "{since}."
            ),
            furled=_FURLED,
            unknown=_STATE_UNKNOWN,
        ),
    ),
    "time_that_day": message("{clock} that day"),
    "open_question": paragraph(
        message("{question}"),
        either("low", message("Until then, the working efficiency may be from {low:.0%} to {high:.0%}.")),
        either("low_m3", message("The water delivered may be from {low_m3.figure} to {high_m3}.")),
    ),
    "water_unknown": message("This record cannot say how much water the windpump delivered."),
    "water_unpredicted": message(
        "The windpump delivered {measured_m3}. There is no prediction to hold that against."
    ),
    "water_so_far": message(
        "It is too early to judge: so far {measured_m3} were delivered, and {predicted_m3} predicted."
    ),
    "water_delivered": paragraph(
        either(
            "counted_days",
            by(
                "status",
                less=message(
                    "In the {counted_days:.0f} days that were counted, it delivered less water than was "
                    "predicted: {measured_m3} against {predicted_m3}, or {share:.0%}."
                ),
                more=message(
                    "In the {counted_days:.0f} days that were counted, it delivered more water than was "
                    "predicted: {measured_m3} against {predicted_m3}, or {share:.0%}."
                ),
                as_predicted=message(
                    "In the {counted_days:.0f} days that were counted, it delivered about the water that was "
                    "predicted: {measured_m3} against {predicted_m3}, or {share:.0%}."
                ),
            ),
            by(
                "status",
                less=message(
                    "The windpump delivered less water than was predicted: {measured_m3} against "
                    "{predicted_m3}, or {share:.0%}."
                ),
                more=message(
                    "The windpump delivered more water than was predicted: {measured_m3} against "
                    "{predicted_m3}, or {share:.0%}."
                ),
                as_predicted=message(
                    "The windpump delivered about the water that was predicted: {measured_m3} against "
                    "{predicted_m3}, or {share:.0%}."
                ),
            ),
        ),
        either("hours_off", message("{hours_off}")),
        either("timing", message("{timing}")),
    ),
    "hours_off_not_predicted": message(
        "The prediction does not allow for its regular hours off. Without them it would have delivered "
        "{water_m3}, or {share:.0%}."
    ),
    "water_on_demand": paragraph(
        either(
            "declared",
            message("The windpump delivered {measured_m3}. Its water stops when the tank is full."),
            message(
                "The windpump delivered {measured_m3}. Its water seems to stop when the tank is full. That "
                "is inferred from the record, and what follows assumes it."
            ),
        ),
        message("{need}"),
        either(
            "predicted_m3",
            message(
                "With room in the tank it would have delivered {available_m3}; {predicted_m3} were predicted."
            ),
            message("With room in the tank it would have delivered {available_m3}."),
        ),
    ),
    "need_met": paragraph(
        either(
            "taken",
            message("It could meet {met:.0%} of the stated need."),
            message("It met {met:.0%} of the need."),
        ),
        either("predicted_met", message("The predicted water would meet {predicted_met:.0%}.")),
        either(
            "taken",
            message(
                "The tank took only {taken:.0%} of the water that this need implies, and no more is counted "
                "as useful. Check the demand in site.toml and the {unit.litres} per stroke."
            ),
        ),
    ),
    "need_unknown": message(
        "To see how much of the need it met, give the demand, tank_m3 and wind_m_s in site.toml."
    ),
    "short_when_needed": message(
        "But too little came when it was needed: a year's useful water is {measured_m3}, against "
        "{predicted_m3} predicted."
    ),
    "enough_when_needed": message(
        "Little of the missing water was needed: a year's useful water comes to {measured_m3}, against "
        "{predicted_m3} predicted."
    ),
    "shortfall_causes": paragraph(
        either("losses", message("Water was lost to {losses.listed}.")),
        either("gains", message("Water was gained from {gains.listed}.")),
        either(
            "by_spread",
            message(
                "What mattered was not the mean wind speed, but how often the wind was light or strong, "
                "or in which months it blew."
            ),
        ),
        either("downtime", message("{downtime}")),
        _BY_THE_WIND,
    ),
    "downtime_within_plan": either(
        "lost_m3",
        either(
            "in_doubt",
            message("Breakdowns seem to have cost {lost_m3}. The plan had allowed for more."),
            message("Breakdowns cost {lost_m3}. The plan had allowed for more."),
        ),
        message("No breakdown was found. The plan had allowed for some."),
    ),
    "cause_of_loss": by(
        "cause",
        promise_m3=_PROMISE,
        wind_m3=either("by_spread", _POORER_WIND, message("less wind than assumed ({lost_m3})")),
        machine_m3=_MACHINE,
        well_m3=_WELL,
        deliberate_m3=_ON_PURPOSE,
        downtime_m3=either(
            "in_doubt",
            message("what seems to be more downtime than the plan allowed for ({lost_m3})"),
            message("more downtime than the plan allowed for ({lost_m3})"),
        ),
    ),
    "loss_in_shelter": message("a sheltered rotor or a machine below its design curve ({lost_m3})"),
    "cause_of_gain": by(
        "cause",
        promise_m3=message("a promise below the design model ({gained_m3})"),
        wind_m3=either(
            "by_spread",
            message("a more useful wind than assumed ({gained_m3})"),
            message("more wind than assumed ({gained_m3})"),
        ),
        machine_m3=message("a machine above its design curve ({gained_m3})"),
        well_m3=message("a high water level ({gained_m3})"),
        deliberate_m3=message("pumping during stops made on purpose ({gained_m3})"),
    ),
    "need_missed_causes": paragraph(
        message("In a year like this, useful water is lost to {losses.listed}."),
        either("rest_unneeded", message("Other causes cost little water that was needed.")),
        _BY_THE_WIND,
    ),
    "cause_of_need_missed": by(
        "cause",
        promise=_PROMISE,
        promise_and_wind=message("too high a promise or too little wind ({lost_m3})"),
        wind=_POORER_WIND,
        machine=_MACHINE,
        outages=either(
            "in_doubt", message("what seem to be breakdowns ({lost_m3})"), message("breakdowns ({lost_m3})")
        ),
        well=_WELL,
        deliberate_stops=_ON_PURPOSE,
    ),
    "cost_verdict": paragraph(message("{answer}"), either("provisional", message("{provisional}"))),
    "months_from_plan": plural(
        "This is provisional: {count} of 12 months is from the plan.",
        "This is provisional: {count} of 12 months are from the plan.",
    ),
}
