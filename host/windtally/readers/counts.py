"""Counts per interval, from a column that may hold running totals."""

from collections.abc import Mapping

import numpy as np

from windtally.arrays import Floats, Mask
from windtally.english import counted
from windtally.errors import UserError
from windtally.readers.columns import Column
from windtally.readers.datafile import DataFile
from windtally.readers.phrases import on_lines
from windtally.readers.readings import Readings
from windtally_core.constants import DAY_S

# Counts per interval fall about as often as they rise. A running total falls only when it is reset.
RISES_OF_A_TOTAL = 12
RISES_IN_DOUBT = 5
# A windpump speeds up at least in proportion to the wind, until it nears its rated speed.
LEAST_GROWTH_SHARE = 0.75
RARE_FALLS_SHARE = 0.01
MOST_FALLS_SHARE = 0.1
# A total that was not started at zero dwarfs its own steps.
DWARFS_BY_FACTOR = 5
# A step this many times the usual brisk one is a damaged reading, or a wrap that did not happen.
WILD_STEP_FACTOR = 20
# Falls at one time of the day or the hour, and at no other, this often are no chance.
FEWEST_TIMED_RESETS = 3
FEWEST_RISES_PER_RESET = 2
# A reset does not show if the first count after it exceeds the whole total before it.
RESETS_SEEN_SHARE = 0.75
_WRAPS = sorted([2**16, 2**24, 2**32, *(10**digits for digits in range(4, 10))])


def running_totals(file: DataFile, readings: Readings, counted: Mapping[str, Column]) -> frozenset[str]:
    """Which of these columns of counts are running totals. A rate is none."""
    counted = {name: column for name, column in counted.items() if not column.per_s}
    if file.options.counts or "duration_s" in readings.values:
        return frozenset(counted if file.options.counts == "total" else ())
    wind_m_s = None if "wind" in counted else readings.values.get("wind")
    verdicts = {name: _is_total(readings, name, column, wind_m_s) for name, column in counted.items()}
    found = set()
    for name, column in counted.items():
        rises, falls = _rises_and_falls(readings.values[name])
        # Whoever notes one dial notes the others in the same way.
        beside_a_total = any(verdicts.values()) and rises > 1 and not falls
        if verdicts[name] or beside_a_total:
            found.add(name)
            readings.notes.append(
                f"Assumed that '{column.name}' is a running total, as it keeps rising; --counts changes that."
            )
        elif verdicts[name] is None:
            raise UserError(
                f"{file.path}: '{column.name}' rises {rises} times and falls {falls}, which may be a running "
                "total or a count for each interval. Say which with --counts total or --counts interval."
            )
        elif falls <= rises / 4 and (readings.values[name] > 0).any():
            readings.notes.append(
                f"Assumed that '{column.name}' is a count for each interval; --counts changes that."
            )
    return frozenset(found)


def _is_total(readings: Readings, name: str, column: Column, wind_m_s: Floats | None) -> bool | None:
    """None if it is in doubt. `wind_m_s` may explain a count that keeps rising, by rising too."""
    known = readings.values[name][np.isfinite(readings.values[name])]
    rises, falls = _rises_and_falls(known)
    headed = column.says("total|totali[sz]er|cum.*|accum.*|running|odometer|reading|counter|index")
    dwarfing = rises >= 2 and not falls and np.median(known) > DWARFS_BY_FACTOR * np.diff(known).max()
    steady = rises >= RISES_OF_A_TOTAL and falls <= max(1, RARE_FALLS_SHARE * rises)
    explained = rises > 0 and wind_m_s is not None and _rises_with(known, wind_m_s[np.isfinite(wind_m_s)])
    if headed and rises > 1 and falls <= rises / 4:
        return True
    if explained:
        return False
    resets = _timed_resets(readings, readings.values[name])
    if wind_m_s is not None and (np.diff(wind_m_s, prepend=np.nan)[resets] < 0).all():
        resets[:] = False  # the wind dropped each time, and the count with it
    if dwarfing or steady or resets.any():
        return True
    return None if rises >= RISES_IN_DOUBT and falls <= MOST_FALLS_SHARE * rises else False


