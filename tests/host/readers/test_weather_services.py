"""Weather services' files. Each sample is written here, after the service's own description of its format."""

import pytest

from tests.support.data_files import stamped, starts, write
from windtally.readers.read_options import ReadOptions
from windtally.readers.weather import read_weather

KNOT_M_S = 1852 / 3600


def inmet(heading, day="2024/05/{:02}", clock="{:02}00 UTC"):
    """Three days with 1 mm in the hour before each midnight, and radiation left blank at night."""
    rows = [
        f"{day.format(number)};{clock.format(hour)};{'1,0' if hour == 0 and number > 13 else '0'};"
        f"{'1500,5' if 10 <= hour < 20 else ''};{20 + hour // 12},5;12,1;120;9,9;{2 + hour % 2},5"
        for number in (13, 14, 15)
        for hour in range(24)
    ]
    return "\n".join([heading, *rows, ""])


INMET_YEARLY = inmet(
    "REGIAO:;S\nUF:;RS\nLATITUDE:;-30,05\nDATA DE FUNDACAO:;22/09/00\n"
    "Data;Hora UTC;PRECIPITAÇÃO TOTAL, HORÁRIO (mm);RADIACAO GLOBAL (Kj/m²);"
    "TEMPERATURA DO AR - BULBO SECO, HORARIA (°C);TEMPERATURA DO PONTO DE ORVALHO (°C);"
    "VENTO, DIREÇÃO HORARIA (gr) (° (gr));VENTO, RAJADA MAXIMA (m/s);VENTO, VELOCIDADE HORARIA (m/s)"
)
INMET_TABLE = inmet(
    "Data;Hora (UTC);Chuva (mm);Radiacao (KJ/m²);Temp. Ins. (C);Pto Orvalho Ins. (C);Dir. Vento (m/s);"
    "Raj. Vento (m/s);Vel. Vento (m/s)",
    "{:02}/05/2024",
    "{:02}00",
)


@pytest.mark.parametrize("text", [INMET_YEARLY, INMET_TABLE], ids=["yearly", "table"])
def test_inmet_is_in_utc_and_its_rain_ends_at_its_time(tmp_path, wind_of, text):
    wind = wind_of(text)
    assert (wind.format, wind.height_m, starts(wind.table)[0]) == ("INMET", 10, "2024-05-13 00:00")
    assert wind.table["wind_m_s"].tolist() == [2.5, 3.5] * 36
    days = read_weather(write(tmp_path, text, encoding="cp1252")).table
    assert days["rain_mm"].tolist() == [1, 1, 0]
    assert days.loc["2024-05-14", ["solar_mj_m2", "tmax_c", "tdew_c"]].tolist() == pytest.approx(
        [15.005, 21.5, 12.1]
    )


def test_open_meteos_rain_at_midnight_fell_on_the_day_before(tmp_path):
    rows = [f"2024-05-{13 + hour // 24}T{hour % 24:02}:00,20,{7 * (hour == 24)}" for hour in range(48)]
    heading = "latitude,utc_offset_seconds\n1.5,0\n\ntime,temperature_2m (°C),precipitation (mm)"
    assert read_weather(write(tmp_path, "\n".join([heading, *rows, ""]))).table["rain_mm"].tolist() == [7, 0]


GSOD_OP = """\
STN--- WBAN   YEARMODA    TEMP       DEWP      SLP        STP       VISIB      WDSP     MXSPD   GUST    MAX\
     MIN   PRCP   SNDP   FRSHTT
111110 99999  20100601    68.0 24    50.0 24  1010.0 24  9999.9  0    6.0 24   10.0 24   14.0  999.9    86.0*\
   50.0*  0.50G 999.9  010000
111110 99999  20100602    68.0  8    50.0  8  1010.0  8  9999.9  0    6.0  8  999.9  0  999.9  999.9  9999.9 \
   59.0  99.99  999.9  000000
111110 99999  20100603    68.0 24    50.0 24  1010.0 24  9999.9  0    6.0 24    5.0 24   14.0   20.0    77.0 \
   41.0*  0.00I 999.9  000000
"""
GSOD_CSV = """\
"STATION","DATE","NAME","TEMP","WDSP","WDSP_ATTRIBUTES","MXSPD","MAX","MAX_ATTRIBUTES","MIN","PRCP","FRSHTT"
"11111099999","2010-06-01","FIELD, XX","  68.0"," 10.0","24"," 14.0","  86.0","*","  50.0"," 0.50","010000"
"11111099999","2010-06-02","FIELD, XX","  68.0","999.9"," 0","999.9","9999.9"," ","  59.0","99.99","000000"
"11111099999","2010-06-03","FIELD, XX","  68.0","  5.0","24"," 14.0","  77.0"," ","  41.0"," 0.00","000000"
"""


