"""The history that Home Assistant exports, which has a row only when a sensor's value changes."""

from windtally.readers.formats.format import Format, labelled
from windtally.readers.layout import Layout


def recognise(layout: Layout) -> Format | None:
    if "last_changed" not in layout.names:
        return None
    # The file of a single sensor calls its values "state", and names the sensor in each row.
    sensor = layout.sample[0][0] if layout.names[0] == "entity_id" else "state"
    meanings = {"last_changed": "time", "state": sensor}
    note = (
        "This file gives no units. Check them in Home Assistant, which often shows the wind in km/h or mph."
    )
    return Format("Home Assistant history", labels=labelled(layout, meanings), notes=(note,), held=True)
