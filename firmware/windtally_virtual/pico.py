"""What a Pico does from reset: run boot.py and main.py, then offer the raw REPL to mpremote."""

import gc
import io
import os
import sys

from windtally_virtual.bare_pico import BarePico
from windtally_virtual.processor import Processor
from windtally_virtual.standins import rp2, uselect, usys, utime
from windtally_virtual.usb_port import CTRL_C

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType

ON_MICROPYTHON = sys.implementation.name == "micropython"
# Less than the 236 KB that a Pico has free, although objects on a 64-bit computer are up to twice the size.
FREE_HEAP_BYTES = 200 * 1024
_CTRL_A, _CTRL_B, _CTRL_D = b"\x01", b"\x02", b"\x04"
_RAW_BANNER = b"raw REPL; CTRL-B to exit\r\n>"
_PROMPT = b"\r\nMicroPython on a virtual Pico, which has only the raw REPL\r\n>>> "


class Pico:
    """Make this last: from then on, modules are imported from the Pico's files alone.

    Those are the folder's. But on MicroPython a bare Pico has real littlefs in its own flash, and the folder
    only gives the files that it starts with.
    """

    def __init__(self, board: Processor, folder: str) -> None:
        self._board = board
        self._has_littlefs = ON_MICROPYTHON and isinstance(board, BarePico)
        self._first_files = os.listdir(folder)
        self._main: CodeType | None = None
        self._names: dict[str, object] = {}
        if ON_MICROPYTHON:
            self._vfs = __import__("vfs")
            self._folder = self._vfs.VfsPosix(folder)
            self._mount(self._folder)
            sys.path.clear()
            sys.path.extend(("", "/lib"))
            sys.modules.update({"sys": usys, "time": utime, "select": uselect})
        else:
            os.chdir(folder)
            sys.path[:0] = (folder, folder + "/lib")
        self._forget_imports()
        if ON_MICROPYTHON:
            self._ballast = _fill_spare_heap()

    def boot(self) -> None:
        while True:
            self._start_files()
            self._run_main()
            try:
                self._repl()
            finally:
                self._forget_imports()

    def _mount(self, files: object) -> None:
        self._vfs.umount("/")
        self._vfs.mount(files, "/")
        os.chdir("/")

    def _start_files(self) -> None:
        """Mount littlefs, or format it if that fails, as a Pico does; then run boot.py."""
        if not self._has_littlefs:
            return
        first_files, self._first_files = self._first_files, []
        rp2.board.is_being_set_up = bool(first_files)
        littlefs = self._vfs.VfsLfs2
        try:
            self._mount(littlefs(rp2.Flash(), progsize=256))
        except OSError:
            littlefs.mkfs(rp2.Flash(), progsize=256)
            self._mount(littlefs(rp2.Flash(), progsize=256))
        self._forget_imports()
        if "boot.py" in (first_files or os.listdir()):
            with (self._folder.open if first_files else open)("boot.py", "r") as file:
                self._board.usb.send(self._execute(file.read()))
        for name in first_files:
            with self._folder.open(name, "rb") as original, open(name, "wb") as copy:
                copy.write(original.read())
        rp2.board.is_being_set_up = False

    def _run_main(self) -> None:
        if self._main is None:
            try:
                with open("main.py") as file:
                    self._main = compile(file.read(), "main.py", "exec")
            except OSError:
                return
            except SyntaxError as error:
                self._board.usb.send(_traceback(error))
                return
        self._board.usb.send(self._execute(self._main))

    def _repl(self) -> None:
        """Returns at a soft reset outside the raw REPL, the only kind that runs main.py."""
        usb, raw, text = self._board.usb, False, b""
        usb.send(_PROMPT)
        while True:
            usb.interrupt_byte = -1
            key = usys.stdin.buffer.read(1)
            if key in (_CTRL_A, _CTRL_B):
                # A request for raw-paste mode ends in Ctrl-A too, and this is how a board without it answers.
                raw, text = key == _CTRL_A, b""
                usb.send(_RAW_BANNER if raw else _PROMPT)
            elif key[0] == CTRL_C:
                text = b""
            elif key == _CTRL_D and not raw:
                usb.send(b"\r\nMPY: soft reboot\r\n")
                return
            elif key == _CTRL_D:
                self._run_raw(text)
                text = b""
            elif raw:
                text += key

    def _run_raw(self, text: bytes) -> None:
        usb = self._board.usb
        usb.send(b"OK")
        if not text:
            self._forget_imports()
            self._start_files()
            usb.send(b"\r\nMPY: soft reboot\r\n" + _RAW_BANNER)
            return
        # CPython cannot be confined to the Pico's folder, so a file copied to it could land anywhere.
        error = self._execute(text) if ON_MICROPYTHON else b"OSError: this REPL needs real MicroPython\r\n"
        usb.send(_CTRL_D + error + _CTRL_D + b">")

    def _execute(self, code: "CodeType | bytes | str") -> bytes:
        """The traceback, if there is one."""
        self._board.usb.interrupt_byte = CTRL_C
        try:
            exec(code, self._names)
        except (Exception, KeyboardInterrupt) as error:
            return _traceback(error)
        return b""

    def _forget_imports(self) -> None:
        """Files may have changed. Between ordinary wakes this is left out, for speed."""
        self._main = None
        for value in self._names.values():
            try:
                getattr(value, "close", int)()  # or the garbage collector would, during some later run
            except OSError:
                pass
        self._names = {"__name__": "__main__", "print": _print}
        for name in list(sys.modules):
            if name.startswith("windtally_") and not name.startswith("windtally_virtual"):
                del sys.modules[name]


def _fill_spare_heap() -> list[bytearray]:
    """Keep the result, and MicroPython has no more heap left than a Pico."""
    ballast = []
    gc.collect()
    while gc.mem_free() > FREE_HEAP_BYTES:  # type: ignore[attr-defined]
        ballast.append(bytearray(4096))
    return ballast


def _print(*values: object, sep: str = " ", end: str = "\n") -> None:
    usys.stdout.write(sep.join([str(value) for value in values]) + end)


def _traceback(error: BaseException) -> bytes:
    text = io.StringIO()
    if ON_MICROPYTHON:
        sys.print_exception(error, text)  # type: ignore[attr-defined]
    else:
        text.write(repr(error) + "\n")
    return text.getvalue().replace("\n", "\r\n").encode()
