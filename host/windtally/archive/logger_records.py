"""Stored records as one numpy table in the layout of `windtally_core.record`, read without a loop."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from windtally_core import marks, record

Records = NDArray[np.void]

# Type and offset of a sample's fields. The last two belong to a clock-set record, which reuses those bytes.
_FIELDS = {
    "kind": ("u1", 0),
    "sequence": ("<u4", 1),
    "time_s": ("<u4", 5),
    "clock": ("u1", 9),
    "counters": ("(3,)<u4", 10),
    "marks": ("<u2", 22),
    "battery": ("u1", 24),
    "temperature": ("u1", 25),
    "level_ua": ("<u2", 26),
    "old_time_s": ("<u4", 10),
    "old_clock": ("u1", 14),
}
RECORD_TYPE = np.dtype(
    {
        "names": list(_FIELDS),
        "formats": [form for form, _ in _FIELDS.values()],
        "offsets": [offset for _, offset in _FIELDS.values()],
        "itemsize": record.SLOT_BYTES,
    }
)


def as_table(stretches: Iterable[bytes]) -> Records:
    """Decode the records of one log into a table, sorted by sequence number and without duplicates."""
    table = np.frombuffer(b"".join(stretches), dtype=RECORD_TYPE)
    sequence = table["sequence"]
    if np.all(sequence[1:] > sequence[:-1]):
        return table
    return select(table, np.unique(sequence, return_index=True)[1])


def select(table: Records, rows: NDArray[np.bool_] | NDArray[np.intp]) -> Records:
    """Return `table[rows]` by copying whole slots. Copying by field is slow, and drops the checksum."""
    return table.view(f"V{record.SLOT_BYTES}")[rows].view(RECORD_TYPE)


def scheduled_count(table: Records) -> int:
    """Count what users know as records: the scheduled samples, without those that a visit causes."""
    return int(np.count_nonzero((table["kind"] == record.SAMPLE) & (table["marks"] & marks.EXTRA == 0)))
