"""The firmware as the files that go on the board."""

import subprocess
import tempfile
from importlib.resources import files
from pathlib import Path

import mpy_cross

from windtally.errors import UserError
from windtally_firmware.manifest import MAIN_PY, MODULES


def compiled_firmware() -> dict[str, bytes]:
    """Return each file's content by path. Modules are precompiled: compiling at each wake drains cells."""
    contents = {}
    with tempfile.TemporaryDirectory() as scratch:
        for module in MODULES:
            name, source = _source_of(module)
            contents[f"{name.removesuffix('.py')}.mpy"] = _compiled(name, source, Path(scratch))
    return contents | {"main.py": MAIN_PY.encode()}


def _source_of(module: str) -> tuple[str, bytes]:
    package, *inner = module.split(".")
    if files(package).joinpath(".", *inner).is_dir():
        inner.append("__init__")
    name = f"{'/'.join(inner)}.py"
    return f"{package}/{name}", files(package).joinpath(name).read_bytes()


def _compiled(name: str, source: bytes, scratch: Path) -> bytes:
    """Compile a module under a plain name in `scratch`, as mpy-cross cannot open every Windows path."""
    (scratch / "module.py").write_bytes(source)
    try:
        compiler = mpy_cross.run("-s", name, "module.py", cwd=scratch, stderr=subprocess.PIPE)
        complaint = compiler.communicate()[1].decode(errors="replace")
    except OSError as error:
        raise UserError(
            f"The firmware compiler, mpy-cross, does not start ({error}). Run `pip install "
            "--force-reinstall mpy-cross`, and see that a virus scanner does not block it."
        ) from error
    if compiler.returncode:
        raise UserError(f"{name} does not compile: {complaint.strip()} Install windtally again.")
    return (scratch / "module.mpy").read_bytes()
