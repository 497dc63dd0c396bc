"""The assumptions that a logged record adds to those of the design."""

from collections.abc import Iterator

import pandas as pd

from windtally.config.site import Site
from windtally.design.assumptions import Assumption, Origin, origin_of
from windtally.facts import Fact
from windtally.verification.stroke_volume import Source

_ORIGINS: dict[Source, Origin] = {
    "meter": "measured",
    "bucket_tests": "measured",
    "given": "given",
    "geometry": "default",
}


def record_assumptions(
    series: pd.DataFrame, site: Site, source: Source | None, litres: float | None
) -> Iterator[Assumption]:
    """List how strokes became water, how the wind was carried to the hub, and how the head was found."""
    anemometer = site.anemometer
    if source and litres:
        yield Assumption(Fact("water_per_stroke", litres=litres, source=source), _ORIGINS[source])
    height = Fact("anemometer_height", height_m=site.anemometer_height_m)
    yield Assumption(height, origin_of(anemometer, "height_m"))
    if ((series["hub_wind_m_s"] - series["wind_m_s"]).abs() > 0).any():
        shear = Fact("wind_shear", roughness_m=anemometer.roughness_m, exponent=anemometer.shear_exponent)
        yield Assumption(shear, origin_of(anemometer, "roughness_m", "shear_exponent"))
    if series["depth_m"].notna().any():
        yield Assumption(Fact("sensed_head", outlet_m=site.windpump.outlet_height_m), "measured")
