"""Bundling must keep the meaning of the sources, and leave out what a board does not need."""

import ast
import builtins
import symtable

import pytest

from windtally.bundling import definitions
from windtally.bundling.definitions import Symbol
from windtally.bundling.firmware_files import board_names, firmware_sources
from windtally.bundling.linking import link
from windtally_core import record

PIO_WORDS = {"label", "set", "jmp", "pin", "y", "x_dec", "y_dec"}  # which `asm_pio` supplies


def globals_used(table):
    used = {
        symbol.get_name() for symbol in table.get_symbols() if symbol.is_global() and symbol.is_referenced()
    }
    return used.union(*map(globals_used, table.get_children()))


@pytest.mark.parametrize("board", board_names())
def test_every_name_in_every_bundle_is_defined_also_on_paths_that_no_test_runs(board):
    sources = {name.removesuffix(".py"): source.decode() for name, source in firmware_sources(board).items()}
    tables = {name: symtable.symtable(source, name, "exec") for name, source in sources.items()}
    defined = {
        name: {each.get_name() for each in table.get_symbols() if each.is_assigned() or each.is_imported()}
        for name, table in tables.items()
    }
    for name, source in sources.items():
        assert globals_used(tables[name]) <= defined[name] | set(dir(builtins)) | PIO_WORDS
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("windtally"):
                assert {alias.name for alias in node.names} <= defined[node.module]


def test_a_wake_loads_neither_the_console_nor_the_other_board():
    first = next(iter(firmware_sources("low-power").values())).decode()
    assert "class logger__Logger" in first
    assert not [
        word for word in ("class console__", "class pcf8583__", "rp2", "import json") if word in first
    ]


def test_a_bundled_function_gives_what_its_source_gives(monkeypatch):
    monkeypatch.setattr("windtally.bundling.linking.SEARCHED_FOR", ())
    decode, names = Symbol("windtally_core.record", "decode"), {}
    exec(link([decode], "bundle")["bundle"], names)
    sample = record.Sample(7, 1_800_000_000, 3, (1, 2, 3), 5, 4500, -3.5, None)
    assert vars(names[decode.flat](sample.encode())) == vars(sample)


def test_locals_that_share_a_global_s_name_stay_local(monkeypatch):
    source = """
size = 3
table = (size, size + 1)
def lookup(size, scale=2):
    return [table for table in (size,)] + [table[0] * scale] + [(lambda table: table)(9)]
"""
    module = "windtally_core.made_up"
    monkeypatch.setattr(definitions, "_body", lambda _: ast.parse(source).body)
    names = {}
    exec(link([Symbol(module, "lookup")], "bundle")["bundle"], names)
    assert names["made_up__lookup"](5) == [5, 6, 9]
