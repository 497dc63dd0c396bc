import sys
from pathlib import Path
from typing import Annotated

import typer

from windtally.cli.output import print_json, progress_bar, warn
from windtally.cli.parameters import JsonOption, PortOption, SetClockOption, SiteArgument
from windtally.wording import counted, number


def run(
    site: SiteArgument,
    port: PortOption = None,
    uf2: Annotated[
        Path | None,
        typer.Option("--uf2", metavar="FILE", help="First install this MicroPython on a Pico in boot mode."),
    ] = None,
    swapped: Annotated[
        bool, typer.Option("--swapped", help="Take over a logger that was set up for another site.")
    ] = False,
    set_clock: SetClockOption = False,
    as_json: JsonOption = False,
) -> None:
    """Install the firmware, set the logger's site and clock, and prove that it logs.

    Records are never erased. Run it again after an interruption, or to apply changes in site.toml.
    """
    from windtally.link.clock import local_time_text
    from windtally.workflows.flash import flash

    try:
        with progress_bar("Flashing") as progress:
            result = flash(site, port, uf2=uf2, swapped=swapped, trust_laptop=set_clock, progress=progress)
    except KeyboardInterrupt:
        print("Stopped. Run the same command again before the logger goes to the field.", file=sys.stderr)
        raise
    if as_json:
        print_json(result)
    else:
        interval = counted(result.interval_s // 60, "minute")
        print(f"Firmware {result.firmware}: {result.files} files copied to {result.port} and verified.")
        print(f'Logger {result.logger_id} logs for "{result.site}" every {interval}.')
        reading = f"{'was set to' if result.clock_set else 'reads'} {local_time_text(result.logger_time)}"
        print(f"Its clock {reading}. Check that against a watch.")
        print(f"Battery: {number(result.battery_v, 2)} V.")
        print("A test record was written and read back.")
        print("If it is mounted on a later day, give that day to the next download, with --since.")
    for warning in result.warnings:
        warn(warning)
