"""Opening a data file, plain or gzipped, within the limits on its size."""

import codecs
import gzip
import hashlib
import io
import re
import zlib
from collections.abc import Iterator
from pathlib import Path

from windtally.decoding import BYTE_ORDER_MARK, detect_encoding, unreadable
from windtally.errors import UserError

# Twenty years of one-minute data are 10.5 million rows, and about 2 GB with 32 columns.
MOST_ROWS = 30_000_000
MOST_BYTES = 6_000_000_000
LONGEST_LINE = 100_000
# Records with time stamps shrink some 5 to 50 times. Beyond this ratio there is no need to unpack the rest.
LARGEST_RATIO = 300
RATIO_HOLDS_FROM_BYTES = 20_000_000
MOST_CONTROL_SHARE = 0.02
BLOCK_BYTES = 1 << 20

_GZIP = b"\x1f\x8b"
_ZIP = b"PK\x03\x04"
_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "an old or password-protected Excel file. Save it as .xlsx or CSV",
    b"%PDF": "a PDF. Export the data as CSV or .xlsx",
    b'"TOB': "a binary Campbell file. Convert it to TOA5",
}


class Unended(str):
    """A file's last line, where the file stops without ending it."""


def too_large(path: Path, what: str) -> UserError:
    return UserError(f"{path}: {what}, which is beyond the limit. Split it into smaller files.")


def check_size(path: Path, unpacked_bytes: int) -> None:
    if unpacked_bytes > MOST_BYTES:
        raise too_large(path, f"it holds more than {MOST_BYTES / 1e9:g} GB")
    if unpacked_bytes > max(RATIO_HOLDS_FROM_BYTES, LARGEST_RATIO * path.stat().st_size):
        raise too_large(path, f"it unpacks to more than {LARGEST_RATIO} times its size")


def blocks(path: Path) -> Iterator[bytes]:
    """The file's content piece by piece, unpacked if it is gzipped."""
    try:
        with path.open("rb") as stream:
            check_size(path, path.stat().st_size)
            content = gzip.GzipFile(fileobj=stream) if _is_gzipped(path) else stream
            total = 0
            while block := content.read(BLOCK_BYTES):
                total += len(block)
                check_size(path, total)
                yield block
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise UserError(
            f"{path}: the gzip file is damaged or cut short. Copy or download it again."
        ) from error
    except OSError as error:
        raise unreadable(path, error) from error


def _is_gzipped(path: Path) -> bool:
    with path.open("rb") as stream:
        return stream.read(len(_GZIP)) == _GZIP


def content_sha256(path: Path) -> str:
    digest = hashlib.sha256()
    for block in blocks(path):
        digest.update(block)
    return digest.hexdigest()


def is_workbook(path: Path) -> bool:
    return next(blocks(path), b"").startswith(_ZIP)


def text_encoding(path: Path) -> str:
    start = next(blocks(path), b"")
    for mark, advice in _OTHER_KINDS.items():
        if start.startswith(mark):
            raise UserError(f"{path}: this is {advice}.")
    encoding = detect_encoding(start)
    opening = start[:4000].decode(encoding, errors="replace")
    if len(re.findall(r"[\x01-\x08\x0e-\x19]", opening)) > MOST_CONTROL_SHARE * len(opening):
        raise UserError(
            f"{path}: this is not text. Export the data as CSV or .xlsx with its logger's program."
        )
    return encoding


def check_rows(path: Path) -> None:
    """Counting line ends is a hundred times faster than reading, so too long a file is refused at once."""
    if path.stat().st_size <= MOST_ROWS and not _is_gzipped(path):
        return
    count = 0
    for block in blocks(path):
        count += block.count(b"\n") or block.count(b"\r")
        if count > MOST_ROWS:
            raise too_large(path, f"it has more than {MOST_ROWS:,} lines")


def text_blocks(path: Path, encoding: str) -> Iterator[str]:
    """The text in pieces of whole lines, each ended by a line feed whichever system wrote it."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)("replace"), translate=True)
    rest = ""
    for block in blocks(path):
        text = rest + decoder.decode(block)
        # A card that lost power leaves zeros, DOS leaves Ctrl-Z, and joined files leave marks in the middle.
        for stray in ("\0", "\x1a", BYTE_ORDER_MARK):
            if stray in text:  # which is many times faster than replacing nothing
                text = text.replace(stray, "")
        end = text.rfind("\n") + 1
        if len(rest := text[end:]) > LONGEST_LINE:
            raise UserError(
                f"{path}: a line is over {LONGEST_LINE:,} characters long. Give a CSV, text or .xlsx file."
            )
        if end:
            yield text[:end]
    last = rest + decoder.decode(b"", final=True)
    if last.strip():
        yield last if last.endswith("\n") else Unended(last + "\n")
