"""Converting NOAA's packed station records, the full ISD and GSOD's .op files, to plain tables.

Each line of the file gives one line of the table, which may be empty, so that notes name the right lines.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, timedelta
from itertools import chain, groupby, islice
from pathlib import Path
from typing import NamedTuple

from windtally.readers.source import text_blocks
from windtally.readers.splitting import detect_separator, split_lines

ISD_MARK = "ISD"  # the last cell of each converted row, by which the format is then recognised
LINES_IN_A_BLOCK = 20_000
# The places of the time, the kind of report, the wind, the temperature and the dew point are fixed.
_ISD_LINE = re.compile(r"\d{4}.{11}(\d{12}).[-+]\d{5}[-+]\d{6}(.{5}).{18}(.{6}).{17}([-+].{5})([-+].{5})")
_SUSPECT = "2367"  # the quality codes for a value that is suspect or wrong
_GSOD_NAMES = (
    "STN WBAN YEARMODA TEMP TEMP_QC DEWP DEWP_QC SLP SLP_QC STP STP_QC VISIB VISIB_QC WDSP WDSP_QC MXSPD "
    "GUST MAX MIN PRCP SNDP FRSHTT"
)


class _Report(NamedTuple):
    hour: datetime  # the nearest whole one
    rank: tuple[bool, timedelta]  # the best is an airport's routine report, and then the nearest
    values: tuple[str, str, str]  # wind, temperature and dew point, in tenths


def recognise(opening: str) -> Callable[[Path, str], Iterator[str]] | None:
    if _ISD_LINE.match(opening.lstrip("\ufeff\r\n")):
        return lambda path, encoding: _in_blocks(_by_hour(map(_packed_report, _lines(path, encoding))))
    if re.match(r"\W*STATION\W+DATE\b.*\bREPORT_TYPE\b.*\bWND\b", opening):
        return lambda path, encoding: _in_blocks(_by_hour(_listed_reports(_lines(path, encoding))))
    if re.match(r"\W*STN--- +WBAN +YEARMODA", opening):
        return lambda path, encoding: _in_blocks(map(_gsod_row, _lines(path, encoding)))
    return None


def _lines(path: Path, encoding: str) -> Iterator[str]:
    return chain.from_iterable(text.split("\n")[:-1] for text in text_blocks(path, encoding))


def _in_blocks(lines: Iterator[str]) -> Iterator[str]:
    while block := list(islice(lines, LINES_IN_A_BLOCK)):
        yield "\n".join(block) + "\n"


def _gsod_row(line: str) -> str:
    """Most values have a count of readings after them, with no heading, and some have a letter or a star."""
    cells = _GSOD_NAMES if line.lstrip().startswith("STN") else re.sub(r"(?<=\d)[*A-I]", " ", line)
    return "\t".join(cells.split())


def _packed_report(line: str) -> _Report | str:
    if not (fields := _ISD_LINE.match(line)):
        return line.strip() and "damaged"
    time, *others = fields.groups()
    return _report(f"{time[:8]}T{time[8:]}", *others)


def _listed_reports(lines: Iterator[str]) -> Iterator[_Report | str]:
    """The same fields in a CSV file, where commas divide each into its parts."""
    heading = next(lines)
    rows = split_lines(chain([heading], lines), detect_separator([heading]))
    names = next(rows)[1]
    yield ""
    for _, cells in rows:
        row = dict(zip(names, cells, strict=False))
        wind, temperature, dew_point = (row.get(name, "").replace(",", "") for name in ("WND", "TMP", "DEW"))
        passed_over = not any(cells) or cells == names
        time, kind = row.get("DATE", ""), row.get("REPORT_TYPE", "")
        yield "" if passed_over else _report(time, kind, wind[4:], temperature, dew_point)


def _report(time: str, kind: str, wind: str, temperature: str, dew_point: str) -> _Report | str:
    """Each value is followed by its quality code. The wind has a letter in front, which is C for a calm."""
    try:
        moment = datetime.fromisoformat(time.replace("T24", "T00")) + timedelta(days="T24" in time)
        hour = (moment + timedelta(minutes=30)).replace(minute=0, second=0)
    except (ValueError, OverflowError):
        return "damaged"
    speed = "00001" if wind.startswith("C9999") else wind[1:]
    return _Report(
        hour,
        (kind != "FM-15", abs(moment - hour)),
        (_tenths(speed), _tenths(temperature), _tenths(dew_point)),
    )


def _tenths(field: str) -> str:
    whole = re.fullmatch(r"[-+]?(?!9999)[0-9]{4}", field[:-1])
    return str(int(field[:-1])) if whole and field[-1] not in _SUSPECT else ""


def _by_hour(reports: Iterable[_Report | str]) -> Iterator[str]:
    """Keep one row for each hour. Extra reports are made in bad weather, and would raise the mean wind."""
    for hour, group in groupby(reports, lambda each: None if isinstance(each, str) else each.hour):
        lines = list(group)
        ranked = sorted((each for each in lines if not isinstance(each, str)), key=lambda each: each.rank)
        if not ranked:
            yield from map(str, lines)
            continue
        values = [
            next(filter(None, column), "") for column in zip(*(each.values for each in ranked), strict=True)
        ]
        yield "\t".join([f"{hour:%Y-%m-%d %H:%M}", *values, ISD_MARK]) if any(values) else ""
        yield from [""] * (len(lines) - 1)
