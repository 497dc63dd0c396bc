"""Turning the files of level loggers into tables: Solinst .xle and .lev, Diver .mon, and In-Situ's reports.

The markup is matched as plain text. No XML parser sees it, so an entity is never expanded, a wrongly declared
encoding does no harm, and a file that was cut short gives its readings up to the cut.
"""

import codecs
import html
import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from windtally.errors import UserError
from windtally.readers.source import BLOCK_BYTES, blocks, text_blocks

DATA_LOGGER_TITLE = "Data file for DataLogger"
XLE_TITLE = "Solinst XLE"
HTML_TITLE = "VuSitu HTML"

_ELEMENT = re.compile(r"<(\w{1,40})>([^<]*)")
_TAG = re.compile(r"<[^<>]*>")
_READING = re.compile(r"\s*\d{1,4}[-/.]\d")
# Win-Situ's table of notes has a heading of the same form.
_IN_SITU_HEADING = re.compile(r'\W*Date(?: and | |/)Time(?![\s",;]*Note)', re.IGNORECASE)
_SOLINST_HEADING = re.compile(r'[",;\t]{0,4}Date[",;\t]{1,3}Time')


def conversion(opening: str) -> Callable[[Path, str], Iterator[str]] | None:
    """Return the conversion for a file that starts in this way, if it is a level logger's."""
    if "<Body_xle" in opening:
        return _xle
    if "<html" in opening and re.search("isi-(report|group|csv)", opening):
        return _vusitu_html
    if DATA_LOGGER_TITLE in opening:
        return _data_logger_text
    if re.search(r"WinSitu\.exe|Log File Properties|^\W*Location Properties", opening):
        return partial(_text_below, _IN_SITU_HEADING)
    if re.match(r"\W*Serial.number", opening, re.IGNORECASE) and _SOLINST_HEADING.search(opening):
        return partial(_text_below, _SOLINST_HEADING)
    return None


def _remark(text: str) -> str:
    """Make a line of the preamble into one cell, which cannot be taken for a heading or a reading."""
    words = re.sub(r'[\s";|]+|,(?!\d)|(?<!\d),', " ", text).strip()
    return f"# {words}" if words.strip("-=_ ") else ""


def _joined(lines: list[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


def _data_logger_text(path: Path, encoding: str) -> Iterator[str]:
    """Convert a .lev or .mon file, whose channels are described above the readings. Lines keep their numbers.

    Diver-Office's CSV has the same preamble, and then a heading and separators of its own.
    """
    channels: dict[str, dict[str, str]] = {}
    section: dict[str, str] = {}
    part = "preamble"
    for block in text_blocks(path, encoding):
        lines = block.split("\n")[:-1]
        for at, line in enumerate(lines):
            if "END OF DATA" in line:
                lines[at] = ""
            elif part == "spaced":
                lines[at] = _spaced_reading(line) if _READING.match(line) else ""
            elif part == "preamble" and line.lower().startswith("[data]"):
                part, lines[at] = "spaced", "\t".join(["Date Time", *map(_channel_name, channels.values())])
            elif part == "preamble" and re.match(r'"?Date/time', line, re.IGNORECASE):
                part = "separated"
            elif part == "preamble":
                if title := re.match(r"\[(?:channel (\d+))?", line, re.IGNORECASE):
                    section = channels.setdefault(title[1], {}) if title[1] else {}
                key, _, value = line.partition("=")
                section[key.strip().lower()] = value.strip()
                lines[at] = _remark(line)
        yield _joined(lines)


def _channel_name(settings: dict[str, str]) -> str:
    """Older files have no line for the unit, and give it only beside the reference level."""
    reference = settings.get("reference level") or settings.get("reference", "")
    return _with_unit(
        settings.get("identification", ""), settings.get("unit") or reference.lstrip("-+0123456789., ")
    )


def _with_unit(name: str, unit: str) -> str:
    return " ".join((f"{name} ({unit})" if unit else name).split())


def _spaced_reading(line: str) -> str:
    cells = line.split()
    time_cells = 3 if cells[2:3] in (["AM"], ["PM"]) else 2
    return "\t".join([" ".join(cells[:time_cells]), *cells[time_cells:]])


def _text_below(heading: re.Pattern[str], path: Path, encoding: str) -> Iterator[str]:
    """Convert a report whose dated notes or serial numbers would otherwise be taken for the table."""
    started = aligned = False
    for block in text_blocks(path, encoding):
        # Some versions of Windows write PM before the time.
        lines = re.sub(r"\b([AP]M) (\d\d?:\d\d:[\d.]+)", r"\2 \1", block).split("\n")[:-1]
        for at, line in enumerate(lines):
            if not started and heading.match(line):
                started, aligned = True, not re.search("[,;\t]", line)
                lines[at] = line = line.replace("100 ms", "tenths")  # which would be taken for a number
            if not started:
                lines[at] = _remark(line)
            elif aligned:
                lines[at] = re.sub(" {2,}", "\t", line.strip()) if line.strip("- ") else ""
        yield _joined(lines)


def _records(path: Path, encoding: str, end_tag: str) -> Iterator[list[str]]:
    """Yield, for each block of the file, the pieces of markup that `end_tag` closes."""
    rest = ""
    for text in codecs.iterdecode(blocks(path), encoding, errors="replace"):
        *records, rest = (rest + text).split(end_tag)
        if len(rest) > BLOCK_BYTES:
            raise UserError(f"{path}: the file is damaged. Export it again with the logger's program.")
        yield records


def _text(markup: str) -> str:
    return " ".join(html.unescape(_TAG.sub("", markup)).split())


def _xle(path: Path, encoding: str) -> Iterator[str]:
    tags: list[str] = []
    for records in _records(path, encoding, "</Log>"):
        lines = []
        for record in records:
            if not tags:
                head, _, logged = record.partition("<Data>")
                names = _xle_channels(head)
                tags = ["Date", "Time", "ms", *names]
                lines += [*_xle_preamble(head), "\t".join(names.get(tag, tag) for tag in tags)]
            else:
                logged = record
            cells = dict(_ELEMENT.findall(logged))
            lines.append("\t".join([" ".join(cells.get(tag, "").split()) for tag in tags]))
        yield _joined(lines)
    if not tags:
        raise UserError(f"{path}: this Solinst file holds no readings. Download the logger again.")


def _xle_channels(head: str) -> dict[str, str]:
    """Return the name and unit of each channel, by the tag of its readings."""
    parts = re.split(r"<Ch(\d)_data_header>", head)[1:]
    settings = {
        number: dict(_ELEMENT.findall(part)) for number, part in zip(parts[::2], parts[1::2], strict=True)
    }
    return {
        f"ch{number}": _with_unit(_text(each.get("Identification", "")), _text(each.get("Unit", "")))
        for number, each in settings.items()
    }


def _xle_preamble(head: str) -> list[str]:
    settings = [*_ELEMENT.findall(head), *re.findall(r'<(Offset|Altitude) Val="([^"<]*)', head)]
    return [XLE_TITLE, *(_remark(f"{key}: {_text(value)}") for key, value in settings if value.strip())]


def _vusitu_html(path: Path, encoding: str) -> Iterator[str]:
    lines = [HTML_TITLE]
    for records in _records(path, encoding, "</tr>"):
        for record in records:
            row = record[record.rfind("<tr") :]
            cells = [_text(cell) for cell in re.split("</t[dh]>", row)[:-1]]
            is_table = re.search(r'isi-data-(row|table|column)|class="data', row)
            lines.append("\t".join(cells) if is_table else _remark(" ".join(cells)))
        yield _joined(lines)
        lines = []
