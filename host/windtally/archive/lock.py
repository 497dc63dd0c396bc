"""Letting only one command at a time change a site's folder.

The operating system holds the lock for the process, so it ends with the process, however that ends.
"""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from windtally.errors import UserError

# Named like an office program's lock, since sync tools pass over those.
LOCK_FILE = ".~lock.windtally.tmp"
LONGEST_WAIT_S = 120  # importing years of data takes about a minute on an old laptop

_held: set[tuple[int, Path]] = set()  # by thread and file


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the site's lock during the `with` block, after waiting for any other writer. Blocks may nest."""
    from filelock import FileLock, Timeout

    path = folder.resolve() / LOCK_FILE
    holder = (threading.get_ident(), path)
    if holder in _held:
        yield
        return
    lock = FileLock(path, timeout=LONGEST_WAIT_S)
    try:
        lock.acquire()
    except Timeout as error:
        raise UserError(
            f"{folder}: another windtally command is changing this site. Wait until it ends, and try again."
        ) from error
    except OSError as error:
        raise UserError(
            f"{folder}: cannot be written ({error.strerror}). Check that the folder is not read-only, and "
            "that its disk is not full."
        ) from error
    _held.add(holder)
    try:
        yield
    finally:
        _held.remove(holder)
        if os.name != "nt":  # on Windows, filelock removes the file itself
            with suppress(OSError):
                path.unlink()  # while it is held, so that a writer who waits for it starts a new one
        lock.release()
