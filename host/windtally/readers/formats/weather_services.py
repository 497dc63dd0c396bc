"""The files of weather services and of weather models."""

import re
from datetime import UTC

from windtally.readers.formats.format import (
    Format,
    first_numbers,
    fixed_zone,
    labelled,
)
from windtally.readers.layout import Layout

STANDARD_HEIGHT_M = 10.0  # of a weather service's anemometer


def _isd_lite(layout: Layout) -> Format | None:
    if layout.has_names or layout.usual_width != 12:
        return None
    if not re.fullmatch(r"(19|20)\d\d( \d\d?){3}( -?\d+){8}", " ".join(layout.sample[0]).strip()):
        return None
    labels = ("year", "month", "day", "hour", "temperature (C)", "dew point (C)", "pressure", "direction")
    return Format(
        "NOAA ISD-Lite",
        stamp="start",
        zone=UTC,
        height_m=STANDARD_HEIGHT_M,
        labels={**dict(enumerate(labels)), 8: "wind speed (m/s)"},
        in_tenths=(4, 5, 8),
        notes=("Each row is a spot reading, and stands for the interval that begins at it.",),
    )


def _tmy3(layout: Layout) -> Format | None:
    if layout.names[:2] != ("Date (MM/DD/YYYY)", "Time (HH:MM)"):
        return None
    station = layout.preamble[-1] if layout.preamble else ()
    return Format(
        "TMY3",
        stamp="end",
        zone=fixed_zone(station[3]) if len(station) > 3 else None,
        height_m=STANDARD_HEIGHT_M,
        typical_year=True,
    )


def _epw(layout: Layout) -> Format | None:
    place = layout.preamble[0] if layout.preamble else ()
    if len(place) < 9 or place[0].upper() != "LOCATION" or "DATA PERIODS" not in layout.preamble_text.upper():
        return None
    labels = {0: "year", 1: "month", 2: "day", 3: "hour", 6: "temperature (C)", 7: "dew point (C)"}
    labels |= {8: "humidity (%)", 13: "solar radiation (Wh/m2)", 21: "wind speed (m/s)"}
    return Format(
        "EPW",
        stamp="end",
        zone=fixed_zone(place[8]),
        height_m=STANDARD_HEIGHT_M,
        typical_year=True,
        labels=labels,
    )


def _nasa_power(layout: Layout) -> Format | None:
    text = layout.preamble_text
    if "NASA/POWER" not in text:
        return None
    # The header has a line for each parameter, with its meaning and unit.
    meanings = {
        code.lower(): meaning for code, meaning in re.findall(r"^(\w+) +(.*\))\s*$", text, re.MULTILINE)
    }
    labels = {
        at: re.sub(r"at (\d+) Meters", r"\1m", label) for at, label in labelled(layout, meanings).items()
    }
    labels |= {
        at: "other" for at, name in enumerate(layout.names) if re.match("CLRSKY|TOA|TS$|.*_RANGE", name)
    }
    longitude = re.search(r"longitude +(-?[\d.]+)", text, re.IGNORECASE)
    solar_time = longitude and not re.search(r"\bin UTC\b", text)
    zone = fixed_zone(str(round(float(longitude[1]) / 15))) if longitude and solar_time else UTC
    interval_s = 3600 if "HR" in layout.names else 86400
    return Format("NASA POWER", stamp="start", zone=zone, interval_s=interval_s, labels=labels)


def _open_meteo(layout: Layout) -> Format | None:
    for names, values in zip(layout.preamble, layout.preamble[1:], strict=False):
        if stated := dict(zip(names, values, strict=False)).get("utc_offset_seconds"):
            return Format("Open-Meteo", stamp="start", zone=fixed_zone(stated, unit_s=1))
    return None


def _agrimet(layout: Layout) -> Format | None:
    """The US Bureau of Reclamation's two-letter codes, which are always in US units."""
    if not {"OB", "TP", "WS"} <= set(layout.names):
        return None
    meanings = {"ob": "temperature (F)", "tp": "dew point (F)", "ws": "wind (mph)", "si": "solar (langley)"}
    note = "Assumed AgriMet's units (mph, °F, langleys) from its column codes; --unit changes the wind's."
    return Format("AgriMet", stamp="end", labels=labelled(layout, meanings), notes=(note,))


def _coagmet(layout: Layout) -> Format | None:
    """Colorado's daily files come in metric or US units, and only the temperatures tell which."""
    if not {"windrun", "et_asce", "tmax"} <= set(layout.names):
        return None
    highs = first_numbers(layout, "tmax")
    if not highs or min(highs) >= 5 or max(highs) > 50:
        return Format("CoAgMet")
    meanings = {"windrun": "wind run (km)", "solar": "solar (W/m2)"}
    note = "Assumed CoAgMet's metric units (km of wind run, W/m²); --unit changes the wind's."
    return Format("CoAgMet", labels=labelled(layout, meanings), notes=(note,))


RECOGNISERS = (_isd_lite, _tmy3, _epw, _nasa_power, _open_meteo, _agrimet, _coagmet)
