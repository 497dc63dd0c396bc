"""One made-up recharge test, as each level logger's program writes it."""

import math
from datetime import datetime, timedelta

START = datetime(2025, 8, 23, 9, 0)
# In a shaft 1 m across, the water is 1.5 m down from its rest 4 m above the probe, and has a time constant of
# half an hour: a specific capacity of (π / 4) / 0.5.
CAPACITY_M2_H = math.pi / 2
HEIGHTS_M = [4 - 1.5 * math.exp(-minutes / 30) for minutes in range(0, 80, 5)]
AIR_M = 10.2
KPA, PSI, FEET = 9.80665, 1.422334, 3.28084  # for each metre of water


def rows(template, heights_m=HEIGHTS_M, factor=1.0, air_m=0.0, step_s=300):
    """Fill in `t`, the time; `v`, the value; `n`, the row's number; and `s`, the seconds since the start."""
    return "".join(
        template.format(
            t=START + timedelta(seconds=n * step_s), v=(m + air_m) * factor, n=n + 1, s=n * step_s
        )
        + "\n"
        for n, m in enumerate(heights_m)
    )


def solinst_csv(unit="m", offset=0, place="Bore 2", **values):
    return (
        f"Serial_number:\n77\nProject ID:\nRanch\nLocation:\n{place}\nLEVEL\nUNIT: {unit}\n"
        f"Offset: {offset:f} {unit}\nTEMPERATURE\nUNIT: °C\nDate,Time,ms,LEVEL,TEMPERATURE\n"
    ) + rows("{t:%Y/%m/%d,%H:%M:%S},0,{v:.4f},18.5", **values)


def solinst_old_csv():
    return (
        "Serial Number\n\t77\nProject ID\n\t5\nLEVEL\n\tOffset\n\t\t0.00  cm\n\tAltitude\n\t\t90  m\n"
        ",Date,Time,100 ms,LEVEL\n"
    ) + rows("{n},{t:%Y-%m-%d,%H:%M:%S},0,{v:.1f}", factor=100)


def solinst_xle(prologue="", **values):
    channels = "".join(
        f"<Ch{n}_data_header><Identification>{name}</Identification><Unit>{unit}</Unit></Ch{n}_data_header>"
        for n, name, unit in ((1, "LEVEL", "ft"), (2, "TEMPERATURE", "°C"))
    )
    log = (
        '<Log id="{n}"><Date>{t:%Y/%m/%d}</Date><Time>{t:%H:%M:%S}</Time><ms>{t.microsecond:06}</ms>'
        "<ch1>{v:.4f}</ch1><ch2>18.5</ch2></Log>"
    )
    data = rows(log, factor=FEET, **values).replace("000</ms>", "</ms>")
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>{prologue}<Body_xle><Location>&big;</Location>{channels}'
        f"<Data>\n{data}</Data></Body_xle>\n"
    )


def data_logger_text(settings, name, unit_line, table):
    return (
        f"Data file for DataLogger.\n{settings}\n[Channel 1]\n  Identification ={name}\n  {unit_line}\n"
        f"[Channel 2]\n  Identification =TEMPERATURE\n{table}END OF DATA FILE OF DATALOGGER FOR WINDOWS\n"
    )


def solinst_lev():
    table = "[Data]\n16\n" + rows("{t:%Y/%m/%d %H:%M:%S}.0   {v:.2f}   18.500", factor=100)
    return data_logger_text("[Instrument info]", "LEVEL", "Unit =cm", table)


_DIVER = "[Logger settings]\n  Instrument type =TD-Diver=19\n  Instrument number =UTC+3"


def diver_mon():
    table = "[Data]\n16\n" + rows("{t:%Y/%m/%d %H:%M:%S}.0  {v:.3f}  18.500", factor=100, air_m=AIR_M)
    return data_logger_text(_DIVER, "PRESSURE", "Reference level =400.000 cm", table)


def diver_csv(channel="Water head[cm]", air_m=0.0):
    table = rows("{t:%Y/%m/%d %H:%M:%S};{v:.3f};18.500", factor=100, air_m=air_m).replace(".", ",")
    heading = f"Date/time;{channel};Temperature[°C]\n"
    return data_logger_text(_DIVER, "PRESSURE", "Reference level =400,000 cm", heading + table)


def hobo(channel="Abs Pres, kPa", more="", cells="", title="Bore 2", **values):
    heading = f'"#","Date Time, GMT+03:00","{channel} (LGR S/N: 77)","Temp, °C (LGR S/N: 77)"{more}'
    return f'"Plot Title: {title}"\n{heading}\n' + rows(
        "{n},{t:%m/%d/%y %I:%M:%S %p},{v:.4f},18.5" + cells, **values
    )


def win_situ(channel="Depth (ft)", sensor="Pres(G) 35ft", **values):
    return (
        "Report Date:,8/24/2025 9:00\nApplication:,WinSitu.exe\nDevice,Level TROLL 500\nLog Notes:\n"
        "Date and Time,Note\n8/23/2025 8:00,Used Battery: 2%\n8/23/2025 11:00,Manual Stop Command\n"
        f",,Sensor: {sensor}\nDate and Time,Seconds   ,{channel}   ,Temperature (C)  ,\n"
    ) + rows("{t:%m/%d/%Y %H:%M},{s},{v:.4f},18.5,", **values)


def vusitu_csv():
    return (
        '"Location Properties"\n"Location Name = Bore 2"\n\n"Time Offset = 03:00:00"\n\n'
        '"Date Time","Pressure (psi) (700077)","Temperature (°C) (700077)"\n'
    ) + rows('"{t}","{v:.4f}","18.5"', factor=PSI)


def vusitu_html():
    return (
        '<html><head><meta name="isi-report-type" content="Log"/></head><body><table id="isi-report">\n'
        '<tr class="sectionMember"><td><span>Time Offset</span> = <span>03:00:00</span></td></tr>\n'
        '<tr class="dataHeader"><td>Date Time</td><td>Temperature (&deg;C) (700077)</td>'
        "<td>Depth (m) (700077)</td></tr>\n"
        + rows('<tr class="data"><td>{t}</td><td>18.5</td><td>{v:.4f}</td></tr>')
        + "</table></body></html>\n"
    )
