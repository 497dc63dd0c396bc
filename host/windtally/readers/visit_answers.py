"""The parts of one visit as typed at the keyboard. Each raises a ValueError that holds the cure."""

import re
from datetime import date

from windtally.amounts import unit_text
from windtally.config.visit import MEASURES, Event, Visit, check_visit, parse_event
from windtally.readers import dates
from windtally.readers.numbers import parse_number
from windtally.readers.visits import parse_cost, parse_day, parse_value
from windtally.units import us_key


def event(text: str) -> Event:
    """By its name, or by its number in the list."""
    return {str(at): each for at, each in enumerate(Event, 1)}.get(text) or parse_event(text)


def day(text: str) -> date | None:
    if not text:
        return None
    order = dates.likeliest_order(dates.possible_orders([text]))
    if order is None:
        raise ValueError(f"{text} may have the day or the month first. Write it as 2025-06-01 or 1 Jun 2025.")
    return parse_day(text, order)


def until(text: str, first: date) -> date | None:
    last = day(text)
    check_visit(Visit(first, Event.NOTE, until=last))
    return last


def value(text: str, kind: Event, first: date, *, needs_unit: bool = False) -> float | None:
    """`needs_unit` is for people who use US units, whose bare number would be misread as a metric one."""
    if text and kind not in MEASURES:
        raise ValueError(
            f"{kind} takes no value. Give an amount of money as the cost, and anything else as the note."
        )
    both = (
        re.fullmatch(r"(.+?) *(?:/| in ) *(\d+)(?: *strokes)?", text) if kind is Event.BUCKET_TEST else None
    )
    if needs_unit and (bare := parse_number(both[1] if both else text)) and bare.value and not bare.unit:
        metric, strokes = MEASURES[kind].unit, f"/{both[2]}" if both else ""
        choices = (f'"{bare.value:g} {unit_text(key)}{strokes}"' for key in (us_key(metric), metric))
        raise ValueError(f"{text} has no unit. Write {' or '.join(choices)}.")
    if both:
        return per_stroke(both[1], both[2], first)
    figure = parse_value(text, kind)
    if text and figure is None:
        raise ValueError(f"'{text}' is not a number. Give the {MEASURES[kind].meaning}.")
    check_visit(Visit(first, kind, value=figure), text)
    return figure


def per_stroke(litres: str, strokes: str, first: date) -> float:
    """A bucket test's litres per stroke, from the water that was caught and the strokes that lifted it."""
    water, count = parse_value(litres, Event.BUCKET_TEST), parse_number(strokes)
    if water is None or water < 0:
        raise ValueError(f"'{litres}' is not a number of litres. Give the water that was caught, as 20.")
    if not count or count.unit or count.value < 1:
        raise ValueError(f"'{strokes}' is not a number of strokes. Give how many were counted, as 26.")
    figure = round(water / count.value, 4)
    check_visit(Visit(first, Event.BUCKET_TEST, value=figure))
    return figure


def cost(text: str) -> float | None:
    paid = parse_cost(text, ".")
    if text and (paid is None or paid < 0):
        raise ValueError(f"'{text}' is not an amount. Give what was paid, as 450 or 12.50.")
    return paid
