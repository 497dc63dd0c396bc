"""Which GPIO of the Pico carries which net of the low-power board. A bare Pico shares the flash's.

Lines that stay high while the Pico is off go to GP0-22 only: GP26-29 would back-feed it.
"""

CLOCK_SDA = 0
CLOCK_SCL = 1
WIND_SDA = 2
WIND_SCL = 3
STROKE_SDA = 4
STROKE_SCL = 5
METER_SDA = 6
METER_SCL = 7
LEVEL_SDA = 8
LEVEL_SCL = 9
LEVEL_POWER = 10  # high switches on the 4-20 mA loop supply and its converter
BUTTON = 11  # the start pulse: low while pressed, and for 3 to 12 s after a press or new cells
HOLD = 15  # high keeps the power on
FLASH_MISO = 16
FLASH_CS = 17
FLASH_SCK = 18
FLASH_MOSI = 19
USB_SENSE = 24  # on the Pico itself
LED = 25  # on the Pico itself
BATTERY_SENSE = 26  # half the battery voltage, taken between the MOSFET and the diode
