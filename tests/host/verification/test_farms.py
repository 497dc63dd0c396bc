"""The benchmark's farms on simulated wind, held to the limits in the manual."""

import pytest

from tests.benchmarks.blind_sites import simulated_winds
from tests.benchmarks.farms import run_row
from tests.support.farms import NAMES

pytestmark = pytest.mark.trials


@pytest.mark.parametrize("sites", [1, pytest.param(10, marks=pytest.mark.long)])
def test_the_truth_about_farms_with_habits_and_faults_is_recovered(sites):
    winds = simulated_winds()
    scores = [score for name in NAMES for score in run_row(name, winds, range(sites))]
    assert sum(score.inside for score in scores) >= 0.95 * len(scores)
    assert sum(score.efficiency_close and score.water_close for score in scores) >= 0.95 * len(scores)
    assert sum(bool(score.blame) and not score.down for score in scores) <= 0.01 * len(scores)
