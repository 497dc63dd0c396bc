"""The result of `verify` in the terminal."""

from collections.abc import Iterable

from rich.console import Console
from rich.table import Table

from windtally.advice.action_values import Action
from windtally.cli.show_wells import show_well
from windtally.text.assumptions import assumptions_table
from windtally.text.headlines import headlines, period_line, step_caveats, worth
from windtally.text.messages import say, say_plural, sentences
from windtally.text.quantities import quantity
from windtally.text.wording import parts, word, words
from windtally.workflows.verify import SiteResult

MOST_FINDINGS = 5
WITHOUT_ACTION = ("stopped_on_purpose", "rotor_sheltered")  # so the finding itself must say what to do


def show_verdict(console: Console, result: SiteResult, *, details: bool = False) -> None:
    verdict = result.verdict
    console.print(
        say("{site} (simulated data)", site=result.site) if result.simulated else result.site, style="bold"
    )
    console.print(f"{period_line(result)}\n")
    for warning in words(result.folder_warnings):  # unwrapped, so that a command in it can be copied
        console.print(say("Warning: {note}", note=warning), end="\n\n", soft_wrap=True)
    for sentence in words((verdict.now, verdict.water)):
        console.print(sentence, style="bold")
    for sentence in words(filter(None, (verdict.cause, verdict.question, verdict.water_quality))):
        console.print(sentence)
    if verdict.cost:
        console.print(f"\n{word(verdict.cost)}", style="bold")
    for sentence in words(verdict.more_on_cost):
        console.print(sentence)
    show_rows(console, "", headlines(result))

    steps = (
        (f"{place}.", _step(step, result.economics.currency)) for place, step in enumerate(result.actions, 1)
    )
    show_rows(console, say("What to do next"), [*steps, *(("", each) for each in step_caveats(result))])
    _show_findings(console, result, details)
    if details or (result.well and result.well.tests):
        show_well(result.well)
    notes = (note for note in result.notes if note not in result.folder_warnings)
    show_rows(
        console, say("Bear in mind"), (("-", word(each)) for each in (*result.record.conclusions, *notes))
    )
    if details:
        _show_details(console, result)


def _step(step: Action, currency: str) -> str:
    advice, gain = parts(step.advice), worth(step, currency)
    return sentences([f"{advice['action']}.", gain, advice["reason"]])


def _show_findings(console: Console, result: SiteResult, details: bool) -> None:
    findings = result.record.findings
    rows = []
    for each in findings if details else findings[:MOST_FINDINGS]:
        said = parts(each.evidence)
        lost = quantity(each.lost_m3, "m3") if each.lost_m3 else ""
        brief = sentences([said["message"], said["check"] if each.kind in WITHOUT_ACTION else None])
        rows.append((lost, sentences(said.values()) if details else brief))
    if more := len(findings) - len(rows):
        rest = say_plural(
            "And {count} smaller one; see --details.", "And {count} smaller ones; see --details.", count=more
        )
        rows.append(("", rest))
    show_rows(console, say("Findings"), rows)


def _show_details(console: Console, result: SiteResult) -> None:
    from windtally.cli.show_economics import show_comparison
    from windtally.cli.show_planning import show_irrigation, show_sizing, show_tank_choice

    if result.sizing:
        show_sizing(console, result.sizing, details=True)
        show_tank_choice(console, result.tank_choice, result.economics.currency, details=True)
    if result.irrigation:
        show_irrigation(console, result.irrigation, result.economics.currency, details=True)
    show_comparison(console, result.economics, details=True)
    show_rows(console, say("Assumptions"), assumptions_table(result.record.assumptions).rows)


def show_rows(console: Console, title: str, rows: Iterable[Iterable[str]]) -> None:
    table = Table(box=None, show_header=False, padding=(0, 0, 0, 2))
    for row in rows:
        table.add_row(*row)
    if table.row_count:
        console.print(f"\n{title}" if title else "", style="bold")
        console.print(table)
