"""A table of water levels against time, as a technician types it or a level logger writes it."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from windtally.arrays import Floats, Ints
from windtally.english import counted
from windtally.errors import UserError
from windtally.readers.columns import Column, listed, named_column
from windtally.readers.datafile import DataFile, open_data_file
from windtally.readers.dates import EPOCH
from windtally.readers.last_line import is_cut_short
from windtally.readers.phrases import on_lines
from windtally.readers.probe_columns import ProbeColumn, probe_column
from windtally.readers.probe_levels import WEATHER_RANGE_M, depths_below_rim, probe_levels
from windtally.readers.quantities import DEPTH, LEVEL
from windtally.readers.read_options import NO_OPTIONS, ReadOptions
from windtally.readers.readings import NEGATIVE_CODES
from windtally.readers.table import Table, read_columns
from windtally.readers.units import LENGTH_M, known_unit
from windtally.readers.well_times import Times, read_times
from windtally.wells.field_test import Level, Readings, TimeUnit
from windtally.wells.phases import LEAST_RISE_M, find_phases, rises_unpumped_and_sinks

# What a heading may call the level, the surest first. "Level" alone may be measured either way.
_HEADINGS: tuple[tuple[Level | None, str], ...] = (
    ("height", r"depth of water|water (depth|column)\b.*\babove|water column|(sensor|probe) depth"),
    ("depth", r"depth|\bdtw\b|below|\bm?b(gl|toc)\b|profond|profund|tiefe"),
    ("height", r"height|\bhead\b|\bstage\b|above|elevation|hauteur|altura"),
    ("drawdown", r"draw ?down|rabattement|abatimiento"),
    ("height", r"\brise\b|\brecovery\b(?!.*level)|remontee"),
    (None, r"level|reading|water|niveau|n[ií]vel"),
)
# Not the level, though the heading may share a word with it: "time of reading", "reading no.", "pump depth".
_NO_LEVEL = "time|minutes|no|nr|number|pump|intake|total|temp.*"
# A windpump seldom lifts more, and a test never moves the water so far: such numbers are centimetres.
_DEEPEST_UNSTATED_M, _GREATEST_MOVE_M = 100.0, 60.0


@dataclass(frozen=True)
class FileOptions:
    """What the user says of the file; None leaves the matter to its headings."""

    level: Level | None = None
    time_unit: TimeUnit | None = None
    reading: ReadOptions = NO_OPTIONS
    column: str | None = None  # of the levels


def read_well_test(path: Path, options: FileOptions) -> Readings:
    file = open_data_file(path, options.reading, dated=False)
    columns = [column for column in file.columns if not column.says("ignore")]
    table = read_columns(file.layout, [column.index for column in columns], options.reading)
    chosen = named_column(file.layout, columns, options.column) if options.column else None
    if probe := probe_column(file, chosen):
        return _logged_readings(file, table, columns, probe, options)
    mapped = [each for each in columns if each.mapped and (LEVEL.fits(each) or DEPTH.fits(each))]
    column, named = _level_column(table, columns, options.level, chosen or next(iter(mapped), None))
    levels_m = _levels_m(table, column)
    level = options.level or named or "depth"
    notes = list(table.notes)
    if level == "depth" and named == "depth" and np.nanmax(levels_m) <= 0:
        levels_m = -levels_m  # some write what is below the rim with a minus sign
    if not (options.level or named):
        _check_is_depth(table, levels_m[np.isfinite(levels_m)])
        notes.append("The levels were taken as depths below the rim. If they are not, add --level.")

    others = [other for other in columns if other != column]
    times = read_times(table, others, levels_m, options.time_unit, options.reading)
    rows = _rows_in_order(table, times, levels_m, notes)
    return _readings(times, rows, levels_m[rows], level, notes)


def _logged_readings(
    file: DataFile, table: Table, columns: list[Column], probe: ProbeColumn, options: FileOptions
) -> Readings:
    """Read a probe's levels, from when it went into the water until it came out."""
    if options.level in ("depth", "drawdown") and probe.is_pressure:
        raise UserError(
            f"{file.path}: '{probe.column.name}' is a pressure, which grows as the water rises. "
            "Leave out --level."
        )
    if options.level:
        upwards = "mark" if probe.datum == "rim" else probe.datum
        probe = replace(probe, datum=upwards if options.level == "height" else "rim")
    values = table.numbers(probe.column.index, below=1000).values
    values[np.isin(values, NEGATIVE_CODES)] = np.nan
    others = [other for other in columns if other != probe.column]
    times = read_times(table, others, values * probe.unit_m, options.time_unit, options.reading)
    notes = [*file.format.notes, *table.notes]
    rows = _rows_in_order(table, times, values, notes)
    seconds = times.minutes[rows] * 60
    air = table.numbers(probe.air.column.index, below=1000).values[rows] if probe.air else None
    levels = probe_levels(file, probe, seconds, values[rows], air)
    notes[:0] = [f"Read as {file.format.name}.", *levels.notes] if file.format.probe else levels.notes

    levels_m, level = levels.levels_m, options.level or ("depth" if probe.datum == "rim" else "height")
    if options.reading.dip or options.reading.probe_depth_m is not None:
        wall_s = seconds + (times.start - EPOCH).total_seconds() if times.start else None
        (levels_m, found), level = depths_below_rim(file, levels, wall_s), "depth"
        notes += found
    first, last = np.flatnonzero(~levels.dry)[[0, -1]]
    wet = first + np.flatnonzero(~levels.lifted[first : last + 1])
    if count := len(rows) - len(rows[wet]):
        notes.append(f"Set aside {counted(count, 'reading')} with the probe out of the water.")
    # These stay, as they show that the water had not come back yet.
    if count := int(levels.dry[wet].sum()):
        notes.append(f"The water was below the probe for {counted(count, 'reading')}.")
    if not levels.compensated:
        _check_is_no_weather(file, seconds[wet], levels_m[wet])
    if not (options.level or probe.is_pressure or probe.datum == "rim"):
        _check_is_height(file, probe, seconds[wet] / 3600, -levels.levels_m[wet])
    return replace(_readings(times, rows[wet], levels_m[wet], level, notes), logged=True)


