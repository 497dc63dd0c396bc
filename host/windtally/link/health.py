"""What a technician should know about a logger before leaving the site."""

from windtally.archive.logger_archive import SPACE_WARNING_DAYS
from windtally.facts import Fact
from windtally.link.logger_info import LoggerInfo
from windtally_core.constants import DAY_S


def space_left_days(info: LoggerInfo) -> float:
    """Return the days until the logger starts to overwrite its oldest records."""
    return float(info.log.free_records * info.settings["interval_s"] / DAY_S)


def health_warnings(info: LoggerInfo) -> list[Fact]:
    warnings = [Fact("logger_reports_problem", code=code) for code in info.problems]
    if info.extent and (days := space_left_days(info)) < SPACE_WARNING_DAYS:
        capacity_s = info.extent.capacity * info.settings["interval_s"]
        warnings.append(Fact("logger_memory_short", left_s=days * DAY_S or None, capacity_s=capacity_s))
    return warnings
