"""The limits on `site.toml`, which keep a damaged or foreign file from using up the time or the memory.

They are checked before the file is parsed, and lie far beyond what any site needs.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from windtally.errors import UserError

MOST_CHARACTERS = 100_000  # the commented file that `init` writes has a tenth of that
LONGEST_TEXT = 1000
LONGEST_WORD = 100  # a key or a number
DEEPEST = 10  # brackets within brackets, or the parts of a dotted key

# A string that is never closed matches too, or else it would be searched again from each quote within it.
STRING_OR_COMMENT = (
    r'"""(?:[^\\]|\\.)*?(?:"{3,5}|\\?\Z)'
    r"|'''.*?(?:'{3,5}|\Z)"
    r'|"(?:[^"\\\n]|\\.)*"?'
    r"|'[^'\n]*'?"
    r"|#[^\n]*"
)
_TOKEN = re.compile(rf"(?P<quoted>{STRING_OR_COMMENT})|(?P<word>[\w+-]+)|[^ \t]", re.DOTALL)


def check_whole(path: Path, text: str) -> None:
    """Refuse a file that a crash has filled with zero bytes, or that is too long to be a site's."""
    if "\0" in text:
        cause = "zero (NUL) bytes, as after a power cut or a failed copy. Replace it with a good copy"
        if not text.strip("\0 \n"):
            raise UserError(
                f"{path}: the file holds only {cause}. If there is none, delete it, run `windtally init` on "
                "this folder and fill it in again. The site's records are not touched."
            )
        raise UserError(
            f"{_place(path, text, text.index(chr(0)))}: part of the file has turned into {cause}. If there "
            "is none, delete the damaged part, which may look blank, and type what is missing."
        )
    if len(text) > MOST_CHARACTERS:
        raise UserError(
            f"{path}: it has {len(text):,} characters, and the limit is {MOST_CHARACTERS:,}. Delete what "
            "does not belong in it."
        )


def check_parts(path: Path, text: str) -> None:
    """Refuse the first text, number, key or list that is too long or too deep."""
    for at, problem in _beyond_limits(text):
        raise UserError(f"{_place(path, text, at)}: {problem}")


def _beyond_limits(text: str) -> Iterator[tuple[int, str]]:
    depth = dots = 0
    previous = ""
    for token in _TOKEN.finditer(text):
        piece, at = token[0], token.start()
        depth += (piece in "[{") - (piece in "]}")
        dots = dots + (piece == ".") if "." in (piece, previous) else 0
        previous = piece
        if depth > DEEPEST:
            yield at, f"more than {DEEPEST} brackets are open at once. Close them, or delete the extra ones."
        if dots >= DEEPEST:
            yield at, f"a name has more than {DEEPEST} parts with dots between them. Correct or delete it."
        if token["word"] and len(piece) > LONGEST_WORD:
            yield at, f"a number or a key is over {LONGEST_WORD} characters long. Correct or delete it."
        if piece[0] in "\"'" and len(piece.strip(piece[0])) > LONGEST_TEXT:
            yield at, f"a text is over {LONGEST_TEXT:,} characters long. Shorten it, or close its quotes."


def _place(path: Path, text: str, at: int) -> str:
    return f"{path}, line {text.count(chr(10), 0, at) + 1}"
