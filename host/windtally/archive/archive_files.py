"""What all files under `archive/` share: a name that holds a digest of the content.

So a file never changes, damage always shows, and two laptops can never give one name to two contents. The
rest of the name may have been changed, since file managers add " (1)", " - Copy" or "Copy of ".
"""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from windtally.errors import UserError
from windtally.files import write_atomically

DIGEST_DIGITS = 12


@dataclass(frozen=True)
class StoredFile:
    path: Path
    content: bytes


@dataclass(frozen=True)
class ArchiveDirectory:
    """The files of one folder. A damaged file of which there is a sound copy is left out."""

    sound: dict[str, StoredFile]  # each content once, by its digest
    damaged: list[StoredFile]


def digest_of(content: bytes, digits: int = DIGEST_DIGITS) -> str:
    return hashlib.sha256(content).hexdigest()[:digits]


def store(directory: Path, stem: str, suffix: str, content: bytes) -> Path:
    """The digest goes between `stem` and `suffix`."""
    path = directory / f"{stem}{digest_of(content)}{suffix}"
    write_atomically(path, content)
    return path


def read_directory(directory: Path) -> ArchiveDirectory:
    sound: dict[str, StoredFile] = {}
    damaged = []
    for path in _paths(directory):
        found = StoredFile(path, _content(path))
        digest = digest_of(found.content)
        if digest in path.name.lower():
            sound.setdefault(digest, found)
        else:
            damaged.append(found)
    return ArchiveDirectory(
        sound, [each for each in damaged if not any(d in each.path.name.lower() for d in sound)]
    )


def _paths(directory: Path) -> list[Path]:
    """Without what an interrupted write, a file manager or a person has left there."""
    try:
        paths = sorted(directory.iterdir())
    except FileNotFoundError:
        return []
    except OSError as error:
        raise UserError(f"{directory}: cannot be read ({error.strerror}).") from error
    return [
        path for path in paths if path.suffix.lower() in (".records", ".json", ".gz") and path.name[0] != "."
    ]


def _content(path: Path) -> bytes:
    try:
        content = path.read_bytes()
    except OSError:
        return b""  # a bad sector is damage like any other
    # Git and some transfer programs convert the line ends of text.
    return content.replace(b"\r\n", b"\n") if path.suffix.lower() == ".json" else content
