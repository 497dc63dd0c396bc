"""Units as files spell them, and what each is worth in ours."""

import re
import unicodedata

from windtally.amounts import UnitError, amount_in, unit_for
from windtally.readers.numbers import parse_number
from windtally.units import FOOT_M, GALLON_M3, INCH_M, MILE_M, convert

HOTTEST_AIR_C = 57.0  # so a higher reading is in another unit

# The first of each line is the name by which the unit is known everywhere else.
_SPELLINGS = (
    "m/s, ms, mps, ms-1, m/sec, m/seg, msec, meters/second, metres/second, meter/second, metre/second, м/с",
    "km/h, kmh, kph, kmph, km/hr, kmhr, kmh-1, km/hour, kilometers/hour, kilometres/hour, км/ч",
    "mph, mi/h, mi/hr, mp/h, miles/hour, miles/hr, miles/h",
    "knots, knot, kn, kt, kts, nudos, noeuds, nœuds",
    "ft/s, fps, fts, feet/second",
    "cm/s, cms",
    "0.1 m/s, 01m/s, 1/10m/s, tenthsofm/s, dm/s",
    "km/day, km/d, kmday, kmd-1",
    "miles/day, mi/day, mi/d, milesday, mpd",
    "km, kilometres, kilometers",
    "miles, mi, mile",
    "m, metres, meters, metre, meter, mbgl",
    "cm",
    "mm, mmday, millimeters, millimetres",
    "ft, feet",
    "in, inch, inches",
    "pulses, pulse, counts, count, clicks, ticks, #",
    "Hz",
    "m3, cubicmetres, cubicmeters, kl, 1000l, m3/month",
    "l, litres, liters, litre, liter, ltr, l/month",
    "gal, gallons, usgal",
    "°C, c, degc, celsius, celcius, degreesc, degreescelsius, oc",
    "°F, f, degf, fahrenheit, degreesf, degreesfahrenheit",
    "K, kelvin",
    "%, pct, percent, percents",
    "W/m2, wm2, wm-2, watts/m2",
    "MJ/m2, mj, mjm2, mjm-2, mjm2day",
    "kJ/m2, kjm2, kjm-2",
    "J/m2, jm2, jm-2",
    "J/cm2, jcm2, jcm-2",
    "kWh/m2, kwhm2, kwhm-2, kw-hr/m2, kwhr/m2",
    "Wh/m2, whm2, whm-2",
    "langley, langleys, ly",
    "kW",
    "V, volts, volt, vdc",
    "mV",
    "s, sec, seconds",
    "min, minutes",
    "h, hr, hour, hours, hrs",
    "°, deg, degrees",
    "hPa, mbar, mb, millibars",
    "Beaufort, bft",
)
# A rate may be per any length of time, so these are spelt out, to be read in two parts.
_RATES = {
    "lps": "l/s", "lpm": "l/min", "lph": "l/h", "lpd": "l/day", "gpm": "gal/min", "gph": "gal/h",
    "gpd": "gal/day", "m3h": "m3/h", "spm": "/min", "cpm": "/min", "rpm": "/min", "hz": "/s",
}  # fmt: skip
_SPANS_S = {"s|secs?|seconds?": 1, "mn|mins?|minutes?": 60, "h|hrs?|hours?": 3600, "d|days?": 86400}
_PER_SPAN = re.compile(
    rf"(?:/|\bper\b|\b(?:l|m3|mm|inches|mj m2|gal|litres|liters|gallons|strokes)(?= [a-z]))"
    rf" ?(\d*) ?({'|'.join(_SPANS_S)})\b"
)
_UNITS = {name.lower(): line.split(", ")[0] for line in _SPELLINGS for name in line.split(", ")}

SPEED_M_S = {
    "m/s": 1.0,
    "km/h": 1 / 3.6,
    "mph": MILE_M / 3600,
    "knots": 1852 / 3600,
    "ft/s": FOOT_M,
    "cm/s": 0.01,
    "0.1 m/s": 0.1,
    "km/day": 1000 / 86400,
    "miles/day": MILE_M / 86400,
}
RUN_M = {"km": 1000.0, "miles": MILE_M}
LENGTH_M = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": FOOT_M, "in": INCH_M}
VOLUME_M3 = {"m3": 1.0, "l": 0.001, "gal": GALLON_M3}
SOLAR_MJ_M2 = {
    "MJ/m2": 1.0,
    "kWh/m2": 3.6,
    "Wh/m2": 0.0036,
    "kJ/m2": 0.001,
    "J/m2": 1e-6,
    "J/cm2": 0.01,
    "langley": 0.04184,
}
TIME_S = {"s": 1.0, "min": 60.0, "h": 3600.0}
# Degrees Celsius are (value + offset) × factor.
TEMPERATURE = {"°C": (0.0, 1.0), "°F": (-32.0, 5 / 9), "K": (-273.15, 1.0)}


def known_unit(text: str) -> str | None:
    """Our name for the unit that this text spells, if it spells one."""
    plain = unicodedata.normalize("NFKC", text).lower().replace("−", "-")
    plain = re.sub("per(?![c])", "/", plain)
    plain = re.sub(r"[\s_^.·*()\[\]]|[âÂ]?[°º\ufffd](?=\s*[cf])|â(?=2)", "", plain)
    # The "per day" of rain or sunshine is no part of its unit here: `rate_of` reads that.
    amount = _UNITS.get(re.sub(r"/(d|day|h|hr|hour|month)$|(d|day|h|hr)-1$", "", plain))
    return _UNITS.get(plain) or (amount if amount in ("mm", "cm", "in", *SOLAR_MJ_M2) else None)


def parse_length_m(text: str) -> float | None:
    """A length typed in metres, or with its unit."""
    try:
        return parse_amount(text, "m")
    except UnitError:
        return None


def parse_amount(text: str, key: str) -> float | None:
    """Read a small amount into the unit of `key`. A comma or a point in it is a decimal mark."""
    number = parse_number(text)
    if number and not number.unit:
        return number.value
    if number and (unit := known_unit(number.unit)) in (*LENGTH_M, "l"):
        value: float | None = convert(number.value, unit_for(str(unit), key), key)
    else:
        value = amount_in(re.sub(r"(?<=\d),(?=\d)", ".", text), key)
    return None if value is None else round(value, 4)


def rate_of(text: str) -> tuple[str | None, int | None]:
    """What is counted, and per how many seconds, in a heading such as "Flow (l/min)" or "strokes_per_day"."""
    plain = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", unicodedata.normalize("NFKC", text)).lower()
    plain = re.sub(r" ?\b(d|day|h|hr)\^?[-−]1", r"/\1", plain)
    plain = re.sub(r"\w+", lambda word: _RATES.get(word[0], word[0]), plain.replace("^", ""))
    per = _PER_SPAN.search(plain)
    if not per:
        return None, None
    span_s = next(size for names, size in _SPANS_S.items() if re.fullmatch(names, per[2]))
    words = re.findall(r"\w+", plain[: per.start(1)])
    volume = next((unit for word in words[::-1] if (unit := known_unit(word)) in VOLUME_M3), None)
    return volume, max(1, int(per[1] or 1)) * span_s
