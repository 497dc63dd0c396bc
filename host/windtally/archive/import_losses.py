"""Finding the imports and withdrawals whose files are missing or damaged."""

import re
from dataclasses import dataclass
from itertools import chain, repeat
from pathlib import Path

from windtally.archive.import_files import DIGEST_DIGITS, ImportFiles, Origin, StoredImport, new_import


@dataclass(frozen=True)
class Loss:
    code: str  # by which the user can write it off
    entry: StoredImport | None  # if a receipt tells what it was
    damaged: Path | None  # if anything is left of its file
    gap: int | None = None  # the sequence number that no entry has because of it


def find_losses(files: ImportFiles) -> list[Loss]:
    """List the losses that nobody has written off. Without a receipt, only a gap in the numbers shows one."""
    written_off = {each.origin.source for each in files.entries if not each.origin.source_sha256}
    damaged = {_code(path): path for path in files.damaged}
    known = {each.digest for each in files.entries}
    losses = [Loss(each.digest, each, damaged.get(each.digest)) for each in files.entries if not each.packed]

    numbers = {each.origin.sequence for each in files.entries}
    gaps = [number for number in range(1, max(numbers, default=0)) if number not in numbers]
    unknown = [code for code in damaged if code not in known and code not in written_off]
    gap_or_none = chain(gaps, repeat(None))
    losses += [Loss(code, None, damaged[code], gap) for code, gap in zip(unknown, gap_or_none, strict=False)]
    losses += [Loss(f"missing-{gap}", None, None, gap) for gap in gaps[len(unknown) :]]
    return [each for each in losses if each.code not in written_off]


def write_off(loss: Loss, next_sequence: int) -> StoredImport:
    """Make the entry that accepts a loss. It withdraws nothing, so a sound copy found later counts again."""
    return new_import(Origin(loss.gap or next_sequence, loss.code, "", None, {}, [], [], []), b"")


def _code(path: Path) -> str:
    digest = re.search(f"[0-9a-f]{{{DIGEST_DIGITS}}}", path.name.lower())
    return digest[0] if digest else path.name
