"""Reading and writing the files under `archive/`, each of which has a digest of its content in its name.

A file therefore never changes, damage is always detected, and two laptops never give one name to different
contents. Only the digest is matched, since file managers add " (1)", " - Copy" or "Copy of " to a name.
"""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from windtally.archive.lock import locked
from windtally.errors import UserError
from windtally.files import write_atomically

DIGEST_DIGITS = 12
JSON_FORMAT = 1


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
    """Write `content` to a file named by `stem`, the content's digest and `suffix`, and return its path.

    `directory` is one of those in a site's `archive/`.
    """
    path = directory / f"{stem}{digest_of(content)}{suffix}"
    with locked(directory.parent.parent):
        write_atomically(path, content)
    return path


def as_json_file(keys: dict[str, Any]) -> bytes:
    return json.dumps({"format": JSON_FORMAT, **keys}).encode("ascii")


def store_json(directory: Path, keys: dict[str, Any]) -> None:
    store(directory, "", ".json", as_json_file(keys))


def read_json_files(directory: Path) -> tuple[dict[str, dict[str, Any]], list[Path]]:
    """Return the objects that `store_json` wrote, by digest, and the paths of the damaged files."""
    found, objects = read_directory(directory), {}
    for digest, stored in found.sound.items():
        objects[digest] = json.loads(stored.content)
        if objects[digest]["format"] != JSON_FORMAT:
            raise UserError(f"{stored.path}: is from a later windtally. Install the newer version here too.")
    return objects, [each.path for each in found.damaged]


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
    """List the archive files, skipping whatever an interrupted write, a file manager or a person left."""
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
