"""Amounts typed with their unit: "150 ft", "1 7/8 in", "1⅞ in", "5 ft 6 in" or "$3.80/gal"."""

import re
import unicodedata

from windtally.units import convert, name_of, us_key, words_in

_AMOUNT = re.compile(
    r"\$?(?P<sign>[-+]?)(?:"
    r"(?:(?P<whole>\d+)[ -]+)?(?P<above>\d+)/(?P<below>[1-9]\d*)"
    r"|(?P<grouped>[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?)(?!\d)"
    r"|(?P<plain>\d*[.,]?\d+(?:[eE][-+]?\d+)?)"
    r") *(?P<unit>(?![\d.,]).*)",
    re.ASCII,
)
_FEET_AND_INCHES = re.compile(r"(-?)(\d+) *(?:ft|feet|foot)\.?[ ,-]*(\d.*?) *(?:in|inch|inches)?\.? *")
_MARKS = (("\"|”|′′|''", " in "), ("'|’|′", " ft "), ("⁄", "/"), ("−", "-"))
_LONGEST = 60  # characters; no amount needs more


class UnitError(ValueError):
    """An amount's unit is unknown, or of the wrong kind."""


def split_amount(text: str) -> tuple[float, str] | None:
    """Return the number and the unit that follows it, which may be "". None if the text is no amount."""
    # Without the space, 1⅞ would become 17/8.
    plain = unicodedata.normalize("NFKC", re.sub("(?=[¼-¾⅐-⅞])", " ", text))
    for mark, meaning in _MARKS:
        plain = re.sub(mark, meaning, plain)
    plain = " ".join(plain.split())
    if len(plain) > _LONGEST:
        return None
    if (both := _FEET_AND_INCHES.fullmatch(plain.lower())) and (inches := split_amount(both[3])):
        feet = int(both[2]) + inches[0] / 12
        return None if inches[1] else (-feet if both[1] else feet, "ft")
    if not (found := _AMOUNT.fullmatch(plain)):
        return None
    if found["below"]:
        value = int(found["whole"] or 0) + int(found["above"]) / int(found["below"])
    else:
        value = float(
            found["grouped"].replace(",", "") if found["grouped"] else found["plain"].replace(",", ".")
        )
    return -value if found["sign"] == "-" else value, found["unit"]


def unit_for(typed: str, key: str) -> str:
    """Check a typed unit against a key's, and return it in the form that `convert` takes.

    The words that follow the key's unit may be typed or left out: `litres_per_head_day` takes "gal",
    "gal/day" and "gallons per head per day".
    """
    wanted = name_of(key)
    said_by_key = set(wanted.words[wanted.words.index(None) :]) - {"per"}
    unit = "_".join(word for word in words_in(typed) if word not in said_by_key)
    found = name_of(unit)
    if set(found.words) - {None, "per"}:
        raise UnitError(f"'{typed}' is not a known unit. {what_it_takes(key)}")
    if found.kinds != wanted.kinds:
        raise UnitError(f"'{typed}' is the wrong kind of unit. {what_it_takes(key)}")
    return unit


def amount_in(text: str, key: str) -> float | None:
    """Read an amount into the unit of `key`, which is also that of a bare number. None if it is no amount."""
    if not (amount := split_amount(text)):
        return None
    value, unit = amount
    return convert(value, unit_for(unit, key), key) if unit else value


def what_it_takes(key: str) -> str:
    """Say what kind of unit a key takes, with examples."""
    kind = " ".join(f"per {kind}" if per else kind for kind, per in name_of(key).kinds)
    kind = f"price {kind}" if kind.startswith("per ") else kind
    examples = " or ".join(dict.fromkeys(map(unit_text, (key, us_key(key)))))
    return f"It takes {'an' if kind[0] == 'a' else 'a'} {kind}, in a unit such as {examples}."


def unit_text(key: str) -> str:
    """Write a key's unit as it is typed after a number: "m3/day", "mph" or "per gal"."""
    spelt = (("per " if per else "") + unit for unit, per in name_of(key).units)
    text = re.sub(r"(?<=acre)_|(?<=1000)_|(?<=imp)_|(?<=fl)_", " ", " ".join(spelt)).replace("_", "/")
    return {"mi/h": "mph", "c": "°C", "f": "°F", "l": "litres"}.get(text, text)
