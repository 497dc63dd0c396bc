"""The counting program, stepped as the RP2040's datasheet describes. `test_emulated` runs it assembled."""

import io
from types import FunctionType

import pytest

from tests.support.bouncing import edges
from windtally_virtual import standins
from windtally_virtual.bare_pico import BarePico


def count(changes):
    standins.install(BarePico(0, io.BytesIO()))
    from windtally_firmware.drivers import pio_counter

    program, labels = [], {}
    names = {name: name for name in ("pin", "y", "x_dec", "y_dec")} | {
        "label": lambda name: labels.update({name: len(program)}),
        "set": lambda _, value: program.append(("set", value)),
        "jmp": lambda *operands: program.append(("always", *operands)[-2:]),
    }
    FunctionType(pio_counter._count_closures.__code__, vars(pio_counter) | names)()

    registers, at, level, steps = {"x_dec": 0, "y_dec": 0}, 0, 1, 0
    changes = list(changes)
    for time_s, next_level in [*changes, (changes[-1][0] + 0.01, 1)]:
        while steps / pio_counter._STEP_HZ < time_s:
            (operation, operand), at, steps = program[at], (at + 1) % len(program), steps + 1
            if operation == "set":
                registers["y_dec"] = operand
            elif {"always": 1, "pin": level, **registers}[operation]:
                at = labels[operand]
            if operation in registers:
                registers[operation] -= 1
        level = next_level
    return -registers["x_dec"]


@pytest.mark.parametrize(
    ("hz", "closed_share", "bounce_s"),
    [
        (100, 0.5, 0.001),
        (100, 0.15, 0.001),
        (100, 0.6, 0.001),
        (100, 0.4, 0.002),
        (20, 0.9, 0.002),
        (5, 0.02, 0.001),
    ],
)
def test_each_closure_counts_once_whatever_its_bounce(hz, closed_share, bounce_s):
    assert count(edges(hz, 2 * hz, 1, closed_share, bounce_s)) == 2 * hz


def test_a_switch_that_is_closed_at_the_start_is_not_counted():
    assert count([(0, 0), (0.05, 1)]) == 0
