"""A probe's readings as water levels: without the air's pressure, and as depths below the rim."""

import math
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from windtally.arrays import Floats, Mask, runs
from windtally.errors import UserError
from windtally.readers.datafile import DataFile
from windtally.readers.dates import EPOCH
from windtally.readers.formats.format import Probe
from windtally.readers.probe_columns import ProbeColumn, only_air
from windtally.readers.typed_times import parse_moment
from windtally.readers.units import parse_length_m
from windtally.wells.phases import SAME_LEVEL_M

# The air's pressure in metres of water: at an altitude of 5,000 m, and at sea level in the finest weather.
_THINNEST_AIR_M, _THICKEST_AIR_M = 5.5, 10.9
# The weather moves the air's pressure by less than this over a year.
WEATHER_RANGE_M = 0.7
# A probe in the air reads the same to within this, unless it lies there for weeks.
_AIR_BAND_M = 0.3
# Lowering a probe is over within this time, or within one step of a slower logger.
_LOWERING_S = 120.0
# After it, the level rises by less than this share of the jump in three times as long. A recovery goes on.
_SETTLED_SHARE = 0.1
# A dip belongs to a reading that is this near to it, or one step of a slower logger.
_NEAREST_DIP_S = 3600.0
_SPOKEN = {
    "rim": "the depth to water",
    "probe": "the water above the probe",
    "mark": "the water's height above a mark",
}


@dataclass(frozen=True)
class ProbeLevels:
    """A probe's readings in metres, in order of time. They are heights, unless the datum is the rim."""

    probe: ProbeColumn
    levels_m: Floats
    lifted: Mask  # the probe had been taken out of the water
    dry: Mask  # that, or the water had fallen below it
    compensated: bool | None  # for the air's pressure; None if that is in doubt
    from_probe: bool  # a level of nought is at the probe, so its depth turns them into depths

    @property
    def described(self) -> str:
        probe = self.probe
        raw = probe.is_pressure and self.compensated is False
        meaning = "the pressure at the probe" if raw else _SPOKEN[probe.datum]
        return f"'{probe.column.name}' is {meaning}, in {probe.unit}"

    @property
    def notes(self) -> list[str]:
        notes = [f"Column {self.described}."]
        if not self.compensated:
            state = "are not" if self.compensated is False else "may not be"
            notes.append(
                f"These readings {state} compensated for the pressure of the air. The weather then moves "
                "them by a few centimetres in a day, and by up to 30 cm in a week. The logger's program "
                "corrects that with the file of a barometric logger."
            )
        return notes


def probe_levels(
    file: DataFile, probe: ProbeColumn, seconds: Floats, values: Floats, air_values: Floats | None
) -> ProbeLevels:
    """Convert readings to metres of water. `air_values` are those of the column `probe.air`."""
    stated = file.format.probe or Probe()
    levels_m = values * probe.unit_m
    if np.isnan(levels_m).all():
        raise UserError(f"{file.path}: there are no numbers in '{probe.column.name}'. Check the file.")
    low_m, high_m = np.nanpercentile(levels_m, [5, 95])
    compensated = _is_compensated(probe, stated, high_pressure=bool(low_m > _THINNEST_AIR_M))
    if stated.barometer and not compensated and high_m - low_m < WEATHER_RANGE_M:
        raise only_air(file)
    absolute = compensated is False and probe.is_pressure and low_m > _THINNEST_AIR_M
    if absolute and probe.air and air_values is not None and (known := np.isfinite(air_values)).any():
        levels_m = levels_m - np.interp(seconds, seconds[known], air_values[known]) * probe.air.unit_m
        compensated = True
    from_probe = bool(compensated) and not stated.offset and probe.datum == "probe"
    heights_m = -levels_m if probe.datum == "rim" else levels_m
    highest_air_m = _THICKEST_AIR_M if probe.datum == "probe" and not stated.offset else math.inf
    lifted = _in_the_air(seconds, heights_m, _AIR_BAND_M if from_probe else highest_air_m)
    dry = lifted | (heights_m < SAME_LEVEL_M) if from_probe else lifted
    if not np.isfinite(levels_m[~dry]).any():
        raise UserError(
            f"{file.path}: '{probe.column.name}' shows no water above the probe at any time. Check that this "
            "is the file of the logger in the well, and that it hung below the water."
        )
    return ProbeLevels(probe, levels_m, lifted, dry, compensated, from_probe)


def _is_compensated(probe: ProbeColumn, stated: Probe, *, high_pressure: bool) -> bool | None:
    if probe.column.says("abs|absolute|psia"):
        return False
    if probe.column.says("diff.*|gauge|psig|compensated|corrected") or stated.compensated:
        return True
    if stated.compensated is False:
        return False
    # A reading below the air's own pressure cannot include it, unless something else was taken off.
    return None if probe.datum == "probe" and (high_pressure or stated.offset) else True


def _in_the_air(seconds: Floats, heights_m: Floats, highest_air_m: float) -> Mask:
    """Mark the readings for which the probe was out of the water, or on its way in or out.

    They are the lowest of the record, and the level reaches and leaves them at once, as water does not.
    """
    rows = np.flatnonzero(np.isfinite(heights_m))
    seconds, known_m = seconds[rows], heights_m[rows]
    dry = np.zeros(len(heights_m), dtype=bool)
    for band_m in (_AIR_BAND_M, WEATHER_RANGE_M):
        low = known_m < known_m.min() + band_m
        if low.all() or known_m.min() > highest_air_m:
            break
        spells = [(spell.start, spell.stop) for spell in runs(low)]
        back_s, back_m, count = -seconds[::-1], known_m[::-1], len(rows)
        moving = [
            (_lowering(back_s, back_m, count - first), _lowering(seconds, known_m, stop))
            for first, stop in spells
        ]
        # If the air's reading is unknown, a low spell in the middle may be a borehole being pumped.
        at_an_end = low[0] or low[-1] or highest_air_m < math.inf
        if at_an_end and not any(None in each for each in moving):
            for (first, stop), (before, after) in zip(spells, moving, strict=True):
                dry[rows[first - (before or 0) : stop + (after or 0)]] = True
            break
    return dry


