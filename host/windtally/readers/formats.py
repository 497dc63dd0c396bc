"""The formats of loggers and weather services: how each is recognised, and what it leaves unsaid."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, timedelta, timezone, tzinfo
from itertools import zip_longest

from windtally.readers.dates import LARGEST_OFFSET_S
from windtally.readers.layout import Layout
from windtally.readers.numbers import parse_number
from windtally.readers.read_options import Stamp
from windtally.readers.units import HOTTEST_AIR_C
from windtally.timezones import parse_zone

STANDARD_HEIGHT_M = 10.0  # of a weather service's anemometer
# A barometer reads about 30 in inches of mercury, and over 500 in any other unit.
HIGHEST_INCHES_HG = 35


@dataclass(frozen=True)
class Format:
    name: str
    stamp: Stamp | None = None
    zone: tzinfo | None = None
    interval_s: int | None = None  # for a file too short to show it
    height_m: float | None = None
    typical_year: bool = False  # its months may come from different years
    wind_unit_varies: bool = False  # it follows a setting, so m/s is no safe guess
    names: tuple[str, ...] | None = None  # where the heading has to be put together
    labels: Mapping[int, str] = field(default_factory=dict)  # what columns hold, in plain words
    in_tenths: tuple[int, ...] = ()  # the columns whose values are ten times too large
    notes: tuple[str, ...] = ()


def recognise(layout: Layout) -> Format:
    for recogniser in _RECOGNISERS:
        if found := recogniser(layout):
            return found
    plain = Format("workbook" if layout.sheet else "delimited text")
    zone = _stated_zone(layout) or (UTC if _has_utc_column(layout) else None)
    return replace(plain, stamp=_stated_stamp(layout), zone=zone)


def _has_utc_column(layout: Layout) -> bool:
    """No other zone is taken from a column, since daylight saving may change it further down."""
    return any(set(layout.sampled(column)) == {"UTC"} for column in range(len(layout.names)))


def _stated_stamp(layout: Layout) -> Stamp | None:
    match = re.search(r"time ?stamps? \w+ the (beginning|start|end)\b", layout.preamble_text, re.IGNORECASE)
    return None if not match else "end" if match[1].lower() == "end" else "start"


def _stated_zone(layout: Layout) -> tzinfo | None:
    match = re.search(
        r"(?:time ?zone\W{1,3}|\btime(?:s|stamps)? (?:(?:are|is|in) )+(?=UTC|GMT))"
        r"((?:UTC|GMT)(?: ?[-+]\d\d?(?::?\d\d)?)?|[a-z]+/[a-z_/-]+)",
        layout.preamble_text,
        re.IGNORECASE,
    )
    try:
        return parse_zone(match[1]) if match else None
    except ValueError:
        return None


def _offset(cell: str, unit_s: int = 3600) -> tzinfo | None:
    number = parse_number(cell)
    if not number or abs(number.value * unit_s) > LARGEST_OFFSET_S:
        return None
    return timezone(timedelta(seconds=round(number.value * unit_s)))


def _labelled(layout: Layout, meanings: Mapping[str, str]) -> dict[int, str]:
    return {at: meanings[name.lower()] for at, name in enumerate(layout.names) if name.lower() in meanings}


def _first_numbers(layout: Layout, name: str) -> list[float]:
    cells = layout.sampled(layout.names.index(name), len(layout.sample)) if name in layout.names else []
    return [number.value for number in map(parse_number, cells) if number]


def _toa5(layout: Layout) -> Format | None:
    if not layout.preamble_text.startswith("TOA5"):
        return None
    # A wind vector's outputs are named in the order of speed, direction and the direction's deviation.
    labels = {at: "direction" for at, name in enumerate(layout.names) if re.search(r"_S?D[1U]_WVT", name)}
    return Format("Campbell TOA5", stamp="end", labels=labels)


def _nrg(layout: Layout) -> Format | None:
    text = layout.preamble_text
    if not re.search(r"NRG|Symphonie|^SDR\b", text) or "Windographer" in text:
        return None
    hours = re.search(r"Time offset \(hrs\) (\S+)", text)
    zone = _offset(hours[1]) if hours else _stated_zone(layout)
    # The older exports call a column CH1Avg, and describe the channel above the table.
    channels = re.findall(
        r"Channel # (\d+)\n(?:(?!Channel #).*\n)*?Height ?(.*)\n(?:(?!Channel #).*\n)*?Units ?(.*)", text
    )
    meanings = {f"ch{number}avg": f"mean {height} ({unit})" for number, height, unit in channels}
    return Format("NRG text", stamp="start", zone=zone, labels=_labelled(layout, meanings))


def _windographer(layout: Layout) -> Format | None:
    if "Windographer" not in layout.preamble_text:
        return None
    return Format("Windographer text", stamp=_stated_stamp(layout), zone=_stated_zone(layout))


def _hobo(layout: Layout) -> Format | None:
    heading = " ".join(layout.names)
    # HOBOware, then HOBOlink, which gives each sensor's model and serial numbers, and HOBOconnect.
    marks = r"LGR S/N|Date Time, GMT|\((S|RXW)-[\w-]+ \d+:\d+|^# Date-Time \("
    if "Plot Title" not in layout.preamble_text and not re.search(marks, heading):
        return None
    return Format("HOBO CSV", stamp="end", wind_unit_varies=True)


def _davis_text(layout: Layout) -> Format | None:
    """WeatherLink for Windows splits each name over two rows, and gives no units."""
    rows = [*layout.preamble[-1:], layout.names, *layout.subheadings[:1]]
    lower = next((at for at, row in enumerate(rows) if {"Date", "Time", "Speed", "Dir"} <= set(row)), 0)
    if not lower:
        return None
    upper = rows[lower - 1]
    if layout.separator == " ":
        # Spaces leave no trace of the empty cells. The columns always come in this order.
        tops = {"Speed": ["Wind", "Hi"], "Dir": ["Wind", "Hi"], "Out": ["Temp"], "Temp": ["Hi", "Low", "In"]}
        upper = tuple(tops[name].pop(0) if tops.get(name) else "" for name in rows[lower])
    names = tuple(" ".join(pair).strip() for pair in zip_longest(upper, rows[lower], fillvalue=""))[
        : len(layout.names)
    ]
    found = Format("Davis WeatherLink", stamp="end", wind_unit_varies=True, names=names)
    layout = replace(layout, names=names)
    # Each unit is a setting of its own, so one alone says little about the wind's.
    in_inches = any(0 < pressure < HIGHEST_INCHES_HG for pressure in _first_numbers(layout, "Bar"))
    temperatures = _first_numbers(layout, "Temp Out") + _first_numbers(layout, "In Temp")
    if not in_inches or max(temperatures, default=0) <= HOTTEST_AIR_C:
        return found
    meanings = {
        "wind speed": "wind (mph)",
        "temp out": "temperature (F)",
        "dew pt.": "dew (F)",
        "rain": "rain (in)",
    }
    note = (
        "Assumed US units (mph, inches), as the file has inches of mercury and °F; --unit changes the wind's."
    )
    return replace(found, labels=_labelled(layout, meanings), notes=(note,))


def _davis_csv(layout: Layout) -> Format | None:
    """WeatherLink's web export puts each unit after a dash."""
    if layout.names[0] != "Date & Time" or not any(" - " in name for name in layout.names):
        return None
    return Format("Davis WeatherLink", stamp="end", wind_unit_varies=True)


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
        zone=_offset(station[3]) if len(station) > 3 else None,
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
        zone=_offset(place[8]),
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
        at: re.sub(r"at (\d+) Meters", r"\1m", label) for at, label in _labelled(layout, meanings).items()
    }
    labels |= {
        at: "other" for at, name in enumerate(layout.names) if re.match("CLRSKY|TOA|TS$|.*_RANGE", name)
    }
    longitude = re.search(r"longitude +(-?[\d.]+)", text, re.IGNORECASE)
    solar_time = longitude and not re.search(r"\bin UTC\b", text)
    zone = _offset(str(round(float(longitude[1]) / 15))) if longitude and solar_time else UTC
    interval_s = 3600 if "HR" in layout.names else 86400
    return Format("NASA POWER", stamp="start", zone=zone, interval_s=interval_s, labels=labels)


