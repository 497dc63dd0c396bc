"""The statistics of a wind file in the terminal."""

from collections.abc import Sequence

from windtally.timeseries.wind_statistics import WindStatistics
from windtally.wording import MONTHS, day, number, percent

BAR_WIDTH = 40
# The table of speeds ends where less than this share of the time is left.
RARE_SHARE = 0.001
HOURS_A_ROW = 12


def show_wind(wind: WindStatistics, notes: Sequence[str]) -> None:
    print(*notes, sep="\n  ")
    for block in (_summary(wind), _months(wind), _hours(wind), _distribution(wind)):
        if block:
            print("", *block, sep="\n")


def _summary(wind: WindStatistics) -> list[str]:
    rows = {
        "Mean": f"{number(wind.mean_m_s, 2)} m/s, from {percent(wind.coverage)} of the period",
        "Annual mean": "unknown: not every month has wind",
        "Highest": f"{number(wind.max_m_s, 1)} m/s, on {day(wind.max_time)}",
        "Weibull": "unknown: too few different speeds",
        "Energy pattern factor": number(wind.energy_pattern_factor, 2),
        "Calm": f"{percent(wind.calm_share, 1)} of the time",
    }
    if wind.annual_mean_m_s is not None:
        rows["Annual mean"] = f"{number(wind.annual_mean_m_s, 2)} m/s, each month weighed once"
    if wind.weibull_k is not None:
        rows["Weibull"] = f"k {number(wind.weibull_k, 2)}, c {number(wind.weibull_c_m_s, 2)} m/s"
    if (lulls := wind.lulls) and lulls.longest_start:
        longest = f"the longest lull {number(lulls.longest_h, 1)} h, from {day(lulls.longest_start)}"
        rows[f"Under {lulls.below_m_s:g} m/s"] = f"{percent(lulls.share)} of the time; {longest}"
        if counts := [f"{each.count:,} of {each.at_least_h:g} h" for each in lulls.counts if each.count]:
            rows["Lulls at least so long"] = ", ".join(counts)
    return [f"{label:<24}{text}" for label, text in rows.items()]


def _months(wind: WindStatistics) -> list[str]:
    return ["Month  Mean m/s  Highest  Coverage"] + [
        f"{MONTHS[each.month - 1]:<5}{number(each.mean_m_s, 2):>10}"
        f"{number(each.max_m_s, 1):>9}{percent(each.coverage):>10}"
        for each in wind.months
        if each.hours
    ]


def _hours(wind: WindStatistics) -> list[str]:
    means, lines = wind.hourly_mean_m_s or (), []
    for first in range(0, len(means), HOURS_A_ROW):
        hours = range(first, first + HOURS_A_ROW)
        lines.append("Hour" + "".join(f"{hour:>6}" for hour in hours))
        lines.append("m/s " + "".join(f"{number(means[hour], 1):>6}" for hour in hours))
    return lines


def _distribution(wind: WindStatistics) -> list[str]:
    lines, left = ["m/s      Time"], 1.0
    commonest = max(each.share for each in wind.distribution)
    for each in wind.distribution:
        if left < RARE_SHARE:
            break
        speeds = f"{each.wind_m_s - 0.5:g}-{each.wind_m_s + 0.5:g}"
        bar = "#" * round(BAR_WIDTH * each.share / commonest)
        lines.append(f"{speeds:<6}{percent(each.share, 1):>7}  {bar}".rstrip())
        left -= each.share
    return lines
