"""The option `--units`, which every command that shows results gets from here."""

import functools
import inspect
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path

from windtally.cli.parameters import UnitsOption
from windtally.errors import UserError
from windtally.text.quantities import showing
from windtally.text.wording import explain
from windtally.units import UnitSystem

Command = Callable[..., None]


def with_units(command: Command) -> Command:
    """Run a command in the units that were asked for, or else in those of its site."""

    @functools.wraps(command)
    def run(units: UnitSystem | None = None, **arguments: object) -> None:
        with showing(units or _site_units(arguments) or _fleet_units(arguments)):
            try:
                command(**arguments)
            except UserError as error:
                raise UserError(explain(error)) from error  # its notes are worded in these units too

    added = inspect.Parameter("units", inspect.Parameter.KEYWORD_ONLY, default=None, annotation=UnitsOption)
    parameters = [*inspect.signature(command).parameters.values(), added]
    vars(run)["__signature__"] = inspect.Signature(parameters)
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run


def _site_units(arguments: Mapping[str, object]) -> UnitSystem | None:
    """Read the units of the command's site."""
    folder = arguments.get("site") or arguments.get("file")
    if isinstance(folder, str | Path):
        with suppress(UserError, OSError):  # the command itself reports a site that cannot be read
            if Path(folder).is_dir():
                from windtally.config.loading import load_site

                return load_site(Path(folder)).units
    return None


def _fleet_units(arguments: Mapping[str, object]) -> UnitSystem:
    """A fleet is shown in US units if every site that can be read asks for them."""
    if not isinstance(folder := arguments.get("folder"), str | Path):
        return "metric"
    from windtally.config.loading import load_site
    from windtally.workflows.fleet import find_sites

    units: UnitSystem = "metric"
    with suppress(UserError, OSError):
        for site in find_sites(Path(folder)):
            with suppress(UserError, OSError):
                if (units := load_site(site).units) == "metric":
                    break
    return units
