"""The settings that a logger gets from its site's `site.toml`."""

from pathlib import Path

from windtally.config.site import Site
from windtally.design.from_site import design_model, nominal_litres_per_stroke
from windtally.link.connection import Fields
from windtally.timeseries.calibration import hub_factor
from windtally_core.settings import LONGEST_NAME_BYTES


def site_name(folder: Path, site: Site) -> str:
    """Return the site's name, cut to the length that the logger can store."""
    return site.name_in(folder).encode(errors="replace")[:LONGEST_NAME_BYTES].decode(errors="ignore")


def logging_settings(site: Site) -> Fields:
    """Return the settings that decide what the logger records."""
    return {
        "interval_s": 60 * site.logger.interval_minutes,
        "strokes": site.logger.stroke_switch,
        "meter": site.meter is not None,
        "level_every_s": 60 * site.logger.level_interval_minutes if site.level_sensor else 0,
    }


def summary_settings(site: Site) -> Fields:
    """Return the calibration and design from which the logger works out its summary of the last day."""
    model = design_model(site)
    # The logger scales its curve from one point, which must lie where the output still rises.
    point_m_s = min(model.design_wind_m_s, model.rated_wind_m_s)
    return {
        "slope_m_s_per_hz": site.anemometer.slope_m_s_per_hz,
        "offset_m_s": site.anemometer.offset_m_s,
        "hub_factor": hub_factor(site, site.anemometer.height_m),
        "litres_per_stroke": nominal_litres_per_stroke(site),
        "litres_per_pulse": site.meter.litres_per_pulse if site.meter else None,
        "design_wind_m_s": point_m_s,
        "design_flow_m3_h": float(model.flow_m3_h([point_m_s])[0]),
        "start_wind_m_s": model.start_wind_m_s,
        "rated_wind_m_s": model.rated_wind_m_s,
        "furl_wind_m_s": model.furling_wind_m_s,
    }
