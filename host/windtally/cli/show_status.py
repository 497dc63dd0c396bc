"""A logger's status in the terminal."""

from collections.abc import Iterable

from windtally.cli.output import console
from windtally.link.status import LiveReading, Status
from windtally.text.logger_status import live_line, status_table
from windtally.text.messages import say


def show_status(status: Status) -> None:
    for label, value in status_table(status).rows:
        print(f"{label:<14}{value}")


def show_live(readings: Iterable[LiveReading]) -> None:
    """Show live readings on one changing line in a terminal, and on a line each in a file or a pipe."""
    from rich.live import Live

    terminal = console()
    print(say("Counting from now. Spin the cups and work the pump; Ctrl-C ends."), flush=True)
    if terminal.is_terminal:
        with Live(console=terminal, auto_refresh=False) as line:
            for reading in readings:
                line.update(live_line(reading), refresh=True)
    else:
        for reading in readings:
            print(live_line(reading), flush=True)
