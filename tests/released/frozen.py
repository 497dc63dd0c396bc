"""Read and extend the lists of what has been released, and compare the present interface with them."""

from collections import defaultdict
from pathlib import Path

LISTS = Path(__file__).parent / "lists"


def read(name):
    return set((LISTS / f"{name}.txt").read_text(encoding="utf-8").splitlines())


def extend(name, entries):
    lines = sorted(read(name) | entries)
    (LISTS / f"{name}.txt").write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def breaks(released, present):
    """List the changes that would break a user of the released interface.

    Most entries state something that a user may do, and must stay. An entry `OWNER requires NAME` is the
    opposite: it may go, but a released command, function or table may not gain one.
    """
    gone = [f"gone: {entry}" for entry in released - present if " requires " not in entry]
    new = [
        f"new: {entry}"
        for entry in present - released
        if " requires " in entry and entry.partition(" requires ")[0] in released
    ]
    return sorted(gone + new)


def json_breaks(released, present):
    """List the released JSON keys that are gone or have another type. An entry is `PATH TYPE`.

    Any value may be null, and a list of numbers or sentences may be empty.
    """
    before, now = _types_by_path(released), _types_by_path(present)
    gone = [f"gone: {path}" for path in before.keys() - now.keys() if not path.endswith(("[]", "*"))]
    changed = [
        f"changed: {path} is now {kind}"
        for path, kinds in before.items()
        if kinds
        for kind in now[path] - kinds
    ]
    return sorted(gone + changed)


def _types_by_path(entries):
    types = defaultdict(set)
    for entry in entries:
        path, kind = entry.rsplit(" ", 1)
        types[path] |= {kind} - {"null"}
    return types
