"""What a technician should know about a logger before leaving the site."""

from windtally.archive.logger_archive import SPACE_WARNING_DAYS
from windtally.link.clock import span
from windtally.link.logger_info import LoggerInfo
from windtally_core.constants import DAY_S

_CURES = {
    "flash_dead": "The logger cannot write to its memory chip, so it is NOT logging. Replace the logger.",
    "battery_low": "The cells are low or missing. Fit three new AA cells before you unplug the cable.",
    "counter_dead": "A counter chip does not answer. Look for water and corrosion, and check that site.toml "
    "names no input that this board lacks.",
    "clock_wrong": "The logger's clock has lost the time. `windtally download` sets it, and rebuilds the "
    "records' times. If this warning stays, the clock chip is faulty.",
    "no_wind": "No wind was counted for a whole day. Spin the cups while `windtally status --watch` runs, "
    "and check their cable.",
    "level_fault": "The level sensor gives no reading, or one outside 4 to 20 mA. Check its cable.",
}


def space_left_days(info: LoggerInfo) -> float:
    """Until the oldest records are overwritten."""
    return float(info.log.free_records * info.settings["interval_s"] / DAY_S)


def health_warnings(info: LoggerInfo) -> list[str]:
    warnings = [_CURES.get(name, f"The logger reports a problem named {name}.") for name in info.problems]
    if info.extent and (days := space_left_days(info)) < SPACE_WARNING_DAYS:
        when = f"will be full in {span(days * DAY_S)}" if days else "is full"
        held = span(info.extent.capacity * info.settings["interval_s"])
        warnings.append(
            f"The logger's memory {when}. A full logger overwrites its oldest records and keeps the last "
            f"{held}, so download more often than that."
        )
    return warnings
