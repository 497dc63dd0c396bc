"""A data file as far as its first lines tell: its format, and which column holds what."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import get_args

from windtally.errors import UserError
from windtally.readers.columns import NAMES_LISTED, Column, describe, describe_columns, listed, named_column
from windtally.readers.formats.format import Format
from windtally.readers.formats.recognition import recognise
from windtally.readers.layout import Layout, read_layout
from windtally.readers.quantities import METER, QUANTITIES, Quantity
from windtally.readers.read_options import Counts, DateOrder, DecimalMark, Gaps, ReadOptions, Stamp
from windtally.readers.time_columns import TimeColumns
from windtally.readers.time_guess import time_columns_of

_OTHER_NAMES = ("time", "date", "year", "month", "day", "day_of_year", "hour", "minute", "ignore")
HIGHEST_MAST_M = 300
LONGEST_INTERVAL_MIN = 31 * 1440


@dataclass(frozen=True)
class DataFile:
    layout: Layout
    format: Format
    options: ReadOptions
    time_columns: TimeColumns
    columns: tuple[Column, ...]  # all of them

    @property
    def path(self) -> Path:
        return self.layout.path

    @property
    def value_columns(self) -> list[Column]:
        return [each for each in self.columns if each.numeric and each not in self.time_columns.values()]

    def holding(self, quantity: Quantity) -> list[Column]:
        """The columns whose headings fit a quantity. One that the user mapped to it puts the others aside."""
        fitting = [column for column in self.value_columns if quantity.fits(column)]
        return [column for column in fitting if column.mapped] or fitting

    def unread(self, read: Collection[Column | None], useful: Callable[[Column], bool]) -> list[Column]:
        """The columns that look `useful` but were not read, other than those that the user left out."""
        taken = {
            at for each in (*read, *self.time_columns.values()) if each for at in (each.index, each.northward)
        }
        return [each for each in self.columns if each.index not in taken and not each.mapped and useful(each)]

    def spoken_unread(self, read: Collection[Column | None], useful: Callable[[Column], bool]) -> str:
        """Name each unread column that looks `useful`, and then the first few other columns of numbers."""
        likely, numeric = self.unread(read, useful), self.unread(read, lambda each: each.numeric)
        unread = [each for each in dict.fromkeys([*likely, *numeric]) if each.name]
        return listed(unread, max(len(likely), NAMES_LISTED)) if unread else ""


def open_data_file(path: Path, options: ReadOptions, *, dated: bool = True) -> DataFile:
    _check_options(options)
    layout = read_layout(path, options.sheet)
    if dated and not layout.sample:
        raise UserError(f"{path}: it has no rows of dates and numbers. Check that this is the right file.")
    known = recognise(layout)
    if known.names:
        sample = tuple((*row, *[""] * (len(known.names) - len(row))) for row in layout.sample)
        layout = replace(layout, names=known.names, subheadings=(), has_names=True, sample=sample)
    columns = describe_columns(layout, known.labels)
    notes = list(known.notes)
    for entry in options.mapping:
        new = _mapped(entry, layout, columns)
        old, columns[new.index] = columns[new.index], new
        if new.units and old.units and new.units[0] not in old.units:
            notes.append(f"Took '{new.name}' in {new.units[0]}, as --map says, and not in {old.units[0]}.")
    time_columns = time_columns_of(columns, layout, notes) if dated else {}
    return DataFile(layout, replace(known, notes=tuple(notes)), options, time_columns, tuple(columns))


def _check_options(options: ReadOptions) -> None:
    for flag, word, kind in (
        ("--date-order", options.date_order, DateOrder),
        ("--stamp", options.stamp, Stamp),
        ("--counts", options.counts, Counts),
        ("--gaps", options.gaps, Gaps),
        ("--decimal", options.decimal, DecimalMark),
    ):
        if word not in (None, *get_args(kind)):
            raise UserError(f"{flag} is {word!r}. Give one of: {', '.join(get_args(kind))}.")
    for flag, value, most, unit in (
        ("--height", options.height_m, HIGHEST_MAST_M, "metres"),
        ("--interval", options.interval_min, LONGEST_INTERVAL_MIN, "minutes"),
    ):
        if value is not None and not (math.isfinite(value) and 0 < value <= most):
            raise UserError(f"{flag} {value:g}: give it in {unit}, above 0 and at most {most:,}.")


def _mapped(entry: str, layout: Layout, columns: list[Column]) -> Column:
    """The column of a NAME=COLUMN entry, described as if NAME were its heading."""
    label, equals, wanted = (part.strip() for part in entry.partition("="))
    if not equals:
        raise UserError(f"--map {entry}: write NAME=COLUMN, such as --map strokes=Ch2.")
    old = named_column(layout, columns, wanted)
    new = describe(old.index, old.name, label, (), numeric=True)
    if label.lower() not in _OTHER_NAMES and not any(quantity.fits(new) for quantity in QUANTITIES):
        raise UserError(
            f"--map {entry}: '{label}' is not known. Use a name such as time, wind_km_h, wind_pulses, "
            "strokes, meter_l, meter_pulses, depth_m, temperature_c, rain_mm or ignore."
        )
    units = () if label.lower() == "ignore" else new.units or old.units
    # "meter_l" says that a column holds litres and not a flow. "rain_mm" is only the usual name for any rain.
    per_s = new.per_s if new.units and METER.fits(new) else new.per_s or old.per_s
    height_m, tenths = new.height_m or old.height_m, new.tenths or old.tenths
    return replace(new, units=units, per_s=per_s, height_m=height_m, tenths=tenths, mapped=True)
