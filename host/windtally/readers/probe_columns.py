"""Finding the column that a pressure probe in a well wrote, and what it is measured from."""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np

from windtally.errors import UserError
from windtally.readers import quantities
from windtally.readers.columns import Column, listed, words_of
from windtally.readers.datafile import DataFile
from windtally.readers.numbers import parse_number
from windtally.readers.units import LENGTH_M
from windtally.units import FOOT_M

# The depth of the water below the rim, its height above the probe, or its height above some other mark.
Datum = Literal["rim", "probe", "mark"]

_KPA_M = 1 / 9.80665  # metres of fresh water; warmth or brackish water changes that by under 0.5 %
# Each unit of pressure: its name, how the words of a heading spell it, and its metres of water.
_PRESSURES = (
    ("kPa", "k ?pa", _KPA_M),
    ("psi", "psi[ag]?", 6.894757 * _KPA_M),
    ("mbar", "m ?bar|millibars?|h ?pa", 0.1 * _KPA_M),
    ("bar", "bars?", 100 * _KPA_M),
    ("Pa", "pa", 0.001 * _KPA_M),
    ("mmHg", "mm ?hg|torr", 0.133322 * _KPA_M),
    ("inHg", "in(ches)? ?hg", 3.38639 * _KPA_M),
    ("cm of water", "cm ?h o", 0.01),
    ("mm of water", "mm ?h o", 0.001),
    ("m of water", "m(eters)? ?h o", 1.0),
    ("ft of water", "(ft|feet) ?h o", FOOT_M),
    ("in of water", "in(ches)? ?h o", 0.0254),
)
_OF_THE_AIR = "baro.*|air|atm.*|bp"
_NO_LEVEL = "ignore|temp.*|oxygen|partial|vapou?r|battery|time|date"
_ABOVE_THE_PROBE = (
    r"(above|over) (the )?(probe|sensor|logger|transducer|diver)|(sensor|probe) depth|submergence"
)
_BELOW_THE_RIM = r"to water|\bdtw\b|below"
_ABOVE_A_MARK = r"elevation|water level|surface|height|stage"
# A depth was worked out from a pressure if their difference varies by less than this share of its own range.
_FOLLOWS_WITHIN = 0.1


@dataclass(frozen=True)
class ProbeColumn:
    column: Column
    datum: Datum
    unit: str
    unit_m: float
    is_pressure: bool
    air: "ProbeColumn | None" = None  # the air's pressure, where the file has that too


def probe_column(file: DataFile, named: Column | None = None) -> ProbeColumn | None:
    """Return the best column of levels from a probe, or None if the file's levels are not a probe's.

    In a level logger's file, "depth" and "level" mean the water above the probe unless the heading says more.
    Any file counts as one if the user gives the probe's depth or a dip.
    """
    from_logger = bool(file.format.probe or file.options.probe_depth_m is not None or file.options.dip)
    usable = [each for each in file.value_columns if not each.says(_NO_LEVEL)]
    airs = [each for each in usable if each.says(_OF_THE_AIR) and _pressure_unit(file, each)]
    usable = [each for each in usable if each not in airs and file.layout.sampled(each.index, 1)]
    mapped = [each for each in usable if each.mapped and _is_level(each)]
    chosen = [named] if named else mapped
    pressures = [each for each in usable if _pressure_unit(file, each)]
    ranked = []
    for column in chosen or usable:
        if from_logger or _is_a_probes(file, column, pressures, chosen=bool(chosen)):
            if rank := _rank(file, column, chosen=bool(chosen)):
                ranked.append((rank, column))
        elif quantities.DEPTH.fits(column) and not re.search(_ABOVE_THE_PROBE, _heading(column)):
            return None
    if ranked:
        (_, datum), column = min(ranked, key=lambda each: each[0])
        return _described(file, column, datum, _described(file, airs[0], "probe") if airs else None)
    if file.format.probe and airs:
        raise only_air(file)
    if from_logger:
        raise UserError(
            f"{file.path}: no water level was found among {listed(file.value_columns)}. Name it with its "
            "unit, as in --map level_m=COLUMN or --map pressure_kpa=COLUMN."
        )
    return None


