"""The files of weather services and of weather models."""

import re
from datetime import UTC

from windtally.readers.formats.format import (
    STANDARD_HEIGHT_M,
    Format,
    first_numbers,
    fixed_zone,
    labelled,
)
from windtally.readers.layout import Layout

_KNMI = {
    "yyyymmdd yyyymmdd_hh": "date",
    "h hh": "hour",
    "fg fh ff": "wind ({}m/s)",
    "t tg": "temperature ({}C)",
    "tx": "max temperature ({}C)",
    "tn": "min temperature ({}C)",
    "td": "dew point ({}C)",
    "u ug": "humidity (%)",
    "ux": "max humidity (%)",
    "un": "min humidity (%)",
    "q": "solar radiation (J/cm2)",
    "sq": "sunshine ({}h)",
    "rh rd": "rain ({}mm)",
    "ev24": "Makkink evaporation ({}mm)",
}
_NINJA = {
    "wind_speed": "wind speed (m/s)",
    "electricity": "electricity (kW)",
    "t2m temperature": "temperature (C)",
    "prectotland precipitation": "rain (mm/h)",
    "swgdn radiation_surface irradiance_surface": "solar radiation (W/m2)",
    "swtdn radiation_toa irradiance_toa": "extraterrestrial (W/m2)",
}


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
            return Format("Open-Meteo", stamp="start", zone=fixed_zone(stated, unit_s=1), amounts_end=True)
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


def _inmet(layout: Layout) -> Format | None:
    """Brazil's hourly files. The wind is of the ten minutes before its time, so nearly a spot reading."""
    if not re.match(r"data[^;]*;hora[^;]*(utc|medi[cç][aã]o)", ";".join(layout.names), re.IGNORECASE):
        return None
    return Format("INMET", stamp="start", zone=UTC, height_m=STANDARD_HEIGHT_M, amounts_end=True)


def _knmi(layout: Layout) -> Format | None:
    """The Dutch service's codes. Several would pass for something else: RH is rain, and U is humidity."""
    if "STN" not in layout.names or not any(name.startswith("YYYYMMDD") for name in layout.names):
        return None
    # Someone may have divided the tenths out and kept the codes.
    tenths = "" if any(re.search(r"\d[.,]0*[1-9]", cell) for row in layout.sample for cell in row) else "0.1 "
    meanings = {code: meaning.format(tenths) for codes, meaning in _KNMI.items() for code in codes.split()}
    if "FH" in layout.names:
        meanings["ff"] = "other"
    hourly = not {"H", "HH"}.isdisjoint(layout.names)
    return Format(
        "KNMI",
        stamp="end" if hourly else None,
        zone=UTC,
        height_m=STANDARD_HEIGHT_M,
        labels=dict.fromkeys(range(len(layout.names)), "other") | labelled(layout, meanings),
        # Less than can be measured is written as -1.
        codes={at: {-1: 0} for at, name in enumerate(layout.names) if name in ("RH", "RD", "SQ")},
    )


def _ninja(layout: Layout) -> Format | None:
    text = layout.preamble_text
    if not re.search(r"Renewables\.ninja|Units: time in UTC", text):
        return None
    height = re.search(r"\bheight\W+(\d+(\.\d+)?)", text)
    return Format(
        "Renewables.ninja",
        stamp="start",
        zone=UTC,
        height_m=float(height[1]) if height else None,
        labels=labelled(
            layout, {name: meaning for names, meaning in _NINJA.items() for name in names.split()}
        ),
    )


def _meteostat(layout: Layout) -> Format | None:
    if not {"wspd", "wpgt"} <= set(layout.names):
        return None
    meanings = {"wspd": "wind (km/h)", "dwpt": "dew point (C)", "prcp": "rain (mm)", "tsun": "sunshine (min)"}
    labels = labelled(layout, meanings)
    return Format("Meteostat", stamp="start", zone=UTC, height_m=STANDARD_HEIGHT_M, labels=labels)


RECOGNISERS = (_tmy3, _epw, _nasa_power, _open_meteo, _agrimet, _coagmet, _inmet, _knmi, _ninja, _meteostat)
