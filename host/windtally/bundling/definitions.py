"""The firmware's top-level definitions, each rewritten so that all can share one namespace.

A global `name` of module `log` becomes `log__name`, a whole-number constant becomes its value, and
annotations go. A module may hold only imports, assignments to one name, functions, classes, and
`if TYPE_CHECKING`. It may import a module inside a function, so that it is loaded only when needed.
"""

import ast
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from typing import NamedTuple

OUR_PACKAGES = ("windtally_core", "windtally_firmware")

Function = ast.FunctionDef | ast.Lambda
Comprehension = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp


class Symbol(NamedTuple):
    """A global of a module, or with no name the module itself."""

    module: str
    name: str = ""

    @property
    def flat(self) -> str:
        return f"{self.module.rpartition('.')[2]}__{self.name}"

    @property
    def is_ours(self) -> bool:
        return self.module.partition(".")[0] in OUR_PACKAGES


@dataclass
class Definition:
    statement: ast.stmt
    needs: dict[Symbol, None] = field(default_factory=dict)  # in the order of first use
    # Imports inside its functions. Their `module` is filled in once it is known which file has the symbol.
    late_imports: list[tuple[ast.ImportFrom, Symbol]] = field(default_factory=list)


def defines(symbol: Symbol) -> bool:
    return symbol.name in _statements(symbol.module)


def definition_of(symbol: Symbol) -> Definition:
    statement = ast.parse(ast.unparse(_statements(symbol.module)[symbol.name])).body[0]  # a copy
    definition = Definition(statement)
    _Rewriter(symbol.module, definition).visit(statement)
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        statement.name = symbol.flat
    return definition


@cache
def _body(module: str) -> list[ast.stmt]:
    package, *inner = module.split(".")
    if not inner or files(package).joinpath(*inner).is_dir():
        inner.append("__init__")
    return ast.parse(files(package).joinpath(f"{'/'.join(inner)}.py").read_text(encoding="utf-8")).body


@cache
def _statements(module: str) -> dict[str, ast.stmt]:
    found: dict[str, ast.stmt] = {}
    for statement in _body(module):
        match statement:
            case ast.FunctionDef(name) | ast.ClassDef(name) | ast.Assign([ast.Name(name)]):
                found[name] = statement
            case ast.AnnAssign(ast.Name(name) as target, value=ast.expr() as value):
                found[name] = ast.Assign([target], value, lineno=0)
            case (
                ast.Import() | ast.ImportFrom() | ast.Expr(ast.Constant()) | ast.If(ast.Name("TYPE_CHECKING"))
            ):
                pass
            case _:
                raise ValueError(f"{module}, line {statement.lineno}: this statement cannot be bundled")
    return found


@cache
def _globals(module: str) -> dict[str, Symbol]:
    return {name: Symbol(module, name) for name in _statements(module)} | dict(_imported(_body(module)))


def _imported(statements: Iterable[ast.AST]) -> Iterator[tuple[str, Symbol]]:
    for statement in statements:
        if isinstance(statement, ast.Import):
            yield from ((alias.asname or alias.name, Symbol(alias.name)) for alias in statement.names)
        elif isinstance(statement, ast.ImportFrom):
            module = Symbol(str(statement.module))
            yield from (
                (alias.asname or alias.name, _member(module, alias.name)) for alias in statement.names
            )


def _member(module: Symbol, name: str) -> Symbol:
    if not module.is_ours:
        return Symbol(module.module, name)
    return _globals(module.module).get(name) or Symbol(f"{module.module}.{name}")


@cache
def _constant(symbol: Symbol) -> int | None:
    """Return the value of a global that is a whole number, worked out from other such globals."""
    match _statements(symbol.module)[symbol.name] if symbol.is_ours else None:
        case ast.Assign(value=ast.Call(ast.Name("const"), [value])) | ast.Assign(value=value):
            parts = list(ast.walk(value))
        case _:
            return None
    arithmetic = ast.BinOp | ast.UnaryOp | ast.operator | ast.unaryop | ast.Constant | ast.Name | ast.Load
    if not all(isinstance(part, arithmetic) for part in parts):
        return None
    known = _globals(symbol.module)
    names = {part.id: _constant(known[part.id]) for part in parts if isinstance(part, ast.Name)}
    result = None if None in names.values() else eval(ast.unparse(value), names)
    return result if isinstance(result, int) else None


def _in_scope(node: ast.AST) -> Iterator[ast.AST]:
    """Yield what lies within a node, down to where a new scope begins."""
    for child in ast.iter_child_nodes(node):
        yield child
        if not isinstance(child, Function | Comprehension):
            yield from _in_scope(child)


class _Rewriter(ast.NodeTransformer):
    def __init__(self, module: str, definition: Definition) -> None:
        self._definition = definition
        self._names = _globals(module)  # those that no local hides
        self._late: dict[Symbol, list[Symbol]] = {}  # what is used of each import inside a function

    def visit(self, node: ast.AST) -> ast.AST:
        outer = self._names
        if isinstance(node, Function | Comprehension):
            inside = list(_in_scope(node))
            local = {each.arg for each in inside if isinstance(each, ast.arg)}
            local |= {e.id for e in inside if isinstance(e, ast.Name) and isinstance(e.ctx, ast.Store)}
            local |= {e.name for e in inside if isinstance(e, ast.ExceptHandler | ast.FunctionDef) and e.name}
            late = dict(_imported(inside))
            self._names = {name: symbol for name, symbol in outer.items() if name not in local} | late
            self._late |= {symbol: _used_of(symbol, name, node) for name, symbol in late.items()}
        rewritten: ast.AST = super().visit(node)
        self._names = outer
        return rewritten

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        node.returns = None
        return self.generic_visit(node)

    def visit_arg(self, node: ast.arg) -> ast.AST:
        return ast.arg(node.arg)

    def visit_AnnAssign(self, node: ast.AnnAssign) -> ast.AST:
        return self.visit(ast.Assign([node.target], node.value, lineno=0)) if node.value else ast.Pass()

    def visit_ImportFrom(self, node: ast.ImportFrom) -> list[ast.ImportFrom]:
        used = [each for _, symbol in _imported([node]) for each in self._late[symbol]]
        imports = [(ast.ImportFrom("", [ast.alias(symbol.flat)], 0), symbol) for symbol in used]
        self._definition.late_imports += imports
        return [statement for statement, _ in imports]

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        owner = self._names.get(node.value.id) if isinstance(node.value, ast.Name) else None
        if owner is None or owner.name:
            return self.generic_visit(node)
        return self._reference(_member(owner, node.attr), node.ctx)

    def visit_Name(self, node: ast.Name) -> ast.AST:
        return self._reference(self._names[node.id], node.ctx) if node.id in self._names else node

    def _reference(self, symbol: Symbol, context: ast.expr_context) -> ast.expr:
        if isinstance(context, ast.Load):
            if (value := _constant(symbol)) is not None:
                return ast.Constant(value)
            if not any(symbol in used for used in self._late.values()):
                self._definition.needs[symbol] = None
        return ast.Name(symbol.flat, context)


def _used_of(symbol: Symbol, name: str, function: ast.AST) -> list[Symbol]:
    """List the globals that a function reaches through a name that it imports."""
    if symbol.name:
        return [symbol]
    reached = (each for each in ast.walk(function) if isinstance(each, ast.Attribute))
    names = {each.attr for each in reached if isinstance(each.value, ast.Name) and each.value.id == name}
    return [_member(symbol, each) for each in sorted(names)]
