"""The appraisal of one year's water, by every economic method that the site's data allow."""

from dataclasses import replace

from windtally.config.site import Site
from windtally.design.from_site import plan_hub_wind_m_s
from windtally.design.supply import WaterUse
from windtally.economics import break_even, sensitivity
from windtally.economics.break_even_wind import break_even_wind
from windtally.economics.case import Case
from windtally.economics.conclusions import conclusions
from windtally.economics.duty import demand_duty, season_months, useful_duty
from windtally.economics.notes import NO_PRICES, notes
from windtally.economics.option_costs import best_of, costed, uncosted
from windtally.economics.result import Appraisal, Situation, WaterValue
from windtally.economics.sweep import sweep
from windtally.economics.whole_demand import whole_demand
from windtally_core.output_models import rotor_area_m2


def appraise(
    site: Site,
    water: WaterUse | None,
    *,
    gross_margin: float | None = None,
    rainfed_margin: float = 0.0,
    full_margin: float | None = None,
) -> Appraisal:
    """Cost each option for the windpump's useful water, and choose the best.

    `gross_margin` is what the crops earn in a year with that water, `rainfed_margin` without it, and
    `full_margin` with all that they need. Where `site.toml` gives no benefit, the benefit is what irrigation
    adds to the margin. If `water` is None, only the break-even wind can be given.
    """
    case = case_of(site, water, gross_margin, rainfed_margin, full_margin)
    return Appraisal(cost_notes=(NO_PRICES,)) if case is None else appraise_case(site, case, water)


def case_of(
    site: Site,
    water: WaterUse | None,
    gross_margin: float | None,
    rainfed_margin: float,
    full_margin: float | None,
) -> Case | None:
    """Gather the inputs of an appraisal, or return None if the site has no priced option."""
    economics = site.economics
    if economics is None or not economics.options:
        return None
    # A given income_given_up already includes the rainfed crop, and is subtracted from the benefit later.
    rainfed = max(rainfed_margin, 0.0) if economics.income_given_up is None else 0.0
    if site.plan.demand_m3_day is not None:
        full_margin = None  # a demand given in site.toml may differ from the crops' need
    case = Case(
        economics=economics,
        head_m=site.windpump.head_m,
        rotor_m2=rotor_area_m2(site.windpump.rotor_diameter_m),
        tank_m3=site.plan.tank_m3,
        duty=useful_duty(water, economics.pumping_months),
        crop_benefit=None if gross_margin is None else gross_margin - rainfed,
        full_crop_benefit=None if full_margin is None else full_margin - rainfed,
        rainfed_margin=rainfed,
        benefit_share=0.0 if water and water.useful_m3 == 0 else 1.0,
    )
    case.check_prices()
    return case


def appraise_case(site: Site, case: Case, water: WaterUse | None) -> Appraisal:
    given = case.economics
    result = _first_look(site, case, water) if water is None or not given.has_lives else _costed(case, water)
    result = replace(result, currency=given.currency, price_year=given.price_year, windpump=given.windpump)
    if given.has_lives:
        result = replace(
            result,
            discount_rate=case.terms.rate,
            by_volume=tuple(break_even.at_volume(case, m3) for m3 in given.compare_volumes_m3),
            sweep=sweep(case, given.sweep) if given.sweep else (),
        )
    return replace(result, conclusions=conclusions(result, water), cost_notes=notes(result, case, water))


def _first_look(site: Site, case: Case, water: WaterUse | None) -> Appraisal:
    demand = (water.monthly_demand_m3 if water else site.plan.demand_m3_day) or ()
    season, winds_m_s = season_months(demand) or list(range(12)), plan_hub_wind_m_s(site)
    months = case.economics.pumping_months or float(len(season))
    season_wind_m_s = None if winds_m_s is None else float(winds_m_s[season].mean())
    return Appraisal(
        situation="blank",
        options={name: uncosted(case, name) for name in case.options},
        break_even_wind=break_even_wind(case, months, season_wind_m_s),
    )


def _costed(case: Case, water: WaterUse) -> Appraisal:
    options = {name: costed(case, name, water) for name in case.options}
    demand = demand_duty(water, case.economics.pumping_months)
    owned = [name for name in case.rivals if case.options[name].owned]
    choices = {name: break_even.keep_or_replace(case, name, demand) for name in owned}
    result = Appraisal(
        situation=_situation(case),
        options=options,
        whole_demand=whole_demand(case, demand) if demand else None,
        keep_or_replace={name: choice for name, choice in choices.items() if choice},
    )
    others_earn = result.ranks_by_benefit and any(option.volume_m3 for option in case.options.values())
    if case.duty.volume_m3 == 0 and (water.demand_m3 == 0 or not others_earn):
        # Without useful water there is no cost per m³, so the best option is the cheapest for the demand.
        best = result.whole_demand.best if result.whole_demand else None
        return replace(result, best=best, best_at_full_cost=best, rival=best, water_value=water_value(case))
    by_benefit = result.ranks_by_benefit
    result = replace(
        result,
        best=best_of(options, by_benefit),
        best_at_full_cost=best_of(options, by_benefit, full_cost=True),
        rival=best_of({name: options[name] for name in case.rivals}, by_benefit),
        water_value=water_value(case),
    )
    return _against_rivals(result, case, water)


def _against_rivals(result: Appraisal, case: Case, water: WaterUse) -> Appraisal:
    wind = case.economics.windpump
    if wind is None or result.rival is None or case.duty.volume_m3 == 0:
        return result
    versus = {name: break_even.versus(case, wind, name) for name in case.pumps}
    crossings_m3 = [each.break_even_m3 or 0.0 for each in versus.values()]
    return replace(
        result,
        versus=versus,
        sensitivity=sensitivity.of_advantage(case, wind, result.rival, with_benefits=result.ranks_by_benefit),
        cost_curve=break_even.cost_curve(case, [water.demand_m3 or 0.0, *crossings_m3]),
    )


def _situation(case: Case) -> Situation:
    """Tell which of the situations of CWD 84-1 §2 the given benefits describe."""
    options = {name: option for name, option in case.options.items() if case.can_lift(name)}
    if any(case.benefit_amounts(name) is None for name in options):
        return "equivalent_benefits"
    if case.economics.income_given_up is not None:
        return "without_lift_irrigation"
    differ = any(it.benefit_per_year or it.learning or it.volume_m3 is not None for it in options.values())
    return "different_benefits" if differ else "equivalent_benefits"


def water_value(case: Case) -> WaterValue | None:
    """Return the marginal value of one useful m³, on the first basis of `WaterValue` that is known."""
    wind, volume_m3 = case.economics.windpump, case.duty.volume_m3
    if case.economics.benefit_per_m3 is not None:
        return WaterValue(case.economics.benefit_per_m3, "benefit")
    benefit = case.benefit_amounts(wind) if wind else None
    if benefit is not None and volume_m3 > 0:
        return WaterValue(max(benefit[-1], 0.0) / volume_m3, "benefit")
    some, more = case.duty.at(volume_m3 + 1), case.duty.at(volume_m3 + 2)
    extras = [case.running_cost(name, more) - case.running_cost(name, some) for name in case.pumps]
    if any(extra > 0 for extra in extras):
        return WaterValue(min(extra for extra in extras if extra > 0), "running_cost")
    if wind is None or volume_m3 == 0:
        return None
    return WaterValue(case.annual_cost(wind, case.duty) / volume_m3, "windpump_cost")
