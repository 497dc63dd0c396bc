"""Making users' text safe to show. Every output passes through here: the terminal, pages and spreadsheets."""

import re

# Control characters but for tab and line feed, line separators, marks that turn the direction of writing,
# and the two code points that XML forbids.
_CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufffe\uffff]")
_UNDECODED = re.compile("[\ud800-\udfff]")


def printable(text: str) -> str:
    """Replace each character that could steer a terminal, or disguise the text around it, with a mark."""
    return _CONTROL.sub("\N{REPLACEMENT CHARACTER}", encodable(text).replace("\r\n", "\n"))


def encodable(text: str) -> str:
    """Read as Western letters the bytes of a file's name that were not UTF-8. Python cannot write them."""
    return _UNDECODED.sub(_western_letter, text)


def _western_letter(found: re.Match[str]) -> str:
    byte = ord(found[0]) - 0xDC00
    return bytes([byte]).decode("cp1252", "replace") if 0x80 <= byte <= 0xFF else "\N{REPLACEMENT CHARACTER}"
