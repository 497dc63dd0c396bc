"""The statistics of a wind file in the terminal."""

from collections.abc import Sequence

from windtally.text.dates import short_month
from windtally.text.messages import say
from windtally.text.quantities import figure, percent, shows_us_units
from windtally.text.wind import wind_summary
from windtally.timeseries.wind_statistics import WindStatistics

BAR_WIDTH = 40
# The table of speeds ends where less than this share of the time is left.
RARE_SHARE = 0.001
HOURS_A_ROW = 12


def show_wind(wind: WindStatistics, notes: Sequence[str]) -> None:
    print(*notes, sep="\n  ")
    summary = [f"{label:<24}{text}" for label, text in wind_summary(wind)]
    for block in (summary, _months(wind), _hours(wind), _distribution(wind)):
        if block:
            print("", *block, sep="\n")


def _months(wind: WindStatistics) -> list[str]:
    return [say("Month  Mean {unit.m_s}  Highest  Coverage")] + [
        f"{short_month(each.month):<5}{figure(each.mean_m_s, 'm_s', '.2f'):>10}"
        f"{figure(each.max_m_s, 'm_s', '.1f'):>9}{percent(each.coverage):>10}"
        for each in wind.months
        if each.hours
    ]


def _hours(wind: WindStatistics) -> list[str]:
    means, lines = wind.hourly_mean_m_s or (), []
    for first in range(0, len(means), HOURS_A_ROW):
        hours = range(first, first + HOURS_A_ROW)
        lines.append(say("Hour") + "".join(f"{hour:>6}" for hour in hours))
        lines.append(
            say("{unit.m_s}").ljust(4) + "".join(f"{figure(means[hour], 'm_s', '.1f'):>6}" for hour in hours)
        )
    return lines


def _distribution(wind: WindStatistics) -> list[str]:
    width = 8 if shows_us_units() else 6
    lines, left = [f"{say('{unit.m_s}'):<{width}}{say('Time'):>7}"], 1.0
    commonest = max(each.share for each in wind.distribution)
    for each in wind.distribution:
        if left < RARE_SHARE:
            break
        speeds = "-".join(figure(each.wind_m_s + edge, "m_s", ".2g") for edge in (-0.5, 0.5))
        bar = "#" * round(BAR_WIDTH * each.share / commonest)
        lines.append(f"{speeds:<{width}}{percent(each.share, 1):>7}  {bar}".rstrip())
        left -= each.share
    return lines
