"""The files of wind loggers and of private weather stations."""

import re
from dataclasses import replace
from itertools import zip_longest

from windtally.readers.formats.format import (
    Format,
    first_numbers,
    fixed_zone,
    labelled,
    stated_stamp,
    stated_zone,
)
from windtally.readers.layout import Layout
from windtally.readers.units import HOTTEST_AIR_C

# A barometer reads about 30 in inches of mercury, and over 500 in any other unit.
HIGHEST_INCHES_HG = 35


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
    zone = fixed_zone(hours[1]) if hours else stated_zone(layout)
    # The older exports call a column CH1Avg, and describe the channel above the table.
    channels = re.findall(
        r"Channel # (\d+)\n(?:(?!Channel #).*\n)*?Height ?(.*)\n(?:(?!Channel #).*\n)*?Units ?(.*)", text
    )
    meanings = {f"ch{number}avg": f"mean {height} ({unit})" for number, height, unit in channels}
    return Format("NRG text", stamp="start", zone=zone, labels=labelled(layout, meanings))


def _windographer(layout: Layout) -> Format | None:
    if "Windographer" not in layout.preamble_text:
        return None
    return Format("Windographer text", stamp=stated_stamp(layout), zone=stated_zone(layout))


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
    in_inches = any(0 < pressure < HIGHEST_INCHES_HG for pressure in first_numbers(layout, "Bar"))
    temperatures = first_numbers(layout, "Temp Out") + first_numbers(layout, "In Temp")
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
    return replace(found, labels=labelled(layout, meanings), notes=(note,))


def _davis_csv(layout: Layout) -> Format | None:
    """WeatherLink's web export puts each unit after a dash."""
    if layout.names[0] != "Date & Time" or not any(" - " in name for name in layout.names):
        return None
    return Format("Davis WeatherLink", stamp="end", wind_unit_varies=True)


def _weewx(layout: Layout) -> Format | None:
    """WeeWX's archive table gives its system of units as a number in each row."""
    systems = {1: ("mph", "F", "in"), 16: ("km/h", "C", "cm"), 17: ("m/s", "C", "mm")}
    system = next(iter(first_numbers(layout, "usUnits")), 0)
    if system not in systems:
        return None
    speed, degrees, depth = systems[int(system)]
    meanings = {
        "windspeed": f"wind ({speed})",
        "outtemp": f"temperature ({degrees})",
        "dewpoint": f"dew point ({degrees})",
        "rain": f"rain ({depth})",
        "rainrate": f"rain ({depth}/h)",
        "radiation": "solar (W/m2)",
    }
    return Format("WeeWX", stamp="end", labels=labelled(layout, meanings))


RECOGNISERS = (_toa5, _windographer, _nrg, _hobo, _davis_text, _davis_csv, _weewx)
