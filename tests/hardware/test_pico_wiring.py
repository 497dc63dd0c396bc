"""The guide's drawing against the virtual bare Pico, on which the firmware's pins are tried."""

import re
from pathlib import Path

from windtally_firmware import pins
from windtally_virtual.bare_pico import CLOCK_SDA, SWITCH_PINS

DRAWING = (Path(__file__).parents[2] / "hardware" / "drawings" / "bare-pico.svg").read_text("utf-8")


def gpio_at(y):
    """The GPIO that is drawn in bold at a height, on either side of the Pico."""
    return [int(number) for number in re.findall(rf'y="{y + 4}" class="u[ e]*">GP(\d+)', DRAWING)]


def test_each_switch_is_drawn_to_the_pin_that_counts_it():
    for name, gpio in zip(("Anemometer", "Stroke switch", "Water meter"), SWITCH_PINS, strict=True):
        end_y = re.search(rf'V(\d+)H388"[^>]*/>\n<text[^>]*>{name}', DRAWING)[1]
        assert gpio_at(int(end_y))[0] == gpio


def test_each_line_of_a_module_is_drawn_to_its_pin():
    lines = {"SDA": CLOCK_SDA, "SCL": CLOCK_SDA + 1, "CS": pins.FLASH_CS, "CLK": pins.FLASH_SCK}
    for name, gpio in (lines | {"DI": pins.FLASH_MOSI, "DO": pins.FLASH_MISO}).items():
        y = re.search(rf'>{name}</text>\n<path d="M562 (\d+)H790"', DRAWING)[1]
        assert gpio_at(int(y))[-1] == gpio
