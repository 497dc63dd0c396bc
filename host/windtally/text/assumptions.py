"""The table of a result's assumptions."""

from collections.abc import Iterable

from windtally.design.assumptions import Assumption
from windtally.text.messages import message, say
from windtally.text.tables import Table
from windtally.text.wording import parts

_ORIGINS = {"measured": message("measured"), "given": message("given"), "default": message("default")}


def assumptions_table(assumptions: Iterable[Assumption]) -> Table:
    rows = ((*parts(each.fact).values(), _ORIGINS[each.origin]()) for each in assumptions)
    return Table.of("", (say("What"), say("Value"), say("Origin")), rows, text_columns=(0, 1))
