"""Refusing depths to water, read from a file, that `site.toml` rules out."""

from windtally.archive.visit_checks import too_deep
from windtally.config.site import Site
from windtally.errors import UserError
from windtally.facts import Fact
from windtally.readers.read_options import ReadOptions


def check_depth(site: Site, depth_m: float, source: str, options: ReadOptions) -> None:
    """Hold a depth that was found with these options, and the probe's own, to the limit of a visit's."""
    probe_m, bottom_m = options.probe_depth_m, site.well.bottom_depth_m if site.well else None
    if probe_m and bottom_m and too_deep(site, probe_m):
        reason: Fact | None = Fact("probe_below_the_bottom", depth_m=probe_m, bottom_m=bottom_m)
    else:
        reason = too_deep(site, round(depth_m, 2))
    if reason and (options.dip or probe_m):
        raise UserError(f"{source}: check {'--dip' if options.dip else '--probe-depth'}.", notes=(reason,))
    if reason:
        raise UserError(f"{source}:", notes=(reason, Fact("depth_unit_in_heading")))
