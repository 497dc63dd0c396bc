"""A counter's reading, packed into one word of a sample, and the pulses between two readings.

Counters are never cleared. Two readings can be subtracted only if they belong to one generation: the
logger starts a new one whenever a counter has lost its power or may have stood still.
"""

CHANNELS = ("wind", "strokes", "meter")
WIND = 0
STROKES = 1
METER = 2

COUNT_MASK = 0xFFFFFF
GENERATION_SHIFT = 24
GENERATIONS = 16
DECIMAL = 1 << 28  # a PCF8583, which wraps after six digits; otherwise an S-35770, after 24 bits
PRESENT = 1 << 29  # the count was read; without this bit only the generation means anything

# The fastest mean rate that each input could keep up for hours: 20 m/s on the finest anemometer,
# a pump far beyond its rated speed, and a one-pulse-per-litre meter on 36 m3/h.
SUSTAINED_HZ = (30, 5, 10)


def reading(count: int, generation: int, decimal: bool) -> int:
    return PRESENT | (DECIMAL if decimal else 0) | generation << GENERATION_SHIFT | count


def no_reading(generation: int) -> int:
    return generation << GENERATION_SHIFT


def count_of(word: int) -> int | None:
    return word & COUNT_MASK if word & PRESENT else None


def generation_of(word: int) -> int:
    return (word >> GENERATION_SHIFT) % GENERATIONS


def modulus_of(word: int) -> int:
    return 1_000_000 if word & DECIMAL else 1 << 24


def comparable(earlier: int, later: int) -> bool:
    """Whether both were read, from one chip, which counted all the time in between."""
    return bool(earlier & PRESENT) and earlier >> GENERATION_SHIFT == later >> GENERATION_SHIFT


def pulses_between(earlier: int, later: int, channel: int, elapsed_s: int) -> int | None:
    """Pulses from one word to the next; None if unknown, or if a whole wrap could hide in the time."""
    modulus = modulus_of(later)
    if not comparable(earlier, later) or elapsed_s * SUSTAINED_HZ[channel] >= modulus:
        return None
    return ((later & COUNT_MASK) - (earlier & COUNT_MASK)) % modulus
