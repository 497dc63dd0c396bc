"""What a technician should know about a logger before leaving the site."""

import math

from windtally.archive.logger_archive import is_short_of_space
from windtally.facts import Fact
from windtally.link.logger_info import LoggerInfo
from windtally_core.constants import DAY_S

# Older ones give the crystal too little time to start, and may hang before the watchdog runs.
OLDEST_MICROPYTHON = (1, 25)


def space_left_days(info: LoggerInfo) -> float:
    """Return the days until the logger starts to overwrite records that have not been downloaded."""
    records, fast_s = info.log.free_records, 0
    if info.fast:
        fast_records = min(records, (info.fast["end_s"] - info.time_s) // info.fast["interval_s"])
        records, fast_s = records - fast_records, fast_records * info.fast["interval_s"]
    return float((fast_s + records * info.settings["interval_s"]) / DAY_S)


def health_warnings(info: LoggerInfo) -> list[Fact]:
    warnings = [Fact("logger_reports_problem", code=code) for code in info.problems]
    days = space_left_days(info) if info.extent else math.inf
    if info.fast and days * DAY_S < info.fast["end_s"] - info.time_s - info.fast["interval_s"]:
        warnings.append(Fact("fast_mode_overfills", left_s=days * DAY_S))
    elif info.extent and is_short_of_space(days, info.capacity_s / DAY_S):
        warnings.append(Fact("logger_memory_short", left_s=days * DAY_S or None, capacity_s=info.capacity_s))
    if tuple(map(int, info.micropython.split("."))) < OLDEST_MICROPYTHON:
        warnings.append(Fact("logger_micropython_old", version=info.micropython))
    return warnings
