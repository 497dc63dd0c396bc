"""The result of `verify` in the terminal."""

from collections.abc import Iterable

from rich.console import Console
from rich.table import Table

from windtally.cli.show_wells import show_well
from windtally.text.assumptions import assumptions_table
from windtally.wording import counted, number
from windtally.workflows.headlines import headlines, period_line, worth
from windtally.workflows.verify import SiteResult

MOST_FINDINGS = 5


def show_verdict(console: Console, result: SiteResult, *, details: bool = False) -> None:
    verdict = result.verdict
    console.print(f"{result.site}{' (simulated data)' if result.simulated else ''}", style="bold")
    console.print(f"{period_line(result)}\n")
    console.print(verdict.water, style="bold")
    for sentence in filter(None, (verdict.cause, verdict.cost)):
        console.print(sentence)
    _show_rows(console, "", headlines(result))

    steps = (
        (f"{place}.", f"{step.action}{_bracketed(worth(step, result.economics.currency))}. {step.reason}")
        for place, step in enumerate(result.actions, 1)
    )
    _show_rows(console, "What to do next", steps)
    _show_findings(console, result, details)
    if details or (result.well and result.well.tests):
        show_well(result.well)
    _show_rows(console, "Bear in mind", (("-", each) for each in (*result.record.conclusions, *result.notes)))
    if details:
        _show_details(console, result)


def _show_findings(console: Console, result: SiteResult, details: bool) -> None:
    findings = result.record.findings
    shown = findings if details else findings[:MOST_FINDINGS]
    rows = [
        (
            f"{number(each.lost_m3)} m³" if each.lost_m3 else "",
            f"{each.message} {each.evidence} {each.check}" if details else each.message,
        )
        for each in shown
    ]
    if len(shown) < len(findings):
        rows.append(("", f"And {counted(len(findings) - len(shown), 'smaller one')}; see --details."))
    _show_rows(console, "Findings", rows)


def _show_details(console: Console, result: SiteResult) -> None:
    from windtally.cli.show_economics import show_comparison
    from windtally.cli.show_planning import show_irrigation, show_sizing

    if result.sizing:
        show_sizing(console, result.sizing, details=True)
    if result.irrigation:
        show_irrigation(console, result.irrigation, result.economics.currency, details=True)
    show_comparison(console, result.economics, details=True)
    _show_rows(console, "Assumptions", assumptions_table(result.record.assumptions).rows)


def _show_rows(console: Console, title: str, rows: Iterable[Iterable[str]]) -> None:
    table = Table(box=None, show_header=False, padding=(0, 0, 0, 2))
    for row in rows:
        table.add_row(*row)
    if table.row_count:
        console.print(f"\n{title}" if title else "", style="bold")
        console.print(table)


def _bracketed(text: str) -> str:
    return f" ({text})" if text else ""
