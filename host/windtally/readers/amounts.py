"""Rain, sun, evaporation and pumped water: whether a column holds amounts, rates or a running total."""

import re
from dataclasses import replace

import numpy as np

from windtally.arrays import Floats, Mask
from windtally.errors import UserError
from windtally.readers.columns import Column, words_of
from windtally.readers.datafile import DataFile
from windtally.readers.interval_bounds import STEP_TOLERANCE, RowTimes
from windtally.readers.phrases import spoken_interval
from windtally.readers.readings import Readings
from windtally_core.constants import DAY_S

_RUNNING = "cum.*|accum.*|acumul.*|running|since|ytd"
_DAILY = "daily.*|day|today|diari[ao]"
_OF_A_PERIOD = "event|storm|week(ly)?|month(ly)?|year(ly)?|season(al)?|annual"
_RATE = "(rain)?rate|intensity"
# Amounts fall about as often as they rise or repeat. A total falls only when it starts afresh.
STEPS_PER_FALL = 10
STEPS_PER_FALL_IF_HEADED = 2
# A gauge's day begins at midnight, or when it is read in the morning. The fall shows in the next row.
USUAL_RESET_HOURS = (0, 1, 6, 7, 8, 9)
FEWEST_ODD_RESETS = 8


def plainest_first(column: Column) -> int:
    """A sort key. An amount is the most exact, then a running total, then a rate that was sampled."""
    if column.says(f"{_RATE}|hourly.*") or _window_s(column):
        return 3
    return 2 if column.says(_OF_A_PERIOD) else 1 if column.says(f"{_RUNNING}|{_DAILY}") or column.per_s else 0


def row_amounts(
    file: DataFile, readings: Readings, column: Column, values: Floats, times: RowTimes, most_in_a_day: float
) -> Floats:
    """The amount in each row's interval. In a file of months, a rate becomes the amount of one day.

    Daily values that stay under `most_in_a_day` may rise for weeks with the season, and are no running total.
    """
    column = replace(column, words=(*column.words, *words_of(column.name))) if column.mapped else column
    row_s, known = float(np.median(times.duration_s)), np.isfinite(values)
    rows = _Rows(values[known], readings.wall_s[known], row_s)
    per_s = column.per_s or (3600 if column.says(_RATE) else None)
    if window_s := _window_s(column) or (3600 if column.says("hourly.*") else None):
        per_s = per_s or (window_s if row_s < window_s else None)

    if file.options.counts == "interval" and not column.per_s:
        return values
    if rows.change_once_a_day() and not per_s:
        if not column.says(_DAILY):
            subject = column.words[0] if column.words else "rain"
            raise UserError(
                f"{file.path}: '{column.name}' is the same all through each day. If that is the day's total, "
                f'give --map "daily {subject}={column.name}". '
                "If it is each row's amount, give --counts interval."
            )
        per_s = DAY_S
    elif (
        not column.says(_RATE)
        and per_s in (None, DAY_S)
        and _is_total(rows, column, most_in_a_day, told=file.options.counts == "total")
    ):
        daily = " that starts afresh each day" if rows.daily_resets().any() else ""
        readings.notes.append(
            f"Assumed that '{column.name}' is a running total{daily}. "
            "If it is each row's amount, give --counts interval."
        )
        amounts = np.full(len(values), np.nan)
        amounts[known] = rows.increments()
        return amounts
    if not per_s:
        return values
    shares = np.minimum(times.duration_s, DAY_S) / per_s
    whole = np.abs(shares - 1) <= STEP_TOLERANCE  # as is a day of 23 or 25 hours
    if not whole.all():
        readings.notes.append(f"'{column.name}' is a rate per {spoken_interval(per_s).removeprefix('1 ')}.")
    return np.where(whole, values, values * shares)


def _window_s(column: Column) -> int | None:
    """The time over which each value was summed, in a heading such as "rain_24h" or "Rain last 3 hours"."""
    hours = re.search(r"(?<![\d:.])([1-9]\d?)[ _-]?(h|hrs?|hours?)(?![a-z])", column.name.lower())
    return int(hours[1]) * 3600 if hours and not column.says(_RUNNING) else None


