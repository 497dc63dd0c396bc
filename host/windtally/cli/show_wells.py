"""Printing a recharge test, and the well's part of `verify` and `plan`."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from rich.console import Console
from rich.table import Table

from windtally.cli.output import console
from windtally.facts import Fact
from windtally.text.messages import say
from windtally.text.wells import well_sentences
from windtally.text.wells_quality import crops_table, quality_table
from windtally.text.wells_recharge import results_table, title, verdict_sentence
from windtally.text.wording import words
from windtally.wells.assessment import WellAssessment
from windtally.wells.judgement import JudgedTest


def show_recharge(
    judged: JudgedTest, assumed_m3_h: float | None, plot: Path | None, kept: Path | None
) -> None:
    out, test = console(), judged.test
    out.print(title(test), style="bold")
    _show_rows(out, results_table(test).rows)
    for sentence in filter(None, (verdict_sentence(judged, assumed_m3_h), *words(test.notes))):
        out.print(sentence)
    if plot:
        out.print(say("Plot: {path}", path=plot), soft_wrap=True)
    elif test.trace:
        out.print(say("To see the readings and the curve, add --plot test.html."))
    if kept:
        site = Fact("typed_path", path=str(kept.parents[2]))
        out.print(*words([Fact("well_test_kept", path=kept, site=site, code=kept.stem)]), soft_wrap=True)


def show_well(assessment: WellAssessment | None) -> None:
    """Print the findings on the well, or nothing if the site has no data on it."""
    if assessment is None:
        return
    out = console()
    out.print("\n" + say("The well"), style="bold")
    for sentence in (*well_sentences(assessment), *words(assessment.notes)):
        out.print(sentence)
    if quality := assessment.quality:
        crops = [(crop, verdict, reason) for crop, _, verdict, reason in crops_table(quality).rows]
        _show_rows(out, [*quality_table(quality).rows, *crops])
        for sentence in words(quality.notes):
            out.print(sentence)


def _show_rows(out: Console, rows: Iterable[Sequence[str]]) -> None:
    table = Table(box=None, show_header=False)
    for _ in range(2):
        table.add_column(no_wrap=True)
    for row in rows:
        table.add_row(*row)
    out.print(table)
