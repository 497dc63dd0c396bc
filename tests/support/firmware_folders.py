"""The bundled firmware, written out for the bench to import."""

import tempfile
from functools import cache
from pathlib import Path

from windtally.bundling.firmware_files import board_names, compiled_firmware, firmware_sources

_SCRATCH = tempfile.TemporaryDirectory()


@cache
def firmware_folders(compiled=False):
    """A folder with a subfolder of files for each board."""
    root = Path(_SCRATCH.name, str(compiled))
    for board in board_names():
        (root / board).mkdir(parents=True)
        for name, content in (compiled_firmware if compiled else firmware_sources)(board).items():
            (root / board / name).write_bytes(content)
    return str(root)
