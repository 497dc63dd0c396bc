"""Put the real MicroPython interpreter into this virtual environment, unless one is at hand already."""

import asyncio
import os
import shutil
import sys
from pathlib import Path

from rattler import VirtualPackage, install, solve


async def install_from_conda_forge(prefix: Path) -> None:
    records = await solve(["conda-forge"], ["micropython>=1.25"], virtual_packages=VirtualPackage.detect())
    await install(records, target_prefix=prefix, show_progress=False)


def main() -> None:
    if os.environ.get("WINDTALLY_MICROPYTHON") or shutil.which("micropython"):
        return
    prefix = Path(sys.prefix) / "micropython"
    asyncio.run(install_from_conda_forge(prefix))
    print(f"Installed MicroPython in {prefix}", flush=True)
    # rattler's own threads can still be running, and would crash the interpreter while it shuts down.
    os._exit(0)


if __name__ == "__main__":
    main()