def _lowering(seconds: Floats, heights_m: Floats, first: int) -> int | None:
    """Count the readings from `first` in which a probe goes down into the water. None if the water rises."""
    if first == len(seconds):
        return 0
    start_s, air_m = seconds[first - 1], heights_m[first - 1]
    span_s = max(_LOWERING_S, seconds[first] - start_s)
    under_m, later_m = np.interp([start_s + span_s, start_s + 4 * span_s], seconds, heights_m) - air_m
    if under_m < _AIR_BAND_M or later_m - under_m > _SETTLED_SHARE * under_m:
        return None
    return int(np.argmax(heights_m[first:] >= air_m + under_m - SAME_LEVEL_M))


def depths_below_rim(file: DataFile, levels: ProbeLevels, wall_s: Floats | None) -> tuple[Floats, list[str]]:
    """Return the depths and how they were found, by the probe's depth or by a dip. Ask if neither serves.

    `wall_s` are the readings' times on the file's clock, in seconds since 1970, if they have dates.
    """
    probe_depth_m, dip = file.options.probe_depth_m, file.options.dip
    if probe_depth_m is not None and dip:
        raise UserError("Give --probe-depth or --dip, not both.")
    if probe_depth_m is not None and not 0 < probe_depth_m < math.inf:
        raise UserError(f"--probe-depth {probe_depth_m:g}: give the metres from the rim down to the probe.")
    heights_m = -levels.levels_m if levels.probe.datum == "rim" else levels.levels_m
    if dip:
        zero_m = _zero_by_dip(file, dip, np.where(levels.dry, np.nan, heights_m), wall_s)
        cause, note = f"--dip {dip}", "Depths below the rim were worked out from the dip."
    elif levels.probe.datum == "rim":
        return levels.levels_m, ["Assumed that the depth was measured from the rim; --dip corrects it."]
    elif probe_depth_m is not None and levels.from_probe:
        zero_m, cause = probe_depth_m, f"--probe-depth {probe_depth_m:g}"
        note = f"Depths below the rim were worked out with the probe {probe_depth_m:g} m down."
    else:
        raise UserError(f"{file.path}: {_what_is_needed(file, levels, wall_s)}")
    depths_m = zero_m - heights_m
    if (highest_m := np.nanpercentile(depths_m[~levels.dry], 5)) < -SAME_LEVEL_M:
        raise UserError(
            f"{file.path}: with {cause}, the water would stand {-highest_m:.2f} m above the rim. Check that "
            "it is in metres, measured down from the rim."
        )
    return depths_m, [note]


def _what_is_needed(file: DataFile, levels: ProbeLevels, wall_s: Floats | None) -> str:
    problem = f"{levels.described}, and not the depth below the rim."
    if levels.from_probe:
        cure = "Say how many metres below the rim the probe hung, as in --probe-depth 7.5."
    elif levels.compensated:
        cure = "It does not count from the probe, so the probe's depth is not enough."
    else:
        state = "is not" if levels.compensated is False else "may not be"
        cure = f"It {state} compensated for the pressure of the air, so the probe's depth is not enough."
    if wall_s is None:
        return f"{problem} {cure} Leave out --probe-depth: the yield does not need it."
    example = _spoken_time(wall_s[np.isfinite(levels.levels_m) & ~levels.dry][0])
    cure += (
        f" {'Or give' if levels.from_probe else 'Give'} a depth to water in metres that was measured by hand "
        f'while the logger ran, with its time, as in --dip "{example}=4.52".'
    )
    if not levels.probe.is_pressure:
        name = levels.probe.column.name
        cure += f' If the column does hold depths to water, add --map "depth_to_water={name}".'
    return f"{problem} {cure}"


def _zero_by_dip(file: DataFile, dip: str, heights_m: Floats, wall_s: Floats | None) -> float:
    """Return the depth below the rim at which the probe's reading would be nought."""
    when, _, typed = dip.partition("=")
    moment, depth_m = parse_moment(when), parse_length_m(typed)
    if not moment or depth_m is None or depth_m < 0:
        raise UserError(
            f"--dip {dip}: give the date, the time and the depth in metres, as in "
            '--dip "2025-08-03 14:30=4.52", or with its unit, as in --dip "2025-08-03 14:30=15 ft".'
        )
    if wall_s is None:
        raise UserError(f"{file.path}: the readings have no dates, so --dip cannot be used. Leave it out.")
    rows = np.flatnonzero(np.isfinite(heights_m))
    dip_s, times_s = (moment - EPOCH).total_seconds(), wall_s[rows]
    step_s = float(np.median(np.diff(times_s))) if len(rows) > 1 else 0.0
    if np.abs(times_s - dip_s).min() > max(_NEAREST_DIP_S, step_s):
        raise UserError(
            f"{file.path}: the probe has no reading in the water near the time of --dip {dip}. Give a dip "
            f"from between {_spoken_time(times_s[0])} and {_spoken_time(times_s[-1])}, by the logger's clock."
        )
    return depth_m + float(np.interp(dip_s, times_s, heights_m[rows]))


def _spoken_time(wall_s: float) -> str:
    return f"{EPOCH + timedelta(seconds=float(wall_s)):%Y-%m-%d %H:%M}"
