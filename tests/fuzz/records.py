"""Any records with sound checksums decode alike in the core and on the host, and give orderly intervals."""

import struct
from binascii import crc32

import numpy as np

from tests.support.logger_records import DAY_S, ScriptedLog, edges_s
from windtally.archive.logger_clock import sample_times
from windtally.archive.logger_intervals import to_intervals
from windtally.archive.logger_records import as_table
from windtally_core import record

BODY_BYTES = record.SLOT_BYTES - 4


def seeds():
    """Records without their checksums, which `check` adds: a fuzzer would never find one."""
    logs = (
        ScriptedLog().run(3),
        ScriptedLog(decimal=True, count=999_000).run(2).lose_clock(DAY_S).run(2).set_clock().run(1),
        ScriptedLog().run(4).set_clock().run(1).set_clock(90 * DAY_S).lose_clock(0).run(1).set_clock(),
    )
    return [b"".join(slot[:BODY_BYTES] for slot in log.slots) for log in logs]


def check(data):
    assert record.decode(data) is None or crc32(data[:BODY_BYTES]).to_bytes(4, "little") == data[BODY_BYTES:]
    bodies = [data[at : at + BODY_BYTES] for at in range(0, len(data) - BODY_BYTES + 1, BODY_BYTES)]
    slots = [body + struct.pack("<I", crc32(body)) for body in bodies]
    for slot in slots:
        _check_slot(slot)
    table = as_table(slots)
    if (table["kind"] == record.SAMPLE).any():
        times = sample_times(table, [])
        assert (np.diff(times.time_s) >= 0).all()
        intervals = to_intervals(times)
        starts_s, ends_s = edges_s(intervals)
        assert (ends_s > starts_s).all()
        assert (starts_s[1:] >= ends_s[:-1]).all()
        assert not (intervals[["wind_pulses", "strokes", "meter_pulses"]].to_numpy() < 0).any()


def _check_slot(slot):
    found, (row,) = record.decode(slot), as_table([slot])
    assert (found is not None) == (slot[0] in (record.HEADER, record.SAMPLE, record.CLOCK_SET))
    if found is None:
        return
    assert vars(record.decode(found.encode())) == vars(found)
    for name in set(vars(found)) & {"sequence", "time_s", "clock", "marks", "old_time_s", "old_clock"}:
        assert row[name] == getattr(found, name)
    if isinstance(found, record.Sample):
        assert found.encode() == slot
    at = slot[1] % record.SLOT_BYTES
    assert record.decode(slot[:at] + bytes([slot[at] ^ (slot[2] or 1)]) + slot[at + 1 :]) is None
