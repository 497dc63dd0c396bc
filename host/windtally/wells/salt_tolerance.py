"""The salt tolerance of crops, from SWD 81-4 annex II, which follows USDA Agriculture Handbook 60."""

import re
from dataclasses import dataclass
from typing import Literal

Tolerance = Literal["high", "medium", "low"]


@dataclass(frozen=True)
class SaltClass:
    """`soil_ds_m` is the range of soil salinity (ECe) at which the class's crops lose half their yield."""

    tolerance: Tolerance
    soil_ds_m: tuple[float, float]


# The annex gives no figures for fruit, which takes the wide ranges of forage here, and no lower one for field
# beans, which take that of green beans.
_CROPS: dict[SaltClass, str] = {
    SaltClass("high", (10, 12)): "beet, garden beet, beetroot, kale, asparagus, spinach",
    SaltClass("medium", (4, 10)): (
        "tomato, broccoli, cabbage, pepper, bell pepper, sweet pepper, chilli, chili, cauliflower, lettuce, "
        "sweet corn, sweet maize, potato, carrot, onion, pea, squash, cucumber"
    ),
    SaltClass("low", (3, 4)): "radish, celery, bean, green bean, field bean, dry bean",
    SaltClass("high", (10, 16)): "barley, sugar beet, sugarbeet, rape, rapeseed, cotton",
    SaltClass(
        "medium", (6, 10)
    ): "rye, wheat, oat, rice, paddy, sorghum, maize, corn, flax, sunflower, castor, castor bean",
    SaltClass("high", (12, 18)): "date, date palm, saltgrass, bermuda grass, rhodes grass, birdsfoot trefoil",
    SaltClass("medium", (4, 12)): (
        "pomegranate, fig, olive, grape, cantaloupe, melon, "
        "alfalfa, lucerne, sweetclover, ryegrass, sudan grass, fescue, orchard grass, strawberry clover"
    ),
    SaltClass("low", (2, 4)): (
        "pear, apple, orange, grapefruit, lemon, citrus, prune, plum, almond, apricot, peach, strawberry, "
        "avocado, clover"
    ),
}
_CLASS_OF = {name: salt_class for salt_class, names in _CROPS.items() for name in names.split(", ")}
# Words that say which planting or product is meant. Any other word may make it another plant: a sweet potato
# is not a potato, and a pigeon pea is not a pea.
_QUALIFIERS = frozenset(
    [
        "dry",
        "green",
        "fresh",
        "grain",
        "seed",
        "hay",
        "early",
        "late",
        "winter",
        "spring",
        "summer",
        "red",
        "white",
    ]
)


def salt_class(crop: str) -> SaltClass | None:
    """Look a crop up by its English name, singular or plural, as in "Onions (dry)"."""
    words = re.findall(r"[a-z]+", re.sub(r"\(.*?\)", "", crop.lower()))
    for name in (" ".join(words), " ".join(word for word in words if word not in _QUALIFIERS)):
        for form in (name, name.removesuffix("s"), name.removesuffix("es"), re.sub("ies$", "y", name)):
            if form in _CLASS_OF:
                return _CLASS_OF[form]
    return None
