"""The readers' messages advise command-line options. Rewording them for those who cannot type one."""

import json
import re
from collections.abc import Callable

# The fields of ReadOptions that are not spelt as their options are.
_FIELDS = {"height": "height_m", "interval": "interval_min", "date-order": "date_order", "map": "mapping"}
_OPTION = re.compile(
    r"(?<![^\s(])--(column|unit|height|timezone|date-order|stamp|interval|counts|gaps|decimal|sheet|map)\b"
    r"""(?: ("[^"]*"|\w+=\w+|(?:dmy|mdy|ymd|total|interval|point|comma|missing|held|mph|m/s)\b))?"""
)


def with_settings(message: str, name_of: Callable[[str], str], equals: str) -> str:
    """Replace each option and its value by a setting. `name_of` takes a field of ReadOptions."""

    def setting(option: re.Match[str]) -> str:
        field = _FIELDS.get(option[1], option[1])
        if not option[2]:
            return name_of(field)
        value = option[2].strip('"')
        return (
            name_of(field) + equals + json.dumps([value] if field == "mapping" else value, ensure_ascii=False)
        )

    return _OPTION.sub(setting, message)
