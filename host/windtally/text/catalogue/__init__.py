"""The words for every kind of fact. Each module of this package has a table of them, named MESSAGES.

A message gets only its fact's values, so this package imports no calculation and loads at once.
"""

from importlib import import_module
from pkgutil import iter_modules

from windtally.text.messages import Catalogue

TOPICS: list[Catalogue] = [
    import_module(f"{__name__}.{each.name}").MESSAGES for each in iter_modules(__path__)
]
CATALOGUE: Catalogue = {kind: words for topic in TOPICS for kind, words in topic.items()}
