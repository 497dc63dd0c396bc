"""The result of `compare` in the terminal."""

from rich.console import Console

from windtally.cli.show_economics import show_table
from windtally.text.field_test import curves_table, periods_table
from windtally.text.messages import say
from windtally.text.wording import word, words
from windtally.workflows.compare import Compared


def show_field_test(console: Console, result: Compared) -> None:
    console.print(
        say("{site} (simulated data)", site=result.site) if result.simulated else result.site, style="bold"
    )
    console.print(say("Before and after {at}", at=result.at), end="\n\n")
    for warning in words(result.folder_warnings):  # unwrapped, so that a command in it can be copied
        console.print(say("Warning: {note}", note=warning), end="\n\n", soft_wrap=True)
    console.print(word(result.test.summary), style="bold")
    for warning in words(result.test.warnings):
        console.print("\n" + say("Warning: {note}", note=warning))
    for table in (periods_table(result.test), curves_table(result.test)):
        console.print()
        show_table(console, table)
