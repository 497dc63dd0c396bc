"""The assumptions that a logged record adds to those of the design."""

from collections.abc import Iterator

import pandas as pd

from windtally.config.site import Site
from windtally.design.assumptions import Assumption, Origin, origin_of
from windtally.verification.stroke_volume import Source
from windtally.wording import number

_STROKE_SOURCES: dict[Source, tuple[str, Origin]] = {
    "meter": ("by the water meter", "measured"),
    "bucket_tests": ("by bucket tests", "measured"),
    "given": ("as stated, not tested", "given"),
    "geometry": ("from bore, stroke and an assumed volumetric efficiency", "default"),
}


def record_assumptions(
    series: pd.DataFrame, site: Site, source: Source | None, litres: float | None
) -> Iterator[Assumption]:
    anemometer = site.anemometer
    if source and litres:
        how, origin = _STROKE_SOURCES[source]
        yield Assumption("Water per stroke", f"{number(litres)} litres, {how}", origin)
    height_m = site.anemometer_height_m
    yield Assumption(
        "Anemometer height", f"{height_m:g} m, unless a file states it", origin_of(anemometer, "height_m")
    )
    if ((series["hub_wind_m_s"] - series["wind_m_s"]).abs() > 0).any():
        law = f"log law, roughness {anemometer.roughness_m:g} m"
        if anemometer.shear_exponent is not None:
            law = f"power law, exponent {anemometer.shear_exponent:g}"
        yield Assumption(
            "Wind carried to the hub", law, origin_of(anemometer, "roughness_m", "shear_exponent")
        )
    if series["depth_m"].notna().any():
        outlet_m = site.windpump.outlet_height_m
        head = "as planned at the usual pumping depth" if outlet_m is None else f"depth plus {outlet_m:g} m"
        yield Assumption("Head in service", f"by the level sensor: {head}", "measured")
