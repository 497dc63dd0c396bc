"""The command area: the land that a supply can irrigate (SWD 81-4 §2.3 and annex III)."""

import math
from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats
from windtally_core.irrigation import command_area_ha, dependable_value

# SWD 81-4 §2.3.3 asks for at least this many years.
LEAST_YEARS = 10


@dataclass(frozen=True)
class CommandArea:
    """Areas in hectares; None where no irrigation is needed, or the years are too few for the probability.

    `average_ha` is the mean supply over the mean need. `dependable_ha` ranks each month on its own, as SWD
    81-4 does. `season_ha` must be reached in every month of the same year, so it is never larger.
    """

    average_ha: tuple[float | None, ...]
    dependable_ha: tuple[float | None, ...]
    season_ha: float | None
    critical_month: int | None


def command_area(
    supply_m3: Floats, net_need_mm: Floats, efficiency: float, probability: float
) -> CommandArea:
    """Compute the average and dependable command areas from tables of years (rows) by months (columns).

    A = V · e / (10 · I), with A in ha, the supply V in m³, the irrigation efficiency e and the net need I in
    mm. The dependable area is the one that is reached in the share `probability` of the years.
    """
    area = np.vectorize(command_area_ha, otypes=[float])
    by_year = area(supply_m3, net_need_mm, efficiency)
    average = _finite_or_none(area(supply_m3.mean(axis=0), net_need_mm.mean(axis=0), efficiency).tolist())

    def dependable(areas: Floats) -> float | None:
        return dependable_value(areas.tolist(), probability) if len(areas) > 1 else None

    by_month = _finite_or_none([dependable(month) for month in by_year.T])
    (season,) = _finite_or_none([dependable(by_year.min(axis=1))])
    ranked = by_month if smallest(by_month) is not None else average
    critical = None if smallest(ranked) is None else ranked.index(smallest(ranked)) + 1
    return CommandArea(average, by_month, season, critical)


def smallest(areas_ha: tuple[float | None, ...]) -> float | None:
    return min((area for area in areas_ha if area is not None), default=None)


def years_needed(probability: float) -> int | None:
    """Return the fewest years that give a dependable value, or None at a probability of 0 or 1."""
    rarer = min(probability, 1 - probability)
    return max(2, math.ceil(round(1 / rarer, 6)) - 1) if rarer else None


def _finite_or_none(areas_ha: list[float | None]) -> tuple[float | None, ...]:
    return tuple(None if area is None or math.isinf(area) else area for area in areas_ha)
