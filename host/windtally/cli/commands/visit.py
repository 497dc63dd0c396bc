import sys
from collections.abc import Callable
from datetime import datetime
from typing import Annotated, TypeVar

import typer

from windtally.cli.output import print_json, warn
from windtally.cli.parameters import JsonOption, SiteArgument
from windtally.config.visit import MEASURES, SPELLS, Event, Visit
from windtally.errors import UserError
from windtally.text.folder_summaries import future_visit_warning, visit_summary
from windtally.text.messages import say

Answer = TypeVar("Answer")


def run(
    site: SiteArgument,
    event: Annotated[
        str | None, typer.Option("--event", metavar="EVENT", help=f"One of {', '.join(Event)}.")
    ] = None,
    first_day: Annotated[
        str, typer.Option("--date", metavar="DAY", help="As 2025-06-01. Default: today.", show_default=False)
    ] = "",
    until: Annotated[
        str, typer.Option("--until", metavar="DAY", help="The last day of a stop.", show_default=False)
    ] = "",
    value: Annotated[
        str,
        typer.Option(
            "--value",
            metavar="NUMBER",
            help="; ".join(f"{name}: {measure.meaning}" for name, measure in MEASURES.items()) + ".",
            show_default=False,
        ),
    ] = "",
    cost: Annotated[
        str, typer.Option("--cost", metavar="AMOUNT", help="What was paid.", show_default=False)
    ] = "",
    note: Annotated[str, typer.Option("--note", metavar="TEXT", help="Any remark.", show_default=False)] = "",
    as_json: JsonOption = False,
) -> None:
    """Record in visits.csv what was found or done at a site. Without --event, it asks."""
    from windtally.archive.visits import VISITS_FILE, add_visit, load_visit_log
    from windtally.config.loading import load_site
    from windtally.readers import visit_answers as answers
    from windtally.readers.visits import clean_note

    today = datetime.now(load_site(site).zone).date()
    log = load_visit_log(site)
    form = _Form(asking=event is None)
    if form.asking:
        choices = (f"{at:>3} {name}" for at, name in enumerate(Event, 1))
        print(say("Events:"), *choices, sep="\n", file=sys.stderr)
    kind = form.get("--event", event or "", say("Event, by name or number"), answers.event)
    question = say("Date [{today}]", today=today.isoformat())
    first = form.get("--date", first_day, question, lambda text: answers.day(text) or today)
    last = form.get(
        "--until",
        until,
        say("Last day, if it is over") if kind in SPELLS else "",
        lambda text: answers.until(text, first),
    )
    question = MEASURES[kind].meaning.capitalize() if kind in MEASURES else ""
    figure = form.get("--value", value, question, lambda text: answers.value(text, kind, first))
    paid = form.get("--cost", cost, say("Cost, if any"), answers.cost)
    note = form.get("--note", note, say("Note, if any"), clean_note)
    visit = Visit(first, kind, last, figure, paid, note)

    added = add_visit(site, visit)
    for remark in log.notes if log else ():
        warn(remark)
    if first > today:
        warn(future_visit_warning(first, VISITS_FILE))
    if as_json:
        print_json({"added": added, "visit": visit})
    else:
        print(visit_summary(visit, site / VISITS_FILE, added=added))


class _Form:
    """The answers for one visit. Each comes from its option, or is asked for until it is valid."""

    def __init__(self, *, asking: bool) -> None:
        self.asking = asking

    def get(self, flag: str, given: str, question: str, parse: Callable[[str], Answer]) -> Answer:
        while self.asking and question and not given:
            print(f"{question}: ", end="", file=sys.stderr, flush=True)
            if not (answer := sys.stdin.readline()):
                raise UserError(
                    "no answer came, and nothing was added. Give the visit as options: --event and so on."
                )
            try:
                return parse(answer.strip())
            except ValueError as error:
                print(" ", say("Not taken: {reason}", reason=str(error)), file=sys.stderr)
        try:
            return parse(given)
        except ValueError as error:
            raise UserError(f"{flag}: {error}") from error
