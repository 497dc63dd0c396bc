"""Keeping users' text from being run as a formula when a spreadsheet opens a file that we wrote."""

from windtally.printable import printable

FORMULA_START = "=+-@"


def spreadsheet_text(text: str) -> str:
    """Make text printable, with an apostrophe before it if a spreadsheet would run it as a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(tuple(FORMULA_START)) else text
