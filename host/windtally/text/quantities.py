"""Formatting quantities. Every figure that a person reads passes through here, with its unit.

A `spec` is a standard format specification: ".1f" for one decimal, ".1F" for the same with no thousands
separator, "g" for a figure as it was typed, or ".0%" for a share. With none, a figure gets three significant
digits, or all that stand before the decimal point.
"""

import math
from typing import Literal

UNKNOWN = "–"

# fmt: off
Unit = Literal[
    "m", "cm", "mm", "mm_day", "ha", "litres", "m3", "m3_day", "m3_year", "m3_h", "m2_h", "m_s",
    "s", "min", "h", "kg_m3", "mg_l", "us_cm", "c", "v", "ma", "kw", "per_m3",
]
# fmt: on
# The key is the ending of a name that holds such a quantity. A sentence says "a day" or "a year" itself.
SYMBOLS: dict[Unit, str] = {
    "m": "m",
    "cm": "cm",
    "mm": "mm",
    "mm_day": "mm",
    "ha": "ha",
    "litres": "litres",
    "m3": "m³",
    "m3_day": "m³",
    "m3_year": "m³",
    "m3_h": "m³/h",
    "m2_h": "m³/h per m",
    "m_s": "m/s",
    "s": "s",
    "min": "min",
    "h": "h",
    "kg_m3": "kg/m³",
    "mg_l": "mg/l",
    "us_cm": "µS/cm",
    "c": "°C",
    "v": "V",
    "ma": "mA",
    "kw": "kW",
    "per_m3": "",  # a price of water
}


def unit_of(name: str) -> Unit | None:
    """Return the unit in which a name ends, such as "m3_h" for `yield_m3_h`."""
    return max((unit for unit in SYMBOLS if f"_{name}".endswith(f"_{unit}")), key=len, default=None)


def figure(value: float | None, unit: Unit | None, spec: str = "") -> str:
    """Format a value that is held in `unit`, without the unit's symbol, as for a table's cell."""
    if value is None or not math.isfinite(value):
        return UNKNOWN
    if spec.endswith("%"):
        return f"{100 * value:z,{spec[:-1]}f} %"
    if not spec:
        spec = f".{min(4, max(0, 2 - math.floor(math.log10(abs(value))))) if value else 0}f"
    return format(value, f"z,{spec}" if spec.endswith("f") else spec)


def quantity(value: float | None, unit: Unit | None, spec: str = "") -> str:
    """Format a value with its unit's symbol, as "3.5 m/s"."""
    return f"{figure(value, unit, spec)} {SYMBOLS[unit] if unit else ''}".rstrip()


def number(value: float | None, spec: str = "") -> str:
    """Format a number that has no unit, or an amount under a heading that names its currency."""
    return figure(value, None, spec)


def percent(share: float | None, decimals: int = 0) -> str:
    return figure(share, None, f".{decimals}%")


def money(amount: float | None, currency: str, unit: Unit | None = None, spec: str = "") -> str:
    """Format an amount after its currency, as "Rs 1,200". A price of water has the unit "per_m3"."""
    shown = figure(amount, unit, spec)
    return shown if shown == UNKNOWN else f"{currency} {shown}".strip()
