from dataclasses import replace
from datetime import date

import pytest

from tests.support.logger_records import START_S, ScriptedLog
from tests.support.loggers import (
    download_from,
    flash_onto,
    make_site,
    quick_logger,
    released_logger,
    stored_files,
    visit,
)
from windtally.archive.logger_archive import load_logger_intervals
from windtally.bundling.firmware_files import compiled_firmware
from windtally.config.loading import load_site
from windtally.errors import UserError
from windtally.link import boot_drive
from windtally.link.connection import Connection
from windtally.link.health import health_warnings
from windtally.link.installing import python_fault
from windtally.link.logger_info import read_info
from windtally.link.site_settings import logging_settings
from windtally.simulation.virtual_logger import VirtualLogger
from windtally.text.wording import word
from windtally.workflows import flash as flashing
from windtally_core import protocol

SENSORS = "[meter]\nlitres_per_pulse = 10\n[logger]\ninterval_minutes = 5\n"


def test_real_mpremote_makes_a_blank_board_a_logger(tmp_path, micropython):
    site = make_site(tmp_path / "site", "Kisima cha Mjí", SENSORS)
    with VirtualLogger(tmp_path / "board", START_S, blank=True, interpreter=micropython) as logger:
        result = flash_onto(logger, site)
        logger.run([1500] * 6, 200, 16, interval_s=300)
        download_from(logger, site)
        settings = logger.ask(protocol.INFO)["settings"]

    assert (result.site, result.clock_set, result.warnings) == ("Kisima cha Mjí", True, ())
    assert (settings["interval_s"], settings["meter"]) == (300, True)
    assert {path.name: data for path, data in stored_files(logger.files).items()} == compiled_firmware(
        "low-power"
    )
    table = load_logger_intervals(site).table
    assert list(table[["wind_pulses", "strokes", "meter_pulses"]].sum()) == [9000, 1200, 96]
    assert set(table["flags"]) == {0}


@pytest.mark.trials
def test_an_interrupted_flash_leaves_it_logging_and_can_be_run_again(tmp_path, micropython):
    def interrupt(done, total):
        if done > total / 10:
            raise KeyboardInterrupt

    site = make_site(tmp_path / "site")
    with VirtualLogger(tmp_path / "board", START_S, interpreter=micropython) as logger:
        logger.run([3000] * 10)
        with pytest.raises(KeyboardInterrupt):
            flash_onto(logger, site, progress=interrupt)
        logger.run([3000] * 10)
        flash_onto(logger, site)
        result = download_from(logger, site)

    assert result.total_records == 20
    assert load_logger_intervals(site).table["wind_pulses"].sum() == 60_000
    assert {path.name for path in logger.files.iterdir()} == set(compiled_firmware("low-power"))


def test_a_logger_with_the_released_firmware_downloads_and_is_upgraded_with_nothing_lost(
    tmp_path, micropython
):
    site = make_site(tmp_path / "site")
    with released_logger(tmp_path / "board", micropython, site="North well", site_id="0") as logger:
        logger.run([3000] * 140, 100)
        logger.run([0], interval_s=5)
        assert download_from(logger, site).total_records == 140
        logger.run([3000] * 10, 100)
        assert flash_onto(logger, site).firmware == "0.2.0"
        logger.run([3000] * 10, 100)
        assert download_from(logger, site).total_records == 160
    assert {path.name for path in logger.files.iterdir()} == set(compiled_firmware("low-power"))
    table = load_logger_intervals(site).table
    assert (table["wind_pulses"].sum(), table["strokes"].sum()) == (480_000, 16_000)
    assert not any(table["flags"][1:])


@pytest.mark.parametrize("model", ["Pico W with RP2040", "Pico2 with RP2350"])
def test_the_low_power_board_takes_only_a_plain_pico(tmp_path, micropython, model):
    with (
        VirtualLogger(
            tmp_path / "board", START_S, blank=True, model=model, interpreter=micropython
        ) as logger,
        pytest.raises(UserError, match=r"low-power logger needs a Raspberry Pi Pico\.$"),
    ):
        flash_onto(logger, make_site(tmp_path / "site"))
    assert not list(logger.files.iterdir())


def test_a_level_sensor_in_site_toml_is_read_hourly(tmp_path):
    site = load_site(make_site(tmp_path, more="[level_sensor]\ndepth_m = 9\n"))
    assert logging_settings(site)["level_every_s"] == 3600


