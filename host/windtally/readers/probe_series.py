"""A probe's part in an imported record: the depth of the water below the rim."""

from dataclasses import replace

import numpy as np

from windtally.arrays import Floats
from windtally.english import counted
from windtally.errors import UserError
from windtally.readers import quantities
from windtally.readers.columns import Column
from windtally.readers.datafile import DataFile
from windtally.readers.probe_columns import ProbeColumn
from windtally.readers.probe_levels import depths_below_rim, probe_levels
from windtally.readers.readings import Readings, Wanted
from windtally.readers.units import VOLUME_M3
from windtally.readers.values import within

DEEPEST_M = 1000.0


def hide_probe_columns(file: DataFile, probe: ProbeColumn | None) -> DataFile:
    """Keep a probe's channels from being read as something else, such as its temperature as the air's."""
    if probe is None:
        return file

    def is_probes(column: Column) -> bool:
        if column == probe.column or quantities.DEPTH.fits(column):
            return True
        in_water = quantities.TEMPERATURE.fits(column) and not column.says("air.*")
        # Such as "Water P psi" or "Water head".
        no_meter = quantities.METER.fits(column) and not column.unit_among((*VOLUME_M3, "pulses"))
        return not column.mapped and (in_water or no_meter or file.format.probe is not None)

    columns = tuple(replace(each, numeric=False) if is_probes(each) else each for each in file.columns)
    return replace(file, columns=columns)


def wanted_probe_columns(probe: ProbeColumn | None) -> dict[str, Wanted]:
    channels = {"level": probe, "air": probe.air if probe and probe.is_pressure else None}
    return {name: Wanted(each.column, below=DEEPEST_M) for name, each in channels.items() if each}


def add_probe_depths(
    values: dict[str, Floats], file: DataFile, probe: ProbeColumn, readings: Readings, *, required: bool
) -> None:
    """Add `depth_m` to a record's values. Unless it is `required`, a note says why there is none."""
    try:
        levels = probe_levels(
            file, probe, readings.utc_s, readings.values["level"], readings.values.get("air")
        )
        depths_m, notes = depths_below_rim(file, levels, readings.wall_s)
    except UserError as error:
        if required or file.options.dip or file.options.probe_depth_m is not None:
            raise
        readings.notes.append(f"No depth was read: {str(error).removeprefix(f'{file.path}: ')}")
        return
    readings.notes[:0] = [*levels.notes, *notes]
    if count := int(levels.dry.sum()):
        readings.notes.append(f"Set aside {counted(count, 'reading')} with the probe out of the water.")
    depths_m = np.where(levels.dry, np.nan, depths_m)
    values["depth_m"] = within(readings, probe.column, depths_m, (0, DEEPEST_M), "m")
