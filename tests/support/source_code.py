"""The product's own source as syntax trees, for tests of the rules that it must keep."""

import ast
from functools import cache
from pathlib import Path

import windtally

PACKAGE = Path(windtally.__file__).parent


@cache
def modules():
    """Each module's tree, by its path within the package."""
    paths = sorted(PACKAGE.rglob("*.py"))
    return {path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_text("utf-8")) for path in paths}


def calls(*names):
    """Every call of a function with one of these names, and where it stands."""
    return [
        (f"{path}:{node.lineno}", node)
        for path, tree in modules().items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) in names
    ]


def strings(tree):
    return [
        node.value
        for node in ast.walk(tree)
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    ]
