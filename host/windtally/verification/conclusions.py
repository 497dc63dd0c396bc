"""What a verification can and cannot conclude from its record."""

from collections.abc import Iterator, Sequence

from windtally.config.visit import Event, Visit
from windtally.design.assumptions import design_notes
from windtally.design.prediction import LONGEST_CURVE_STEP_H
from windtally.facts import Fact
from windtally.verification.outages import is_about
from windtally.verification.output_curve import ENOUGH_H
from windtally.verification.plausibility import doubt
from windtally.verification.result import Verification

LOW_COVERAGE = 0.9
SHORT_RECORD_H = 28 * 24


def conclusions(result: Verification, visits: Sequence[Visit]) -> Iterator[Fact]:
    """Yield the limits of the result's figures, beginning with any sign that they are wrong."""
    if result.intervals.empty:
        yield Fact("no_records")
        return
    yield from filter(None, [doubt(result)])
    yield from _on_the_record(result)
    yield from _on_the_water(result)
    yield from _on_downtime(result)
    yield from _on_visits(result, visits)
    yield from _on_the_year(result)
    yield from _on_a_new_pump(result, visits)


def _on_the_record(result: Verification) -> Iterator[Fact]:
    valid_h = result.period.valid_h
    if result.wind.mean_m_s is None:
        yield Fact("no_usable_wind")
    elif not valid_h:
        yield Fact("no_valid_interval")
    elif valid_h < SHORT_RECORD_H:
        yield Fact("short_record", valid_h=valid_h)
    if valid_h and result.coverage < LOW_COVERAGE:
        yield Fact("low_coverage", coverage=result.coverage)
    if (result.wind.interval_s or 0) > LONGEST_CURVE_STEP_H * 3600:
        yield Fact("intervals_too_long")
    elif result.curve and not result.performance.enough_data:
        yield Fact("provisional_curve", needed_h=ENOUGH_H)


def _on_the_water(result: Verification) -> Iterator[Fact]:
    water = result.water
    if water.strokes is None and not water.measured_m3 and _both_sensors_died(result):
        yield Fact("both_sensors_dead")
    elif water.measured_m3 is None:
        yield Fact("no_water_readings" if water.strokes is None else "no_stroke_volume")
    elif water.measured_m3 and water.source in ("given", "geometry"):
        yield Fact("untested_stroke_volume", litres=water.litres_per_stroke, uncertainty=water.uncertainty)
    elif water.measured_m3 == 0 and not result.period.valid_h:
        yield Fact("nothing_counted")
    if result.ratios.curve is not None and any(
        each.fact.kind == "design_wind" and each.origin == "default" for each in result.assumptions
    ):
        yield Fact("design_wind_assumed", design_m_s=result.design.design_wind_m_s)
    if result.ratios.curve is not None:
        yield from design_notes(result.design)
    if result.predicted_supply is None:
        yield Fact("no_prediction")
    elif result.shortfall and result.shortfall.wind_m3 is None:
        yield Fact("plan_names_no_wind")


def _both_sensors_died(result: Verification) -> bool:
    return {"wind_dead", "stroke_dead"} <= {each.flag for each in result.flagged}


def _on_downtime(result: Verification) -> Iterator[Fact]:
    if result.working_efficiency.value is None and result.period.valid_h:
        if (result.intervals["state"] == "deliberate").all():
            yield Fact("furled_throughout")
        else:
            yield Fact("ran_too_little" if result.performance.running_h else "no_pumping_counted")


def _on_visits(result: Verification, visits: Sequence[Visit]) -> Iterator[Fact]:
    start, end = result.period.start, result.period.end
    if result.working_efficiency.value is None or not (start and end):
        return
    unseen = tuple(
        visit.date
        for visit in visits
        if visit.event is Event.BREAKDOWN
        and start.date() <= visit.date < (visit.until or visit.date) <= end.date()
        and not any(is_about(visit, outage.start, outage.end) for outage in result.outages)
    )
    if unseen:
        yield Fact("breakdowns_not_in_log", days=unseen)


def _on_a_new_pump(result: Verification, visits: Sequence[Visit]) -> Iterator[Fact]:
    start, end = result.period.start, result.period.end
    if not (result.annual and start and end):
        return
    if since := result.annual.pump_since:
        yield Fact("year_of_new_pump", since=since)
    elif any(each.event is Event.PUMP_CHANGED and start.date() < each.date < end.date() for each in visits):
        yield Fact("new_pump_unjudged")


def _on_the_year(result: Verification) -> Iterator[Fact]:
    annual = result.annual
    if annual is None:
        if result.working_efficiency.value is not None and result.water.measured_m3 is not None:
            yield Fact("no_annual_water")
    elif reference := annual.reference:
        yield Fact(
            "year_by_reference",
            years=reference.reference_years,
            shared_days=reference.shared_days,
            correlation=reference.correlation,
        )
    elif annual.method == "record":
        yield Fact("year_as_measured")
    else:
        filled = tuple(month for month in range(1, 13) if month not in annual.months_measured)
        change = (annual.plan_wind_factor or 1.0) - 1
        corrected = Fact("plan_wind_lowered" if change < 0 else "plan_wind_raised", share=abs(change))
        yield Fact(
            "year_partly_assumed",
            filled=filled,
            any_measured=bool(annual.months_measured),
            corrected=corrected if round(change, 2) else None,
        )
