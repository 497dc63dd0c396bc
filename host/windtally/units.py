"""The units that people use, and how to find them in a name such as `head_ft` or a text such as "gal/min"."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal, NamedTuple

UnitSystem = Literal["metric", "us"]

# These are exact, by the definitions in NIST Special Publication 811.
FOOT_M = 0.3048
INCH_M = 0.0254
MILE_M = 1609.344
GALLON_M3 = 0.003785411784  # the US gallon
ACRE_M2 = 4046.8564224
POUND_KG = 0.45359237

_SPANS_S = {"s": 1, "min": 60, "h": 3600, "day": 86400, "week": 7 * 86400, "year": 365 * 86400}
_LENGTHS_M = {
    "m": 1, "cm": 0.01, "mm": 0.001, "km": 1000, "ft": FOOT_M, "in": INCH_M, "yd": 3 * FOOT_M, "mi": MILE_M,
}  # fmt: skip
_VOLUMES_M3 = {
    "m3": 1, "l": 0.001, "ml": 1e-6, "gal": GALLON_M3, "1000_gal": 1000 * GALLON_M3, "imp_gal": 0.00454609,
    "qt": GALLON_M3 / 4, "pt": GALLON_M3 / 8, "fl_oz": GALLON_M3 / 128, "ft3": FOOT_M**3, "in3": INCH_M**3,
    "acre_ft": ACRE_M2 * FOOT_M, "acre_in": ACRE_M2 * INCH_M,
}  # fmt: skip
# The first of each line is the spelling that the tables here use.
_SPELLINGS = (
    "m metre metres meter meters", "cm centimetre centimetres centimeter centimeters",
    "mm millimetre millimetres millimeter millimeters", "km kilometre kilometres kilometer kilometers",
    "ft foot feet", "in inch inches", "yd yard yards", "mi mile miles", "ha hectare hectares",
    "acre acres ac", "l litre litres liter liters ltr", "gal gallon gallons gals usgal", "1000_gal kgal",
    "1000 thousand", "imp imperial uk", "qt quart quarts", "pt pint pints", "acre_ft af",
    "s sec second seconds", "min minute minutes", "h hr hour hours", "day d days", "year yr years",
    "mi_h mph", "km_h kmh kph", "knots knot kn kt kts", "gal_min gpm", "gal_h gph", "gal_day gpd",
    "l_s lps", "l_min lpm", "ft3_s cfs", "c celsius degc", "f fahrenheit degf", "hp horsepower",
    "per a an each", "us umho umhos", "ms mmho mmhos", "stroke strokes", "pulse pulses",
)  # fmt: skip
_OUR_SPELLING = {word: line.split()[0] for line in _SPELLINGS for word in line.split()}
# What stands for each metric unit where people use US units.
_US_SPELLING = {
    "m": "ft", "cm": "in", "mm": "in", "mm_day": "in_day", "m2": "ft2", "ha": "acre", "l": "gal", "m3": "gal",
    "m3_h": "gpm", "m3_day": "gal_day", "m3_year": "gal_year", "m2_h": "gpm_per_ft", "m_s": "mph", "c": "f",
}  # fmt: skip
# A released key that lacks its unit, and the name that it would have with it.
IMPLIED_UNITS = {"fuel_price": "fuel_price_per_litre"}
_LONGEST_UNIT = 5  # words, as in "gal per min per ft"


class Measure(NamedTuple):
    """A unit. A value in it is (value + offset) × size in the SI unit of its kind."""

    kind: str
    size: float
    offset: float = 0.0


@dataclass(frozen=True)
class Name:
    """A name taken apart. `units` has the spelling of each unit in it, and whether it follows "per"."""

    words: tuple[str | None, ...]  # None stands for a unit
    units: tuple[tuple[str, bool], ...]

    @property
    def kinds(self) -> tuple[tuple[str, bool], ...]:
        return tuple((measures()[unit].kind, per) for unit, per in self.units)

    def to_si(self, value: float) -> float:
        for unit, per in self.units:
            _, size, offset = measures()[unit]
            value = value / size if per else (value + offset) * size
        return value

    def from_si(self, value: float) -> float:
        for unit, per in self.units:
            _, size, offset = measures()[unit]
            value = value * size if per else value / size - offset
        return value


@cache
def measures() -> dict[str, Measure]:
    """Every unit, by its spelling."""

    def rates(amounts: dict[str, float]) -> dict[str, float]:
        return {f"{name}_{span}": size / s for name, size in amounts.items() for span, s in _SPANS_S.items()}

    areas = {f"{name}2": size**2 for name, size in _LENGTHS_M.items()}
    flows = rates(_VOLUMES_M3)
    kinds: dict[str, dict[str, float]] = {
        "length": _LENGTHS_M,
        "area": areas | {"ha": 10_000, "acre": ACRE_M2},
        "volume": _VOLUMES_M3,
        "speed": rates(_LENGTHS_M) | {"knots": 1852 / 3600},
        "flow": flows,
        "flow per drawdown": rates(areas)
        | {
            f"{flow}_{depth}": size / _LENGTHS_M[depth]
            for flow, size in flows.items()
            for depth in ("m", "ft")
        },
        "power": {"kw": 1000, "hp": 550 * FOOT_M * POUND_KG * 9.80665},
        "density": {"kg_m3": 1, "lb_ft3": POUND_KG / FOOT_M**3},
        "concentration": {"mg_l": 1, "ppm": 1, "g_l": 1000},
        "conductivity": {"us_cm": 1, "ms_cm": 1000, "ds_m": 1000, "ms_m": 10},
        "daily sunshine": {"kwh_m2_day": 3.6, "mj_m2_day": 1, "btu_ft2_day": 1.05505585e-3 / FOOT_M**2},
    }
    table = {name: Measure(kind, size) for kind, sizes in kinds.items() for name, size in sizes.items()}
    return table | {"c": Measure("temperature", 1), "f": Measure("temperature", 5 / 9, -32)}


def words_in(text: str) -> list[str]:
    """Split a name or a typed unit into words, in our spelling: "Sq. feet/hr" gives ft2, per and h."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("_", " ").replace("μ", "u")
    plain = re.sub(r"\bu\.?s\.? (?=gal)|\bdeg(rees?)?\b|(?<=1),(?=000)|[°^]", "", plain).replace("/", " per ")
    words = "_".join(_OUR_SPELLING.get(word, word) for word in re.findall(r"[^\s.()-]+", plain))
    words = re.sub(r"(?<![^_])(?:sq|square)_([^_]+)", r"\g<1>2", words)
    words = re.sub(r"(?<![^_])(?:cu|cubic)_([^_]+)", r"\g<1>3", words)
    return words.split("_") if words else []


