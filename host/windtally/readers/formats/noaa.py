"""NOAA's station files: ISD-Lite, the full ISD, and GSOD, its daily summary."""

import math
import re
from datetime import UTC

from windtally.readers.formats.format import STANDARD_HEIGHT_M, Format, labelled
from windtally.readers.layout import Layout
from windtally.readers.noaa_records import ISD_MARK

_WIND, _TEMPERATURE, _DEW_POINT = "wind speed (0.1 m/s)", "temperature (0.1 C)", "dew point (0.1 C)"
_GSOD = {
    "yearmoda": "date",
    "temp": "temperature (F)",
    "dewp": "dew point (F)",
    "wdsp": "wind (knots)",
    "max": "max temperature (F)",
    "min": "min temperature (F)",
    "prcp": "rain (in)",
}


def _isd_lite(layout: Layout) -> Format | None:
    if layout.has_names or layout.usual_width != 12:
        return None
    if not re.fullmatch(r"(19|20)\d\d( \d\d?){3}( -?\d+){8}", " ".join(layout.sample[0]).strip()):
        return None
    labels = ("year", "month", "day", "hour", _TEMPERATURE, _DEW_POINT, "pressure", "direction", _WIND)
    return Format(
        "NOAA ISD-Lite",
        stamp="start",
        zone=UTC,
        height_m=STANDARD_HEIGHT_M,
        labels=dict(enumerate(labels)),
        notes=("Each row is a spot reading, and stands for the interval that begins at it.",),
    )


def _isd(layout: Layout) -> Format | None:
    if layout.sample[0][-1] != ISD_MARK:
        return None
    return Format(
        "NOAA ISD",
        stamp="start",
        zone=UTC,
        height_m=STANDARD_HEIGHT_M,
        names=("DATE", "WND", "TMP", "DEW", ""),
        labels={1: _WIND, 2: _TEMPERATURE, 3: _DEW_POINT},
        notes=("One report is read for each hour, without values that NOAA marks as suspect.",),
        weather_notes=("The rain in an ISD file is not read. GSOD has the same stations' daily rain.",),
    )


def _gsod(layout: Layout) -> Format | None:
    if not {"WDSP", "FRSHTT"} <= set(layout.names):
        return None
    no_value = {"WDSP": 999.9, "PRCP": 99.99, "TEMP": 9999.9, "DEWP": 9999.9, "MAX": 9999.9, "MIN": 9999.9}
    return Format(
        "NOAA GSOD",
        zone=UTC,
        height_m=STANDARD_HEIGHT_M,
        labels=labelled(layout, _GSOD),
        codes={at: {no_value[name]: math.nan} for at, name in enumerate(layout.names) if name in no_value},
        weather_notes=(
            "GSOD writes no rain for a day on which none was reported, so its rain is often too low.",
        ),
    )


RECOGNISERS = (_isd_lite, _isd, _gsod)
