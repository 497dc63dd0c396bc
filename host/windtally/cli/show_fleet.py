"""The result of `fleet` in the terminal."""

from rich.console import Console
from rich.table import Table

from windtally.text.fleet import fleet_period, fleet_summary, ranking_table
from windtally.text.messages import say
from windtally.text.wording import word, words
from windtally.workflows.fleet import Fleet


def show_fleet(console: Console, fleet: Fleet) -> None:
    console.print(fleet_period(fleet), style="bold")
    for sentence in fleet_summary(fleet):
        console.print(sentence)
    if fleet.sites:
        _show_ranking(console, fleet)
    lists = {
        say("Due a visit"): [f"{name}: {'; '.join(words(reasons))}" for name, reasons in fleet.due_a_visit],
        say("Too little data"): [f"{site.folder}: {word(site.reason)}" for site in fleet.too_little_data],
        say("Could not be read"): [f"{site.folder}: {word(site.reason)}" for site in fleet.unreadable],
        say("Warnings about the folders"): words(fleet.folder_warnings),
    }
    for title, lines in lists.items():
        if lines:
            console.print(f"\n{title}", style="bold")
            console.print("\n".join(f"  {line}" for line in lines))


def _show_ranking(console: Console, fleet: Fleet) -> None:
    ranking, drawn = ranking_table(fleet), Table(box=None, padding=(0, 0, 0, 2))
    drawn.add_column(ranking.headings[0], overflow="fold")
    for heading in ranking.headings[1:]:
        drawn.add_column(heading, justify="right", no_wrap=True)
    for row in ranking.rows:
        drawn.add_row(*row)
    console.print(f"\n{ranking.title}", style="bold")
    console.print(drawn)
