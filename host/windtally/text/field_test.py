"""The result of `compare` in tables."""

from collections.abc import Callable

from windtally.text.dates import day, last_day
from windtally.text.messages import message, say
from windtally.text.quantities import UNKNOWN, figure, number
from windtally.text.tables import Table
from windtally.verification.field_test import FieldTest, PairedBin, Side

_SOURCES = {
    "meter": message("meter"),
    "bucket_tests": message("bucket tests"),
    "given": message("as stated"),
    "geometry": message("pump's size"),
}


def periods_table(test: FieldTest) -> Table:
    """Set the two periods side by side, leaving out the rows that say nothing of either."""
    cells: dict[str, Callable[[Side], str]] = {
        say("First day"): lambda side: day(side.start),
        say("Last day"): lambda side: day(last_day(side.start, side.end)),
        say("Hours in service"): lambda side: figure(side.in_service_h, "h", ".0f"),
        say("Hours left out: out of service"): lambda side: figure(side.outage_h, "h", ".0f"),
        say("Hours left out: stopped on purpose"): lambda side: figure(side.deliberate_h, "h", ".0f"),
        say("Hours left out: well dry"): lambda side: figure(side.well_dry_h, "h", ".0f"),
        say("Mean wind ({unit.m_s})"): lambda side: figure(side.mean_wind_m_s, "m_s", ".1f"),
        say("Water per stroke ({unit.litres})"): lambda side: figure(side.litres_per_stroke, "litres"),
        say("Water known from"): lambda side: _SOURCES[side.source]() if side.source else UNKNOWN,
        say("Strokes a minute, in the same wind"): lambda side: number(side.strokes_per_minute),
        say("Flow in the same wind ({unit.m3_h})"): lambda side: figure(side.flow_m3_h, "m3_h"),
    }
    rows = ((name, cell(test.before), cell(test.after)) for name, cell in cells.items())
    return Table.of(
        say("The two periods"),
        ("", say("Before"), say("After")),
        (row for row in rows if set(row[1:]) - {UNKNOWN, "0"}),
    )


def curves_table(test: FieldTest) -> Table:
    in_water = test.basis == "water"
    outputs = (
        (say("Before ({unit.m3_h})"), say("After ({unit.m3_h})"))
        if in_water
        else (say("Before"), say("After"))
    )
    return Table.of(
        say("Flow in each wind") if in_water else say("Strokes a minute in each wind"),
        (say("Wind ({unit.m_s})"), *outputs, say("Change"), say("Hours before"), say("Hours after")),
        (
            (
                figure(each.bin_m_s, "m_s", ".1f"),
                *(
                    figure(it, "m3_h", ".2f") if in_water else number(it, ".1f")
                    for it in output_pair(test, each)
                ),
                number(each.change, ".0%"),
                *(figure(hours, "h", ".1f") for hours in (each.before_h, each.after_h)),
            )
            for each in test.curve
        ),
        text_columns=(),
    )


def output_pair(test: FieldTest, each: PairedBin) -> tuple[float | None, float | None]:
    """Return a bin's output before and after: its flow, or its strokes if only those are compared."""
    if test.basis == "water":
        return each.before_m3_h, each.after_m3_h
    return each.before_strokes_per_minute, each.after_strokes_per_minute
