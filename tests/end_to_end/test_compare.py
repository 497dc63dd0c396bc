"""`compare` on sites whose every day is alike, so that each change can be worked out by hand."""

import numpy as np
import pandas as pd
import pytest

from tests.benchmarks.compare import CASES, GAIN, TOLERANCE, trial
from tests.support.sites import HOURLY_STROKES, HOURLY_WIND_M_S, WINDPUMP
from windtally.verification.wander import difference_errors

AT = "2025-01-16"


@pytest.fixture
def site(cli, tmp_path):
    """Write 15 days on each side of the work. `after` changes the table of those that follow it."""

    def write(after=lambda table: table, visits=(), **columns):
        (tmp_path / "site.toml").write_text(WINDPUMP.format(make=""))
        times = pd.date_range("2025-01-01", periods=24 * 31, freq="h", tz="UTC", name="time")
        day = {"wind_m_s": HOURLY_WIND_M_S, "strokes": HOURLY_STROKES, **columns}
        table = pd.DataFrame({name: np.tile(values, 31) for name, values in day.items()}, times)
        pd.concat([table[: 24 * 15], after(table[24 * 15 :])]).to_csv(tmp_path / "record.csv")
        (tmp_path / "visits.csv").write_text("\n".join(["date,event,value", *visits]))
        assert cli("import", tmp_path, tmp_path / "record.csv").code == 0
        return tmp_path

    return write


def compared(cli, folder):
    return cli("compare", folder, "--at", AT, "--no-report", "--json").json


def faster(factor):
    return lambda table: table.assign(strokes=(table["strokes"] * factor).round())


@pytest.mark.parametrize("factor", [1.0, 1.08, 0.6, 2.0])
def test_a_change_of_any_size_is_found_and_not_taken_for_a_faulty_sensor(cli, site, factor):
    change = compared(cli, site(faster(factor)))["change"]
    assert change["value"] == pytest.approx(factor - 1)
    assert change["low"] < factor - 1 < change["high"] < change["low"] + 0.03


def test_more_wind_and_a_breakdown_are_no_change(cli, site):
    def windier_and_broken(table):
        lull = table["wind_m_s"] == 3
        table = table.assign(
            wind_m_s=table["wind_m_s"].mask(lull, 5), strokes=table["strokes"].mask(lull, 2000)
        )
        table.loc["2025-01-20":"2025-01-22", "strokes"] = 0
        return table

    result = compared(cli, site(windier_and_broken))
    assert result["change"]["value"] == pytest.approx(0)
    assert result["after"]["outage_h"] == pytest.approx(72, abs=2)
    assert "no clear change" in result["summary"]


@pytest.mark.parametrize(
    "visits",
    [
        ["2025-01-02,bucket_test,0.6", "2025-01-30,bucket_test,0.75"],
        [f"{AT},bucket_test,0.6", f"{AT},repair,", f"{AT},bucket_test,0.75"],
    ],
)
def test_bucket_tests_count_only_on_their_own_side_and_widen_the_interval(cli, site, visits):
    result = compared(cli, site(visits=visits))
    assert result["change"]["value"] == pytest.approx(0.75 / 0.6 - 1)
    assert result["change"]["high"] > 0.3
    assert result["warnings"] == []


def test_a_meter_shows_more_water_from_the_same_strokes(cli, site):
    folder = site(
        lambda table: table.assign(meter_m3=table["meter_m3"] * 1.2), meter_m3=HOURLY_STROKES * 0.0006
    )
    assert compared(cli, folder)["change"]["value"] == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("visit", "basis", "change", "warning"),
    [
        (f"{AT},pump_changed,", "strokes", -0.1, "only strokes are compared"),
        (f"{AT},pump_changed,1.2", "water", 0.9 * 1.2 / 0.8 - 1, "1.20 litres after"),
        ("2025-01-20,bucket_test,0.5", "strokes", -0.1, "taken as unchanged"),
        (f"{AT},anemometer_changed,", "water", -0.1, "anemometer was changed on 16 Jan 2025"),
        ("2025-01-05,repair,", "water", -0.1, "other times (5 Jan 2025)"),
    ],
)
@pytest.mark.trials
def test_what_could_mislead_is_warned_of(cli, site, visit, basis, change, warning):
    result = compared(cli, site(faster(0.9), [visit]))
    assert (result["basis"], result["change"]["value"]) == (basis, pytest.approx(change))
    assert warning in " ".join(result["warnings"])


@pytest.mark.parametrize(
    ("after", "options", "reason"),
    [
        (faster(1), ("--at", "2026-01-01"), "run from 1 Jan 2025 to 31 Jan 2025"),
        (faster(1), ("--at", AT, "--from", "2025-01-20"), "run from 20 Jan 2025"),
        (faster(1), ("--at", AT, "--to", "2025-01-17"), "After that day, the record has 21 h"),
        (faster(0), ("--at", AT), "After that day, the record has 0 h"),
        (lambda table: table.assign(wind_m_s=table["wind_m_s"] + 5), ("--at", AT), "same wind speeds"),
        (lambda table: table.assign(wind_m_s=np.nan), ("--at", AT), "in known wind"),
    ],
)
@pytest.mark.trials
def test_a_comparison_that_cannot_be_made_is_refused_in_one_line(cli, site, after, options, reason):
    done = cli("compare", site(after), *options)
    assert (done.code, done.out, done.err.count("\n")) == (2, "", 1)
    assert reason in done.err


def test_the_terminal_and_the_page_give_the_gain_and_both_curves(cli, site):
    folder = site(faster(1.08))
    printed = cli("compare", folder, "--at", AT).out
    assert "8.0 % more water" in printed
    assert ["4.0", "1.20", "1.30", "8", "%", "90.0", "90.0"] in map(str.split, printed.splitlines())
    assert "<svg" in (folder / "compare.html").read_text("utf-8")


def test_slow_wander_gives_a_wider_error_than_the_same_residuals_shuffled():
    block, rng = np.arange(60), np.random.default_rng(0)
    slow = 0.03 * np.sin(block * 2 * np.pi / 30)
    wandering, shuffled = (
        difference_errors(block, block // 30, each, np.full(60, 1 / 30), np.ones(60), rng).std()
        for each in (slow, rng.permutation(slow))
    )
    independent = slow.std() * np.sqrt(2 / 30)
    assert independent < shuffled < 1.5 * independent < wandering


@pytest.mark.parametrize("gain", [GAIN, 0.0])
def test_a_simulated_pair_with_stops_and_unlike_winds(gain):
    error, holds, _ = trial(CASES["stops"], gain, seed=1)
    assert abs(error) < TOLERANCE
    assert holds
