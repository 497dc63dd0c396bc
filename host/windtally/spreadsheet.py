"""Keeping users' text from being run as a formula when a spreadsheet opens a file that we wrote."""

FORMULA_START = "=+-@"


def spreadsheet_text(text: str) -> str:
    """Put an apostrophe before any text that a spreadsheet would run as a formula."""
    return f"'{text}" if text.lstrip().startswith(tuple(FORMULA_START)) else text
