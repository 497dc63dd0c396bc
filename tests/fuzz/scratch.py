"""A file for the targets whose parser takes a path."""

import tempfile
from pathlib import Path

_FOLDER = tempfile.TemporaryDirectory(prefix="windtally-fuzz-")


def scratch_file(name, content):
    path = Path(_FOLDER.name, name)
    path.write_bytes(content)
    return path
