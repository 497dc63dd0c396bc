"""The sections on wind, curve, timeline and data quality, for records of every quality."""

import re

import pytest

from tests.support.machines import fault, gusty_record, make_site, verify, visit, wind
from windtally.report.sections.data_quality import quality_part
from windtally.report.sections.output_curve import curve_part
from windtally.report.sections.water import water_part
from windtally.report.sections.wind import wind_part

PLANNED = make_site(plan={"wind_m_s": [4.0] * 12})


def page_of(result):
    return "".join(part(result).body for part in (wind_part, curve_part, water_part, quality_part))


@pytest.fixture(scope="module")
def record():
    return gusty_record(wind(40, interval_s=3600), fault("breakdown", 20, 26), fault("dead_anemometer", 5, 7))


def test_an_outage_is_shown_with_its_cause_as_text(record):
    page = page_of(verify(record, PLANNED, [visit("breakdown", 20, 25, note="<b>tail</b>")]))
    assert "21 Jan 2025" in page
    assert "Stood still: &lt;b&gt;tail&lt;/b&gt;" in page
    assert "<b>tail" not in page
    assert "No wind was read while the pump worked" in page


@pytest.mark.parametrize(
    ("spoil", "site", "remedy"),
    [
        (lambda record: record.iloc[:0], PLANNED, "no usable wind reading"),
        (lambda record: record.iloc[12:13], PLANNED, "once the log shows some hours of pumping"),
        (lambda record: record.assign(strokes=0), PLANNED, "The curve needs intervals"),
        (lambda record: record.assign(wind_pulses=0), PLANNED, "no usable wind reading"),
        (lambda record: record, make_site({"litres_per_stroke": None}), "needs strokes and a bucket test"),
    ],
    ids=["empty", "one row", "no strokes", "no wind", "no stroke volume"],
)
def test_a_poor_record_says_what_would_fill_it(record, spoil, site, remedy):
    page = page_of(verify(spoil(record), site))
    assert remedy in page
    assert not re.search(r"\b(nan|None|inf)\b(?!\. The machine)", page)
