"""A log that has a row only when a value changes. Each value holds until the next row, so there is no gap."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints
from windtally.readers.datafile import DataFile
from windtally.readers.phrases import spoken_length
from windtally.readers.source import MOST_ROWS, too_large

# Where the rows keep no step of their own, the intervals are as long as those of a usual wind logger.
USUAL_STEP_S = 600
# A sensor that moves by its smallest step this often would also repeat a value many times.
SMALLEST_STEPS_NEEDED = 20
GAPS_SHARE = 0.1


@dataclass(frozen=True)
class EvenRows:
    start_s: Floats
    values: dict[str, Floats]
    rows: Ints  # the file's row that holds at the end of each interval


def is_held(file: DataFile, utc_s: Floats, values: Mapping[str, Floats]) -> bool:
    """Whether the option or the format says so, or the rows themselves show it."""
    if file.options.gaps or file.format.held or "duration_s" in values or len(utc_s) < SMALLEST_STEPS_NEEDED:
        return len(utc_s) > 1 and (file.options.gaps == "held" if file.options.gaps else file.format.held)
    steps_s = np.diff(utc_s)
    usual_s = np.median(steps_s)
    missing_s = np.where(steps_s > 1.5 * usual_s, steps_s - usual_s, 0)
    if usual_s > 3600 or not missing_s.any():
        return False
    changes = np.abs(np.diff(np.nan_to_num(list(values.values()))))
    repeats = (~changes[:, :-1].any(axis=0)).sum()  # the last row may only close the log
    # In a log of changes, the gaps follow the calms, or the repeats are missing that small steps would bring.
    after_calms_s = missing_s[next(iter(values.values()))[:-1] == 0].sum()
    if not repeats and after_calms_s > max(missing_s.sum() / 2, GAPS_SHARE * steps_s.sum()):
        return True
    smallest = np.isclose(changes[0], changes[0][changes[0] > 0].min(initial=np.inf), rtol=0.01).sum()
    return bool(smallest >= SMALLEST_STEPS_NEEDED * (1 + repeats) and (missing_s > 0).mean() >= GAPS_SHARE)


def even_rows(
    file: DataFile, utc_s: Floats, values: Mapping[str, Floats], averaged: Collection[str], notes: list[str]
) -> EvenRows:
    """Spread the values over equal intervals: the mean of those `averaged`, and the last of the others."""
    steps_s = np.diff(utc_s)
    usual_s = float(np.median(steps_s))
    keeps_step = usual_s >= 60 and usual_s % 60 == 0 and (steps_s % usual_s == 0).all()
    step_s = max(1, round((file.options.interval_min or 0) * 60 or (usual_s if keeps_step else USUAL_STEP_S)))
    ends_s = np.r_[utc_s, utc_s[-1] + min(usual_s, step_s)]
    first_s = utc_s[0] if keeps_step else utc_s[0] // step_s * step_s
    if (ends_s[-1] - first_s) / step_s > MOST_ROWS:
        raise too_large(file.path, f"its values hold for more than {MOST_ROWS:,} intervals")
    edges_s = np.arange(first_s, ends_s[-1] + step_s, step_s)
    rows = np.searchsorted(utc_s, edges_s[1:]) - 1

    def integral(rates: Floats) -> Floats:
        return np.diff(np.interp(edges_s, ends_s, np.r_[0, np.cumsum(rates * np.diff(ends_s))]))

    even = {name: column[rows] for name, column in values.items()}
    for name in set(averaged) & set(values):
        known_s = integral(np.isfinite(values[name]).astype(float))
        means = integral(np.nan_to_num(values[name])) / np.maximum(known_s, 1)
        even[name] = np.where(known_s >= min(step_s, usual_s) / 2, means.round(6), np.nan)
    sentence = "each value holds until the next row"
    if file.options.gaps or file.format.held:
        sentence = sentence.capitalize()
    else:
        sentence = f"Assumed that {sentence}, as no row repeats the one before"
    notes.append(
        f"{sentence}: at most {spoken_length(steps_s.max())}. If the logger "
        "was off in between, give --gaps missing."
    )
    return EvenRows(edges_s[:-1], even, rows)
