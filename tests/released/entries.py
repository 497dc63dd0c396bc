"""Describe each part of the present interface as a set of one-line entries."""

import inspect
import json
import re
from collections import defaultdict

import pandas as pd
import typer

# The keys of these JSON objects are names that the user chose, so a path writes them as `*`.
BY_NAME = {
    "annual_cost",
    "break_even_price",
    "break_even_wind_m_s",
    "cost_items",
    "engines",
    "keep_or_replace",
    "options",
    "versus",
    "windpumps",
}
JSON_TYPES = {dict: "object", list: "array", str: "string", bool: "boolean", int: "number", float: "number"}


def json_keys(outputs):
    """Give `PATH TYPE` for pairs of a command and its JSON. A key counts only if it is never left out."""
    values = defaultdict(list)
    for path, value in _every_value(outputs):
        values[path].append(value)
    entries = set()
    for path, found in values.items():
        parent, _, key = path.rpartition(".")
        objects = [each for each in values.get(parent, ()) if isinstance(each, dict)]
        if key.endswith(("[]", "*")) or all(key in each for each in objects):
            kinds = {JSON_TYPES[type(each)] for each in found if each is not None}
            entries |= {f"{path} {kind}" for kind in kinds or {"null"}}
    return entries


def json_words(outputs):
    """Give `PATH VALUE` for every string in pairs of a command and its JSON."""
    return {f"{path} {value}" for path, value in _every_value(outputs) if isinstance(value, str)}


def _every_value(pairs):
    for path, value in pairs:
        yield path, value
        if isinstance(value, list):
            yield from _every_value((f"{path}[]", item) for item in value)
        elif isinstance(value, dict):
            by_name = path.rpartition(".")[2] in BY_NAME
            yield from _every_value((f"{path}.{'*' if by_name else key}", value[key]) for key in value)


def command_line(command, path="windtally"):
    """Describe a command's arguments and options, and those of the commands below it."""
    yield path
    context = typer.Context(command)
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    for parameter in command.get_params(context):
        if parameter in arguments:
            names = [f"argument {arguments.index(parameter) + 1}"]
            facts = [f"is {parameter.metavar or parameter.name.upper()}"]
        else:
            names = parameter.opts + parameter.secondary_opts
            facts = ["takes no value" if parameter.is_flag else "takes a value"]
        usage, _ = parameter.get_help_record(context) or ("", "")
        if choices := re.search(r"<(.+\|.+)>", usage):
            facts += [f"accepts {choice}" for choice in choices[1].split("|")]
        if parameter.multiple or parameter.nargs == -1:
            facts.append("may be repeated")
        if parameter.required:
            yield f"{path} requires {max(names, key=len)}"
        else:
            facts.append("is optional")
        yield from (f"{path} {name} {fact}" for name in names for fact in facts)
    if isinstance(command, typer.core.TyperGroup):
        for name in command.list_commands(context):
            yield from command_line(command.get_command(context, name), f"{path} {name}")


def settings(model):
    """Describe the keys of a pydantic model at every depth, with the values that its choices accept."""
    whole = model.model_json_schema()

    def describe(schema, path):
        yield path
        if "$ref" in schema:
            schema = whole["$defs"][schema["$ref"].rpartition("/")[2]]
        choices = [schema["const"]] if "const" in schema else schema.get("enum", ())
        yield from (f"{path} accepts {json.dumps(choice)}" for choice in choices)
        for alternative in schema.get("anyOf", ()):
            yield from describe(alternative, path)
        for key, inner in schema.get("properties", {}).items():
            required = key in schema.get("required", ())
            yield f"{path} requires {key}" if required else f"{path}.{key} is optional"
            yield from describe(inner, f"{path}.{key}")
        for keyword, suffix in (("items", "[]"), ("additionalProperties", ".*")):
            if isinstance(schema.get(keyword), dict):
                yield from describe(schema[keyword], path + suffix)

    return describe(whole, "site")


def signature(function, name):
    """Describe each way in which a function's arguments may be passed or left out."""
    path = f"{name}()"
    yield path
    for position, parameter in enumerate(inspect.signature(function).parameters.values(), 1):
        if parameter.kind in (parameter.POSITIONAL_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            yield f"{path} {parameter.name} is argument {position}"
        if parameter.kind in (parameter.KEYWORD_ONLY, parameter.POSITIONAL_OR_KEYWORD):
            yield f"{path} {parameter.name} is a keyword"
        if parameter.default is not parameter.empty:
            yield f"{path} {parameter.name} defaults to {parameter.default!r}"
        elif parameter.kind not in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield f"{path} requires {parameter.name}"


def returned(value, path):
    """Describe a DataFrame that the API returned, or the public members of a result."""
    if isinstance(value, pd.DataFrame):
        yield from (f"{path} has column {name}" for name in value.columns)
        yield from (f"{path} has index {name}" for name in value.index.names if name)
        yield from (f"{path} has attrs {name}" for name in value.attrs)
        return
    yield f"{path} returns {type(value).__name__}"
    for name in (name for name in dir(value) if not name.startswith("_")):
        member, member_path = getattr(value, name), f"{type(value).__name__}.{name}"
        if callable(member):
            yield from signature(member, member_path)
        elif isinstance(member, pd.DataFrame):
            yield from returned(member, member_path)
        else:
            yield member_path
