"""Placing ten years in the calendar is slow, and each design model keeps its own store of flows."""

from collections import Counter

import pytest

from tests.support.sites import PLAN, PRICES, write_site
from windtally.design.model import DesignModel
from windtally.timeseries.timeline import Timeline

WELL = "[well]\ndiameter_m = 1\nrest_depth_m = 4\nintake_depth_m = 5\nspecific_capacity_m2_h = 0.5\n"


@pytest.mark.parametrize("command", ["verify", "plan"])
def test_a_run_builds_one_design_model_and_one_timeline(cli, tmp_path, monkeypatch, command):
    site = write_site(cli, tmp_path / "site", stopped=[("2025-07-01", 9)], tables=PLAN + WELL + PRICES)
    built = Counter()

    def count(owner, name):
        build = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given: built.update([owner.__name__]) or build(*given))

    count(DesignModel, "__init__")
    count(Timeline, "of")
    wind = ["--wind", site / "series.csv"] if command == "plan" else []
    assert cli(command, site, *wind, "--json", "--no-report").json["well"]["run"]["lost_m3"] > 0
    assert built == {"DesignModel": 1, "Timeline": 1}
