"""The report's section on what the figures rest on, and where each input came from."""

from collections.abc import Iterable

from windtally.config.site import Site
from windtally.design.assumptions import Assumption
from windtally.design.supply import WaterUse
from windtally.facts import Note
from windtally.planning.use_assumptions import use_assumptions
from windtally.report.page import Part, fill
from windtally.text.assumptions import assumptions_table
from windtally.text.messages import say


def assumptions_part(
    of_the_water: Iterable[Assumption], site: Site, use: WaterUse | None, notes: Iterable[Note] = ()
) -> Part:
    table = assumptions_table([*of_the_water, *use_assumptions(site, use)])
    return Part("assumptions", say("Assumptions"), fill("assumptions.html", table=table, notes=list(notes)))
