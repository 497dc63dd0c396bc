import contextlib
import signal
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from windtally.cli.output import progress_bar
from windtally.cli.reading import with_reading_options
from windtally.readers.read_options import ReadOptions
from windtally.wording import counted, day

if TYPE_CHECKING:
    from windtally.workflows.simulate import Served


@with_reading_options
def run(
    days: Annotated[int, typer.Option("--days", metavar="N", min=1, max=7305, help="Days it has run.")] = 30,
    seed: Annotated[int, typer.Option("--seed", metavar="S", min=0, help="Picks the wind and gusts.")] = 0,
    wind: Annotated[
        Path | None,
        typer.Option(
            "--wind", metavar="FILE", help="Wind at the hub, not scaled for height; cut or repeated."
        ),
    ] = None,
    *,
    reading: ReadOptions,
) -> None:
    """Serve a virtual logger that has stood on a simulated windpump for the last N days.

    The first line printed is its port, for `status`, `download` and `flash`. It serves until Ctrl-C.
    """
    from windtally.readers.wind import read_wind
    from windtally.workflows.simulate import simulate

    record = read_wind(wind, reading) if wind else None
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that being stopped also tidies up
    with contextlib.suppress(KeyboardInterrupt), contextlib.ExitStack() as serving:
        with progress_bar("Logging") as progress:
            served = serving.enter_context(simulate(days, seed, record.table if record else None, progress))
        print(served.bridge.url, flush=True)
        for note in record.notes if record else ():
            print(note, file=sys.stderr)
        if record:
            print("These speeds are taken as the wind at the hub, whatever their height.", file=sys.stderr)
        print(_description(served, days), flush=True)
        served.bridge.wait()


def _description(served: "Served", days: int) -> str:
    bridge, fed = served.bridge, served.fed
    lines = [
        f"A virtual logger on {served.interpreter} has counted {fed['wind']:,} wind pulses and "
        f"{fed['strokes']:,} strokes of a simulated 3 m windpump in {counted(days, 'day')}."
    ]
    if served.breakdown:
        lines.append(f"It was broken from {day(served.breakdown.start)} to {day(served.breakdown.end)}, UTC.")
    if bridge.pty:
        lines.append(f"The logger is also on {bridge.pty}.")
    lines.append(f"In another window, try `windtally download SITE --port {bridge.url}`. Ctrl-C stops it.")
    return "\n".join(lines)
