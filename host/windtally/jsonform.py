"""Converting results to plain JSON values.

A result is a frozen dataclass whose field names are its JSON keys. A field that only feeds charts, such as
a long table, is declared `field(metadata=NOT_IN_JSON)`. An INLINE field's keys go into its parent.
"""

import dataclasses
import math
from collections.abc import Callable, Mapping
from datetime import date
from enum import Enum
from pathlib import PurePath
from typing import Any

from windtally.facts import Fact
from windtally.printable import encodable

NOT_IN_JSON = {"json": "omit"}
INLINE = {"json": "inline"}


def to_json_value(value: object, word: Callable[[Fact], object] = vars) -> Any:  # noqa: ANN401
    """Turn dataclasses into objects, times into ISO 8601, and numbers that are not finite into null.

    `word` gives what stands for a fact: by default, its kind and its values.
    """
    if isinstance(value, Fact):
        value = word(value)
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        keys: dict[str, Any] = {}
        for field in dataclasses.fields(value):
            if field.metadata != NOT_IN_JSON:
                item = to_json_value(getattr(value, field.name), word)
                keys |= item if field.metadata == INLINE else {field.name: item}
        return keys
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, str | PurePath):
        return encodable(str(value))
    if isinstance(value, Mapping):
        return {str(key): to_json_value(item, word) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [to_json_value(item, word) for item in value]
    if hasattr(value, "tolist"):  # numpy's scalars and arrays
        return to_json_value(value.tolist())
    return value
