"""Finding which format a file has."""

from dataclasses import replace
from datetime import UTC

from windtally.readers.formats import home_assistant, level_loggers, noaa, weather_services, wind_loggers
from windtally.readers.formats.format import Format, legend, stated_stamp, stated_zone
from windtally.readers.layout import Layout

_RECOGNISERS = (
    *level_loggers.RECOGNISERS,
    *wind_loggers.RECOGNISERS,
    *noaa.RECOGNISERS,
    *weather_services.RECOGNISERS,
    home_assistant.recognise,
)


def recognise(layout: Layout) -> Format:
    for recogniser in _RECOGNISERS if layout.sample else ():
        if found := recogniser(layout):
            return found
    plain = Format("workbook" if layout.sheet else "delimited text", labels=legend(layout))
    zone = stated_zone(layout) or (UTC if _has_utc_column(layout) else None)
    return replace(plain, stamp=stated_stamp(layout), zone=zone)


def _has_utc_column(layout: Layout) -> bool:
    """No other zone is taken from a column, since daylight saving may change it further down."""
    return any(set(layout.sampled(column)) == {"UTC"} for column in range(len(layout.names)))
