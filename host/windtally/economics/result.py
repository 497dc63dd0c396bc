"""The economics of one year's water. The field names are the keys of `plan --json`."""

from dataclasses import dataclass, field
from typing import Literal

from windtally.economics.break_even import AtVolume, KeepOrReplace, Versus
from windtally.economics.break_even_wind import BreakEvenWind
from windtally.economics.option_costs import OptionResult
from windtally.economics.sensitivity import Sensitivity
from windtally.economics.sweep import SweepRow
from windtally.economics.whole_demand import WholeDemand
from windtally.facts import Fact
from windtally.jsonform import NOT_IN_JSON

Situation = Literal["blank", "equivalent_benefits", "different_benefits", "without_lift_irrigation"]


@dataclass(frozen=True)
class WaterValue:
    """The value of one useful m³.

    The basis is what it earns. If that is unknown, it is the extra running cost of lifting it with another
    pump, and failing that the cost of the windpump's own water.
    """

    per_m3: float
    basis: Literal["benefit", "running_cost", "windpump_cost"]


@dataclass(frozen=True)
class Appraisal:
    """The costs of all options, and the choice among them.

    `situation` is the one of CWD 84-1's four that the data allow, or None if no option is priced. `best` has
    the lowest cost per useful m³, or the highest net benefit where benefits differ. `windpump` names this
    site's machine, and `rival` the best option that is not a windpump. `sensitivity` is that of the
    windpump's yearly gain over the rival.
    """

    currency: str = ""
    price_year: int | None = None
    discount_rate: float | None = None
    situation: Situation | None = None
    options: dict[str, OptionResult] = field(default_factory=dict)
    best: str | None = None
    best_at_full_cost: str | None = None
    windpump: str | None = None
    rival: str | None = None
    conclusions: tuple[Fact, ...] = ()
    cost_notes: tuple[Fact, ...] = ()
    water_value: WaterValue | None = None
    versus: dict[str, Versus] = field(default_factory=dict)
    whole_demand: WholeDemand | None = None
    keep_or_replace: dict[str, KeepOrReplace] = field(default_factory=dict)
    sensitivity: tuple[Sensitivity, ...] = ()
    by_volume: tuple[AtVolume, ...] = ()
    break_even_wind: BreakEvenWind | None = None
    sweep: tuple[SweepRow, ...] = ()
    cost_curve: tuple[AtVolume, ...] = field(default=(), metadata=NOT_IN_JSON)

    @property
    def ranks_by_benefit(self) -> bool:
        return self.situation in ("different_benefits", "without_lift_irrigation")
