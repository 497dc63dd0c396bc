"""The bundled firmware on a virtual board in this process, watched by an auditor. It runs on MicroPython too.

A trial is a generator that yields how many seconds to let pass. Pulses come in bursts between those
stretches, so the true count behind every record is known exactly.
"""

import io
import os
import sys

from windtally_core import counts, marks, protocol, record
from windtally_virtual import standins
from windtally_virtual.bare_pico import BarePico
from windtally_virtual.board import Board
from windtally_virtual.processor import NEVER

START_S = 1_800_000_000
INTERVAL_S = 600
FLASH_BYTES = 1 << 15
SECTOR_BYTES = 4096
FILE_BYTES = 32 * SECTOR_BYTES  # of a bare Pico's own flash, before the log's part
RING_SLOTS = (FLASH_BYTES // SECTOR_BYTES - 2) * record.SLOTS_PER_SECTOR
_EXCUSES = marks.COUNTER_RESET | marks.COUNTER_PAUSED | marks.CHIP_DEAD


def _main_py(board):
    """Make a board's firmware importable, and give its main.py. A MicroPython is told where that is."""
    root = os.getenv("WINDTALLY_BENCH_FIRMWARE")
    if root is None:
        from tests.support.firmware_folders import firmware_folders

        root = firmware_folders()
    folder = root + "/" + board
    if folder not in sys.path:
        sys.path.append(folder)
    with open(folder + "/main.py") as file:
        return compile(file.read(), "main.py", "exec")


def _bundle_name(main):
    return next(name for name in main.co_names if name.startswith("windtally_"))


class Bench:
    """`build` is the low-power board's counter chip, or "pico" with any of "+clock" and "+flash"."""

    def __init__(self, image=b"", build="S-35770", seed=0, flash_bytes=FLASH_BYTES):
        self.is_pico = build.startswith("pico")
        start = FILE_BYTES if self.is_pico else 0
        self.image = io.BytesIO()
        self.image.write(image + b"\xff" * (start + FLASH_BYTES - len(image)))
        if self.is_pico:
            options = {
                "has_clock": "+clock" in build,
                "module_image": io.BytesIO() if "+flash" in build else None,
            }
            self.board = BarePico(
                1000 * START_S, self.image, own_flash_bytes=start + flash_bytes, seed=seed, **options
            )
            self.board.cells_in = False  # or it would start before the trial does
        else:
            self.board = Board(1000 * START_S, self.image, build, flash_bytes, seed)
        self.log_flash = self.board.own_flash if self.is_pico else self.board.flash
        self.first_sector = start // SECTOR_BYTES + 2
        self.auditor = Auditor(self.board, self.log_flash, self.first_sector, "+flash" in build)
        self.fresh_imports = False
        self._main = _main_py("pico" if self.is_pico else "low-power")

    def play(self, trial):
        board = self.board

        def next_stretch():
            if board.world.now_ms < board.horizon_ms:  # the board has only said something
                return True
            for seconds in trial:
                board.horizon_ms = board.world.now_ms + int(1000 * seconds)
                return True
            return False

        def keep_replies():
            self._replies += board.usb.collect()
            try:
                return next_stretch()
            except Exception as failure:  # this may be deep inside the firmware, which would catch it
                failures.append(failure)
                return False

        self._replies, failures = b"", []
        board.at_horizon = keep_replies
        standins.install(board)
        board.run(self._boot)
        if failures:
            raise failures[0]

    def _boot(self):
        if self.fresh_imports:
            for name in [name for name in sys.modules if name.startswith(_bundle_name(self._main))]:
                del sys.modules[name]
        try:
            exec(self._main, {})
        except MemoryError:  # a Pico is then left at the REPL, until its watchdog bites
            return

    def ask(self, kind, **fields):
        """The reply's fields, or None if none came."""
        self._replies = b""
        self.board.usb.receive(protocol.message(kind, 1, fields).encode())
        yield 0.01
        for _ in range(10):
            if not self._replies:
                yield 1
        frames = protocol.FrameReader().feed(self._replies)
        return frames[-1].fields() if frames else None

    def plug(self, plugged):
        self.board.set_supplies(self.board.cells_in, plugged)
        yield 1

    def set_clock(self):
        yield (1000 - self.board.world.now_ms % 1000) / 1000 + 0.0001
        return (yield from self.ask(protocol.SET_CLOCK, time_s=self.board.world.now_ms // 1000))

    def install(self, **settings):
        """As a technician would. It ends in the middle of an interval."""
        yield from self.plug(True)
        self.board.cells_in = True
        yield 1
        yield from self.set_clock()
        yield from self.ask(protocol.CONFIGURE, **settings)
        yield from self.plug(False)
        yield from self.to_mid_interval()
        self.auditor.look()

    def to_mid_interval(self):
        length_ms = 1000 * INTERVAL_S
        yield (length_ms - (self.board.world.now_ms - length_ms // 2) % length_ms) / 1000 + 0.0001

    def burst(self):
        self.auditor.look()
        for channel, most in enumerate((15_000, 2000, 3000)):
            self.board.world.contacts[channel].closures += 1 + self.board.dice.below(most)

    def interval(self):
        """Pulses, then a scheduled wake. Gives the new samples."""
        self.burst()
        yield from self.to_mid_interval()
        self.board.fault_step = NEVER
        return self.auditor.look()


class Auditor:
    """Reads the flash directly, and fails as soon as a record is lost or says something untrue."""

    def __init__(self, board, flash, first_sector, has_module):
        self._board, self._flash, self._first_sector, self._has_module = (
            board,
            flash,
            first_sector,
            has_module,
        )
        self._sectors = [self._sector(index) for index in range(RING_SLOTS // record.SLOTS_PER_SECTOR)]
        self._looked_s = board.world.now_ms // 1000
        self._last = None  # a sample, the closures behind it, and the stretch of true time that it fell in
        self.newest = -1
        self.samples = self.unknown_counts = 0

    def look(self):
        """The samples written since the last look."""
        added, gone = [], []
        for index, before in enumerate(self._sectors):
            self._sectors[index] = after = self._sector(index)
            if after != before:
                self._compare(before, after, added, gone)
        added.sort(key=lambda entry: entry.sequence)
        for entry in added:
            assert entry.sequence > self.newest, "a sequence number went back"
            self.newest = entry.sequence
            if isinstance(entry, record.ClockSet) and entry.old_clock & record.CLOCK_TRUSTED:
                assert abs(entry.time_s - entry.old_time_s) <= 2, "a drift is invented"
        # The ring may reach two sectors beyond the newest record: one that failed, and one being erased.
        for entry in gone:
            sequence = entry.sequence
            if self._has_module:
                kept = self._board.flash.stored(sequence * record.SLOT_BYTES, record.SLOT_BYTES)
                assert kept == entry.encode(), "a record was erased that the module lacks"
            erasable = self.newest // record.SLOTS_PER_SECTOR + 2 - len(self._sectors)
            assert sequence // record.SLOTS_PER_SECTOR <= erasable, "a record was lost"
        now_s = self._board.world.now_ms // 1000
        samples = [entry for entry in added if isinstance(entry, record.Sample)]
        for sample in samples:
            self._check(sample, self._looked_s, now_s)
        self._looked_s = now_s
        return samples

    def _sector(self, index):
        return self._flash.stored((self._first_sector + index) * SECTOR_BYTES, SECTOR_BYTES)

    @staticmethod
    def _compare(before, after, added, gone):
        for start in range(0, SECTOR_BYTES, record.SLOT_BYTES):
            old, new = before[start : start + record.SLOT_BYTES], after[start : start + record.SLOT_BYTES]
            if old != new:
                old, new = record.decode(old), record.decode(new)
                if old is not None and not isinstance(old, record.Header):
                    gone.append(old)
                if new is not None and not isinstance(new, record.Header):
                    added.append(new)

    def _check(self, sample, from_s, to_s):
        self.samples += 1
        closures = [contact.closures for contact in self._board.world.contacts]
        if sample.clock & record.CLOCK_TRUSTED:
            assert from_s - 2 <= sample.time_s <= to_s + 2, "a trusted time is wrong"
        if self._last is not None:
            last, closures_before, last_from_s, last_to_s = self._last
            if sample.clock == last.clock:
                elapsed_s = sample.time_s - last.time_s
                assert from_s - last_to_s - 2 <= elapsed_s <= to_s - last_from_s + 2, (
                    "a jump of time is hidden"
                )
            for channel, earlier in enumerate(last.counters):
                pulses = counts.pulses_between(earlier, sample.counters[channel], channel, INTERVAL_S)
                if pulses is not None:
                    assert pulses == closures[channel] - closures_before[channel], "a count is wrong"
                elif earlier & counts.PRESENT:
                    self.unknown_counts += 1
                    assert sample.marks & (_EXCUSES | marks.CLOCK_LOST), "a count is lost without a mark"
        self._last = (sample, closures, from_s, to_s)