def _check_is_height(file: DataFile, probe: ProbeColumn, hours: Floats, depth_m: Floats) -> None:
    """A logger can be set to record depths to water, which read as heights turn pumping into a recovery."""
    if rises_unpumped_and_sinks(hours, depth_m):
        raise UserError(
            f"{file.path}: if '{probe.column.name}' is the water's height, the water first rose and then "
            "sank, which is a test upside down. If the column holds depths to water, add --level depth. If "
            "it does hold heights, add --level height."
        )


def _check_is_no_weather(file: DataFile, seconds: Floats, levels_m: Floats) -> None:
    hourly_m = np.abs(np.interp(seconds + 3600, seconds, levels_m) - levels_m)
    if hourly_m.max() < LEAST_RISE_M < np.ptp(levels_m) < WEATHER_RANGE_M:
        raise UserError(
            f"{file.path}: the readings change no faster than the pressure of the air does, so they show no "
            "test. If this is a barometric logger's file, give that of the logger in the water. Otherwise "
            "compensate it in the logger's program, or pump the well down by a metre or more."
        )


def _rows_in_order(table: Table, times: Times, levels: Floats, notes: list[str]) -> Ints:
    """Return the rows that have a time and a level, each time once. The others are named in `notes`."""
    rows = np.flatnonzero(np.isfinite(levels) & np.isfinite(times.minutes))
    unusable = np.setdiff1d(table.lines, table.lines[rows])
    if is_cut_short(table.body, notes):
        rows = rows[rows < len(table.lines) - 1]
    if len(unusable):
        notes.append(
            f"Set aside {counted(len(unusable), 'row')} without a time and a level ({on_lines(unusable)})."
        )
    _, firsts = np.unique(times.minutes[rows], return_index=True)
    if len(firsts) < len(rows):
        repeats = np.delete(table.lines[rows], firsts)
        notes.append(f"Set aside {counted(len(repeats), 'row')} with a repeated time ({on_lines(repeats)}).")
    return rows[firsts]