def only_air(file: DataFile) -> UserError:
    return UserError(
        f"{file.path}: it holds the pressure of the air and no water level, as a barometric logger's file "
        "does. Give the file of the logger that hung in the water."
    )


def _is_level(column: Column) -> bool:
    return quantities.LEVEL.fits(column) or quantities.DEPTH.fits(column)


def _heading(column: Column) -> str:
    return " ".join((*column.words, *words_of(column.remark)))


def _pressure_unit(file: DataFile, column: Column) -> tuple[str, float] | None:
    """A column that the user mapped to a name without a unit keeps the unit that the file gives it."""
    headings = [_heading(column)]
    if column.mapped and not any(column.says(unit) for unit in LENGTH_M):
        headings.append(" ".join(words_of(file.format.labels.get(column.index, column.name))))
    units = (
        (name, unit_m)
        for heading in headings
        for name, spelt, unit_m in _PRESSURES
        if re.search(rf"\b({spelt})\b", heading)
    )
    return next(units, None)


def _is_a_probes(file: DataFile, column: Column, pressures: list[Column], *, chosen: bool) -> bool:
    """Judge a column in a file of no known logger, such as one whose preamble was deleted."""
    if column in pressures:
        return chosen or column.says("abs|absolute|diff.*|water") or _is_all_there_is(file, pressures)
    if re.search(_ABOVE_THE_PROBE, _heading(column)):
        # A field sheet may repeat the depth at which the probe hung on every row.
        return len(set(file.layout.sampled(column.index, len(file.layout.sample)))) > 1
    return quantities.DEPTH.fits(column) and any(_follows(file, column, pressure) for pressure in pressures)


def _is_all_there_is(file: DataFile, pressures: list[Column]) -> bool:
    """A bare "pressure" may be the air's or the pump's, and counts only in a well test with no level."""
    is_well_test = not file.time_columns
    return is_well_test and not any(
        _is_level(each) for each in file.value_columns if each not in pressures and not each.says(_OF_THE_AIR)
    )


def _follows(file: DataFile, depth: Column, pressure: Column) -> bool:
    """Tell whether a depth grows with a pressure, as the water above a probe does."""
    cells = ((row[depth.index], row[pressure.index]) for row in file.layout.sample)
    numbers = ((parse_number(one), parse_number(other)) for one, other in cells)
    pairs = np.array([(one.value, other.value) for one, other in numbers if one and other])
    if len(pairs) < 3:
        return False
    depths_m = pairs[:, 0] * LENGTH_M[depth.unit_among(LENGTH_M) or "m"]
    heights_m = pairs[:, 1] * _described(file, pressure, "probe").unit_m
    return bool(np.ptp(depths_m - heights_m) < _FOLLOWS_WITHIN * np.ptp(depths_m))


def _rank(file: DataFile, column: Column, *, chosen: bool) -> tuple[int, Datum] | None:
    """Say what a column is measured from. The lower its rank, the less is needed to make a depth of it."""
    heading = _heading(column)
    if _pressure_unit(file, column):
        return (2 if column.says("diff.*|gauge") else 4), "probe"
    if re.search(_BELOW_THE_RIM, heading):
        return 0, "rim"
    if re.search(_ABOVE_A_MARK, heading) and not re.search(_ABOVE_THE_PROBE, heading):
        return 3, "mark"
    return (
        (1, "probe")
        if chosen or column.says("depth|level|head|column|pressure|above|over|submergence")
        else None
    )


def _described(file: DataFile, column: Column, datum: Datum, air: ProbeColumn | None = None) -> ProbeColumn:
    if pressure := _pressure_unit(file, column):
        return ProbeColumn(column, datum, *pressure, is_pressure=True, air=air)
    unit = column.length_unit
    if unit is None:
        raise UserError(
            f"{file.path}: the unit of '{column.name}' is not known. Give it as in "
            f'--map "level_m={column.name}", or with level_cm, level_ft, pressure_kpa or pressure_psi.'
        )
    return ProbeColumn(column, datum, unit, LENGTH_M[unit], is_pressure=column.says("pressure"), air=air)
