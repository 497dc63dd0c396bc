"""The break-even wind speed, a first estimate that needs little more than prices (CWD 84-1 §3)."""

from dataclasses import dataclass

from windtally.config.economics import FUELS
from windtally.economics.case import Case
from windtally_core import pump_costs

_TABLE_WINDS_M_S = (1.0, 2.0, 3.0, 4.0, 5.0, 6.0)


@dataclass(frozen=True)
class WindPrice:
    wind_m_s: float
    price_per_kwh: float


@dataclass(frozen=True)
class EnginePrice:
    price_per_kwh: float
    break_even_wind_m_s: float | None


@dataclass(frozen=True)
class BreakEvenWind:
    """The price of a kWh of work on the water, from each source. The windpump's is after subsidy."""

    investment_per_m2: float
    pumping_months: float
    season_wind_m_s: float | None
    windpump: tuple[WindPrice, ...]
    engines: dict[str, EnginePrice]


def break_even_wind(case: Case, months: float, season_wind_m_s: float | None) -> BreakEvenWind | None:
    """Find the mean wind above which the windpump beats each engine, or None if either is missing."""
    wind = case.economics.windpump
    if wind is None:
        return None
    project = case.costs_only(wind, case.duty)
    per_m2 = (project.investment - project.subsidy) / case.rotor_m2
    engines = {}
    for name in case.rivals:
        option, bought = case.options[name], case.energy_per_kwh(name)
        if bought is not None and option.energy_price is not None:
            price = pump_costs.quick_engine_price(bought * option.energy_price, option.kind in FUELS)
            engines[name] = EnginePrice(price, pump_costs.quick_break_even_wind_m_s(per_m2, months, price))
    prices = tuple(WindPrice(v, pump_costs.quick_wind_price(per_m2, months, v)) for v in _TABLE_WINDS_M_S)
    return BreakEvenWind(per_m2, months, season_wind_m_s, prices, engines) if engines else None
