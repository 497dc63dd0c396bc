"""What a column's heading says: its words, its unit and the height of its sensor."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from windtally.errors import UserError
from windtally.readers.layout import Layout
from windtally.readers.numbers import is_nothing, parse_number
from windtally.readers.units import LENGTH_M, SPEED_M_S, TIME_S, VOLUME_M3, known_unit, rate_of
from windtally.units import FOOT_M

NAMES_LISTED = 12
LONGEST_NAME = 70
# In "Spd40mN", "WS10M" and "@ 3 m", but not in "10min", "10mph" or "10 m/s".
_HEIGHT = re.compile(r"(?<![\d.])(\d+(?:[.,]\d+)?)[ _]?([mM]|ft)(?![a-z/\d³²^]|_s\b|[iI][nN]|[pP][hH])")
_PERIOD = re.compile(r"\d+[ _-]?min(ute)?s?", re.IGNORECASE)
_PER_TIME = re.compile(
    r"(/|per[ _]?|(?<![a-z])(?:l|m3|gal|(?<=strokes))_)(min(ute)?|second|hour|day)", re.IGNORECASE
)
# HOBO's serial numbers, which its user's own label may follow.
_SERIAL_NUMBERS = re.compile(r"\(LGR S/N(?:.*LBL:(.*)\)|.*)")
# Where a sensor stands, which is not what it measures.
_PLACE = re.compile(
    r"(?<![a-z])at[ _](the[ _])?(rotor|pump)([ _]height)?|((?<=at.hub.)|(?<=\dm.)|(?<=\d m.))height",
    re.IGNORECASE,
)
# As in "l x 10" or "100 gal": the unit beside it is not the column's.
_FACTOR = re.compile(
    r"[x×*] ?10+(?!\d)|(?<![\d.])(?:10+|0[.,]0*1) ?(?:[x×*]|(?:l|litres|liters|gal\w*|m3)\b)"
)
# As in "(0.1 m/s)" or "tenths of degrees C".
_TENTHS = re.compile(
    r"(?<![^\s(\[_])(?:0[.,]1|1/10|tenths of(?: an?)?)[ _]?"
    r"(?=(m/s|km/h|mph|knots?|kt|mm|millimet\w+|h|hours?|(°|deg\w*)? ?(c|celsius))\s*([)\]]|$))",
    re.IGNORECASE,
)
# In "rain in mm", "in" is no inch.
_IN_BEFORE_A_UNIT = re.compile(r"(?<![a-zA-Z])in[ _]+(?=([^\s_()\[\]]+))")
_RUN_ON_UNIT = re.compile(r"(?<=[a-z]{2})(mph|km?ph|kmh|knots|kts|mps)$", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    index: int
    name: str  # as the user knows it
    words: tuple[str, ...]  # in lower case, without accents, digits and bracketed remarks
    units: tuple[str, ...]  # whatever could be its unit, the likeliest first
    remark: str  # in brackets or in the row below, where a unit usually stands
    height_m: float | None
    numeric: bool  # false if its first cells hold only text
    per_s: int | None = None  # the time that its counts or volumes are per, if they are rates
    scaled: bool = False  # its heading gives a factor that is not understood
    tenths: bool = False  # its values are in tenths of its unit
    mapped: bool = False  # the user said what it holds
    northward: int | None = None  # if it is the wind's eastward component, the place of the other one

    def unit_among(self, wanted: Collection[str]) -> str | None:
        return next((unit for unit in self.units if unit in wanted), None)

    @property
    def length_unit(self) -> str | None:
        """Inches come last, since in "Depth In cm" the "In" is no inch."""
        return self.unit_among(set(LENGTH_M) - {"in"}) or self.unit_among(LENGTH_M)

    def says(self, pattern: str) -> bool:
        """Whether one of its words is the whole of this regular expression."""
        return any(re.fullmatch(pattern, word) for word in self.words)


def describe_columns(layout: Layout, labels: Mapping[int, str] | None = None) -> list[Column]:
    """The columns of a file. A format's `labels` stand in for headings that are absent or terse."""
    columns = []
    for index, name in enumerate(layout.names):
        label = (labels or {}).get(index, name)
        below = [row[index] for row in layout.subheadings if row[index]]
        cells = [cell for cell in layout.sampled(index, 20) if not is_nothing(cell)]
        numeric = not cells or any(map(parse_number, cells))
        columns.append(describe(index, name if layout.has_names else label, label, below, numeric=numeric))
    return columns


