"""The result of `plan` in the terminal."""

from rich.console import Console

from windtally.cli.show_economics import show_appraisal
from windtally.cli.show_planning import show_irrigation, show_sizing, show_tank_choice
from windtally.cli.show_verdict import show_rows
from windtally.cli.show_wells import show_well
from windtally.text.assumptions import assumptions_table
from windtally.text.messages import say
from windtally.text.wording import words
from windtally.workflows.plan import Prediction


def show_prediction(console: Console, result: Prediction, *, details: bool) -> None:
    console.print(result.site, style="bold")
    for sentence in words(result.summary):
        console.print(sentence)
    for note in words(result.notes):
        console.print(note, style="dim")
    if result.sizing.months:
        show_sizing(console, result.sizing, details=details)
        show_tank_choice(console, result.tank_choice, result.economics.currency, details=details)
    if result.irrigation:
        show_irrigation(console, result.irrigation, result.economics.currency, details=details)
    show_well(result.well)
    show_appraisal(console, result.economics, details=details)
    if details:
        show_rows(console, say("Assumptions"), assumptions_table(result.assumptions).rows)
