"""Inputs on which a reader once failed with a traceback."""

from datetime import UTC

import pytest

from tests.support.data_files import stamped, write
from windtally.errors import UserError
from windtally.readers.read_options import NO_OPTIONS, ReadOptions
from windtally.readers.series import read_series
from windtally.readers.well_test import FileOptions, read_well_test

ISD = "0000111110999992010060101534+10000+020000FM-15+0100XXXX V0202401N00315220001CN0100001N9+02501-00151\n"


def test_a_well_test_with_no_rows_is_refused(tmp_path):
    with pytest.raises(UserError, match="no readings"):
        read_well_test(write(tmp_path, "minutes,depth_m\n"), FileOptions())


def test_an_isd_file_with_mostly_damaged_lines_is_refused(tmp_path):
    with pytest.raises(UserError, match="no column of dates"):
        read_series(write(tmp_path, ISD + (ISD[:40] + "\n") * 3), NO_OPTIONS, UTC)


def test_held_values_too_brief_for_any_interval_are_refused(tmp_path):
    path = write(
        tmp_path, stamped("time,wind_m_s", [3, "n/a", "n/a"], minutes=1).replace("06:01", "06:00:05")
    )
    with pytest.raises(UserError, match="no numbers"):
        read_series(path, ReadOptions(gaps="held"), UTC)
