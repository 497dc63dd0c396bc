"""Reading back the visits of a site's folder."""

from windtally.archive.visit_book import VisitBook
from windtally.archive.visits import visit_log


def load_visit_log(folder, site=None):
    """The visits that count, or None if there is no file."""
    book = VisitBook(folder)
    return visit_log(book, site) if book.sheets else None
