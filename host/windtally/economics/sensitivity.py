"""Sensitivity: the effect of a 10 % change in each input, and its critical value (GTZ 163 §C.IV)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from windtally.economics.case import Case
from windtally_core import investment
from windtally_core.cash_flow import Part, Project, Stream, Terms
from windtally_core.roots import root_between

STEP = 0.1
# A critical value is sought up to this multiple of the input; one beyond it is not a realistic risk.
_FARTHEST = 100.0
_LIFE_YEARS = (0.1, 100.0)
_INTEREST = (0.0, 10.0)


@dataclass(frozen=True)
class Sensitivity:
    """The change in a result when `input` is 10 % higher or lower, and the value at which it is zero.

    `option` is None for an input that all options share. Costs and benefits are those of the first year.
    """

    input: str
    option: str | None
    value: float
    change_at_plus_10: float
    change_at_minus_10: float
    critical_value: float | None


@dataclass(frozen=True)
class _Input:
    name: str
    value: float
    vary: Callable[[float], Project]
    bounds: tuple[float, float] | None = None


def of_present_value(case: Case, name: str, *, one_rate_of_return: bool) -> tuple[Sensitivity, ...]:
    """Find the sensitivity of one option's net present value to each input, the strongest first."""
    project, terms = case.project(name), case.terms
    volume_m3 = case.duty_of(name).volume_m3

    def at_interest(interest: float) -> float:
        return investment.present_value(project, _with_interest(terms, interest))

    def at_water(m3: float) -> float:
        return investment.present_value(case.project(name, water_factor=m3 / volume_m3), terms)

    # With several rates of return, to name one as critical would hide the others.
    rows = [_row("interest", None, terms.interest, at_interest, _INTEREST if one_rate_of_return else (0, 0))]
    if volume_m3 > 0:
        rows.append(_row("water", name, volume_m3, at_water))
    rows += _rows(name, project, lambda varied: investment.present_value(varied, terms))
    if case.economics.benefit_per_m3 is not None and case.options[name].benefit_per_year is None:
        rows = [
            _as_price(row, case.economics.benefit_per_m3) if row.input == "benefit" else row for row in rows
        ]
    return _strongest_first(rows)


def _as_price(row: Sensitivity, price: float) -> Sensitivity:
    """Restate the benefit's row per m³, as the benefit was given."""
    critical = None if row.critical_value is None else row.critical_value * price / row.value
    return replace(row, input="benefit_per_m3", value=price, critical_value=critical)


def of_advantage(case: Case, wind: str, rival: str, *, with_benefits: bool) -> tuple[Sensitivity, ...]:
    """Find the sensitivity of the windpump's gain over `rival`. A critical value reverses the choice."""
    terms, volume_m3 = case.terms, case.duty.volume_m3

    def project(name: str, water_factor: float = 1.0) -> Project:
        if not with_benefits:
            return case.costs_only(name, case.duty.at(volume_m3 * water_factor))
        follows_wind = case.options[name].volume_m3 is None
        return case.project(name, water_factor=water_factor if follows_wind else 1.0)

    def gain(ours: Project, theirs: Project, terms: Terms = terms) -> float:
        return investment.annual_net_benefit(ours, terms) - investment.annual_net_benefit(theirs, terms)

    ours, theirs = project(wind), project(rival)
    rows = [
        _row(
            "interest",
            None,
            terms.interest,
            lambda i: gain(ours, theirs, _with_interest(terms, i)),
            _INTEREST,
        ),
        _row(
            "water",
            None,
            volume_m3,
            lambda m3: gain(project(wind, m3 / volume_m3), project(rival, m3 / volume_m3)),
        ),
        *_rows(wind, ours, lambda varied: gain(varied, theirs)),
        *_rows(rival, theirs, lambda varied: gain(ours, varied)),
    ]
    return _strongest_first(rows)


def _rows(name: str, project: Project, result: Callable[[Project], float]) -> list[Sensitivity]:
    def row(each: _Input) -> Sensitivity:
        return _row(each.name, name, each.value, lambda value: result(each.vary(value)), each.bounds)

    return [row(each) for each in _inputs(project) if each.value > 0]


def _inputs(project: Project) -> Iterator[_Input]:
    life = project.life_years

    def with_parts(parts: list[Part], life_years: float = life) -> Project:
        return Project(life_years, parts, project.costs, project.benefits, project.subsidy)

    def at_price(price: float) -> Project:
        factor = price / project.investment
        return with_parts([Part(p.cost * factor, p.life_years, p.residual, p.change) for p in project.parts])

    def at_life(years: float) -> Project:
        lives = [years if part.life_years == life else part.life_years for part in project.parts]
        pairs = zip(project.parts, lives, strict=True)
        return with_parts([Part(part.cost, own, part.residual, part.change) for part, own in pairs], years)

    yield _Input("investment", project.investment, at_price)
    yield _Input("life", life, at_life, _LIFE_YEARS)
    for stream in (*project.costs, *project.benefits[:1]):
        yield _stream_input(project, stream)


def _stream_input(project: Project, stream: Stream) -> _Input:
    first = next((amount for amount in stream.amounts if amount), 0.0)

    def at_amount(amount: float) -> Project:
        amounts = [each * amount / first for each in stream.amounts]
        varied = Stream(stream.name, amounts, stream.change, stream.every_years)
        costs = [varied if each is stream else each for each in project.costs]
        benefits = [varied if each is stream else each for each in project.benefits]
        return Project(project.life_years, project.parts, costs, benefits, project.subsidy)

    return _Input(stream.name, first, at_amount)


def _row(
    name: str,
    option: str | None,
    value: float,
    result: Callable[[float], float],
    bounds: tuple[float, float] | None = None,
) -> Sensitivity:
    low, high = bounds or (0.0, value * _FARTHEST)
    crossings = (root_between(result, end, value) for end in (low, high) if low < high)
    critical = min((at for at in crossings if at is not None), key=lambda at: abs(at - value), default=None)
    base = result(value)
    up, down = result(value * (1 + STEP)) - base, result(value * (1 - STEP)) - base
    return Sensitivity(name, option, value, up, down, critical)


def _with_interest(terms: Terms, interest: float) -> Terms:
    return Terms(interest, terms.inflation, terms.is_market, terms.first_rise_year)


def _strongest_first(rows: list[Sensitivity]) -> tuple[Sensitivity, ...]:
    return tuple(sorted(rows, key=lambda row: -abs(row.change_at_plus_10 - row.change_at_minus_10)))
