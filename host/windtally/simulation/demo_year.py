"""The year that `demo` lives through: what befalls its windpump, and what the technician writes down."""

from dataclasses import dataclass
from math import inf

import pandas as pd

from windtally.config.visit import Event, Visit
from windtally.simulation.dug_well import DugWell
from windtally.simulation.faults import Fault, Trouble
from windtally.simulation.rotor import Machine
from windtally.simulation.windpump import Scenario

WORN_SHARE = 0.2
WEAR_DAYS = 100


@dataclass(frozen=True)
class DemoYear:
    scenario: Scenario
    visits: tuple[Visit, ...]


def demo_year(start: pd.Timestamp) -> DemoYear:
    """Worn leathers, a dry-season breakdown, a broken rod that nobody noted, and a dead anemometer."""

    def on(month: int, day: int) -> pd.Timestamp:
        morning = start.replace(month=month, day=day, hour=9, minute=0)
        return morning if morning >= start else morning.replace(year=start.year + 1)

    def lasting(trouble: Trouble, first: pd.Timestamp, days: int, size: float = 1.0) -> Fault:
        return Fault(trouble, first, first + pd.Timedelta(days=days), size)

    wear = lasting(Trouble.WORN_CUPS, on(5, 20), WEAR_DAYS, WORN_SHARE)
    breakdown = lasting(Trouble.BREAKDOWN, on(6, 17), 16)
    rod = lasting(Trouble.BROKEN_ROD, on(8, 6), 7)
    anemometer = lasting(Trouble.DEAD_ANEMOMETER, on(3, 9), 5)

    machine = Machine(furling_m_s=inf)  # it governs, and never stops for the wind
    visits = [
        Visit(start.date(), Event.BUCKET_TEST, value=machine.litres_per_stroke),
        Visit(breakdown.start.date(), Event.BREAKDOWN, breakdown.end.date(), cost=90, note="crank bearing"),
        Visit(wear.end.date(), Event.CUPS_REPLACED, cost=15),
        Visit((wear.end + pd.Timedelta(days=1)).date(), Event.BUCKET_TEST, value=machine.litres_per_stroke),
    ]
    for days in (0, WEAR_DAYS * 2 // 3, WEAR_DAYS - 1):
        litres = round(machine.litres_per_stroke * (1 - WORN_SHARE * days / WEAR_DAYS), 2)
        visits.append(Visit((wear.start + pd.Timedelta(days=days)).date(), Event.BUCKET_TEST, value=litres))

    well = DugWell(rest_depth_m=4.0, intake_depth_m=7.5, specific_capacity_m2_h=1.1, seasonal_swing=0.3)
    last_day = (start + pd.Timedelta(days=365)).date()
    return DemoYear(
        Scenario(machine, faults=(wear, breakdown, rod, anemometer), well=well),
        tuple(sorted((visit for visit in visits if visit.date < last_day), key=lambda visit: visit.date)),
    )
