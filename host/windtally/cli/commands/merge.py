from pathlib import Path
from typing import Annotated

import typer

from windtally.cli.output import print_json, warn
from windtally.cli.parameters import JsonOption, SiteArgument
from windtally.text.folder_summaries import merge_summary
from windtally.text.wording import words


def run(
    site: SiteArgument,
    other: Annotated[
        Path, typer.Argument(metavar="OTHER", help="Another copy of that folder, or of its visits.csv.")
    ],
    same_site: Annotated[
        bool, typer.Option("--same-site", help="Merge although the two differ in name or in logger.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Take in another laptop's copy of a site: downloads, imports, well tests and visits.

    Corrections and withdrawals are taken in too. OTHER is not changed, and merging twice adds nothing.
    """
    from windtally.workflows.merge import merge

    result = merge(site, other, same_site=same_site)
    if as_json:
        print_json(result)
    else:
        print(merge_summary(result, site, other), *words(result.changes), sep="\n  ")
    for warning in result.warnings:
        warn(warning)
