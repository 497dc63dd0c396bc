"""Plain sentences on what a verification can and cannot conclude, each with what would settle it."""

from collections.abc import Iterator, Sequence

from windtally.config.visit import Event, Visit
from windtally.design.prediction import LONGEST_CURVE_STEP_H
from windtally.verification.outages import is_about
from windtally.verification.output_curve import ENOUGH_H
from windtally.verification.plausibility import doubt
from windtally.verification.result import Verification
from windtally.wording import MONTHS, counted, day, number, percent

LOW_COVERAGE = 0.9
SHORT_RECORD_H = 28 * 24


def conclusions(
    result: Verification, visits: Sequence[Visit], unused_reference: str | None
) -> tuple[str, ...]:
    if result.intervals.empty:
        return ("There are no records in this period, so nothing can be concluded.",)
    sentences = [
        *filter(None, [doubt(result)]),
        *_on_the_record(result),
        *_on_the_water(result),
        *_on_downtime(result),
        *_on_visits(result, visits),
        *_on_the_year(result),
        *_on_a_new_pump(result, visits),
    ]
    if unused_reference:
        sentences.append(f"The reference wind record was not used: {unused_reference}.")
    return tuple(sentences)


def _on_the_record(result: Verification) -> Iterator[str]:
    valid_h = result.period.valid_h
    if result.wind.mean_m_s is None:
        yield "There is no usable wind reading, so the machine cannot be judged against the wind."
    elif not valid_h:
        yield "No interval has both wind and strokes, so the machine cannot be judged against the wind."
    elif valid_h < SHORT_RECORD_H:
        length = f"{valid_h:.2g} h" if valid_h < 48 else f"{number(valid_h / 24, 0)} days"
        yield (
            f"The record holds only {length}. A plan speaks of whole months, so a difference from it says "
            "more about the weather than about the site."
        )
    if valid_h and result.coverage < LOW_COVERAGE:
        yield f"Only {percent(result.coverage)} of the period has valid data. Nothing is known of the rest."
    if (result.wind.interval_s or 0) > LONGEST_CURVE_STEP_H * 3600:
        yield "The record's means are too long for an output curve. Log every 10 to 60 minutes to get one."
    elif result.curve and not result.performance.enough_data:
        yield f"The curve is provisional: it needs {ENOUGH_H:g} hours in service, in light and strong winds."


def _on_the_water(result: Verification) -> Iterator[str]:
    water = result.water
    if water.strokes is None and not water.measured_m3 and _both_sensors_died(result):
        yield "Neither wind nor pumping was counted, so the water is not known. Check the cables."
    elif water.measured_m3 is None and water.strokes is not None:
        yield (
            "Strokes were counted, but nothing says how much water one lifts. Record a bucket test, or give "
            "litres_per_stroke in [windpump]."
        )
    elif water.measured_m3 is None:
        yield "The record has neither strokes nor meter readings, so the water is not known."
    elif water.measured_m3 and water.source in ("given", "geometry"):
        yield (
            f"The water is strokes times an untested {number(water.litres_per_stroke)} litres, so it may be "
            f"{percent(water.uncertainty)} or more out, and wear would not show. A bucket test settles it."
        )
    elif water.measured_m3 == 0 and not result.period.valid_h:
        yield "Neither wind nor pumping was counted. Check the cables before believing that it gave no water."
    if result.ratios.curve is not None and any(
        each.fact.kind == "design_wind" and each.origin == "default" for each in result.assumptions
    ):
        yield (
            f"The design curve assumes a design wind of {number(result.design.design_wind_m_s, 1)} m/s. Give "
            "design_wind_m_s, or the pump's bore and stroke, before blaming the machine for a difference."
        )
    if result.predicted_supply is None:
        yield "No promise is on record to compare with. Add wind_m_s or promised_m3_year to [plan]."
    elif result.shortfall and result.shortfall.wind_m3 is None:
        yield "The plan names no wind, so a poor wind cannot be told from a promise that was too high."


def _both_sensors_died(result: Verification) -> bool:
    return {"wind_dead", "stroke_dead"} <= {each.flag for each in result.flagged}


def _on_downtime(result: Verification) -> Iterator[str]:
    if result.working_efficiency.value is None and result.period.valid_h:
        if (result.intervals["state"] == "deliberate").all():
            yield "It was furled on purpose throughout, so there is nothing to judge."
        elif result.performance.running_h:
            yield "It ran too little to show in which winds it should run, so downtime cannot be judged yet."
        else:
            yield (
                "No pumping was counted. Calm, a machine out of service and a dead stroke switch all look "
                "like this, so neither a curve nor a working efficiency can be given."
            )
    if unconfirmed := sum(not outage.confirmed for outage in result.outages):
        yield (
            f"No visit or meter confirms {counted(unconfirmed, 'outage')}. A faulty sensor can look the "
            "same; ask the owner, and record the answer in visits.csv."
        )


def _on_visits(result: Verification, visits: Sequence[Visit]) -> Iterator[str]:
    start, end = result.period.start, result.period.end
    if result.working_efficiency.value is None or not (start and end):
        return
    unseen = [
        day(visit.date)
        for visit in visits
        if visit.event is Event.BREAKDOWN
        and start.date() <= visit.date < (visit.until or visit.date) <= end.date()
        and not any(is_about(visit, outage.start, outage.end) for outage in result.outages)
    ]
    if unseen:
        yield (
            f"The log shows no outage for the breakdown recorded from {' and from '.join(unseen)}, so none "
            "is counted. It may have been calm or unlogged; otherwise check the dates in visits.csv."
        )


def _on_a_new_pump(result: Verification, visits: Sequence[Visit]) -> Iterator[str]:
    start, end = result.period.start, result.period.end
    if not (result.annual and start and end):
        return
    if since := result.annual.pump_since:
        yield (
            f"The year is that of the pump fitted on {day(since)}, in the wind of the whole period. The "
            "output curve mixes both pumps; use --from to see one alone."
        )
    elif any(each.event is Event.PUMP_CHANGED and start.date() < each.date < end.date() for each in visits):
        yield "The new pump has run too little to be judged, so the year still rests on the old one too."


def _on_the_year(result: Verification) -> Iterator[str]:
    annual = result.annual
    if annual is None:
        if result.working_efficiency.value is not None and result.water.measured_m3 is not None:
            yield (
                "No annual figure is given. It takes a week of data with pumping and, for the months not "
                "seen, either [plan] wind_m_s or a long record named in [anemometer] reference_file."
            )
    elif reference := annual.reference:
        yield (
            f"The year is the measured curve in the wind of {number(reference.reference_years, 1)} years at "
            f"the reference station ({reference.shared_days} days shared, correlation "
            f"{number(reference.correlation, 2)})."
        )
    elif annual.method == "record":
        yield "The year rests on all twelve months as measured. Other years will differ; P90 allows for it."
    else:
        filled = [name for month, name in enumerate(MONTHS, 1) if month not in annual.months_measured]
        which = ", ".join(filled) if annual.months_measured else "every month"
        yield (
            f"The year is partly assumed: what was not seen ({which}) is filled from the plan. A long "
            "record named in [anemometer] reference_file would do better."
        )
