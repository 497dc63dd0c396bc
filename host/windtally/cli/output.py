"""Printing. Results go to standard output; progress and warnings to standard error."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from windtally.facts import Note
from windtally.progress import Progress
from windtally.text.messages import say
from windtally.text.wording import as_json, word

if TYPE_CHECKING:
    from rich.console import Console


def console(*, stderr: bool = False) -> "Console":
    from windtally.cli.rich_console import PlainTextConsole

    return PlainTextConsole(stderr=stderr)


def print_json(result: object) -> None:
    """Print a result as one JSON object, in ASCII so that any console or pipe carries it."""
    print(json.dumps(as_json(result), indent=2, allow_nan=False))


def warn(note: Note) -> None:
    print(say("Warning: {note}", note=word(note)), file=sys.stderr)


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """Show a progress bar during the `with` block, if standard error is a terminal."""
    import rich.progress

    terminal = console(stderr=True)
    with rich.progress.Progress(console=terminal, transient=True, disable=not terminal.is_terminal) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
