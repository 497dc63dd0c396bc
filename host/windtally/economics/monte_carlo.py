"""A Monte Carlo estimate of the probability that wind is the cheapest, with uncertain water and prices."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from windtally.economics.case import ENERGY, Case, per_m3
from windtally.economics.option_costs import CAPITAL, cost_items

# A 90 % interval reaches this many standard deviations to each side.
_Z_90 = NormalDist().inv_cdf(0.95)
# 40 volumes of equal likelihood, with 250 draws of the prices each, give the probability to about 0.01.
_VOLUMES = 40
_DRAWS = 250
_SEED = 1984  # the same record always gives the same answer


@dataclass(frozen=True)
class MonteCarloResult:
    """The probability that wind is the cheapest for the same useful water.

    The low and high figures bound 90 % intervals. They are None where only prices were varied.
    """

    wind_cheapest: float
    wind_cheapest_at_full_cost: float
    price_uncertainty: float
    useful_low_m3: float | None
    useful_high_m3: float | None
    cost_per_m3_low: float | None
    cost_per_m3_high: float | None


def run_monte_carlo(case: Case, wind: str, range_m3: tuple[float, float] | None) -> MonteCarloResult | None:
    """Vary the useful water and the prices, or return None if there is no other pump.

    `range_m3` is the water's 90 % interval. The windpump is already bought, so its price is not varied.
    """
    if not case.pumps:
        return None
    useful_m3 = case.duty.volume_m3
    low_m3, high_m3 = range_m3 or (useful_m3, useful_m3)
    low_m3, high_m3 = max(min(low_m3, useful_m3), 0.0), max(high_m3, useful_m3)
    volumes_m3 = []
    for step in range(_VOLUMES):
        score = NormalDist().inv_cdf((step + 0.5) / _VOLUMES) / _Z_90
        reach_m3 = high_m3 - useful_m3 if score > 0 else useful_m3 - low_m3
        volumes_m3.append(max(useful_m3 + score * reach_m3, 0.0))

    factors = _PriceFactors(case.economics.price_uncertainty)
    owners, full = zip(
        *(_costs(case, name, volumes_m3, factors) for name in (wind, *case.pumps)), strict=True
    )
    has_water = np.array(volumes_m3)[:, None] > 0
    annual_cost = case.annual_cost(wind, case.duty)
    return MonteCarloResult(
        wind_cheapest=float(np.mean(has_water & (owners[0] <= np.min(owners[1:], axis=0)))),
        wind_cheapest_at_full_cost=float(np.mean(has_water & (full[0] <= np.min(full[1:], axis=0)))),
        price_uncertainty=case.economics.price_uncertainty,
        useful_low_m3=low_m3 if range_m3 else None,
        useful_high_m3=high_m3 if range_m3 else None,
        cost_per_m3_low=per_m3(annual_cost, high_m3) if range_m3 else None,
        cost_per_m3_high=per_m3(annual_cost, low_m3) if range_m3 else None,
    )


class _PriceFactors:
    """One set of random factors for each price, so that options which buy the same thing move together."""

    def __init__(self, uncertainty: float) -> None:
        self._deviation = uncertainty / _Z_90
        self._random = np.random.default_rng(_SEED)
        self._drawn: dict[tuple[str, str], NDArray[np.float64]] = {}

    def of(self, holder: str, item: str) -> NDArray[np.float64]:
        if (holder, item) not in self._drawn:
            draws = self._random.normal(1.0, self._deviation, (_VOLUMES, _DRAWS))
            self._drawn[holder, item] = np.maximum(draws, 0.0)
        return self._drawn[holder, item]


def _costs(
    case: Case, name: str, volumes_m3: list[float], factors: _PriceFactors
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Return the owner's and the full annual cost, for each volume and each draw of the prices."""
    by_volume = {
        m3: cost_items(case.costs_only(name, case.duty.at(m3), full_cost=True), case.terms)
        for m3 in set(volumes_m3)
    }
    full = np.zeros((_VOLUMES, _DRAWS))
    for item in by_volume[volumes_m3[0]]:
        cost = np.array([by_volume[m3][item] for m3 in volumes_m3])[:, None]
        if item == CAPITAL and name == case.economics.windpump:
            full += cost
        else:
            market = "grid" if case.options[name].kind == "grid" else "fuel"
            full += cost * factors.of(market if item == ENERGY else name, item)
    subsidy = case.annual_cost(name, case.duty, full_cost=True) - case.annual_cost(name, case.duty)
    return full - subsidy, full
