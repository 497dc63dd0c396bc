import sys
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from functools import partial
from typing import Annotated, TypeVar

import typer

from windtally.cli.output import print_json, warn
from windtally.cli.parameters import JsonOption, SiteArgument
from windtally.config.visit import MEASURES, SPELLS, Event, Visit
from windtally.errors import UserError
from windtally.text.folder_summaries import (
    bucket_test_summary,
    decision_summary,
    future_visit_warning,
    visit_summary,
)
from windtally.text.messages import message, say
from windtally.text.quantities import shows_us_units

Answer = TypeVar("Answer")

_US_QUESTIONS = {
    Event.BUCKET_TEST: message("Water and strokes, as 5 gal/26"),
    Event.PUMP_CHANGED: message("Water per stroke, as 0.2 gal"),
    Event.ANEMOMETER_CHANGED: message("Wind per Hz, as 1.5 mph"),
    Event.METER_CHANGED: message("Water per pulse, as 1 gal"),
    Event.WELL_DEPTH: message("Depth from the rim to the water, as 45 ft"),
}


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
            help="; ".join(f"{name}: {measure.meaning}" for name, measure in MEASURES.items())
            + '. Or give a unit, as "45 ft".',
            show_default=False,
        ),
    ] = "",
    litres: Annotated[
        str,
        typer.Option(
            "--litres", metavar="NUMBER", help="A bucket test: the water caught.", show_default=False
        ),
    ] = "",
    gallons: Annotated[
        str, typer.Option("--gallons", metavar="NUMBER", help="The same, in US gallons.", show_default=False)
    ] = "",
    strokes: Annotated[
        str,
        typer.Option("--strokes", metavar="NUMBER", help="The strokes that lifted it.", show_default=False),
    ] = "",
    cost: Annotated[
        str, typer.Option("--cost", metavar="AMOUNT", help="What was paid.", show_default=False)
    ] = "",
    note: Annotated[str, typer.Option("--note", metavar="TEXT", help="Any remark.", show_default=False)] = "",
    withdraw: Annotated[
        bool,
        typer.Option(
            "--withdraw", help="Take back the visit that fits the other options, in merged copies too."
        ),
    ] = False,
    keep: Annotated[
        bool, typer.Option("--keep", help="Make a withdrawn, deleted or disputed visit count.")
    ] = False,
    code: Annotated[
        str,
        typer.Option(
            "--code",
            metavar="CODE",
            help='The visit to withdraw or keep, by its code in a message; "missing" is every deleted row.',
            show_default=False,
        ),
    ] = "",
    as_json: JsonOption = False,
) -> None:
    """Record in visits.csv what was found or done at a site. Without --event, it asks."""
    from windtally.archive.lock import locked
    from windtally.archive.visit_book import VisitBook
    from windtally.archive.visit_sheet import VISITS_FILE
    from windtally.archive.visits import decide_on_visits, described
    from windtally.config.loading import load_site
    from windtally.workflows.visit import finish_visit, record_visit

    settings = load_site(site)
    today = datetime.now(settings.zone).date()
    if litres and gallons:
        raise UserError("--litres and --gallons say the same thing. Give one of them.")
    litres = f"{gallons} gal" if gallons else litres
    if litres or strokes:
        event = event or Event.BUCKET_TEST
    given = _Given(event, first_day, until, value, litres, strokes, cost, note)
    if withdraw and keep:
        raise UserError("--withdraw and --keep do opposite things. Give one of them.")
    if withdraw or keep:
        wanted = _wanted(given, today) | ({"code": code.strip().lower()} if code else {})
        visits = decide_on_visits(site, wanted, keep=keep)
        result: dict[str, object] = {"added": False, "visit": next(iter(visits), None)}
        result["kept" if keep else "withdrawn"] = visits
        lines = list(decision_summary([described(visit) for visit in visits], kept=keep))
        warnings = finish_visit(site, settings)
    elif code:
        raise UserError("--code names a visit that is recorded already. Add --withdraw or --keep.")
    else:
        with locked(site):  # a folder that cannot take the visit is refused before any question
            VisitBook(site)
        visit = _visit(given, today)
        added, warnings = record_visit(site, settings, visit)
        if visit.date > today:
            warnings.append(future_visit_warning(visit.date, VISITS_FILE))
        result, lines = (
            {"added": added, "visit": visit},
            [visit_summary(visit, site / VISITS_FILE, added=added)],
        )
        if visit.event is Event.BUCKET_TEST and visit.value and not value:
            lines.append(bucket_test_summary(visit.value))
    for warning in warnings:
        warn(warning)
    if as_json:
        print_json({"withdrawn": [], "kept": [], **result, "warnings": warnings})
    else:
        print(*lines, sep="\n")


