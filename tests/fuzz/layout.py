"""A whole small file is refused with a message, or read as possible winds in orderly intervals."""

import gzip
import warnings
from contextlib import suppress
from datetime import UTC

from tests.fuzz.scratch import scratch_file
from tests.support.logger_records import edges_s
from windtally.errors import UserError
from windtally.readers.layout import read_layout
from windtally.readers.read_options import ReadOptions
from windtally.readers.series import read_series
from windtally.readers.weather import read_weather
from windtally.readers.well_test import FileOptions, read_well_test
from windtally.readers.wind import FASTEST_M_S, read_wind

FILES = (
    ("time,wind_m_s", "2025-06-13T06:{0}0:00Z,4.{0}"),
    ("Station: Sur\n\nFecha;Hora;Viento (km/h);Nota", "13/06/2025;06:{0}0;1{0},5;bien"),
    ('"TOA5","mast"\n"TIMESTAMP","WS_ms_Avg"\n"TS","m/s"\n"","Avg"', '"2025-06-13 06:{0}0:00",3.{0}'),
    ("# year month day hour wind(mph)", "2025  6 13  {0}  1{0}.0"),
    ("Date\tTime\tWind Speed (knots)\tGust", "6/13/25\t{0}:00 PM\t{0}\t---"),
    (
        "entity_id,state,last_changed",
        "sensor.wind,{0},2025-06-13T0{0}:00Z\nsensor.rain,{0},2025-06-13T0{0}:07Z",
    ),
    ("FG = Wind (in 0.1 m/s)\n# STN,YYYYMMDD, FG, RH, TX", " 1,2025061{0}, 3{0}, -1, 25{0}"),
    ("a,b,c,d,u10,v10,Daily Rain (mm),strokes", "2025,6,13,{0},-{0},2,0.{0},{0}00"),
    (
        "",
        "000011111099999201006010{0}534+10000+020000FM-15+0100XXXX V0202401N003{0}5"
        + "1" * 17
        + "+02501" * 2,
    ),
    ("Serial_number:\n1\nLEVEL\nUNIT: m\nDate,Time,ms,LEVEL", "2025/06/13,06:{0}0:00,0,2.{0}"),
    (
        "Data file for DataLogger.\n[Channel 1]\nIdentification=LEVEL\nUnit=m\n[Data]",
        "2025/06/13 06:{0}0:00.0 2.{0}",
    ),
)
OTHER_READERS = (
    read_weather,
    lambda path: read_series(path, ReadOptions(probe_depth_m=9), UTC),
    lambda path: read_well_test(path, FileOptions()),
)


def seeds():
    texts = ["\n".join([heading, *map(row.format, range(1, 6)), ""]) for heading, row in FILES]
    return [*map(str.encode, texts), texts[1].encode("utf-16"), gzip.compress(texts[0].encode(), mtime=0)]


def check(data):
    path = scratch_file("wind.csv", data)
    # One other reader for each input, since together they would slow the search fourfold.
    with suppress(UserError), warnings.catch_warnings(action="error", category=RuntimeWarning):
        OTHER_READERS[len(data) % len(OTHER_READERS)](path)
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