def _is_total(rows: "_Rows", column: Column, most_in_a_day: float, *, told: bool) -> bool:
    falls, carried = int(rows.falls.sum()), int(rows.carried.sum())
    short_rows = rows.row_s < DAY_S / 2
    headed = column.says(f"{_RUNNING}|{_DAILY}|{_OF_A_PERIOD}" if short_rows else _RUNNING)
    if (headed or told) and carried >= max(1, STEPS_PER_FALL_IF_HEADED * falls):
        return True
    if rows.daily_resets().any():
        return True
    if rows.row_s > 1.5 * DAY_S or (not short_rows and rows.values.max(initial=0) <= most_in_a_day):
        return False
    # Amounts that were repeated to fill shorter rows also carry on for long, but then fall only a little.
    climbs = (rows.carried & (rows.values > rows.before)).sum()
    return bool(carried >= STEPS_PER_FALL * max(falls, 1) and climbs >= 3 and rows.resets.sum() * 2 >= falls)


class _Rows:
    """A column's known values, each compared with the one before."""

    def __init__(self, values: Floats, wall_s: Floats, row_s: float) -> None:
        self.values, self.wall_s, self.row_s = values, wall_s, row_s
        self.before = np.r_[np.nan, values[:-1]][: len(values)]
        self.elapsed_s = np.diff(wall_s, prepend=np.nan)
        self.falls: Mask = values < self.before
        self.resets: Mask = values < self.before / 2
        self.carried: Mask = (values >= self.before) & (self.before > 0)

    def _on_time(self, events: Mask) -> int | None:
        """The time of day, if any, at which nearly all these events occur, give or take daylight saving."""
        events = events & (self.elapsed_s <= 1.5 * self.row_s)
        if self.row_s >= DAY_S / 2 or not events.any():
            return None
        phases_s = self.wall_s[events] % DAY_S
        usual_s = int(np.bincount((phases_s // 60).astype(np.intp)).argmax()) * 60
        on_time = np.abs((phases_s - usual_s + DAY_S / 2) % DAY_S - DAY_S / 2) <= 3600
        return usual_s if on_time.mean() >= 0.9 else None

    def change_once_a_day(self) -> bool:
        """As when a day's total is repeated in each of its rows."""
        changes = self.falls | (self.values > self.before)
        varied = len(np.unique(self.values[self.values > 0])) > 1
        return varied and self.carried.sum() > changes.sum() / 2 and self._on_time(changes) is not None

    def daily_resets(self) -> Mask:
        """The falls, if they show a total that starts afresh at one time each day."""
        at_s = self._on_time(self.falls)
        if at_s is None or not self.carried.any():
            return np.zeros(len(self.values), dtype=bool)
        usual = any(0 <= at_s - hour * 3600 <= self.row_s for hour in USUAL_RESET_HOURS)
        # At any other hour, showers or sunshine that also begin at a fixed time are amounts.
        beginnings = np.unique(self.wall_s[(self.values > 0) & (self.before == 0)] % DAY_S)
        return self.falls & (usual or (self.falls.sum() >= FEWEST_ODD_RESETS and len(beginnings) >= 3))

    def increments(self) -> Floats:
        """What each row adds to the total. A weighing gauge's small dips and recoveries add nothing."""
        daily = self.daily_resets()
        afresh = daily if daily.any() else self.resets
        lifted = self.values + np.cumsum(afresh) * np.ptp(self.values) * 2
        # The first row is the day's total so far, unless it is still that of the day before.
        first = self.values[0] if daily.any() and not daily[1] else 0
        steps = np.diff(np.maximum.accumulate(lifted), prepend=lifted[0] - first)
        # What fell during a gap of days cannot be given to one of them.
        after_gap = self.elapsed_s > max(DAY_S, 1.5 * self.row_s)
        return np.where(after_gap & ~daily.any(), np.nan, np.where(afresh, self.values, steps)).round(6)