@lru_cache(maxsize=1024)
def name_of(text: str) -> Name:
    """Find the units in a name. The longest reading wins, so `wind_m_s` holds a speed and not a length."""
    rest, words, units = words_in(IMPLIED_UNITS.get(text, text)), list[str | None](), []
    while rest:
        for count in range(min(len(rest), _LONGEST_UNIT), 0, -1):
            unit = "_".join(word for word in rest[:count] if word != "per")
            if unit in measures() and "per" not in (rest[0], rest[count - 1]):
                units.append((unit, words[-1:] == ["per"]))
                words.append(None)
                break
        else:
            words.append(rest[0])
        rest = rest[count:]
    return Name(tuple(words), tuple(units))


def convert(value: float, source: str, target: str) -> float:
    """Convert between the units of two names of one kind: 10 from "head_ft" to "m" gives 3.048."""
    return float(f"{name_of(target).from_si(name_of(source).to_si(value)):.12g}")


def respelled(key: str, units: list[str]) -> str:
    """Put other units in the place of those in a key."""
    others = iter(units)
    return "_".join(word or next(others) for word in name_of(key).words)


def us_key(key: str) -> str:
    """The same key in US units, as `head_ft` for `head_m`. A key with no metric unit stays as it is."""
    units = [unit for unit, _ in name_of(key).units]
    if not units or not set(units) <= set(_US_SPELLING):
        return key
    return respelled(key, [_US_SPELLING[unit] for unit in units])