def _open_meteo(layout: Layout) -> Format | None:
    for names, values in zip(layout.preamble, layout.preamble[1:], strict=False):
        if stated := dict(zip(names, values, strict=False)).get("utc_offset_seconds"):
            return Format("Open-Meteo", stamp="start", zone=_offset(stated, unit_s=1))
    return None


def _agrimet(layout: Layout) -> Format | None:
    """The US Bureau of Reclamation's two-letter codes, which are always in US units."""
    if not {"OB", "TP", "WS"} <= set(layout.names):
        return None
    meanings = {"ob": "temperature (F)", "tp": "dew point (F)", "ws": "wind (mph)", "si": "solar (langley)"}
    note = "Assumed AgriMet's units (mph, °F, langleys) from its column codes; --unit changes the wind's."
    return Format("AgriMet", stamp="end", labels=_labelled(layout, meanings), notes=(note,))


def _coagmet(layout: Layout) -> Format | None:
    """Colorado's daily files come in metric or US units, and only the temperatures tell which."""
    if not {"windrun", "et_asce", "tmax"} <= set(layout.names):
        return None
    highs = _first_numbers(layout, "tmax")
    if not highs or min(highs) >= 5 or max(highs) > 50:
        return Format("CoAgMet")
    meanings = {"windrun": "wind run (km)", "solar": "solar (W/m2)"}
    note = "Assumed CoAgMet's metric units (km of wind run, W/m²); --unit changes the wind's."
    return Format("CoAgMet", labels=_labelled(layout, meanings), notes=(note,))


_RECOGNISERS: tuple[Callable[[Layout], Format | None], ...] = (
    _toa5, _windographer, _nrg, _hobo, _davis_text, _davis_csv, _isd_lite, _tmy3, _epw, _nasa_power,
    _open_meteo, _agrimet, _coagmet,
)  # fmt: skip
