"""The DS3231 clock. Alarm 1 switches the logger on; the registers of alarm 2 are three bytes of memory."""

from machine import SoftI2C
from micropython import const
from utime import sleep_ms, ticks_ms
from windtally_firmware.drivers.bcd import from_bcd, to_bcd

_ADDRESS = const(0x68)
_TIME = const(0x00)
_ALARM = const(0x07)
_NOTE = const(0x0B)
_CONTROL = const(0x0E)
_STATUS = const(0x0F)
_TEMPERATURE = const(0x11)
_REGISTERS = const(0x13)

_IGNORE_FIELD = const(0x80)
_OUR_CONTROL = const(0x45)  # BBSQW, INTCN, A1IE: alarm 1 pulls the pin low, on the backup supply too
_ALARM_ON = const(0x01)
_CONVERTING = const(0x20)
_STOPPED = const(0x80)
_RANG = const(0x01)
_STARTING_MS = const(1100)  # its oscillator may take a second after VCC comes

EARLIEST_S = 946_684_800  # 2000-01-01
LATEST_S = 4_102_444_799  # the last second of 2099; in between, every fourth year is a leap year
_DAYS_BEFORE_MONTH = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365)


class Reading:
    """Every register at one instant. `time_s` is None unless the clock has run since we set it up."""

    def __init__(self, registers: bytes) -> None:
        status = registers[_STATUS]
        ours = registers[_CONTROL] & ~_CONVERTING | _ALARM_ON == _OUR_CONTROL
        self.stopped = bool(status & _STOPPED)
        self.time_s = _seconds(registers) if ours and not self.stopped else None
        self.is_armed = bool(registers[_CONTROL] & _ALARM_ON)
        self.rang = bool(status & _RANG)
        self.alarm = registers[_ALARM:_NOTE]
        self.note = registers[_NOTE:_CONTROL]
        whole = registers[_TEMPERATURE]
        self.temperature_c = (whole - 256 if whole > 127 else whole) + (registers[_TEMPERATURE + 1] >> 6) / 4


class DS3231:
    def __init__(self, i2c: SoftI2C) -> None:
        self._i2c = i2c

    def read(self) -> Reading:
        return Reading(self._i2c.readfrom_mem(_ADDRESS, _TIME, _REGISTERS))

    def write_note(self, note: bytes) -> None:
        self._i2c.writeto_mem(_ADDRESS, _NOTE, note)

    def arm(self, time_s: int | None, note: bytes) -> Reading:
        """Set the alarm, or switch it off if there is no time; set the note; and read them back.

        The alarm matches minutes and seconds alone, so a stale one still rings within the hour. Its flag
        is cleared by the last byte, so a write that is cut short leaves the power switched on.
        """
        past_hour_s = (time_s or 0) % 3600
        alarm = bytes((to_bcd(past_hour_s % 60), to_bcd(past_hour_s // 60), _IGNORE_FIELD, _IGNORE_FIELD))
        control = _OUR_CONTROL & ~_ALARM_ON if time_s is None else _OUR_CONTROL
        self._i2c.writeto_mem(_ADDRESS, _ALARM, alarm + note + bytes((control, 0)))
        reading = self.read()
        if reading.alarm != alarm or reading.note != note or reading.is_armed == (time_s is None):
            raise OSError("the clock did not keep its alarm")
        return reading

    def set_time(self, time_s: int) -> None:
        """Start the clock from this time. The alarm's flag stays as it is, and may be holding the power."""
        if ticks_ms() < _STARTING_MS and self.read().stopped:
            sleep_ms(max(0, _STARTING_MS - ticks_ms()))  # until then, the chip would set its stop flag again
        self._i2c.writeto_mem(_ADDRESS, _TIME, _time_registers(time_s))
        self._i2c.writeto_mem(_ADDRESS, _CONTROL, bytes((_OUR_CONTROL, _RANG)))
        found_s = self.read().time_s
        if found_s is None or not 0 <= found_s - time_s <= 1:
            raise OSError("the clock did not keep its time")


def _days_before(year: int, month: int) -> int:
    """Days from 2000-01-01 to the first of a month (1 to 13) of a year (0 to 99)."""
    leap_days = (year + (4 if month > 2 else 3)) // 4
    return 365 * year + leap_days + _DAYS_BEFORE_MONTH[month - 1]


def _seconds(registers: bytes) -> int | None:
    try:
        second, minute, hour = from_bcd(registers[0]), from_bcd(registers[1]), from_bcd(registers[2])
        day, month, year = from_bcd(registers[4]), from_bcd(registers[5]), from_bcd(registers[6])
    except ValueError:
        return None
    if second > 59 or minute > 59 or hour > 23 or not (1 <= month <= 12 and 1 <= day <= 31):
        return None
    days = _days_before(year, month) + day - 1
    return EARLIEST_S + days * 86400 + hour * 3600 + minute * 60 + second


def _time_registers(time_s: int) -> bytes:
    days, second = divmod(time_s - EARLIEST_S, 86400)
    year = days * 4 // 1461
    month = 1
    while days >= _days_before(year, month + 1):
        month += 1
    day = days - _days_before(year, month) + 1
    fields = (second % 60, second // 60 % 60, second // 3600, days % 7 + 1, day, month, year)
    return bytes([to_bcd(field) for field in fields])
