"""Moving slots from the logger's flash into the archive."""

import time
from collections.abc import Iterator, Sequence
from itertools import groupby, takewhile
from pathlib import Path

from windtally.archive.logger_files import Stretch, write_stretch
from windtally.archive.logger_intervals import WIDEST_HOLE
from windtally.link.connection import Connection
from windtally.progress import Progress, unwatched
from windtally_core import protocol, record

Slots = dict[int, bytes]  # by sequence number

SLOTS_PER_FILE = 16384  # half a megabyte: four requests for a year, and seconds lost if the laptop dies
FEWEST_PER_FRAME = 2
SEQUENCE_BYTES = slice(1, 5)  # in every kind of record


def fetch(
    connection: Connection, folder: Path, log_id: int, wanted: Sequence[range], progress: Progress = unwatched
) -> None:
    """Download the wanted slots. After any failure or Ctrl-C, those received in order are kept."""
    total, done = sum(map(len, wanted)), 0
    for gap in wanted:
        for first in gap[::SLOTS_PER_FILE]:
            window = range(first, min(first + SLOTS_PER_FILE, gap.stop))
            slots: Slots = {}
            try:
                for _ in _gather(connection, log_id, window, slots):
                    progress(done + len(slots), total)
            finally:
                _store(folder, log_id, window, slots)
            done += len(window)


def read_slot(connection: Connection, log_id: int, sequence: int) -> bytes:
    slots: Slots = {}
    for _ in _gather(connection, log_id, range(sequence, sequence + 1), slots):
        pass
    return slots[sequence]


def _gather(connection: Connection, log_id: int, window: range, slots: Slots) -> Iterator[None]:
    """Fill `slots`, asking again for what the link lost. Yield after each frame, to report progress."""
    per_frame = protocol.SLOTS_PER_FRAME
    last_gain = time.monotonic()
    while gaps := _gaps(window, slots):
        lacking = len(window) - len(slots)
        for gap in gaps:
            request = {"log_id": log_id, "first": gap.start, "count": len(gap), "per_frame": per_frame}
            for frame in connection.stream(protocol.READ, request):
                if arrived := _slots_in(frame, gap):
                    slots.update(arrived)
                    last_gain = time.monotonic()
                    yield
            if time.monotonic() - last_gain > connection.patience_s:
                raise connection.silence()
        if len(window) - len(slots) > lacking / 2:  # short frames get through where long ones do not
            per_frame = max(FEWEST_PER_FRAME, per_frame // 2)


def _slots_in(frame: protocol.Frame, asked: range) -> Slots:
    if frame.kind == protocol.SLOTS:
        first, slots = frame.slots()
        return {sequence: slot for sequence, slot in enumerate(slots, first) if sequence in asked}
    # A full log may overwrite its oldest sector during the download. Those slots will never come.
    return dict.fromkeys(range(asked.start, min(frame.fields()["first"], asked.stop)), b"")


def _gaps(window: range, slots: Slots) -> list[range]:
    runs = (list(run) for held, run in groupby(window, key=slots.__contains__) if not held)
    return [range(run[0], run[-1] + 1) for run in runs]


def _store(folder: Path, log_id: int, window: range, slots: Slots) -> None:
    """Write the received slots to the archive.

    A hole wider than the logger ever leaves was misread. No file covers it, so the next download asks again.
    """
    stretch: list[int] = []
    for sound, run in groupby(takewhile(slots.__contains__, window), lambda at: _belongs(slots[at], at)):
        sequences = list(run)
        if sound or len(sequences) <= WIDEST_HOLE:
            stretch += sequences
        else:
            _write(folder, log_id, stretch, slots)
            stretch = []
    _write(folder, log_id, stretch, slots)


def _write(folder: Path, log_id: int, sequences: list[int], slots: Slots) -> None:
    if sequences:
        records = b"".join(slots[at] for at in sequences if _belongs(slots[at], at))
        write_stretch(folder, Stretch(log_id, sequences[0], sequences[-1] + 1, records))


def _belongs(slot: bytes, sequence: int) -> bool:
    """Tell whether a slot holds the intact record with this sequence number.

    It may instead be blank, torn, or left from the ring buffer's last lap in a sector that would not erase.
    """
    return record.is_intact(slot) and int.from_bytes(slot[SEQUENCE_BYTES], "little") == sequence
