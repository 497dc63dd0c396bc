"""A few of the benchmark's sites, on simulated and on real wind, held to the figures in the manual."""

import pytest

from tests.benchmarks.blind_sites import FAMILIES, STEPS_S, load_winds, run_group, simulated_winds

pytestmark = pytest.mark.trials


@pytest.fixture(scope="module", params=["simulated wind", "real wind"])
def winds(request):
    if request.param == "simulated wind":
        return simulated_winds()
    return load_winds(request.getfixturevalue("real_data"))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("step_s", STEPS_S)
@pytest.mark.parametrize("sites", [2, pytest.param(20, marks=pytest.mark.long)])
def test_the_truth_about_blind_sites_is_recovered(winds, family, step_s, sites):
    scores, healthy = run_group(family, winds[step_s], range(sites))
    assert max(score.error for score in scores) <= 0.02
    assert sum(score.within_interval for score in scores) >= 0.9 * sites
    assert sum(score.placed for score in scores) >= 0.95 * sum(score.lost for score in scores)
    assert sum(score.width <= 0.08 for score in scores) >= 0.95 * sites
    assert healthy == [(1, True)] * sites
