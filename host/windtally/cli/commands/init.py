from typing import Annotated

import typer

from windtally.archive.new_site import create_site, example_names, example_prices
from windtally.cli.output import console, print_json
from windtally.cli.parameters import JsonOption, SiteArgument

_EXAMPLE_HELP = f"Start from a worked case, not at today's prices: {', '.join(example_names())}."


def run(
    site: SiteArgument,
    example: Annotated[str | None, typer.Option("--example", metavar="NAME", help=_EXAMPLE_HELP)] = None,
    as_json: JsonOption = False,
) -> None:
    """Start a site: write a commented site.toml. An existing one is never overwritten."""
    path = create_site(site, example)
    if as_json:
        print_json({"path": path, "example": example})
        return
    folder = f'"{site}"' if " " in str(site) else str(site)
    if example is None:
        advice = (
            "Open it in a text editor, and first change the lines marked CHANGE.\n"
            f"For a prediction, fill in wind_m_s under [plan] too, and then: windtally plan {folder}"
        )
    else:
        advice = (
            f"Its prices are {example_prices(example)}. To see its tables: windtally plan {folder} --details"
        )
    console().print(f"Wrote {path}\n{advice}", soft_wrap=True)