def _timed_resets(readings: Readings, totals: Floats) -> Mask:
    """The rows in which a total starts afresh, if it falls once an hour or a day and at no other time."""
    before = np.r_[np.nan, totals[:-1]]
    # Across a gap, what was counted before the reset is not known.
    spacing_s = np.diff(readings.utc_s, prepend=-np.inf)
    comparable = (spacing_s <= 1.5 * np.median(spacing_s)) & (before > 0)
    falls: Mask = (totals < before) & comparable
    if FEWEST_TIMED_RESETS <= falls.sum() <= (totals > before).sum() / FEWEST_RISES_PER_RESET:
        for period_s in (DAY_S, 3600):
            phase_s = readings.wall_s % period_s
            due = (phase_s == phase_s[falls][0]) & comparable
            if due[falls].all() and falls.sum() >= RESETS_SEEN_SHARE * due.sum():
                return falls
    return np.zeros(len(totals), dtype=bool)


def _rises_with(counts: Floats, wind_m_s: Floats) -> bool:
    """Whether the wind rises as steadily as the counts, and they grow about as much as it does or more."""
    (rises, falls), (wind_rises, wind_falls) = _rises_and_falls(counts), _rises_and_falls(wind_m_s)
    if wind_rises < rises or wind_falls > falls + MOST_FALLS_SHARE * rises:
        return False
    return bool(counts[-1] * wind_m_s[0] >= LEAST_GROWTH_SHARE * counts[0] * wind_m_s[-1])


def _rises_and_falls(values: Floats) -> tuple[int, int]:
    steps = np.diff(values[np.isfinite(values)])
    return int((steps > 0).sum()), int((steps < 0).sum())


def increments(readings: Readings, column: Column, totals: Floats) -> Floats:
    """What was added since the row before. NaN in the first row, and where the count was reset or damaged."""
    # A logger that resets before it reads writes a zero, and that count is lost.
    steps = np.where(_timed_resets(readings, totals) & (totals > 0), totals, np.diff(totals, prepend=np.nan))
    rates = steps / np.diff(readings.utc_s, prepend=np.nan)
    brisk = float(np.quantile(rates[rates > 0], 0.75, method="lower")) if (rates > 0).any() else 0.0
    for row in np.flatnonzero(steps < 0):
        top = next((wrap for wrap in _WRAPS if wrap > totals[row - 1]), np.inf)
        # It wrapped if carrying on through the top gives an ordinary step. A zero is as likely a reset.
        elapsed_s = readings.utc_s[row] - readings.utc_s[row - 1]
        if totals[row] > 0 and steps[row] + top <= 3 * brisk * elapsed_s:
            steps[row] += top
    # After a fall, a leap back to the old level is the end of a bad reading, and nothing was counted.
    fell_from = np.maximum.accumulate(np.where(steps < 0, np.arange(len(steps)), 0))
    previous = np.r_[np.nan, totals[:-1]]
    leapt_back = (
        (fell_from > 0) & (previous == totals[fell_from]) & (steps > 0) & (totals >= previous[fell_from])
    )
    spike = np.r_[steps[1:] < 0, False] & (rates > WILD_STEP_FACTOR * brisk)
    lost = (steps < 0) | leapt_back | spike
    blank = np.isnan(steps) & (np.arange(len(steps)) > 0) & np.isfinite(totals).any()
    if len(lines := readings.lines[lost | blank]):
        readings.notes.append(
            f"'{column.name}' was reset, jumps or is blank, so its count is unknown in "
            f"{counted(len(lines), 'row')} ({on_lines(lines)})."
        )
    return np.where(lost, np.nan, steps)
