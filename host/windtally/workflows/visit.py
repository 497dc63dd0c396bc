"""The chain behind `visit`: check a visit against the site, and record it."""

from pathlib import Path

from windtally.archive.lock import locked
from windtally.archive.stock import take_stock
from windtally.archive.sync_copies import copy_notes
from windtally.archive.visit_book import VisitBook
from windtally.archive.visit_checks import contradictions, doubts
from windtally.archive.visits import add_visit, visit_log
from windtally.config.site import Site
from windtally.config.visit import Visit
from windtally.errors import UserError
from windtally.facts import Note


def record_visit(folder: Path, site: Site, visit: Visit) -> tuple[bool, list[Note]]:
    """Add a visit unless the site rules it out. Return whether it was new, and the warnings."""
    with locked(folder):
        others = VisitBook(folder).counting()
        if reason := contradictions(site, [*others, visit]).get(visit):
            raise UserError("the visit was not added.", notes=(reason,))
        return add_visit(folder, visit), [*finish_visit(folder, site), *doubts(site, others, visit)]


def finish_visit(folder: Path, site: Site) -> list[Note]:
    """Take stock of the folder after a change to its visits, and return the warnings on them."""
    with locked(folder):  # on Windows, a file that is being read cannot be replaced
        take_stock(folder)
        book = VisitBook(folder)
        return [*copy_notes(folder, book), *visit_log(book, site).notes]
