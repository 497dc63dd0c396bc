"""The words for the notes on how the demo adapted a user's wind record."""

from windtally.text.messages import Catalogue, message, plural

MESSAGES: Catalogue = {
    "demo_wind_moved": plural(
        "The record was cut or repeated to {count} day, and moved to begin in {year:d}.",
        "The record was cut or repeated to {count} days, and moved to begin in {year:d}.",
    ),
    "demo_wind_scaled": message("Its wind at {height_m:g} was scaled to the hub's {hub_height_m:g}."),
}
