"""The data that the report shows behind its claims."""

from collections import Counter
from datetime import date

import numpy as np
import pytest

from tests.support.sites import HOURLY_STROKES, write_site
from windtally.verification.bin_errors import half_widths_95
from windtally.verification.days import day_states
from windtally.verification.evidence import evidence_for
from windtally.workflows.verify import verify_site


@pytest.fixture(scope="module")
def record(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sites") / "broken"
    return verify_site(
        write_site(cli, folder, [("2025-01-10", 2), ("2025-02-01", 6)], days=60, tables="")
    ).record


def test_a_finding_shows_its_worst_episode_against_the_strokes_of_other_days(record):
    found = evidence_for(record.findings[0], record)
    assert (found.episode.start.date(), found.step_s, found.is_from_other_times) == (
        date(2025, 2, 1),
        21_600,
        True,
    )
    during = np.array(
        [
            found.episode.start <= a and b <= found.episode.end
            for a, b in zip(found.edges, found.edges[1:], strict=False)
        ]
    )
    assert during.sum() >= 20
    assert not found.rate[during].any()
    assert found.expected_rate[during].mean() == pytest.approx(np.mean(HOURLY_STROKES) / 60, rel=0.1)
    assert found.rate[:8] == pytest.approx(found.expected_rate[:8], rel=0.01)


def test_each_day_has_its_state(record):
    states = day_states(record.intervals["state"].cat.codes.to_numpy(), record.timeline)
    out = [day for day, state in states.items() if state == "out_of_service"]
    assert out == [date(2025, 1, 10), date(2025, 1, 11), *(date(2025, 2, day) for day in range(1, 7))]
    assert (len(states), Counter(states.values())["pumped"] >= 50) == (60, True)


def test_a_day_that_was_not_logged_is_not_called_calm(record):
    kept = record.timeline.day != record.timeline.day[0] + 3
    states = day_states(record.intervals["state"].cat.codes.to_numpy()[kept], record.timeline[kept])
    assert states[date(2025, 1, 4)] == "no_data"


@pytest.mark.parametrize(("days", "lasting_days"), [(20, 1), (180, 5)])
def test_a_bin_s_interval_holds_nine_times_in_ten_when_whole_days_are_alike(days, lasting_days):
    rng, day, held = np.random.default_rng(4), np.repeat(np.arange(days), 24), []
    for _ in range(200):
        bins = rng.integers(0, 3, len(day))
        flow = rng.normal(0, 1, days)[day // lasting_days] + rng.normal(0, 0.5, len(day))  # truly 0
        means = np.bincount(bins, flow) / np.bincount(bins)
        held += list(abs(means) <= half_widths_95(bins, flow - means[bins], np.ones(len(day)), day))
    assert 0.9 <= np.mean(held) <= 0.99
