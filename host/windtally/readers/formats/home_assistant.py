"""The history that Home Assistant exports, which has a row only when a sensor's value changes."""

from windtally.readers.formats.format import Format
from windtally.readers.layout import Layout


def recognise(layout: Layout) -> Format | None:
    places = {name.lower().replace(" ", "_"): at for at, name in enumerate(layout.names)}
    if "last_changed" not in places:
        return None
    labels = {places["last_changed"]: "time"}
    # The file of a single sensor calls its values "state", and names the sensor in each row.
    if "entity_id" in places and "state" in places:
        labels[places["state"]] = layout.sample[0][places["entity_id"]]
    note = (
        "This file gives no units. Check them in Home Assistant, which often shows the wind in km/h or mph."
    )
    return Format("Home Assistant history", labels=labels, notes=(note,), held=True)
