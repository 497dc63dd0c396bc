"""Logs written record by record, with the truth kept beside them, for tests that need no firmware."""

import pandas as pd

from windtally.archive.logger_archive import load_logger_intervals
from windtally.archive.logger_files import Contact, Stretch, write_contact, write_stretch
from windtally_core import counts, marks, record

START_S = 1_767_225_600  # 1 January 2026, 00:00 UTC
DAY_S = 86400


def utc(time_s):
    return pd.Timestamp(time_s, unit="s", tz="UTC")


class ScriptedLog:
    """`true_s` is the real time, and `clock_s` what the logger's clock says. Wakes follow the clock."""

    def __init__(self, log_id=0xA, start_s=START_S, laptop_error_s=0, drift=0.0, count=0, decimal=False):
        self.log_id, self.drift, self.decimal = log_id, drift, decimal
        self.true_s, self.clock_s, self.clock = start_s, 946_684_800, 0
        self.counts, self.generations, self.answering = [count] * 3, [0] * 3, [True, True, False]
        self.slots, self.contacts, self.sample_times_s = [], [], []
        self.set_clock(laptop_error_s)
        self.sample()

    def wait(self, seconds, wind=0, strokes=0):
        self.clock_s += seconds
        self.true_s += seconds / (1 + self.drift)
        self.counts[0] += wind
        self.counts[1] += strokes
        return self

    def sample(self, marked=0, level_ua=None):
        modulus = 10**6 if self.decimal else 2**24
        words = tuple(
            counts.reading(count % modulus, generation, self.decimal) if up else counts.no_reading(generation)
            for count, generation, up in zip(self.counts, self.generations, self.answering, strict=True)
        )
        self._add(record.Sample(self._next(), self.clock_s, self.clock, words, marked, 4500, 21.5, level_ua))
        self.sample_times_s.append(self.true_s)
        return self

    def run(self, wakes, wind=3000, strokes=400, interval_s=600, marked=0):
        for _ in range(wakes):
            self.wait(interval_s, wind, strokes).sample(marked)
        return self

    def set_clock(self, laptop_error_s=0):
        old = self.clock_s, self.clock
        self.clock_s = round(self.true_s + laptop_error_s)
        self.clock = (self.clock + 1) % record.CLOCK_GENERATIONS | record.CLOCK_TRUSTED
        self._add(record.ClockSet(self._next(), self.clock_s, self.clock, *old))
        return self

    def lose_clock(self, stopped_s):
        """As the firmware does, go on from one interval after the last record."""
        self.wait(600, wind=3000)
        self.true_s += stopped_s
        self.clock = (self.clock + 1) % record.CLOCK_GENERATIONS
        return self.sample(marks.CLOCK_LOST)

    def meet(self, laptop_error_s=0, believed=True, since_s=None, moves_dates=False):
        laptop_s = round(self.true_s + laptop_error_s)
        state = self.clock_s, self.clock, 4500, 52560, 600, "0.1.0", "e6614103e7452d2f"
        self.contacts.append(
            Contact(self.log_id, "", len(self.slots), laptop_s, believed, *state, (), since_s, moves_dates)
        )
        return self

    def store(self, folder, first=0, end=None):
        end = len(self.slots) if end is None else end
        write_stretch(folder, Stretch(self.log_id, first, end, b"".join(self.slots[first:end])))
        for contact in self.contacts:
            write_contact(folder, contact)
        return self

    def intervals(self, folder):
        self.store(folder)
        return load_logger_intervals(folder)

    def _next(self):
        if len(self.slots) % record.SLOTS_PER_SECTOR == 0:
            self._add(record.Header(len(self.slots), self.log_id))
        return len(self.slots)

    def _add(self, item):
        self.slots.append(item.encode())


def edges_s(table):
    """The start and the end of each interval, in seconds since 1970."""
    starts_s = table.index.as_unit("s").asi8
    return starts_s, starts_s + table["duration_s"].to_numpy()


def is_unbroken(table):
    starts_s, ends_s = edges_s(table)
    return bool((starts_s[1:] == ends_s[:-1]).all())


def flagged(table, flag):
    """The positions of the rows that carry a flag."""
    return (table["flags"].to_numpy() & int(flag)).nonzero()[0].tolist()
