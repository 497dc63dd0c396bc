"""The files of loggers that hang in a well: Solinst, Van Essen Diver, In-Situ and HOBO."""

import re
from collections import deque
from datetime import UTC, tzinfo
from itertools import zip_longest

from windtally.readers.formats.format import Format, Probe
from windtally.readers.layout import Layout
from windtally.readers.level_exports import DATA_LOGGER_TITLE, HTML_TITLE, XLE_TITLE
from windtally.readers.source import blocks
from windtally.readers.zones import zone_in_heading

_NAMED_A_BAROMETER = (
    r"(location|site|title|type|device|model)\W*[^\n]{0,60}baro(logger|troll|meter|metric|diver)?(?![a-z])"
    r"|model_number: M1[.,]5\b"
)


def _says(layout: Layout, pattern: str) -> re.Match[str] | None:
    return re.search(pattern, layout.preamble_text, re.IGNORECASE)


def _probe(layout: Layout, compensated: bool | None, *, offset: bool = False) -> Probe:
    return Probe(compensated, offset, barometer=bool(_says(layout, _NAMED_A_BAROMETER)))


def _cut_short(layout: Layout, title: str, last_words: str) -> tuple[str, ...]:
    """Make a note if a file that has this title lacks the words with which its program always ends it."""
    if title not in layout.preamble_text or not layout.encoding:
        return ()
    if last_words.encode(layout.encoding) in b"".join(deque(blocks(layout.path), maxlen=2)):
        return ()
    return ("The end of the file is missing, so there may be more readings. Copy or export it again.",)


def _diver(layout: Layout) -> Format | None:
    heading = ";".join(layout.names)
    headed = re.match(r"Date/time;(Pressure|Water (head|level|column)|Level)[^;]*\[", heading, re.IGNORECASE)
    if not headed and not _says(layout, rf"{DATA_LOGGER_TITLE}(?s:.*)(Diver|\[Logger settings)"):
        return None
    # A Diver is sealed. Diver-Office gives the channel another name when it takes the air's pressure off.
    done = _says(layout, r"COMP\.STATUS\W*(Done|Fertig)")
    compensated = True if done else False if "pressure" in heading.lower() else None
    zone = _says(layout, r"Instrument number *=(.*)")
    return Format(
        "Van Essen Diver",
        stamp="end",
        zone=zone_in_heading(zone[1]) if zone else None,
        notes=_cut_short(layout, DATA_LOGGER_TITLE, "END OF DATA"),
        probe=_probe(layout, compensated),
    )


def _solinst(layout: Layout) -> Format | None:
    if not _says(layout, rf"{XLE_TITLE}|{DATA_LOGGER_TITLE}|Serial.number(?s:.*)Project ID"):
        return None
    timing = r"|date|time|date time|ms|tenths"
    first = next((at for at, name in enumerate(layout.names) if not re.fullmatch(timing, name.lower())), None)
    if (
        first is None
        or not layout.has_names
        or re.search("rain|wind|stroke", " ".join(layout.names), re.IGNORECASE)
    ):
        return None
    # The first channel is the level, whatever the user has called it. A CSV has its unit in the preamble.
    name = layout.names[first]
    unit = _says(layout, r"(?:unit|offset)[:#\s]+(?:[-+\d., ]+)?([cm]?m|ft|feet|kPa|psi|m?bar)\b")
    labels = {first: f"level {name} ({unit[1]})" if unit and "(" not in name else f"level {name}"}
    # Only the name that the program gives a compensated file tells it from the raw one.
    compensated = True if re.search(r"(?<!un)(?<!not.)compensated", layout.path.name, re.IGNORECASE) else None
    # The Gold and older models take a fixed pressure off, which depends on the altitude that was set.
    older = _says(layout, r"Altitude\W+\d|_Gold|LeveloggerII") and not compensated
    offset = _says(layout, r"(offset|reference)[\s:=#]+[-+]?[0., ]*[1-9]")
    return Format(
        "Solinst Levelogger",
        stamp="end",
        labels=labels | {at: "milliseconds" for at, name in enumerate(layout.names) if name == "ms"},
        notes=_cut_short(layout, XLE_TITLE, "</Data>") + _cut_short(layout, DATA_LOGGER_TITLE, "END OF DATA"),
        probe=_probe(layout, compensated, offset=bool(older or offset)),
    )


def _in_situ(layout: Layout) -> Format | None:
    headed = layout.names[:2] == ("Date and Time", "Seconds") or any(
        re.match(r"(Depth|Pressure|Level).*\) \(\d{5,}\)$", name) for name in layout.names
    )
    if not headed and not _says(layout, r"(?<![a-z])(baro)?TROLL\b|Win-?Situ|VuSitu"):
        return None
    names = None
    if _says(layout, r"Chan\[\d"):  # Win-Situ 4 names each channel in the row above its unit
        pairs = zip_longest(layout.preamble[-1], layout.names, fillvalue="")
        names = tuple(" ".join(pair).strip() for pair in pairs)[: len(layout.names)]
    compensated = None
    if _says(layout, r"Baro.?Merge|PSIG|Pres\(G\)|(?<!non.)vented"):
        compensated = True
    elif _says(layout, r"PSIA|Pres\(A\)|non.vented|Rugged TROLL|Level TROLL [34]00"):
        compensated = False
    return Format(
        "In-Situ TROLL",
        stamp="end",
        zone=_in_situ_zone(layout),
        names=names,
        notes=_cut_short(layout, HTML_TITLE, "</table>"),
        probe=_probe(layout, compensated),
    )


def _in_situ_zone(layout: Layout) -> tzinfo | None:
    if offset := _says(layout, r"Time Offset = ([-+]?)(\d\d:\d\d)"):
        return zone_in_heading(f"UTC{offset[1] or '+'}{offset[2]}")
    return UTC if _says(layout, "Time Zone: Coordinated Universal") else None


def _hobo(layout: Layout) -> Format | None:
    heading = ";".join(layout.names)
    is_hobo = _says(layout, "Plot Title") or re.search(r"LGR S/N|Date Time, GMT|Date-Time \(", heading)
    has_level = re.search(r"Abs\w* Pres|Diff\w* Pres|Sensor Depth|Water Level", heading)
    # A weather station may have a probe as one of its sensors.
    if not is_hobo or not has_level or re.search("wind|count|pulse|stroke|flow", heading, re.IGNORECASE):
        return None
    # HOBO's programs work out a depth or a level only from a compensated pressure.
    compensated = True if re.search("Diff|Sensor Depth|Water Level", heading) else None
    return Format("HOBO water level", stamp="end", probe=_probe(layout, compensated))


RECOGNISERS = (_diver, _solinst, _in_situ, _hobo)
