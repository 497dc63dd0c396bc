"""The economics in the terminal."""

from collections.abc import Iterable

from rich import table as rich_table
from rich.console import Console, JustifyMethod

from windtally.economics.comparison import Comparison
from windtally.economics.result import Appraisal
from windtally.facts import Fact
from windtally.text.economics import SITUATIONS, summary_table
from windtally.text.economics_comparison import causes_table, side_by_side, verdicts
from windtally.text.economics_details import detail_tables
from windtally.text.messages import say
from windtally.text.tables import Table
from windtally.text.wording import words

_GAP = 2


def show_appraisal(console: Console, result: Appraisal, *, details: bool = False) -> None:
    """Print the economics of `plan`. With `details`, add the tables of every method."""
    title = say("Economics")
    if result.situation:
        title = say("Economics: {situation}", situation=SITUATIONS[result.situation]())
    console.print(f"\n{title}", style="bold")
    show_table(console, summary_table(result))
    _show_sentences(console, words(result.conclusions), result.cost_notes)
    if details:
        _show_details(console, result)


def show_comparison(console: Console, result: Comparison, *, details: bool = False) -> None:
    """Print the economics of `verify`. With `details`, add the tables of the measured appraisal."""
    console.print("\n" + say("Economics"), style="bold")
    show_table(console, side_by_side(result))
    if result.measured and result.measured.ways:
        show_table(console, summary_table(result.measured))
    if result.water_value:
        show_table(console, causes_table(result))
    _show_sentences(console, verdicts(result), result.notes)
    if details and (shown := result.measured or result.predicted):
        _show_details(console, shown)


def _show_sentences(console: Console, conclusions: Iterable[str], notes: Iterable[Fact]) -> None:
    for sentence in conclusions:
        console.print(sentence)
    for note in words(notes):
        console.print(note, style="dim")


def _show_details(console: Console, result: Appraisal) -> None:
    for table in detail_tables(result):
        console.print()
        show_table(console, table)


def show_table(console: Console, table: Table) -> None:
    if not table.rows:
        return
    console.print(table.title)
    least = [
        max(len(text) for text in (*heading.split(), *(row[column] for row in table.rows)))
        for column, heading in enumerate(table.headings)
    ]
    for block in _blocks(least, console.width):
        drawn = rich_table.Table(box=None, padding=(0, 0, 0, _GAP))
        spare = console.width - sum(least[column] + _GAP for column in block)
        for column in block:
            heading = table.headings[column]
            extra = max(min(len(heading) - least[column], spare), 0)  # a heading wraps only if it must
            spare -= extra
            justify: JustifyMethod = "right" if column else "left"
            drawn.add_column(heading, justify=justify, width=least[column] + extra, overflow="fold")
        for place, row in enumerate(table.rows):
            drawn.add_row(*(row[column] for column in block), style="bold" if place == table.bold_row else "")
        console.print(drawn)


def _blocks(widths: list[int], window: int) -> list[list[int]]:
    """Split the columns into blocks that fit the window, each with the first column, so no figure is cut."""
    blocks = [[0]]
    for column in range(1, len(widths)):
        if len(blocks[-1]) > 1 and sum(widths[each] + _GAP for each in (*blocks[-1], column)) > window:
            blocks.append([0])
        blocks[-1].append(column)
    return blocks
