"""The words for what depends on the type of windpump."""

from windtally.text.messages import Catalogue, either, message

MESSAGES: Catalogue = {
    "type_not_given": message(
        "The type of windpump is not given, so the prediction is for a direct-drive machine that stops in "
        "strong wind. That can be far out for a geared mill. Under [windpump] in site.toml, set type to "
        '"geared_multiblade", "direct_drive" or "rope".'
    ),
    "pump_overloads_rotor": message(
        "This pump is too heavy for the rotor at this head. It needs a wind of {start_m_s:.1f} to start, and "
        "the rotor gains no more power above {rated_m_s:.1f}. Check the head and the size of the pump, and "
        "their units. If they are right, fit a smaller pump."
    ),
    "rule_flatters_geared": message(
        "In good wind a geared mill lifts less than the seasonal rule says, so go by this windpump's own "
        "output when choosing a wheel."
    ),
    "other_cylinder": either(
        "bore_mm",
        message("another cylinder, with a bore of about {bore_mm:.0f}"),
        message("another cylinder, with {bore:.2f} times the bore"),
    ),
    "rope_multiples": message(
        "a pump wheel {wheel:.2f} times as large, or a pipe and washers of {bore:.2f} times the bore"
    ),
}
