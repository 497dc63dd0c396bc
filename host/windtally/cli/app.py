"""The `windtally` program: its commands, and how it ends."""

import atexit
import gc
import importlib
import os
import sys
from typing import Annotated, NoReturn

import typer

from windtally.cli.encoding import never_fail_on_a_character
from windtally.errors import UserError
from windtally.text.wording import explain
from windtally.version import VERSION

# In the order in which a project needs them, which is the order of `--help`.
_COMMANDS = (
    "demo",
    "init",
    "wind",
    "plan",
    "flash",
    "status",
    "download",
    "visit",
    "recharge",
    "import_",
    "merge",
    "verify",
    "export",
    "fleet",
    "simulate",
)

app = typer.Typer(
    help="Check a water-pumping windmill against what was predicted for it.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(asked: bool) -> None:
    if asked:
        print(f"windtally {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    pass


for _name in _COMMANDS:
    _run = importlib.import_module(f"windtally.cli.commands.{_name}").run
    # Left alone, the list of commands would cut each summary off at the line's end.
    app.command(_name.rstrip("_"), short_help=_run.__doc__.splitlines()[0])(_run)


def main() -> None:
    _start_quickly()
    never_fail_on_a_character()
    try:
        app(prog_name="windtally")
    except UserError as error:
        _refuse(explain(error))
    except OSError as error:
        # A stick pulled out, or a file that another program holds, can strike at any read.
        if error.filename is None:
            raise
        _refuse(
            f"{error.filename}: {error.strerror}. Check that it is there, and not open in another program."
        )


def _start_quickly() -> None:
    """Turn off needless work that takes a third of the import time, which is most of a short command."""
    gc.set_threshold(100_000)  # imports make many objects and hardly any garbage
    atexit.register(gc.freeze)  # the process is ending, so the last collection frees nothing that matters
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # no matrix here is large enough to share out
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # it would search every installed package


def _refuse(message: str) -> NoReturn:
    print(f"windtally: {message}", file=sys.stderr)
    sys.exit(2)