def describe(index: int, name: str, label: str, below: Sequence[str], *, numeric: bool) -> Column:
    label = {"p01i": "rain (in/h)", "p01m": "rain (mm/h)"}.get(label, label)  # as airports' rain is headed
    heading = _PLACE.sub(" ", _SERIAL_NUMBERS.sub(r"\1", unicodedata.normalize("NFKC", label)))
    tenths = any(map(_TENTHS.search, [heading, *below[:1]]))
    heading, *below = (
        _IN_BEFORE_A_UNIT.sub(_unless_inches, _TENTHS.sub("", each)) for each in (heading, *below)
    )
    volume, per_s = rate_of(" ".join([heading, *below[:1]]))
    text = _PERIOD.sub(" ", heading)
    text = re.sub(r"(?i)^u_?2(?![\da-z])", "wind 2m", text)  # FAO's symbol
    text = re.sub(r"(?i)(?<![a-z])et_?0(?!\d)", "eto", text)
    height = _HEIGHT.search(text)
    height_m = float(height[1].replace(",", ".")) * (FOOT_M if height[2] == "ft" else 1) if height else 0
    text = _RUN_ON_UNIT.sub(r" \1", _HEIGHT.sub(" ", text))
    remarks = [*below[:1], *re.findall(r"[(\[](.*?)[)\]]", text)]
    tokens = re.findall(r"[^\s_,;:()\[\]]+", text)
    # A heading's first word is its subject, as in "C" or "min T", unless it can only be a unit.
    if tokens and known_unit(tokens[0]) not in (*SPEED_M_S, *VOLUME_M3):
        del tokens[0]
    runs = ["".join(tokens[at : at + size]) for size in (3, 2, 1) for at in range(len(tokens) - size + 1)]
    plain = " ".join([re.sub(r"[(\[].*?[)\]]", " ", text), *below[1:]])
    statistics = re.findall(
        r"(?<![/\w])(?:max|min|std|sd|gust|start|end|total)\w*", " ".join(remarks).lower()
    )
    units = tuple(filter(None, map(known_unit, [volume or "", *remarks, *runs])))
    return Column(
        index=index,
        name=name,
        words=(*words_of(_PER_TIME.sub(" ", plain)), *statistics),
        units=units,
        remark=next(iter(remarks), ""),
        height_m=height_m or None,
        numeric=numeric,
        per_s=None if set(units) & set(SPEED_M_S) else per_s,
        scaled=any(map(_FACTOR.search, [heading, *below[:1]])) and not any(map(known_unit, remarks)),
        tenths=tenths,
    )


def _unless_inches(match: re.Match[str]) -> str:
    return match[0] if known_unit(match[1]) in (None, *TIME_S) else ""


def words_of(text: str) -> list[str]:
    bare = "".join(
        letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter)
    )
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", bare)
    return re.findall(r"[^\W\d_]+", spaced.lower())


def listed(columns: Iterable[Column], most: int = NAMES_LISTED) -> str:
    names = [repr(column.name[:LONGEST_NAME]) for column in columns if column.name]
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more if names else "its columns"


def named_column(layout: Layout, columns: Sequence[Column], wanted: str) -> Column:
    """The column that a user means: by its name, its number from 1, or a part of its name alone."""
    typed = wanted.strip().casefold()
    for matches in (
        [column for column in columns if column.name == wanted],
        [column for column in columns if column.name.casefold() == typed],
        [column for column in columns if str(column.index + 1) == typed],
        [column for column in columns if typed and not typed.isdigit() and typed in column.name.casefold()],
    ):
        if len(matches) == 1:
            return matches[0]
        if matches:
            numbered = ", ".join(f"{each.index + 1} ('{each.name}')" for each in matches[:NAMES_LISTED])
            raise UserError(f"{layout.path}: '{wanted}' fits several columns. Give its number: {numbered}.")
    near = difflib.get_close_matches(wanted, [column.name for column in columns], n=1)
    hint = f"Did you mean '{near[0]}'?" if near else f"Its columns are {listed(columns)}."
    raise UserError(f"{layout.path}: there is no column '{wanted}'. {hint}")
