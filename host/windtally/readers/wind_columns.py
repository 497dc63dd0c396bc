"""Which column of a file is the wind: a mean speed, or else its eastward and northward components."""

import re
from dataclasses import replace

from windtally.errors import UserError
from windtally.readers.columns import Column, listed, named_column
from windtally.readers.datafile import DataFile
from windtally.readers.quantities import COMPONENTS, WIND, WIND_WORDS
from windtally.readers.units import RUN_M, SPEED_M_S

PULSES = "pulses"
WIND_UNITS = (*SPEED_M_S, *RUN_M, PULSES)
RUN_WORDS = "run|windrun"
# Beside the word "wind" these are speeds. Alone they are milliseconds, kilonewtons and so on.
_OTHER_UNITS_TOO = "ms|msec|kn|kt|fps"
_NORTHWARD = {"u": "v", "ux": "uy", "eastward": "northward", "zonal": "meridional"}
_EASTWARD = re.compile(r"(?<![a-z])(ux|u(?=[^a-z]|$|grd|wi?nd|as?\b|comp)|eastward|zonal)")


def wind_candidates(file: DataFile) -> list[Column]:
    """The columns that may be the mean wind. The surest kind puts the others aside.

    Speeds come before a wind run or pulses, and any wind before one that was worked out for the hub.
    """
    pairs = _components(file)
    if file.options.column is not None:
        named = named_column(file.layout, file.columns, file.options.column)
        return [next((pair for pair in pairs if named.index in (pair.index, pair.northward)), named)]
    paired = {at for pair in pairs for at in (pair.index, pair.northward) if not pair.mapped}
    fitting = [column for column in file.holding(WIND) if _may_be_wind(column) and column.index not in paired]
    if not fitting:
        # With no partner, either letter is the symbol of the speed.
        symbols = [each for each in file.value_columns if each.words[:1] in (("u",), ("v",))]
        return pairs or [
            each for each in symbols if each.unit_among(SPEED_M_S) and not each.says("max|std|sd")
        ]

    def rank(column: Column) -> tuple[bool, ...]:
        counted = headed_unit(column) in (*RUN_M, PULSES) or column.says(RUN_WORDS)
        return not (column.says(WIND_WORDS) or column.unit_among(SPEED_M_S)), counted, column.says("hub")

    return [column for column in fitting if rank(column) == min(map(rank, fitting))]


def wind_column(file: DataFile) -> Column | None:
    candidates = wind_candidates(file)
    if len(candidates) > 1:
        raise UserError(
            f"{file.path}: it has several wind columns: {listed(candidates)}. Choose one with --column."
        )
    return next(iter(candidates), None)


def is_surely_wind(file: DataFile, column: Column) -> bool:
    return bool(file.options.column or column.northward is not None or column.says(WIND_WORDS))


def _may_be_wind(column: Column) -> bool:
    if "°" in column.units and not column.unit_among(WIND_UNITS):
        return False
    if column.says(WIND_WORDS):
        return True
    if column.says(WIND.words):
        return not column.per_s  # a speed in rpm is a machine's
    return not (column.says(_OTHER_UNITS_TOO) or re.fullmatch(_OTHER_UNITS_TOO, column.remark.lower()))


def _components(file: DataFile) -> list[Column]:
    """Each eastward component, such as u10, that has a northward one, as v10, beside it."""
    by_name = {column.name.lower(): column for column in file.value_columns}
    pairs = []
    for name, east in by_name.items():
        north = by_name.get(_EASTWARD.sub(lambda match: _NORTHWARD[match[0]], name, count=1), east)
        if north is east or any(each.says("ignore|std|sd|max") for each in (east, north)):
            continue
        height = re.fullmatch(r"[a-z]+_?(\d+) ?m?", name)
        signed = any(
            value < 0 for each in (east, north) for value in file.layout.sampled_numbers(each.index, 50)
        )
        if signed or height or WIND.mentions(north) or (north.says(COMPONENTS) and len(name) > 1):
            height_m = north.height_m or (float(height[1]) if height else None)
            pairs.append(replace(east, northward=north.index, height_m=height_m or None))
    return pairs


def headed_unit(column: Column) -> str | None:
    if unit := column.unit_among(SPEED_M_S):
        return unit
    if column.says("sknt"):
        return "knots"
    if column.says(".*(pulses?|counts?)") or PULSES in column.units:
        return PULSES
    # People write "km" for km/h, so under a speed it settles nothing.
    return None if column.says(".*(speed|spd)") else column.unit_among(RUN_M)
