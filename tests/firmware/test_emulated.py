"""The compiled firmware under real Pico MicroPython, on an emulated RP2040.

Optional: `pip install rp2040py`, and name a MicroPython image for the Pico in WINDTALLY_UF2.
"""

import os
from contextlib import closing

import pytest

from tests.support.bench import START_S
from tests.support.bench_image import pulses
from tests.support.bouncing import edges
from tests.support.loggers import make_site
from windtally.archive.logger_archive import load_logger_intervals
from windtally.link import connection
from windtally.simulation.usb_bridge import UsbBridge
from windtally.workflows.download import download
from windtally_core import protocol, record

UF2 = os.environ.get("WINDTALLY_UF2")
pytestmark = [
    pytest.mark.long,
    pytest.mark.skipif(not UF2, reason="WINDTALLY_UF2 names no MicroPython image"),
]


@pytest.mark.parametrize("chip", ["S-35770", "PCF8583"])
def test_the_low_power_board_boots_logs_and_answers(chip):
    from tests.support.emulated_pico import EmulatedLowPower

    pico = EmulatedLowPower(UF2, START_S, chip)
    pico.install_firmware()
    pico.ask(protocol.SET_CLOCK, time_s=START_S)
    design = {"slope_m_s_per_hz": 0.5, "litres_per_stroke": 1, "design_wind_m_s": 4, "design_flow_m3_h": 1.8}
    pico.ask(protocol.CONFIGURE, site="Emulated", level_every_s=1200, **design)
    for _ in range(2):
        pico.board.world.contacts[0].closures += 4800
        pico.board.world.contacts[1].closures += 150
        pico.wake_on_alarm()

    pico.restart()
    info = pico.ask(protocol.INFO)[0].fields()
    assert (info["settings"]["site"], info["chips"]["wind"], info["problems"]) == ("Emulated", chip, [])
    *frames, _ = pico.ask(protocol.READ, log_id=info["log_id"], first=0, count=100)
    samples = [record.decode(slot) for frame in frames for slot in frame.slots()[1]][-4:-1]
    assert (pulses(samples), pulses(samples, 1)) == ([4800, 4800], [150, 150])
    assert [(each.time_s - START_S, each.marks, each.level_ua) for each in samples[1:]] == [
        (600, 0, None),
        (1200, 0, 12_000),
    ]
    assert samples[-1].battery_mv == 4600
    assert pico.ask(protocol.SUMMARY)[0].fields()["share_of_design"] == pytest.approx(0.5, abs=0.01)

    pico.enter_raw_repl()  # as mpremote does, while the firmware runs
    assert int(pico.exec("import gc; gc.collect(); print(gc.mem_free())")) > 150_000


@pytest.fixture
def download_into(monkeypatch):
    """The real `download`, with patience for a Pico that is fifty times too slow."""
    for name in ("PATIENCE_S", "REPLY_WAIT_S"):
        monkeypatch.setattr(connection, name, 600)

    def run(site, pico):
        with closing(UsbBridge(pico.exchange)) as usb:
            return download(site, usb.url, now=lambda: pico.board.world.now_ms / 1000)

    return run


@pytest.mark.parametrize("with_modules", [False, True])
def test_a_bare_pico_counts_every_bouncing_pulse_and_keeps_its_records(tmp_path, download_into, with_modules):
    from tests.support.emulated_bare_pico import EmulatedBarePico

    pico = EmulatedBarePico(UF2, START_S, with_modules)
    pico.install_firmware()
    info = pico.ask(protocol.INFO)[0].fields()
    assert (info["board"], info["keeps_time"], info["chips"]["wind"]) == ("pico", with_modules, "PIO")
    assert info["capacity"] >= (500_000 if with_modules else 22_000)
    pico.ask(protocol.SET_CLOCK, time_s=pico.board.world.now_ms // 1000)
    pico.ask(protocol.CONFIGURE, meter=True, interval_s=60)
    pico.ask(protocol.FAST, interval_s=10, duration_s=3600)

    pico.slow_flash = True
    rates = ((100, 0.5), (100, 0.2), (7, 0.6))
    for channel, (hz, closed_share) in enumerate(rates):
        pico.feed(channel, edges(hz, 30 * hz, channel, closed_share))
    for number in range(4):  # on cells, and then on USB while its settings are erased and written
        pico.plug(False)
        pico.run_for(5)
        assert pico.pll.hz == 18_000_000
        pico.plug(True)
        pico.run_for(0.2)
        assert pico.pll.hz == 64_000_000
        pico.ask(protocol.CONFIGURE, hub_factor=1 + number)
    assert pico.erases >= 8
    pico.run_for(10)
    pico.slow_flash = False

    site = make_site(tmp_path / "site")
    assert download_into(site, pico).battery_v == pytest.approx(3.9, abs=0.02)
    totals = load_logger_intervals(site).table[["wind_pulses", "strokes", "meter_pulses"]].sum()
    assert list(totals) == [30 * hz for hz, _ in rates]
    if with_modules:
        return

    pico.install_firmware()
    files_start = 2**21 - 4096 * (info["capacity"] // 127 + 34)
    pico.mcu.flash[files_start : files_start + 8192] = bytes(8192)
    pico.restart()  # the mount fails, so MicroPython formats
    pico.enter_raw_repl()
    assert pico.eval("__import__('os').listdir()") == []
    pico.install_firmware()
    download_into(other := make_site(tmp_path / "other"), pico)
    assert load_logger_intervals(other).table["wind_pulses"].sum() == 3000