@pytest.mark.parametrize("text", [GSOD_OP, GSOD_CSV], ids=["op", "csv"])
def test_gsod_is_in_knots_fahrenheit_and_inches(tmp_path, wind_of, text):
    assert wind_of(text).table["wind_m_s"].tolist() == pytest.approx([10 * KNOT_M_S, 5 * KNOT_M_S])
    days = read_weather(write(tmp_path, text)).table.fillna(-1)
    assert days["tmax_c"].tolist() == pytest.approx([30, -1, 25])
    assert days["tmin_c"].tolist() == pytest.approx([10, 15, 5])
    assert days["rain_mm"].tolist() == pytest.approx([12.7, -1, 0])


# The time, then the wind's kind, its speed in tenths of m/s, and its quality code.
ISD_REPORTS = [
    ("0053", "N", "0031", "5"),
    ("0120", "N", "0150", "5"),  # an extra report, in a squall
    ("0153", "C", "9999", "9"),  # a calm
    ("0253", "N", "0410", "7"),  # marked as wrong
    ("0353", "N", "0099", "1"),
    ("0459", "9", "9999", "9"),  # the day's summary
    ("2400", "N", "0046", "1"),
]
ISD_PACKED = "".join(
    f"00001111109999920100601{time}4+10000+020000FM-15+0100XXXX V0202401{kind}{speed}{quality}"
    "220001CN0100001N9+02501-00151101201ADDAA101000095REMSPECI, 12 kt\n"
    for time, kind, speed, quality in ISD_REPORTS
)
ISD_CSV = '"STATION","DATE","NAME","REPORT_TYPE","WND","TMP","DEW"\n' + "".join(
    f'"1","2010-06-01T{time[:2]}:{time[2:]}:00","FIELD, XX","FM-15","240,1,{kind},{speed},{quality}",'
    '"+0250,1","-0015,1"\n'
    for time, kind, speed, quality in ISD_REPORTS
)


@pytest.mark.parametrize("text", [ISD_PACKED, ISD_CSV], ids=["packed", "csv"])
def test_the_full_isd_gives_one_sound_report_an_hour(wind_of, text):
    wind = wind_of(text)
    assert [start[8:13] for start in starts(wind.table)] == ["01 01", "01 02", "01 04", "02 00"]
    assert wind.table["wind_m_s"].tolist() == [3.1, 0, 9.9, 4.6]


def test_a_damaged_isd_line_is_named_by_its_own_number(wind_of):
    lines = ISD_PACKED.splitlines()
    lines[3] = lines[3][:50]
    assert any("(line 4)" in note for note in wind_of("\n".join([*lines, ""])).notes)


KNMI = """\
# FG        = Etmaalgemiddelde windsnelheid (in 0.1 m/s)
# RH        = Etmaalsom van de neerslag (in 0.1 mm) (-1 voor <0.05 mm)
#
# STN,YYYYMMDD,FHVEC,   FG,  FHX,   TN,   TX,   SQ,    Q,   RH,   UG
#
  999,20100101,   20,   31,   60,  -99,   25,   -1,  310,   -1,   88
  999,20100102,   20,   99,  120,   -1,   55,   62, 1250,  104,   71
"""


def test_knmi_is_in_tenths_and_its_rh_is_rain(tmp_path, wind_of):
    for options in ({}, {"column": "FG"}, {"unit": "m/s"}, {"unit": "0.1 m/s"}):
        assert wind_of(KNMI, **options).table["wind_m_s"].tolist() == [3.1, 9.9]
    days = read_weather(write(tmp_path, KNMI)).table
    read = days[["tmin_c", "tmax_c", "sunshine_h", "solar_mj_m2", "rain_mm", "rh_mean"]].to_numpy().ravel()
    assert read.tolist() == pytest.approx([-9.9, 2.5, 0, 3.1, 0, 88, -0.1, 5.5, 6.2, 12.5, 10.4, 71])


