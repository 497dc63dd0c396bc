"""Holding the value of a visit against what `site.toml` says of the pump and the well."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from windtally.config.site import Site
from windtally.config.visit import MEASURES, Event, Visit
from windtally.design.from_site import geometric_litres_per_stroke, nominal_litres_per_stroke
from windtally.facts import Fact
from windtally_core.output_models import pump_design_wind_m_s
from windtally_core.wind import REFERENCE_AIR_DENSITY_KG_M3

MOST_OF_NEW = 2.0  # a pump cannot lift more than it sweeps, but its stated size may be only a guess
LEAST_OF_NEW = 0.3  # worn leathers can give less, but gallons typed as litres more often do
# A pump that takes this wind would stand nearly always. It allows for a gearbox that site.toml leaves out.
MOST_DESIGN_WIND_M_S = 15.0
TAPE_SHARE = 1.1  # of the well's depth, since both may be measured roughly
# With no depth given for the well, its water still cannot lie far below all that the pump lifts.
MOST_OF_HEAD, DRAWDOWN_M = 2.0, 10.0


def contradictions(site: Site, visits: Sequence[Visit]) -> dict[Visit, Fact]:
    """Find the visits whose value the site rules out, each with the reason."""
    found = {}
    for visit, sizes in _with_pump_sizes(site, visits):
        if visit.value and visit.event is Event.WELL_DEPTH:
            reason = too_deep(site, visit.value)
        elif visit.value and visit.event in (Event.BUCKET_TEST, Event.PUMP_CHANGED):
            known = visit.event is Event.BUCKET_TEST and all(sizes)
            reason = _too_much(site, visit.value, max(sizes) if known else None)
        else:
            reason = None
        if reason:
            found[visit] = reason
    return found


def without_value(visit: Visit) -> list[Visit]:
    """Keep what is left of a visit whose value is not used: that a pump was changed, but no measurement."""
    return [] if MEASURES[visit.event].needed else [replace(visit, value=None)]


def doubts(site: Site, visits: Sequence[Visit], visit: Visit) -> Iterator[Fact]:
    """Point out what is possible in a new visit, but more likely a slip."""
    sizes = dict(_with_pump_sizes(site, [*visits, visit]))[visit]
    if visit.event is Event.BUCKET_TEST and visit.value and visit.value < LEAST_OF_NEW * min(sizes):
        yield Fact("bucket_test_very_low", test_litres=visit.value, pump_litres=min(sizes))
    if visit.event is Event.BUCKET_TEST and visit.value == 0:
        yield Fact("bucket_test_nothing")
    if visit.cost and site.economics and (name := site.economics.windpump):
        price = site.economics.options[name].investment
        if price and visit.cost > price:
            yield Fact("visit_costs_more_than_windpump", cost=visit.cost, price=price)


def _with_pump_sizes(site: Site, visits: Sequence[Visit]) -> Iterator[tuple[Visit, list[float]]]:
    """Give each visit the litres per stroke, when new, of the pumps there on its day; 0 if unknown."""
    sizes = [max(nominal_litres_per_stroke(site) or 0, geometric_litres_per_stroke(site) or 0)]
    day = None
    for visit in sorted(visits, key=lambda each: (each.date, each.event is not Event.PUMP_CHANGED)):
        sizes, day = sizes if visit.date == day else sizes[-1:], visit.date
        if visit.event is Event.PUMP_CHANGED:
            sizes = [*sizes, visit.value if visit.value and not _too_much(site, visit.value, None) else 0]
        yield visit, sizes


def _too_much(site: Site, litres: float, pump_litres: float | None) -> Fact | None:
    if pump_litres:
        too_much = litres > MOST_OF_NEW * pump_litres
        return (
            Fact("more_than_the_pump_holds", test_litres=litres, pump_litres=pump_litres)
            if too_much
            else None
        )
    pump = site.windpump
    machine = pump.head_m, pump.rotor_diameter_m, pump.tip_speed_ratio, pump.peak_efficiency
    wind_m_s = pump_design_wind_m_s(litres * pump.strokes_per_turn, *machine, REFERENCE_AIR_DENSITY_KG_M3)
    if wind_m_s <= MOST_DESIGN_WIND_M_S or litres <= MOST_OF_NEW * (nominal_litres_per_stroke(site) or 0):
        return None
    return Fact(
        "more_than_the_rotor_lifts", test_litres=litres, rotor_m=pump.rotor_diameter_m, head_m=pump.head_m
    )


def too_deep(site: Site, depth_m: float) -> Fact | None:
    well, pump = site.well, site.windpump
    if well and well.bottom_depth_m:
        deeper = depth_m > TAPE_SHARE * well.bottom_depth_m
        return Fact("below_the_bottom", depth_m=depth_m, bottom_m=well.bottom_depth_m) if deeper else None
    depths_m = [
        pump.head_m,
        *(pump.monthly_head_m or ()),
        site.level_sensor.depth_m if site.level_sensor else 0,
    ]
    if well:
        depths_m += [well.intake_depth_m or 0, *(well.monthly_rest_depth_m or ())]
    deeper = depth_m > MOST_OF_HEAD * max(depths_m) + DRAWDOWN_M
    return Fact("far_below_the_pump", depth_m=depth_m, head_m=pump.head_m) if deeper else None
