"""How long a wake lasts on an emulated RP2040: python -m tests.benchmarks.wake_time MICROPYTHON.uf2"""

import sys

from tests.support.bench import START_S
from tests.support.emulated_pico import EmulatedLowPower
from windtally_core import counts, protocol, record, settings


def _add_a_day_of_fast_mode(board):
    """Written straight into the flash, since 8,640 emulated wakes would take a day."""
    log_id = record.decode(board.flash.stored(8192, 32)).log_id
    clock_byte, now_s = board.clock.registers[0x0D], board.clock.time_ms() // 1000
    for number in range(8800):
        words = (counts.reading(40 * number, 1, True),) * 3
        entry = record.Sample(number, now_s - 10 * (8800 - number), clock_byte, words, 0, 4500, 20, None)
        board.flash.store(
            8192 + 32 * number, (entry if number % 128 else record.Header(number, log_id)).encode()
        )


def main(uf2):
    for chip in ("S-35770", "PCF8583"):
        pico = EmulatedLowPower(uf2, START_S, chip)
        pico.install_firmware()
        pico.ask(protocol.SET_CLOCK, time_s=START_S)
        calibrated = {name: 1.25 for name, default in settings.DEFAULTS.items() if default is None}
        pico.ask(protocol.CONFIGURE, **settings.DEFAULTS | calibrated | {"level_every_s": 2400})
        for flashes in (1, 2):
            print(f"{chip}: {pico.wake_on_alarm():.0f} ms from reset to power-off, after flash {flashes}")
            pico.restart()
            pico.install_firmware()
        plain_ms = pico.wake_on_alarm()
        working_ms = pico.hold_changes_ms[1] - pico.hold_changes_ms[0]
        print(f"{chip}: {plain_ms:.0f} ms after flash 3, of which {working_ms:.0f} ms after the imports")
        print(f"{chip}: {pico.wake_on_alarm():.0f} ms with a reading of the level")
    _add_a_day_of_fast_mode(pico.board)
    pico.restart()
    version = pico.ask(protocol.INFO)[0].fields()["micropython"]
    began_ms = pico.board.world.now_ms
    pico.ask(protocol.INFO)
    print(f"INFO after a day of 10-second records: {pico.board.world.now_ms - began_ms} ms")
    pico.enter_raw_repl()
    free_kb = int(pico.exec("import gc; gc.collect(); print(gc.mem_free())")) // 1024
    print(f"MicroPython {version}; {free_kb} KB of heap are free with the console loaded")


if __name__ == "__main__":
    main(sys.argv[1])