def test_knmis_hours_end_their_intervals(wind_of):
    wind = wind_of(
        "# STN,YYYYMMDD,   HH,   FH,   FF\n  999,20100101,    1,   30,   10\n  999,20100101,    2,   40, 10\n"
    )
    assert (starts(wind.table)[0], wind.table["wind_m_s"].tolist()) == ("2010-01-01 00:00", [3, 4])


def test_a_legend_above_any_table_gives_meanings_and_units(tmp_path):
    text = (
        "A1 = Highest temperature (in tenths of degrees Celsius)\nRH: Rain (in mm)\n"
        "date,A1,RH\n2010-01-01,305,12\n2010-01-02,280,0\n"
    )
    days = read_weather(write(tmp_path, text)).table
    assert (days["tmax_c"].tolist(), days["rain_mm"].tolist()) == ([30.5, 28], [12, 0])


def test_renewables_ninja_gives_its_zone_and_height_in_comments(wind_of):
    wind = wind_of(
        "# Renewables.ninja Wind (Point API) - 1.5, 36.8 - Version: 1.1\n"
        "# Units: time in UTC, local_time in Africa/Nairobi, electricity in kW, wind_speed in m/s\n"
        '# {"units": {"time": "UTC", "wind_speed": "m/s"}, "params": {"height": "24", "raw": true}}\n'
        "time,local_time,electricity,wind_speed\n"
        "2019-01-01 00:00,2019-01-01 03:00,0.1,4.125\n2019-01-01 01:00,2019-01-01 04:00,0.2,5.250\n"
    )
    assert (wind.height_m, starts(wind.table)[0]) == (24, "2019-01-01 00:00")
    assert wind.table["wind_m_s"].tolist() == [4.125, 5.25]


def test_comments_are_passed_over_above_and_inside_a_table(wind_of):
    wind = wind_of(
        "# farm, mast, north side\nfecha,viento\n2019-01-01 00:00,4\n# cups oiled\n2019-01-01 01:00,5\n"
    )
    assert wind.table["wind_m_s"].tolist() == [4, 5]
    assert not any("Set aside" in note for note in wind.notes)


@pytest.mark.parametrize(
    ("rain_unit", "rain", "sun_unit", "sun"),
    [("mm/day", 4.8, "MJ/hr", 0.9), ("mm/hour", 0.2, "Wh/m^2", 250), ("mm/day", 4.8, "MJ/m^2/day", 21.6)],
)
def test_nasa_powers_hourly_units_give_the_same_day(tmp_path, rain_unit, rain, sun_unit, sun):
    text = (
        "-BEGIN HEADER-\nNASA/POWER Hourly Data\nDates (month/day/year): 01/01/2021 through 01/01/2021 in "
        "UTC\n"
        f"PRECTOTCORR     MERRA-2 Precipitation Corrected ({rain_unit})\n"
        f"ALLSKY_SFC_SW_DWN     All Sky Surface Shortwave Downward Irradiance ({sun_unit})\n-END HEADER-\n"
        "YEAR,MO,DY,HR,PRECTOTCORR,ALLSKY_SFC_SW_DWN\n"
    ) + "".join(f"2021,1,1,{hour},{rain},{sun}\n" for hour in range(24))
    day = read_weather(write(tmp_path, text), ReadOptions()).table.iloc[0]
    assert day[["rain_mm", "solar_mj_m2"]].tolist() == pytest.approx([4.8, 21.6])


def test_an_airports_routine_report_is_preferred_to_a_nearer_one(wind_of):
    synoptic = (
        ISD_PACKED.splitlines()[0].replace("0053", "0100").replace("FM-15", "FM-12").replace("N0031", "N0015")
    )
    assert wind_of(f"{synoptic}\n{ISD_PACKED}").table["wind_m_s"].iloc[0] == 3.1


@pytest.mark.parametrize(
    ("heading", "row"),
    [("usUnits,windSpeed", "16,18"), ("usUnits,windSpeed", "17,5"), ("wspd,wpgt", "18,30")],
    ids=["WeeWX metric", "WeeWX in m/s", "Meteostat"],
)
def test_a_format_gives_the_unit_that_its_heading_lacks(wind_of, heading, row):
    assert wind_of(stamped(f"dateTime,{heading}", [row] * 2)).table["wind_m_s"].tolist() == pytest.approx(
        [5, 5]
    )
