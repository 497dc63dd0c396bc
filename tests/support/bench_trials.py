"""Fault campaigns on the bench: at every step of a wake, and at random. They run on MicroPython too."""

from tests.support.bench import INTERVAL_S, RING_SLOTS, Bench
from windtally_core import counts, marks, protocol, record
from windtally_virtual import mishaps
from windtally_virtual.processor import FAULTS, NEVER

_SLOTS_OF_INSTALLING = 3  # a sample at boot, the setting of the clock, and a sample with the new settings
_CHIPS = ("wind", "strokes", "meter")


def _image_up_to(sequence, build):
    """A log whose next slot, once the bench has been installed on it, has that number."""
    bench = Bench(build="pico" if build.startswith("pico") else build)

    def fill():
        yield from bench.install()
        while bench.auditor.newest < sequence - _SLOTS_OF_INSTALLING - 1:
            yield from bench.interval()

    bench.play(fill())
    return bench.image.getvalue()


def _must_log(bench):
    """With nothing amiss, the next wake comes on time and reads every counter; the one after gives counts."""
    first = yield from bench.interval()
    assert first, "no next wake"
    harmless = marks.COUNTER_WRAP | (marks.FLASH_FAULT if bench.log_flash.worn_sectors else 0)
    unknown = bench.auditor.unknown_counts
    second = yield from bench.interval()
    assert len(second) == 1, "not one record to an interval"
    assert all(word & counts.PRESENT for word in first[-1].counters[:2])
    assert not second[0].marks & ~harmless, "marks linger"
    assert bench.auditor.unknown_counts == unknown, "counts are still unknown"
    assert bench.board.running == bench.is_pico, "the power stays on, or a bare Pico is off"


def _wake(bench, strike):
    strike()
    yield from bench.interval()


def _first_of_sector(bench, strike):
    assert (bench.auditor.newest + 1) % record.SLOTS_PER_SECTOR == 0
    yield from _wake(bench, strike)


def _after_counter_reset(bench, strike):
    for chip in _CHIPS:
        mishaps.counter_reset(bench.board, chip)
    yield from _wake(bench, strike)
    mishaps.counter_reset(bench.board, "strokes")


def _after_clock_loss(bench, strike):
    bench.burst()
    mishaps.clock_loss(bench.board)
    mishaps.button(bench.board)
    strike()
    yield 30
    bench.board.fault_step = NEVER
    mishaps.button(bench.board)  # until its alarm is first armed, only the start pulse can wake the logger
    yield from bench.interval()


def _after_power_cut(bench, strike):
    bench.burst()
    mishaps.cells_out(bench.board)
    yield 60
    mishaps.cells_in(bench.board)
    strike()
    yield 90
    bench.board.fault_step = NEVER
    yield from bench.interval()


def _on_usb(request):
    def trial(bench, strike):
        yield from bench.plug(True)
        strike()
        yield from request(bench)
        bench.board.fault_step = NEVER
        yield 10
        settings = (yield from bench.ask(protocol.INFO))["settings"]
        assert settings["meter"], "the old settings are lost"
        assert settings["site"] in ("", "new")
        yield from bench.plug(False)
        yield from bench.interval()

    return trial


# name: what happens, the next slot's number or None for a new flash, the build, further settings
SCENES = {
    "ordinary wake": (_wake, None, "S-35770", {}),
    "level sensor": (_wake, None, "S-35770", {"level_every_s": INTERVAL_S}),
    "new sector": (_first_of_sector, record.SLOTS_PER_SECTOR, "S-35770", {}),
    "wrap of a full flash": (_first_of_sector, RING_SLOTS, "S-35770", {}),
    "second sector of the second lap": (
        _first_of_sector,
        RING_SLOTS + record.SLOTS_PER_SECTOR,
        "S-35770",
        {},
    ),
    "counter reset": (_after_counter_reset, None, "S-35770", {}),
    "PCF8583 reset": (_after_counter_reset, None, "PCF8583", {}),
    "clock loss": (_after_clock_loss, None, "S-35770", {}),
    "setting the clock": (_on_usb(lambda bench: bench.set_clock()), None, "S-35770", {}),
    "saving settings": (
        _on_usb(lambda bench: bench.ask(protocol.CONFIGURE, site="new")),
        None,
        "S-35770",
        {},
    ),
    "bare Pico, ordinary record": (_wake, None, "pico", {}),
    "bare Pico with a clock, ordinary record": (_wake, None, "pico+clock", {}),
    "bare Pico, new sector": (_first_of_sector, record.SLOTS_PER_SECTOR, "pico", {}),
    "bare Pico, wrap of a full flash": (_first_of_sector, RING_SLOTS, "pico", {}),
    "bare Pico, moving a sector to its module": (_first_of_sector, RING_SLOTS, "pico+flash", {}),
    "bare Pico, start after a power cut": (_after_power_cut, None, "pico", {}),
    "bare Pico with a clock, start after a power cut": (_after_power_cut, None, "pico+clock", {}),
    "bare Pico, setting the clock": (_on_usb(lambda bench: bench.set_clock()), None, "pico", {}),
    "bare Pico, saving settings": (
        _on_usb(lambda bench: bench.ask(protocol.CONFIGURE, site="new")),
        None,
        "pico",
        {},
    ),
}


