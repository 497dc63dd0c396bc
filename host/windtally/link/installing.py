"""Copying the firmware to a board with mpremote.

The files go to a staging folder, are checked there, and take the place of the old ones in a last short step.
If anything stops the copy, the watchdog restarts the old firmware. Records are on a chip that none of this
touches.
"""

import base64
import contextlib
import hashlib
import io
import struct
from collections.abc import Iterator
from pathlib import PurePosixPath

from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport

from windtally.errors import UserError
from windtally.link.boot_drive import ENTER_BOOT_MODE, WHERE_TO_GET
from windtally.progress import Progress

OLDEST_MICROPYTHON = (1, 23)
PLATFORMS = ("rp2", "linux", "darwin")  # a Pico, and the hosts of a virtual logger
CHUNK_BYTES = 1536  # a fraction of a second each, so the watchdog is fed in time
READ_TIMEOUT_S = 10
OPEN_ATTEMPTS = 3  # a second apart: Windows is slow to free a port that was just closed
STAGING = "windtally_new"

# Run on the board first. The firmware's watchdog cannot be stopped, so every step feeds it.
# mpremote's own copying would not, and takes five times the round trips.
_HELPERS = """\
import binascii, hashlib, machine, os, sys
feed = machine.WDT(timeout=8000).feed
def remove(path):
    feed()
    try:
        is_folder = os.stat(path)[0] & 0x4000
    except OSError:
        return
    if is_folder:
        for name in os.listdir(path):
            remove(path + '/' + name)
        os.rmdir(path)
    else:
        os.remove(path)
def make(folder):
    try:
        os.stat(folder)
    except OSError:
        os.mkdir(folder)
def append(path, text):
    feed()
    with open(path, 'ab') as file:
        file.write(binascii.a2b_base64(text))
def digest(path):
    feed()
    with open(path, 'rb') as file:
        return binascii.hexlify(hashlib.sha256(file.read()).digest()).decode()
"""

# Whole packages are replaced, and looked for in the root too, because a stale .py would shadow its .mpy.
_SWAP = """\
make('lib')
for package in {packages!r}:
    remove(package)
    remove('lib/' + package)
    os.rename('{staging}/' + package, 'lib/' + package)
remove('main.py')
os.rename('{staging}/main.py', 'main.py')
remove('{staging}')
"""

_DESCRIBE = (
    "(sys.platform, getattr(sys.implementation, '_machine', ''), sys.implementation.name, "
    "tuple(sys.implementation.version[:3]), getattr(sys.implementation, '_mpy', 0) & 0xFF)"
)


def install(port: str, contents: dict[str, bytes], progress: Progress) -> None:
    """Put `contents` on the board, and restart it."""
    with _raw_repl(port) as board:
        bytecode = next(content[1] for name, content in contents.items() if name.endswith(".mpy"))
        board.exec("import sys")
        if fault := board_fault(*board.eval(_DESCRIBE), wanted_bytecode=bytecode):
            raise UserError(f"{port}: {fault}")
        board.exec(_HELPERS)
        _stage(board, port, contents, progress)
        packages = sorted({name.partition("/")[0] for name in contents if "/" in name})
        board.exec(_SWAP.format(packages=packages, staging=STAGING))
        with contextlib.suppress(OSError, TransportError):  # the port may go before the board can answer
            board.exec_raw_no_follow("machine.reset()")


def board_fault(
    platform: str, machine: str, python: str, version: tuple[int, ...], bytecode: int, *, wanted_bytecode: int
) -> str | None:
    """Explain why the firmware cannot run on a board and what to do, or return None if it can run."""
    if python != "micropython":
        return f"this board runs {python}, not MicroPython. {_installing_micropython()}"
    if platform not in PLATFORMS or " W " in machine:
        return f"this is a {machine or platform}. The logger needs the pins of a plain Raspberry Pi Pico."
    named = ".".join(map(str, version))
    if version < OLDEST_MICROPYTHON:
        oldest = ".".join(map(str, OLDEST_MICROPYTHON))
        return f"MicroPython {named} is too old; {oldest} or later is needed. {_installing_micropython()}"
    if bytecode != wanted_bytecode:
        return (
            f"MicroPython {named} runs bytecode {bytecode}, but this computer's mpy-cross makes "
            f'{wanted_bytecode}. Run `pip install "mpy-cross=={named}.*"`, and flash again.'
        )
    return None


def _installing_micropython() -> str:
    return f"{WHERE_TO_GET} {ENTER_BOOT_MODE} Then run this command again with --uf2 FILE."


@contextlib.contextmanager
def _raw_repl(port: str) -> Iterator[SerialTransport]:
    board = None
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # mpremote prints what it did not expect
            board = SerialTransport(port, wait=OPEN_ATTEMPTS, timeout=READ_TIMEOUT_S)
            board.enter_raw_repl(soft_reset=False)
        yield board
    except (OSError, TransportError, struct.error, SyntaxError) as error:
        cause = str(error).strip().rpartition("\n")[2]
        raise UserError(
            f"{port}: flashing stopped ({cause}). No record was touched. Unplug the logger, plug it in "
            "again, and run the same command again."
        ) from error
    finally:
        if board is not None:
            with contextlib.suppress(OSError):
                board.serial.close()


def _stage(board: SerialTransport, port: str, contents: dict[str, bytes], progress: Progress) -> None:
    paths = {PurePosixPath(STAGING, name): content for name, content in contents.items()}
    board.exec(f"remove('{STAGING}')")
    for folder in sorted({folder for path in paths for folder in path.parents[:-1]}):
        board.exec(f"make('{folder}')")

    done, total = 0, sum(map(len, contents.values()))
    for path, content in paths.items():
        for start in range(0, len(content), CHUNK_BYTES):
            board.exec(f"append('{path}', {base64.b64encode(content[start : start + CHUNK_BYTES])!r})")
        done += len(content)
        progress(done, total)

    digests = board.eval(f"[digest(path) for path in {list(map(str, paths))!r}]")
    for (path, content), digest in zip(paths.items(), digests, strict=True):
        if digest != hashlib.sha256(content).hexdigest():
            raise UserError(
                f"{port}: {path.name} arrived damaged, so the board's firmware was left as it was. Try "
                "another cable, and run the same command again."
            )
