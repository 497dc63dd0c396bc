"""The words for the result of `compare`."""

from windtally.text.messages import Catalogue, by, either, message, paragraph, plural

MESSAGES: Catalogue = {
    "output_changed": paragraph(
        either(
            "in_water",
            by(
                "way",
                rose=message("In the same wind, the windpump lifts {size:.1%} more water than before."),
                fell=message("In the same wind, the windpump lifts {size:.1%} less water than before."),
                unclear=message("The record shows no clear change in the water lifted in the same wind."),
            ),
            by(
                "way",
                rose=message("In the same wind, the pump makes {size:.1%} more strokes than before."),
                fell=message("In the same wind, the pump makes {size:.1%} fewer strokes than before."),
                unclear=message("The record shows no clear change in the strokes made in the same wind."),
            ),
        ),
        message("The odds are at least 9 in 10 that the true change is between {low:.1%} and {high:.1%}."),
    ),
    # Why there is no answer
    "too_little_pumping": paragraph(
        by(
            "side",
            before=plural(
                "Before that day, the record has {running_h:.0f} of pumping in known wind, on {count} day.",
                "Before that day, the record has {running_h:.0f} of pumping in known wind, on {count} days.",
            ),
            after=plural(
                "After that day, the record has {running_h:.0f} of pumping in known wind, on {count} day.",
                "After that day, the record has {running_h:.0f} of pumping in known wind, on {count} days.",
            ),
        ),
        message("Each period needs at least {least_h:.0f}, on {least_days} days. Use a longer record."),
    ),
    "no_wind_in_common": message(
        "The two periods have too little pumping in the same wind speeds. The mean wind was {before_m_s:.1f} "
        "before and {after_m_s:.1f} after. Use a longer record."
    ),
    # Warnings
    "stroke_volume_taken_as_same": message(
        "The water per stroke was not measured both before and after, so it is taken as unchanged. If the "
        "work touched the pump, only a bucket test in each period or a water meter can show the whole change."
    ),
    "new_parts_not_measured": paragraph(
        by(
            "event",
            pump_changed=message("A new pump was fitted on {day}."),
            cups_replaced=message("New pump leathers were fitted on {day}."),
        ),
        by(
            "missing",
            before=message("No bucket test or meter shows the water per stroke before the work."),
            after=message("No bucket test or meter shows the water per stroke after the work."),
            both=message("No bucket tests or meter show how that changed the water per stroke."),
        ),
        either(
            "in_water",
            message(
                "The result takes it as {before_litres} before and {after_litres} after. If either is wrong, "
                "so is the result, and the range does not allow for that."
            ),
            message("So only strokes are compared. The water may have changed quite differently."),
        ),
        by(
            "missing",
            before=paragraph(),
            after=message("Make a bucket test, and compare again."),
            both=message("Make a bucket test, and compare again."),
        ),
    ),
    "meter_against_bucket": message(
        "The water was metered in one period and found from bucket tests in the other. Any difference "
        "between the two methods counts as a change."
    ),
    "sensor_changed_in_test": by(
        "event",
        anemometer_changed=message(
            "The anemometer was changed on {day}. If the new one reads higher or lower than the old, that "
            "counts as a change of output, and the range does not allow for it."
        ),
        meter_changed=message(
            "The water meter was changed on {day}. If the new one reads higher or lower than the old, that "
            "counts as a change of output, and the range does not allow for it."
        ),
    ),
    "other_work_in_test": message(
        "The windpump was also worked on at other times ({days.listed}), which may be part of the change. "
        "To leave that work out, compare a shorter period."
    ),
    "short_field_test": message(
        "One period has only {days} days of pumping. That is too few to show how the output varies from week "
        "to week, so the range may be too narrow. Log at least {enough_days} days on each side."
    ),
    "winds_partly_shared": message(
        "The wind differed much between the periods. The result holds for winds of {from_m_s.figure:.1f} to "
        "{to_m_s:.1f}, in which {share:.0%} of the pumping was done."
    ),
    "head_changed_in_test": message(
        "The water was lifted {before_m:.1f} before and {after_m:.1f} after. A higher lift lowers the "
        "output, and that counts in the change."
    ),
    "interval_changed_in_test": message(
        "The record has a reading every {before_s.duration} before and every {after_s.duration} after. That "
        "alone changes the curve a little, mostly in light wind."
    ),
}