@dataclass(frozen=True)
class _Given:
    """The options that describe a visit, as they were typed."""

    event: str | None
    date: str
    until: str
    value: str
    litres: str
    strokes: str
    cost: str
    note: str


def _visit(given: _Given, today: date) -> Visit:
    from windtally.readers import visit_answers as answers
    from windtally.readers.visits import clean_note

    form = _Form(asking=given.event is None)
    if form.asking:
        choices = (f"{at:>3} {name}" for at, name in enumerate(Event, 1))
        print(say("Events:"), *choices, sep="\n", file=sys.stderr)
    kind = form.get("--event", given.event or "", say("Event, by name or number"), answers.event)
    question = say("Date [{today}]", today=today.isoformat())
    first = form.get("--date", given.date, question, lambda text: answers.day(text) or today)
    question = say("Last day, if it is over") if kind in SPELLS else ""
    last = form.get("--until", given.until, question, lambda text: answers.until(text, first))
    figure = _value(form, given, kind, first)
    paid = form.get("--cost", given.cost, say("Cost, if any"), answers.cost)
    return Visit(
        first, kind, last, figure, paid, form.get("--note", given.note, say("Note, if any"), clean_note)
    )


def _value(form: "_Form", given: _Given, kind: Event, first: date) -> float | None:
    from windtally.readers import visit_answers as answers

    if not (given.litres or given.strokes):
        question = MEASURES[kind].meaning.capitalize() if kind in MEASURES else ""
        if kind is Event.BUCKET_TEST:
            question = say("Litres and strokes, as 20/26, or litres per stroke")
        if question and shows_us_units():
            question = _US_QUESTIONS[kind]()
        parse = partial(answers.value, kind=kind, first=first, needs_unit=shows_us_units())
        return form.get("--value", given.value, question, parse)
    if given.value or kind is not Event.BUCKET_TEST or not (given.litres and given.strokes):
        raise UserError(
            "--litres and --strokes go together, for a bucket_test, in place of --value. An example: "
            "--event bucket_test --litres 20 --strokes 26. For US gallons, give --gallons."
        )
    flags = "--gallons and --strokes" if given.litres.endswith(" gal") else "--litres and --strokes"
    return form.get(flags, given.litres, "", lambda text: answers.per_stroke(text, given.strokes, first))


def _wanted(given: _Given, today: date) -> dict[str, object]:
    """Parse the options that pick out a recorded visit. One that is left out fits any visit."""
    from windtally.readers import visit_answers as answers
    from windtally.readers.visits import clean_note

    form = _Form(asking=False)
    kind = form.get("--event", given.event, "", answers.event) if given.event else None
    measured = given.value or given.litres or given.strokes
    cells = {
        "event": kind,
        "date": form.get("--date", given.date, "", answers.day),
        "until": form.get("--until", given.until, "", answers.day),
        "value": _value(form, given, kind or Event.WELL_DEPTH, today) if measured else None,
        "cost": form.get("--cost", given.cost, "", answers.cost),
        "note": clean_note(given.note) or None,
    }
    return {name: cell for name, cell in cells.items() if cell is not None}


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
