"""The sensors and their calibration."""

from pydantic import Field

from windtally.config.fields import NonNegative, Positive, Section
from windtally.config.file_reading import FileReading


class Anemometer(Section):
    """The anemometer, and how its wind relates to the hub and to the long term."""

    height_m: Positive | None = Field(
        default=None, le=300, description="Height of the cups above the ground. Default: the hub height."
    )
    slope_m_s_per_hz: Positive | None = Field(
        default=None,
        description="Wind speed per pulse a second, from the maker. Needed for a logger's pulses.",
    )
    offset_m_s: NonNegative = Field(
        default=0.0, le=3, description="Added to the speed whenever the cups turn."
    )
    roughness_m: Positive = Field(
        default=0.03,
        le=3,
        description="Roughness height: 0.03 open land, 0.1 low crops, 0.25 trees, 1 villages.",
    )
    shear_exponent: NonNegative | None = Field(
        default=None,
        le=1,
        description="If given, wind changes with height by this power, not by the log law.",
    )
    reference_file: str | None = Field(
        default=None,
        description="Years of wind from a nearby station, overlapping the log; relative to the site folder.",
    )
    reference_column: str | None = Field(default=None, description="Its wind column, if it has several.")
    reference: FileReading | None = Field(default=None, description="How to read `reference_file`.")


class Meter(Section):
    """A water meter with a pulse output."""

    litres_per_pulse: Positive = Field(description="Water per pulse of the meter.")


class LevelSensor(Section):
    """A 4-20 mA probe that hangs `depth_m` below the rim and gives 20 mA under `range_m` of water."""

    depth_m: Positive = Field(description="How far below the well's rim the probe hangs.")
    range_m: Positive = Field(
        default=5.0, description="Height of water over the probe at which it gives 20 mA."
    )
