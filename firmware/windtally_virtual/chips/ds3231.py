"""The DS3231: a calendar that may drift, alarm 1, the status flags and the thermometer."""

from time import gmtime

from windtally_virtual.chips.i2c import Device
from windtally_virtual.world import World

_YEAR_2000_S = 946_684_800
_REGISTERS = 0x13
_CONTROL, _STATUS = 0x0E, 0x0F
_STOPPED, _ALARM_1 = 0x80, 0x01
_ALARM_PULLS_PIN = 0x45  # BBSQW, INTCN and A1IE, since VCC is off between wakes
_CENTURY = 0x80
_STARTING_MS = 1000  # the longest that its oscillator takes, once VCC has come
_MILLION = 1_000_000
_BCD = bytes([number // 10 << 4 | number % 10 for number in range(100)])


class DS3231(Device):
    address = 0x68

    def __init__(self, world: World) -> None:
        self._world = world
        self._drift_ppm = 0
        self.lose_power()

    def lose_power(self) -> None:
        self.registers = bytearray(_REGISTERS)
        self.registers[_CONTROL], self.registers[_STATUS] = 0x1C, 0x88
        self.registers[7:_CONTROL] = b"\x5a\xc3\x96\x3c\xa5\x69\xff"  # undefined at power-on
        self._pointer = 0
        self._shown_s = self._runs_from_ms = 0
        self.set_ms(1000 * _YEAR_2000_S)

    def power_up(self) -> None:
        self._runs_from_ms = self._runs_from_ms or self._world.now_ms + _STARTING_MS

    def time_ms(self) -> int:
        passed_ms = self._world.now_ms - self._true_at_set_ms
        return self._set_to_ms + passed_ms + passed_ms * self._drift_ppm // _MILLION

    def set_ms(self, time_ms: int) -> None:
        self._set_to_ms, self._true_at_set_ms = time_ms, self._world.now_ms
        self._plan_alarm()

    def drift(self, ppm: int) -> None:
        self._raise_flag()
        time_ms, self._drift_ppm = self.time_ms(), ppm
        self.set_ms(time_ms)

    def switches_on_ms(self) -> int | None:
        """The true time from which the alarm pin is low, if nothing is written first."""
        if self.dead or self.registers[_CONTROL] & _ALARM_PULLS_PIN != _ALARM_PULLS_PIN:
            return None
        return self._world.now_ms if self.registers[_STATUS] & _ALARM_1 else self._match_ms

    def start(self) -> None:
        self._raise_flag()
        registers, time_s = self.registers, self.time_ms() // 1000
        if self._world.now_ms < self._runs_from_ms:
            registers[_STATUS] |= _STOPPED
        if time_s != self._shown_s:
            self._shown_s = time_s
            year, month, day, hour, minute, second = gmtime(time_s)[:6]
            registers[0], registers[1], registers[2] = _BCD[second], _BCD[minute], _BCD[hour]
            registers[4], registers[5], registers[6] = _BCD[day], _BCD[month], _BCD[year % 100]
            registers[5] |= _CENTURY if year > 2099 else 0
            quarters = round(4 * self._world.temperature_c)
            registers[0x11], registers[0x12] = quarters >> 2 & 0xFF, (quarters & 3) << 6

    def write(self, data: bytes) -> None:
        if not data:
            return
        first, end = data[0], data[0] + len(data) - 1
        if end > _STATUS + 1:
            raise ValueError("the model has no aging offset, and no wrap past the last register")
        registers, flags = self.registers, self.registers[_STATUS]
        registers[first:end] = data[1:]
        # Software can clear the alarm flags, but not set them. Of the stop flag no such promise is made.
        registers[_STATUS] &= flags | _STOPPED | 0x08
        self._pointer = end
        if first < end and first < 7:
            registers[5] &= ~_CENTURY
            self._shown_s = 0
            # Writing the seconds restarts the second.
            self.set_ms(1000 * self._written_s() + (self.time_ms() % 1000 if first else 0))
        elif first < end and first < 0x0B:
            self._plan_alarm()

    def read(self, length: int) -> bytes:
        first, self._pointer = self._pointer, (self._pointer + length) % _REGISTERS
        return bytes(self.registers[first : first + length])

    def _raise_flag(self) -> None:
        if self._match_ms is not None and self._world.now_ms >= self._match_ms:
            self.registers[_STATUS] |= _ALARM_1
            self._plan_alarm()

    def _plan_alarm(self) -> None:
        """Only the hourly match, on minutes and seconds, is modelled. Any other never rings."""
        second, minute, hour, day = self.registers[7:0x0B]
        self._match_ms: int | None = None
        if second < 0x60 and minute < 0x60 and hour & day & 0x80:
            next_s = self.time_ms() // 1000 + 1
            next_s += (60 * _decimal(minute) + _decimal(second) - next_s) % 3600
            ahead_ms = 1000 * next_s - self._set_to_ms
            self._match_ms = self._true_at_set_ms - ahead_ms * _MILLION // -(_MILLION + self._drift_ppm)

    def _written_s(self) -> int:
        second, minute, hour, _, day, month, year = [_decimal(byte) for byte in self.registers[:7]]
        midnight_s = _YEAR_2000_S + 86400 * (365 * year + 28 * max(0, month - 1))
        while tuple(gmtime(midnight_s)[:2]) < (2000 + year, month):
            midnight_s += 86400
        return midnight_s + 86400 * (day - 1) + 3600 * hour + 60 * minute + second


def _decimal(byte: int) -> int:
    return (byte >> 4) * 10 + (byte & 15)
