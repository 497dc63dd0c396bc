"""The firmware for each kind of board, as the files that go on the Pico."""

import hashlib
import subprocess
import tempfile
from functools import cache
from importlib.resources import files
from pathlib import Path

import mpy_cross

from windtally.bundling.definitions import Symbol, defines
from windtally.bundling.linking import link
from windtally.errors import UserError

BOARDS_PACKAGE = "windtally_firmware.boards"
MARK = "windtally"  # begins the name of each of our modules, and stands in our main.py and boot.py
_UNNAMED = f"{MARK}_unnamed"

# The watchdog starts before anything is loaded, so that not even a Ctrl-C leaves the Pico at the REPL.
_MAIN_PY = """\
from umachine import WDT
WDT(timeout=8000)
from {module} import {run}, {board}
{run}({board}())
"""


def board_names() -> list[str]:
    modules = (path.name.removesuffix(".py") for path in files(BOARDS_PACKAGE).iterdir())
    return sorted(module.replace("_", "-") for module in modules if not module.startswith("_"))


def check_board_name(board: str) -> None:
    if board not in board_names():
        raise UserError(f"--board {board}: there is no such board. Choose {' or '.join(board_names())}.")


def fit_program(board: str) -> str:
    """Return a program for the REPL, which sets `fit` to the board's `match()` and `MODELS`."""
    match, models = _symbol(board, "match"), _symbol(board, "MODELS")
    return f"{link([match, models], MARK)[MARK]}fit = {match.flat}(), {models.flat}\n"


@cache
def firmware_sources(board: str) -> dict[str, bytes]:
    """Return each file's source by name, with `main.py` last.

    The modules are named after their content. So a new firmware can lie beside the old one, and replacing
    `main.py` changes from one to the other in a single step.
    """
    roots = Symbol("windtally_firmware.main", "run"), _symbol(board, "ThisBoard")
    draft = link(roots, _UNNAMED)
    name = f"{MARK}_{hashlib.sha256(repr(draft).encode()).hexdigest()[:6]}"
    sources = {
        f"{module}.py".replace(_UNNAMED, name): text.replace(_UNNAMED, name) for module, text in draft.items()
    }
    if defines(boot := _symbol(board, "boot")):
        sources["boot.py"] = f"# {MARK} keeps its records beside the files: do not change this.\n"
        sources["boot.py"] += f"{link([boot], MARK)[MARK]}{boot.flat}()\n"
    sources["main.py"] = _MAIN_PY.format(module=name, run=roots[0].flat, board=roots[1].flat)
    return {file: source.encode() for file, source in sources.items()}


@cache
def compiled_firmware(board: str) -> dict[str, bytes]:
    """Return the same files with the modules precompiled, since compiling at each wake drains the cells."""
    contents = {}
    with tempfile.TemporaryDirectory() as scratch:
        for name, source in firmware_sources(board).items():
            if name.startswith(MARK):
                contents[name.replace(".py", ".mpy")] = _compiled(name, source, Path(scratch))
            else:
                contents[name] = source
    return contents


def _symbol(board: str, name: str) -> Symbol:
    return Symbol(f"{BOARDS_PACKAGE}.{board.replace('-', '_')}", name)


def _compiled(name: str, source: bytes, scratch: Path) -> bytes:
    """Compile a module under a plain name in `scratch`, as mpy-cross cannot open every Windows path."""
    (scratch / "module.py").write_bytes(source)
    try:
        compiler = mpy_cross.run("-s", name, "module.py", cwd=scratch, stderr=subprocess.PIPE)
        complaint = compiler.communicate()[1].decode(errors="replace")
    except OSError as error:
        raise UserError(
            f"The firmware compiler, mpy-cross, does not start ({error}). Run `pip install "
            "--force-reinstall mpy-cross`, and see that a virus scanner does not block it."
        ) from error
    if compiler.returncode:
        raise UserError(f"{name} does not compile: {complaint.strip()} Install windtally again.")
    return (scratch / "module.mpy").read_bytes()
