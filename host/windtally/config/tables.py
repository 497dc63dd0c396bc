"""Which tables `site.toml` may hold, and where."""

from collections.abc import Iterator
from functools import cache
from typing import get_args, get_origin

from pydantic import BaseModel

from windtally.config.site import Site

Keys = tuple[str, ...]
ANY_NAME = "NAME"  # in a table whose keys the user chooses


@cache
def site_tables() -> tuple[tuple[Keys, type[BaseModel]], ...]:
    """List every table, with the path of keys to it."""
    return tuple(_tables(Site))


def model_at(keys: Keys) -> type[BaseModel] | None:
    for place, model in site_tables():
        if len(place) == len(keys) and all(a in (b, ANY_NAME) for a, b in zip(place, keys, strict=True)):
            return model
    return None


def _tables(annotation: object, keys: Keys = ()) -> Iterator[tuple[Keys, type[BaseModel]]]:
    if get_origin(annotation) is dict:
        yield from _tables(get_args(annotation)[1], (*keys, ANY_NAME))
    elif (
        get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, BaseModel)
    ):
        yield keys, annotation
        for name, field in annotation.model_fields.items():
            yield from _tables(field.annotation, (*keys, name))
    else:
        for argument in get_args(annotation):
            yield from _tables(argument, keys)