@pytest.fixture
def no_copying(monkeypatch):
    """For tests of identity. The virtual logger has the firmware already."""
    monkeypatch.setattr(flashing, "install", lambda *_: 0)


@pytest.mark.usefixtures("no_copying")
def test_a_moved_logger_gives_each_site_its_own_records(tmp_path):
    north, south = make_site(tmp_path / "north"), make_site(tmp_path / "south", "South well")
    with quick_logger(tmp_path / "board") as logger:
        flash_onto(logger, north)
        logger.run([3000] * 10)
        with pytest.raises(UserError, match=r'"North well".*first download.*--swapped'):
            flash_onto(logger, south)
        download_from(logger, north)
        flash_onto(logger, south, swapped=True)
        logger.run([1000] * 5)

        with pytest.raises(UserError, match='"South well"'):
            download_from(logger, north)
        other_laptop = make_site(tmp_path / "copy", "South well")
        download_from(logger, other_laptop)
    totals = [load_logger_intervals(site).table["wind_pulses"].sum() for site in (north, other_laptop)]
    assert totals == [30_000, 5000]


def wind_pulses(site):
    return load_logger_intervals(site).table["wind_pulses"].sum()


@pytest.mark.usefixtures("no_copying")
def test_records_left_on_a_logger_that_was_moved_twice_still_reach_their_own_sites(tmp_path):
    sites = [make_site(tmp_path / name, name) for name in ("north", "south", "east")]
    with quick_logger(tmp_path / "board") as logger:
        download_from(logger, sites[0])  # which adopts it, with no flash
        logger.run([3000] * 5)
        for site, pulses in zip(sites[1:], (200, 10), strict=True):
            warnings = flash_onto(logger, site, swapped=True).warnings
            logger.run([pulses] * 5)
        assert "--moved-away" in word(warnings[0])

        before = stored_files(sites[0])
        for options in ({}, {"swapped": True}):
            with pytest.raises(UserError, match="--moved-away fetches"):
                download_from(logger, sites[0], **options)
        assert stored_files(sites[0]) == before
        with pytest.raises(UserError, match="Leave the option out"):
            download_from(logger, sites[2], moved_away=True)

        for site in sites:
            download_from(logger, site, moved_away=site != sites[2])
    assert list(map(wind_pulses, sites)) == [15_000, 1000, 50]


@pytest.mark.usefixtures("no_copying")
def test_a_logger_that_was_lent_brings_back_its_own_records_and_no_others(tmp_path):
    north, south = make_site(tmp_path / "north"), make_site(tmp_path / "south", "South well")
    with quick_logger(tmp_path / "board") as logger:
        for site, pulses, intervals in ((north, 3000, 5), (south, 200, 200), (north, 10, 5)):
            flash_onto(logger, site, swapped=True)
            logger.run([pulses] * intervals)
        download_from(logger, north)
        assert wind_pulses(north) == 15_050
        download_from(logger, north, since=date(2026, 1, 2))  # the day on which it came back
    assert wind_pulses(north) == 15_050


@pytest.mark.usefixtures("no_copying")
def test_since_takes_in_the_days_between_a_move_and_its_flash(tmp_path):
    site, theirs = make_site(tmp_path / "site"), {"site": "South well", "site_id": "0", "interval_s": 3600}
    with quick_logger(tmp_path / "board", settings=theirs) as logger:
        logger.run([1000] * 48, interval_s=3600)
        flash_onto(logger, site, swapped=True)
        download_from(logger, site, since=date(2026, 1, 2))
    assert wind_pulses(site) == 29_000, "the whole hours since midnight in Sri Lanka"


@pytest.mark.usefixtures("no_copying")
def test_a_site_that_has_flashed_its_own_logger_adopts_no_other_site_s(tmp_path):
    site, theirs = make_site(tmp_path / "site"), {"site": "South well", "site_id": "0"}
    with quick_logger(tmp_path / "ours") as logger:
        flash_onto(logger, site)
    with (
        quick_logger(tmp_path / "theirs", seed=1, settings=theirs) as logger,
        pytest.raises(UserError, match="right site"),
    ):
        download_from(logger, site)


