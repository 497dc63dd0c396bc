"""The form in which a calculation reports something that is more than a number."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, init=False)
class Fact:
    """A kind of statement and its numbers, such as `Fact("low_coverage", coverage=0.62)`.

    Quantities are in SI, under names that end in their unit. A value may also be a date, a user's own text,
    another fact, or a tuple of these. `windtally.text.catalogue` holds the words for each kind.
    """

    kind: str
    values: dict[str, Any]

    def __init__(self, kind: str, /, **values: object) -> None:
        vars(self).update(kind=kind, values=values)


# The readers' remarks on a file are plain text, because the archive stores them with the file's data.
Note = Fact | str
