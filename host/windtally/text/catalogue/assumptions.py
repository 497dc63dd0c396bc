"""The words for the assumptions behind a result: a name and a value for each."""

from windtally.text.messages import Catalogue, Message, by, either, message


def _named(name: Message, value: Message) -> dict[str, Message]:
    return {"name": name, "value": value}


_SHEAR = either(
    "exponent", message("power law, exponent {exponent:g}"), message("log law, roughness {roughness_m:g}")
)

MESSAGES: Catalogue = {
    # The design models.
    "piston": message("piston-pump curve (CWD 84-3 §5.1)"),
    "seasonal_rule": message("seasonal rule (CWD 84-3 §5.1)"),
    "scaled_seasonal_rule": message("seasonal rule scaled by the design wind (SWD 81-4 §2.2.1)"),
    "constant_efficiency": message("constant efficiency (SWD 77-2 §3.2.4)"),
    "table": message("table of flow against wind"),
    # The prediction.
    "design_model": _named(message("Design model"), message("{model}")),
    "machine_type": _named(
        message("Type of windpump"),
        by(
            "type",
            geared_multiblade=message("geared, with many blades"),
            direct_drive=message("direct drive, with a piston pump"),
            rope=message("rope pump, taken to have a direct-drive machine's curve"),
            none=message("not given; set type under [windpump] for defaults that suit the machine"),
        ),
    ),
    "rotor_diameter": _named(message("Rotor diameter"), message("{diameter_m:g}")),
    "hub_height": _named(message("Hub height"), message("{height_m:g}")),
    "head": _named(
        message("Head"),
        either(
            "bore_mm",
            message("{head_m:g}, and friction in {length_m:g} of {bore_mm:g} pipe"),
            message("{head_m:g}"),
        ),
    ),
    "monthly_head": _named(
        message("Head"),
        either(
            "bore_mm",
            message(
                "{low_m.figure:g} to {high_m:g} by month, and friction in {length_m:g} of {bore_mm:g} pipe"
            ),
            message("{low_m.figure:g} to {high_m:g} by month"),
        ),
    ),
    "design_wind": _named(
        message("Design wind"),
        by(
            "basis",
            given=message("{wind_m_s:.1f}"),
            usual=message("{wind_m_s:.1f}"),
            pump=message("{wind_m_s:.1f}, from the pump's size"),
            plan=message("{wind_m_s:.1f}, the plan's mean in season"),
        ),
    ),
    "strokes_per_turn": _named(message("Strokes per turn of the rotor"), message("{ratio:.3g}")),
    "tip_speed_ratio": _named(message("Tip-speed ratio"), message("{ratio:g}")),
    "volumetric_efficiency": _named(message("Volumetric efficiency"), message("{share:.0%}")),
    "start_wind": _named(message("Start wind"), message("pumps from {wind_m_s:.1f}")),
    "rated_wind": _named(message("Rated wind"), message("full output from {wind_m_s:.1f}")),
    "furling_wind": _named(
        message("Furling wind"),
        either(
            "wind_m_s",
            message("stops above {wind_m_s:.1f}"),
            message("none: it governs, and keeps pumping in strong wind"),
        ),
    ),
    "table_held": _named(
        message("Beyond the table"),
        either(
            "furling_m_s",
            message("its last {flow_m3_h:g} is held from {last_m_s:g} until it furls at {furling_m_s:.1f}"),
            message("its last {flow_m3_h:g} is held in all winds above {last_m_s:g}"),
        ),
    ),
    "peak_efficiency": _named(message("Peak efficiency"), message("{share:.0%}")),
    "air_temperature": _named(message("Air temperature"), message("{temperature_c:.0f}")),
    "air_density": _named(message("Air density"), message("{density_kg_m3:.2f} at {altitude_m:.0f}")),
    "assumed_efficiency": _named(message("Assumed working efficiency"), message("{share:.0%}")),
    "declared_stops": _named(
        message("Stopped on purpose"), message("{habits.listed}; the prediction is for running at all times")
    ),
    "declared_tank_control": by(
        "control", float=message("by a float at a full tank"), by_hand=message("by hand at a full tank")
    ),
    "declared_hours_off": message("{hours} each day"),
    "declared_day_off": by(
        "day",
        mon=message("on Mondays"),
        tue=message("on Tuesdays"),
        wed=message("on Wednesdays"),
        thu=message("on Thursdays"),
        fri=message("on Fridays"),
        sat=message("on Saturdays"),
        sun=message("on Sundays"),
    ),
    "assumed_wind": _named(
        message("Assumed wind"),
        either(
            "height_m",
            message("{mean_m_s:.1f} over the year, at {height_m:g}"),
            message("{mean_m_s:.1f} over the year, at the hub"),
        ),
    ),
    "rayleigh_spread": _named(message("Spread of the assumed wind"), message("Rayleigh, in each month")),
    "assumed_wind_shear": _named(message("Assumed wind carried to the hub"), _SHEAR),
    # The record.
    "water_per_stroke": _named(
        message("Water per stroke"),
        by(
            "source",
            meter=message("{litres}, by the water meter"),
            bucket_tests=message("{litres}, by bucket tests"),
            given=message("{litres}, as stated, not tested"),
            geometry=message("{litres}, from bore, stroke and an assumed volumetric efficiency"),
        ),
    ),
    "anemometer_height": _named(
        message("Anemometer height"), message("{height_m:g}, unless a file states it")
    ),
    "wind_shear": _named(message("Wind carried to the hub"), _SHEAR),
    "sensed_head": _named(
        message("Head in service"),
        either(
            "outlet_m",
            message("by the level sensor: depth plus {outlet_m:g}"),
            message("by the level sensor: as planned at the usual pumping depth"),
        ),
    ),
    # The use of the water.
    "water_balance": _named(
        message("Useful water"),
        by(
            "method",
            daily=message("a daily balance with the tank"),
            monthly=message("each month's lesser of supply and demand, an upper bound"),
            no_demand=message("all of the water, as no demand is given"),
        ),
    ),
    "watering_hours": _named(message("Watering hours"), message("{hours}")),
    "yearly_demand": _named(message("Demand"), message("{demand_m3} a year")),
    "tank_volume": _named(message("Tank"), message("{tank_m3:g}")),
    "interest_rate": _named(message("Interest"), message("{rate:.1%} a year")),
    "prices_and_lives": _named(
        message("Prices and lives"),
        either(
            "year",
            message("as in site.toml, of {year:d}"),
            either("made_up", message("made up, for a simulated site"), message("as in site.toml")),
        ),
    ),
}