@pytest.mark.usefixtures("no_copying")
def test_a_replacement_whose_flash_broke_off_at_the_last_step_can_be_flashed_again(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    site = make_site(tmp_path / "site")
    ScriptedLog().run(5).meet().store(site)
    with quick_logger(tmp_path / "board") as logger:
        with monkeypatch.context() as patch:
            patch.setattr(flashing, "_prove_logging", interrupt)
            with pytest.raises(KeyboardInterrupt):
                flash_onto(logger, site)
        assert flash_onto(logger, site).warnings == ()


@pytest.mark.usefixtures("no_copying")
def test_another_interval_costs_no_pulse_and_flags_nothing(tmp_path):
    with quick_logger(tmp_path / "board") as logger:
        for minutes in (10, 60, 1):
            site = make_site(tmp_path / "site", more=f"[logger]\ninterval_minutes = {minutes}\n")
            flash_onto(logger, site)
            logger.run([3000] * 18)
        download_from(logger, site)
    table = load_logger_intervals(site).table
    assert (table["wind_pulses"].sum(), set(table["flags"])) == (3 * 18 * 3000, {0})
    assert {600, 3600, 60} <= set(table["duration_s"])


@pytest.mark.usefixtures("no_copying")
def test_flashing_under_a_new_name_from_one_laptop_does_not_lock_out_the_other(tmp_path):
    first, second = make_site(tmp_path / "first"), make_site(tmp_path / "second")
    with quick_logger(tmp_path / "board") as logger:
        logger.run([3000] * 3)
        for site in (first, second):
            download_from(logger, site)
        flash_onto(logger, make_site(first, "Renamed"))
        logger.run([3000] * 3)
        result = download_from(logger, second)
    assert result.total_records == 6
    assert '"Renamed"' in word(result.warnings[0])


@pytest.mark.usefixtures("no_copying")
def test_a_logger_of_a_site_of_the_same_name_is_taken_with_a_warning(tmp_path):
    with quick_logger(tmp_path / "board") as logger:
        assert flash_onto(logger, make_site(tmp_path / "first")).warnings == ()
        assert "--since" in word(flash_onto(logger, make_site(tmp_path / "second")).warnings[0])


@pytest.mark.usefixtures("no_copying")
def test_a_pico_in_boot_mode_needs_a_uf2_and_a_uf2_needs_boot_mode(tmp_path, monkeypatch):
    site, drive = make_site(tmp_path / "site"), tmp_path / "drive"
    monkeypatch.setattr(flashing, "pico_ports", list)
    monkeypatch.setattr(boot_drive, "read_uf2", lambda *_: b"image")
    monkeypatch.setattr(boot_drive, "find_boot_drive", lambda: None)
    with pytest.raises(UserError, match="BOOTSEL"):
        flashing.flash(site, uf2=tmp_path / "pico.uf2")

    drive.mkdir()
    monkeypatch.setattr(boot_drive, "find_boot_drive", lambda: drive)
    with pytest.raises(UserError, match="--uf2 FILE"):
        flashing.flash(site)
    with quick_logger(tmp_path / "board") as logger:
        assert flash_onto(logger, site, uf2=tmp_path / "pico.uf2").site == "North well"
    assert list(stored_files(drive).values()) == [b"image"]


PICO = "Raspberry Pi Pico with RP2040"


@pytest.mark.parametrize(
    ("board", "cure"),
    [
        (("rp2", PICO, "micropython", (1, 24, 1)), "too old; 1.25 or later"),
        (("esp32", "Generic ESP32 module", "micropython", (1, 25, 0)), "needs a Raspberry Pi Pico"),
        (("RP2040", "", "circuitpython", (9, 2, 0)), "--uf2"),
    ],
)
def test_a_board_that_cannot_run_the_firmware_is_told_why(board, cure):
    assert cure in python_fault(*board)
    assert python_fault("rp2", PICO, "micropython", (1, 25, 0)) is None


def test_a_logger_with_records_is_not_made_into_the_other_kind_unasked(tmp_path, micropython, monkeypatch):
    look = flashing._first_look
    monkeypatch.setattr(flashing, "_first_look", lambda *given: replace(look(*given), board="low-power"))
    with VirtualLogger(tmp_path / "board", START_S, board="pico", interpreter=micropython) as logger:
        with pytest.raises(UserError, match=r"logged as a low-power board.*--board pico"):
            flash_onto(logger, make_site(tmp_path / "site"))
        with pytest.raises(UserError, match="Choose low-power or pico"):
            flash_onto(logger, tmp_path / "site", board="esp32")


def test_a_logger_on_an_old_micropython_is_warned_of(tmp_path):
    with quick_logger(tmp_path / "board") as logger, visit(logger) as (port, now), Connection(port) as link:
        info = read_info(link, now)
    assert "--uf2" in word(*health_warnings(replace(info, micropython="1.24.1")))
    assert health_warnings(replace(info, micropython="1.25.0")) == []
