"""Gathering the definitions that a program needs into as few modules as can be.

On a Pico, finding a file takes longer than running it. So all that is always needed goes into one module,
and each import inside a function starts another, which is loaded only if that function runs.
"""

import ast
from collections.abc import Sequence

from windtally.bundling.definitions import Definition, Symbol, definition_of

# MicroPython looks for these among the files before it takes its own, unless they have a "u" in front.
SEARCHED_FOR = ("binascii", "json", "machine", "struct")


def link(roots: Sequence[Symbol], name: str) -> dict[str, str]:
    """Return the source of each module by its name. The first, `name`, defines `flat` of each root."""
    definitions: dict[Symbol, Definition] = {}
    homes: dict[Symbol, str] = {}
    contents: dict[str, list[Symbol]] = {}

    def gather(symbol: Symbol, module: str) -> None:
        if symbol.is_ours and symbol not in homes:
            homes[symbol], definitions[symbol] = module, definition_of(symbol)
            for need in definitions[symbol].needs:
                gather(need, module)
            contents.setdefault(module, []).append(symbol)
            waiting.extend(
                (late, f"{name}_{late.flat}".lower()) for _, late in definitions[symbol].late_imports
            )

    waiting = [(root, name) for root in roots]
    for symbol, module in waiting:  # which grows
        gather(symbol, module)
    if len({symbol.flat for symbol in homes}) < len(homes):
        raise ValueError("two modules of the same name define the same global")
    for definition in definitions.values():
        for statement, symbol in definition.late_imports:
            statement.module = homes[symbol]
    return {
        module: _source(module, [definitions[symbol] for symbol in symbols], homes)
        for module, symbols in contents.items()
    }


def _source(module: str, definitions: list[Definition], homes: dict[Symbol, str]) -> str:
    imports: dict[str, list[str]] = {}
    for need in sorted({need for definition in definitions for need in definition.needs}):
        if not need.is_ours:
            built_in = f"u{need.module}" if need.module in SEARCHED_FOR else need.module
            imports.setdefault(built_in, []).append(f"{need.name} as {need.flat}")
        elif homes[need] != module:
            imports.setdefault(homes[need], []).append(need.flat)
    lines = [f"from {other} import {', '.join(names)}" for other, names in imports.items()]
    return "\n".join([*lines, *(ast.unparse(definition.statement) for definition in definitions), ""])