def _readings(times: Times, rows: Ints, levels_m: Floats, level: Level, notes: list[str]) -> Readings:
    minutes, levels = tuple(times.minutes[rows].round(5).tolist()), tuple(levels_m.round(5).tolist())
    return Readings(minutes, levels, level, times.day, (*notes, *times.notes), start=times.start)


def _level_column(
    table: Table, columns: list[Column], wanted: Level | None, chosen: Column | None
) -> tuple[Column, Level | None]:
    """The column of levels, and how its heading says that they were measured."""
    filled = [column for column in columns if any(table.cells(column.index))]
    usable = [column for column in filled if column.numeric and not column.says(_NO_LEVEL)]
    # A sheet may repeat the well's depth or its static level on every row.
    usable = [column for column in usable if len(set(table.cells(column.index)) - {""}) > 1] or usable
    usable = [chosen] if chosen else usable
    found: dict[Column, Level | None] = {}
    for level, pattern in _HEADINGS:
        for column in usable:
            if re.search(pattern, " ".join((*column.words, column.remark.lower()))):
                found.setdefault(column, level)
    if found:
        return next(
            (item for item in found.items() if wanted and item[1] == wanted), next(iter(found.items()))
        )
    if chosen:
        return chosen, None
    if len(filled) < min(2, len(columns)):
        empty = listed(column for column in columns if column not in filled)
        raise UserError(f"{table.layout.path}: there are no readings under {empty}. Fill them in.")
    if len(filled) == 2 and filled[1] in usable:
        return filled[1], None
    raise UserError(
        f"{table.layout.path}: no column of water levels was found among {listed(columns)}. Name it with "
        "--column, or let the first line name the time and the level, as in: minutes,depth_m"
    )


def _levels_m(table: Table, column: Column) -> Floats:
    unit = column.length_unit
    numbers = table.numbers(column.index, below=1000 if unit in (None, "m", "ft") else np.inf)
    where = f"{table.layout.path}, column '{column.name}'"
    typed = known_unit(numbers.unit) if numbers.unit else unit
    if numbers.unit and (typed not in LENGTH_M or unit not in (None, typed)):
        raise UserError(
            f"{where}: the levels are in '{numbers.unit}'. "
            "Give them in m, cm, mm, ft or in, as the heading does."
        )
    levels_m: Floats = numbers.values * LENGTH_M[typed or "m"]
    if np.isnan(levels_m).all():
        raise UserError(f"{where}: there are no numbers here. Fill in the level at each time.")
    lowest_m, middle_m, highest_m = np.nanpercentile(levels_m, [10, 50, 90], method="nearest")
    if highest_m - lowest_m > _GREATEST_MOVE_M or (typed is None and abs(middle_m) > _DEEPEST_UNSTATED_M):
        raise UserError(
            f"{where}: levels from {lowest_m:g} to {highest_m:g} do not look like metres. Put the right unit "
            f'in the heading, as in depth_cm or depth_m, or give it as in --map "depth_cm={column.name}".'
        )
    return levels_m


def _check_is_depth(table: Table, levels_m: Floats) -> None:
    """Heights read as depths turn pumping into a recovery, and would give a yield that is not there."""
    path = table.layout.path
    phases = find_phases(np.arange(len(levels_m), dtype=float), levels_m, str(path))
    pumped_before = levels_m[phases.stop] - levels_m[0] > LEAST_RISE_M
    comes_back = levels_m[-1] - levels_m[phases.last] > LEAST_RISE_M
    if levels_m.max() < 0 or (comes_back and not pumped_before):
        raise UserError(
            f"{path}: the heading does not say how the levels were measured, and they do not look like "
            "depths below the rim. Say which with --level height, --level depth or --level drawdown."
        )