def at_every_step(scene, kinds):
    """Strike each bus transfer of the scene in turn, on a new logger each time. Gives the number struck."""
    happen, sequence, chip, settings = SCENES[scene]
    image = _image_up_to(sequence, chip) if sequence else b""
    struck = 0
    for kind in kinds:
        step = 1
        while _trial(Bench(image, chip, seed=step), happen, settings, kind, step):
            step += 1
        struck += step - 1
    return struck


def _trial(bench, happen, settings, kind, step):
    """Whether the scene has that many steps."""
    board, outcome = bench.board, []

    def trial():
        yield from bench.install(meter=True, **settings)
        yield from happen(bench, lambda: mishaps.fault(board, kind, step))
        outcome.append(board.fault == "")
        yield from _must_log(bench)

    try:
        bench.play(trial())
    except AssertionError as error:
        raise AssertionError(f"{kind} at step {step}: {error}") from None
    return outcome[0]


def first_boot_at_every_step(kinds, build):
    """The same for a blank flash and a clock that has never run."""
    struck = 0
    for kind in kinds:
        for step in range(1, 1000):
            bench = Bench(build=build, seed=step)
            bench.play(_first_boot(bench, kind, step))
            if bench.board.fault:
                break
            struck += 1
    return struck


def _first_boot(bench, kind, step):
    mishaps.fault(bench.board, kind, step)
    for _ in range(2):
        (mishaps.cells_in if bench.is_pico else mishaps.button)(bench.board)
        yield 90 if bench.is_pico else 30
        bench.board.fault_step = NEVER
    yield from bench.interval()
    yield from _must_log(bench)


def at_random(seed, faults, build):
    """One logger, round and round its ring, until that many faults have struck. Gives what was counted."""
    bench = Bench(build=build, seed=seed)
    board, tally = bench.board, {"struck": 0, "mishaps": 0}

    def trial():
        yield from bench.install(meter=True, level_every_s=0 if bench.is_pico else 3600)
        while tally["struck"] < faults:
            if seed % 2 and tally["struck"] == faults // 3:
                bench.log_flash.worn_sectors = [bench.first_sector + seed // 2 % 6]
            if board.dice.below(8) == 0:
                tally["mishaps"] += 1
                yield from (_pico_mishap if bench.is_pico else _mishap)(bench)
            mishaps.fault(
                board,
                FAULTS[board.dice.below(len(FAULTS))],
                1 + board.dice.below(30 if bench.is_pico else 60),
            )
            yield from bench.interval()
            tally["struck"] += board.fault == ""
            if not board.running and board.clock.switches_on_ms() is None:
                mishaps.button(board)  # the clock was lost, and the fault struck before it could be armed
            if board.dice.below(20) == 0:
                yield from bench.interval()
                yield from _must_log(bench)

    bench.play(trial())
    tally.update({"samples": bench.auditor.samples, "unknown_counts": bench.auditor.unknown_counts})
    tally["laps"] = bench.auditor.newest // RING_SLOTS
    return tally


def _mishap(bench):
    """Something in the field, which has passed or is still to be found when the next fault strikes."""
    board = bench.board
    chip, choice = _CHIPS[board.dice.below(3)], board.dice.below(8)
    if choice == 0:
        mishaps.counter_reset(board, chip)
    elif choice == 1:
        mishaps.frozen_counter(board, chip)
    elif choice == 2:
        mishaps.clock_loss(board)
        mishaps.button(board)
    elif choice == 3:
        mishaps.cells_out(board)
        yield from bench.interval()
        mishaps.cells_in(board)
    elif choice == 4:
        board.world.battery_mv = 2800
        yield from bench.interval()
        board.world.battery_mv = 4600
    elif choice == 5:
        yield from bench.plug(True)
        yield from bench.set_clock()
        yield from bench.plug(False)
    else:
        befall = mishaps.dead_chip if choice == 6 else mishaps.stuck_bus
        chip = ("flash", chip)[choice == 7 or board.dice.below(2)]
        befall(board, chip, True)
        mishaps.fault(board, "cut", 1 + board.dice.below(100))
        yield from bench.interval()
        yield from bench.interval()  # a short that no wake ever sees could not be marked
        befall(board, chip, False)


def _pico_mishap(bench):
    board = bench.board
    choice = board.dice.below(4)
    if choice == 0:
        mishaps.cells_out(board)
        yield from bench.interval()
        mishaps.cells_in(board)
    elif choice == 1:
        board.world.battery_mv = 2500
        yield from bench.interval()
        board.world.battery_mv = 4600
    elif choice == 2:
        yield from bench.plug(True)
        yield from bench.set_clock()
        yield from bench.plug(False)
    elif not board.clock.dead:  # a loose clock module, which a restart then finds missing
        mishaps.dead_chip(board, "clock")
        mishaps.fault(board, "cut", 1 + board.dice.below(60))
        yield from bench.interval()
        mishaps.dead_chip(board, "clock", False)
