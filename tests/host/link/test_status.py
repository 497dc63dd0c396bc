import time
from itertools import islice

import pytest

from tests.support.logger_records import flagged
from tests.support.loggers import download_from, make_site, quick_logger
from windtally.archive.logger_archive import load_logger_intervals
from windtally.config.loading import load_site
from windtally.link import status
from windtally.link.site_settings import summary_settings
from windtally.timeseries.intervals import Flag
from windtally.workflows.status import logger_status
from windtally_core import protocol


@pytest.fixture
def site(tmp_path):
    return make_site(tmp_path / "site")


# Only where it is needed, since every reading of the level takes a second.
with_level_sensor = pytest.mark.parametrize("level_every_s", [3600])


@pytest.fixture
def level_every_s():
    return 0


@pytest.fixture
def logger(tmp_path, site, level_every_s):
    """A day in a wind of 4 m/s, with one stroke a second, that ends now."""
    start_s = int(time.time()) // 600 * 600 - 86400
    settings = {"site": "[North] well", "level_every_s": level_every_s, **summary_settings(load_site(site))}
    with quick_logger(tmp_path / "logger", start_s, settings=settings) as logger:
        logger.run([3600] * 144, 600)
        rest_s = int(time.time()) + 1 - logger.now_s
        logger.run([6 * rest_s], rest_s, interval_s=rest_s)
        yield logger


@with_level_sensor
def test_status_gives_the_last_day_against_design(cli, logger):
    with logger.serve() as usb:
        found, text = cli("status", "--port", usb.url, "--json").json, cli("status", "--port", usb.url).out
    assert found["counts"] == {
        "wind_pulses": logger.fed["wind"],
        "strokes": logger.fed["strokes"],
        "meter_pulses": None,
    }
    assert found["battery_v"] == pytest.approx(4.6, abs=0.02)
    assert abs(found["clock_error_s"]) < 60
    assert found["warnings"] == []
    last_day = found["last_day"]
    assert last_day["wind_m_s"] == pytest.approx(4.0, abs=0.01)
    assert last_day["water_m3"] / last_day["hours"] == pytest.approx(2.88, rel=0.01)
    # 16 % of the wind's 271 W on 7.07 m² lifts 2.28 m³/h by 7 m.
    assert last_day["share_of_design"] == pytest.approx(2.88 / 2.28, rel=0.04)
    assert all(part in text for part in ('"[North] well"', "4.0 m/s of wind", "% of design", "12.00 mA"))


def test_watching_counts_from_zero_as_the_cups_spin(logger, monkeypatch):
    monkeypatch.setattr(status, "WATCH_EVERY_S", 0.2)
    with logger.serve(wind_hz=50) as usb, logger_status(usb.url, None, 30) as (_, live):
        readings = list(islice(live, 3))
    first, second, third = (reading.counts.wind_pulses for reading in readings)
    assert 0 == first < second < third
    assert readings[-1].counts.strokes == 0
    assert readings[-1].wind_m_s > 0


def test_fast_mode_logs_a_well_test_and_ends_by_itself(cli, logger, site):
    with logger.serve() as usb:
        started = cli("status", "--port", usb.url, "--fast", 0.5, "--fast-interval", 60, "--json").json
    logger.run([3600] * 6, 600)
    assert logger.ask(protocol.INFO)["fast"] is None
    download_from(logger, site)

    assert started["fast_mode"]["interval_s"] == 60
    table = load_logger_intervals(site).table
    assert 30 <= len(flagged(table, Flag.FAST_MODE)) <= 32
    assert "no level sensor" in started["warnings"][0]


def test_a_logger_with_a_dead_memory_still_reports(cli, logger):
    logger.inject("dead_chip", chip="flash")
    with logger.serve() as usb:
        outcome = cli("status", "--port", usb.url)
    assert outcome.code == 0
    assert "NOT logging" in outcome.err


@pytest.mark.parametrize(
    "options",
    [("--fast", 100), ("--fast", "nan"), ("--fast", 1, "--fast-interval", 1), ("--watch", "--json")],
)
def test_bad_options_are_refused_before_the_port_is_opened(cli, tmp_path, options):
    outcome = cli("status", "--port", tmp_path / "absent", *options)
    assert outcome.code == 2
    assert options[0] in outcome.err
