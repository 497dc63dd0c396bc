"""The summaries of what `simulate` and `demo` have simulated."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from windtally.text.messages import say, say_plural, sentences
from windtally.text.wording import words

if TYPE_CHECKING:
    from windtally.readers.wind import WindRecord
    from windtally.workflows.demo import Demo
    from windtally.workflows.simulate import Served


def simulated_wind_notes(record: "WindRecord") -> list[str]:
    return [
        *words(record.notes),
        say("These speeds are taken as the wind at the hub, whatever their height."),
    ]


def virtual_logger_summary(served: "Served", days: int) -> Iterator[str]:
    yield say_plural(
        "A virtual logger on {interpreter} has counted {pulses} wind pulses and {strokes} strokes of a "
        "simulated {diameter_m:g} windpump in {count} day.",
        "A virtual logger on {interpreter} has counted {pulses} wind pulses and {strokes} strokes of a "
        "simulated {diameter_m:g} windpump in {count} days.",
        count=days,
        interpreter=served.interpreter,
        pulses=served.fed["wind"],
        strokes=served.fed["strokes"],
        diameter_m=served.rotor_diameter_m,
    )
    if fault := served.breakdown:
        yield say("It was broken from {first} to {last}, UTC.", first=fault.start, last=fault.end)
    if served.bridge.pty:
        yield say("The logger is also on {port}.", port=served.bridge.pty)
    yield say(
        "In another window, try `windtally download SITE --port {port}`. Ctrl-C stops it.",
        port=served.bridge.url,
    )


def demo_summary(demo: "Demo") -> str:
    logged = say_plural(
        "The firmware ran for a simulated year on {interpreter}, and {count} record was downloaded from it.",
        "The firmware ran for a simulated year on {interpreter}, and {count} records were downloaded from "
        "it.",
        count=demo.records,
        interpreter=demo.interpreter,
    )
    return sentences([logged, say("The farm and all its prices are made up.")])
