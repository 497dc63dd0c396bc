"""A whole small file is refused with a message, or read as possible winds in orderly intervals."""

import gzip
import warnings

from tests.fuzz.scratch import scratch_file
from tests.support.logger_records import edges_s
from windtally.errors import UserError
from windtally.readers.layout import read_layout
from windtally.readers.wind import FASTEST_M_S, read_wind

FILES = (
    ("time,wind_m_s", "2025-06-13T06:{0}0:00Z,4.{0}"),
    ("Station: Sur\n\nFecha;Hora;Viento (km/h);Nota", "13/06/2025;06:{0}0;1{0},5;bien"),
    ('"TOA5","mast"\n"TIMESTAMP","WS_ms_Avg"\n"TS","m/s"\n"","Avg"', '"2025-06-13 06:{0}0:00",3.{0}'),
    ("# year month day hour wind(mph)", "2025  6 13  {0}  1{0}.0"),
    ("Date\tTime\tWind Speed (knots)\tGust", "6/13/25\t{0}:00 PM\t{0}\t---"),
)


def seeds():
    texts = ["\n".join([heading, *map(row.format, range(1, 6)), ""]) for heading, row in FILES]
    return [*map(str.encode, texts), texts[1].encode("utf-16"), gzip.compress(texts[0].encode(), mtime=0)]


def check(data):
    path = scratch_file("wind.csv", data)
    try:
        with warnings.catch_warnings(action="error", category=RuntimeWarning):
            layout = read_layout(path)
            assert all(len(row) >= len(layout.names) for row in layout.sample)
            table = read_wind(path).table
    except UserError:
        return
    starts_s, ends_s = edges_s(table)
    assert len(table)
    assert table["wind_m_s"].between(0, FASTEST_M_S).all()
    assert (ends_s > starts_s).all()
    assert (starts_s[1:] >= ends_s[:-1]).all()
