"""An archive that version 0.1.0 wrote. Every later version must read it, so never write it again.

A virtual logger was installed at midnight on 1 January 2026 and downloaded twice. It was fed, by interval:
144 × (3000 wind pulses, 400 strokes, 32 meter pulses); a calm; 6 × (2000, 300, 24), the stroke counter being
reset before the first; two hours with its clock lost and no wakes; and 6 × (1000, 100, 8).
"""

from pathlib import Path

import pandas as pd
import pytest

from tests.support.logger_records import flagged, is_unbroken
from windtally.archive.logger_archive import last_download, load_logger_intervals, open_archive
from windtally.timeseries.intervals import Flag

SITE = Path(__file__).parent / "archive_format_1"


def test_the_stored_archive_gives_what_the_logger_was_fed():
    table = load_logger_intervals(SITE).table
    assert open_archive(SITE).damaged == []
    assert list(table["wind_pulses"].dropna()) == [3000] * 144 + [0] + [2000] * 6 + [1000] * 6
    assert table["strokes"].sum() == 144 * 400 + 5 * 300 + 6 * 100
    assert table["meter_pulses"].sum() == 144 * 32 + 6 * 24 + 6 * 8
    assert list(table[["level_ma", "temperature_c", "battery_v"]].iloc[0]) == [12.0, 21.5, 4.5]
    assert flagged(table, Flag.COUNTS_LOST) == [145, 151]
    assert flagged(table, Flag.TIME_REBUILT) == list(range(151, 158))
    assert is_unbroken(table)
    assert table.index[0] == pd.Timestamp("2026-01-01T00:00Z")
    assert table.index[-1].round("min") == pd.Timestamp("2026-01-02T04:00Z")


def test_the_stored_contacts_give_the_last_download():
    facts = last_download(SITE)
    assert pd.Timestamp(facts.time).round("min") == pd.Timestamp("2026-01-02T04:10Z")
    assert facts.battery_v == pytest.approx(4.5, abs=0.01)
