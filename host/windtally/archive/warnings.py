"""What the warnings about a site's folder have in common."""

from collections.abc import Sequence
from pathlib import Path

from windtally.facts import Fact

MOST_OF_A_KIND = 8  # more would push the verdict off the screen


def typed_path(path: Path) -> Fact:
    """Stand for a path in a command that a warning advises."""
    return Fact("typed_path", path=str(path))


def first_few(notes: Sequence[Fact]) -> list[Fact]:
    more = len(notes) - MOST_OF_A_KIND
    return [*notes[:MOST_OF_A_KIND], *([Fact("more_of_this_kind", count=more)] if more > 0 else [])]


def damaged_list_notes(paths: Sequence[Path]) -> list[Fact]:
    """Name damaged receipts and lists of visits, which hold no measurements."""
    return first_few([Fact("list_file_damaged", path=str(path)) for path in paths])
