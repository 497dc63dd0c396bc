import pytest

from windtally.link.status import Counts, LiveReading
from windtally.text.logger_status import clock_error, live_line


@pytest.mark.parametrize(
    ("error_s", "expected"),
    [
        (None, "had lost the time"),
        (-2, "agrees with this laptop"),
        (119, "119 s ahead of this laptop"),
        (-150, "2.5 minutes behind this laptop"),
        (3 * 3600 - 1, "3 hours ahead of this laptop"),
        (730 * 86400, "730 days ahead of this laptop"),
        (-731 * 86400, "2 years behind this laptop"),
    ],
)
def test_a_clock_error_is_given_in_the_unit_that_suits_it(error_s, expected):
    assert clock_error(error_s) == expected


def test_a_live_reading_shows_a_zero_and_leaves_out_what_is_unknown():
    assert live_line(LiveReading(Counts(1200, 0, None), 0.0, None, 4.5)) == "wind 1,200, strokes 0; 0.0 m/s"
    assert live_line(LiveReading(Counts(None, None, None), None, 12.0, 4.5)) == "none answers; 12.00 mA"
