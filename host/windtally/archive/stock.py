"""Taking stock of a site's folder, so that whatever goes from it later is missed.

Every command that writes to the folder ends with this.
"""

from contextlib import suppress
from pathlib import Path

from windtally.archive.import_files import list_imports
from windtally.archive.lock import locked
from windtally.archive.visit_book import VisitBook
from windtally.archive.well_test_receipts import list_well_tests
from windtally.errors import UserError


def take_stock(folder: Path) -> None:
    """List what no list has yet. A part that cannot be read is passed over: whatever uses it will name it."""
    with suppress(UserError), locked(folder):
        for list_part in (list_imports, list_well_tests, _list_visits):
            with suppress(UserError, OSError):
                list_part(folder)


def _list_visits(folder: Path) -> None:
    VisitBook(folder).save([])
