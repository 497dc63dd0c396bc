"""Litres per stroke over the record, from the best source available: meter, bucket tests or design."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from windtally.arrays import Floats, Ints, Mask, sums
from windtally.config.site import Site
from windtally.config.visit import Event, Visit
from windtally.design.from_site import nominal_litres_per_stroke
from windtally.timeseries.timeline import Timeline, day_number

Source = Literal["meter", "bucket_tests", "given", "geometry"]

# Relative standard deviations, by judgement. They allow for a worn domestic meter; a bucket filled at only
# one pump speed; a figure from a catalogue; and a volumetric efficiency anywhere from 0.65 to 1.
UNCERTAINTY: dict[Source, float] = {"meter": 0.03, "bucket_tests": 0.07, "given": 0.12, "geometry": 0.15}
SOURCES = tuple(UNCERTAINTY)
LEAST_METER_STEPS = 50  # for one reading, so that the meter's resolution adds an error of at most 2 %
FRESH_DAYS = 30  # a test within this many days of fitting pump leathers measures them as new
WORN_SHARE = 0.9  # of the litres per stroke when new; a test that gives less shows worn leathers


@dataclass(frozen=True)
class LeatherSet:
    """One set of pump leathers: its rows, its litres per stroke when new, and its later readings."""

    rows: slice
    new_litres: float | None
    days: Floats  # of the readings, counted from 1970
    litres: Floats
    source: Source | None


@dataclass(frozen=True)
class StrokeVolume:
    litres: Floats  # for each row; NaN throughout if there is no source at all
    source: Ints  # for each row, as an index into SOURCES
    leather_sets: tuple[LeatherSet, ...]


def stroke_volume(
    strokes: Floats, meter_m3: Floats, loaded: Mask, timeline: Timeline, site: Site, visits: Sequence[Visit]
) -> StrokeVolume:
    """Estimate the litres per stroke in each row. `loaded` marks the rows in which the pump was in service.

    Readings are interpolated linearly, and held constant before the first and after the last. Each new set of
    pump leathers, and each new pump, has its own readings.
    """
    new_litres = nominal_litres_per_stroke(site)
    nominal: Source | None = (
        "given" if site.windpump.litres_per_stroke else "geometry" if new_litres else None
    )
    metered = loaded & np.isfinite(strokes) & np.isfinite(meter_m3)
    step_m3 = meter_m3[meter_m3 > 0].min(initial=np.inf)
    periods = _tests_by_leather_set(visits, new_litres)
    firsts = [timeline.days(change.date if change else None, None).start for change, _ in periods]

    leather_sets = []
    for (change, tests), first, stop in zip(periods, firsts, [*firsts[1:], len(strokes)], strict=True):
        rows = slice(first, stop)
        if change and change.event is Event.PUMP_CHANGED and change.value:
            new_litres, nominal = change.value, "given"
        source: Source | None = "meter"
        inside = metered[rows]
        days, litres = _meter_readings(
            strokes[rows][inside], meter_m3[rows][inside], timeline.day[rows][inside], step_m3
        )
        if not len(days):
            days, litres = _bucket_readings(tests, change, new_litres)
            source = "bucket_tests" if len(days) else nominal
        if len(days) and (
            new_litres is None or (change and change.event is Event.PUMP_CHANGED and not change.value)
        ):
            new_litres, nominal = float(litres[0]), source
        leather_sets.append(LeatherSet(rows, new_litres, days, litres, source))
    sources = [SOURCES.index(leathers.source or "geometry") for leathers in leather_sets]
    by_row = np.repeat(sources, [leathers.rows.stop - leathers.rows.start for leathers in leather_sets])
    by_row[np.isfinite(meter_m3)] = SOURCES.index("meter")
    return StrokeVolume(_litres_by_row(leather_sets, timeline), by_row, tuple(leather_sets))


def _litres_by_row(leather_sets: list[LeatherSet], timeline: Timeline) -> Floats:
    # Leathers with no value of their own use the as-new value of the first set that has one.
    fallback_litres = next((leathers.new_litres for leathers in leather_sets if leathers.new_litres), np.nan)
    litres = np.full(len(timeline.day), fallback_litres)
    for leathers in leather_sets:
        if len(leathers.days):
            litres[leathers.rows] = np.interp(timeline.day[leathers.rows], leathers.days, leathers.litres)
        elif leathers.new_litres:
            litres[leathers.rows] = leathers.new_litres
    return litres


def _tests_by_leather_set(
    visits: Sequence[Visit], new_litres: float | None
) -> list[tuple[Visit | None, list[Visit]]]:
    """Return each change of pump leathers or pump, with the bucket tests that followed it.

    A test on the day of a change belongs to the old parts only if it is listed before the change and, for a
    change of leathers, also shows wear.
    """
    periods: list[tuple[Visit | None, list[Visit]]] = [(None, [])]
    for visit in sorted(visits, key=lambda visit: visit.date):
        tests = periods[-1][1]
        if visit.event is Event.BUCKET_TEST and visit.value:
            tests.append(visit)
        elif visit.event is Event.PUMP_CHANGED:
            periods.append((visit, []))
        elif visit.event is Event.CUPS_REPLACED:
            unworn_litres = WORN_SHARE * (new_litres or max((test.value or 0 for test in tests), default=0))
            after = [test for test in tests if test.date == visit.date and (test.value or 0) >= unworn_litres]
            tests[:] = [test for test in tests if test not in after]
            periods.append((visit, after))
    return periods


def _bucket_readings(
    tests: list[Visit], change: Visit | None, new_litres: float | None
) -> tuple[Floats, Floats]:
    """Return the days with bucket tests, and the mean litres per stroke on each.

    If the first test comes long after the parts were fitted and is below their known as-new value, that value
    is added as a reading on the day of fitting.
    """
    days, places = np.unique(
        np.array([day_number(test.date) for test in tests], dtype=float), return_inverse=True
    )
    litres = sums(places, np.array([test.value for test in tests], dtype=float)) / np.bincount(places)
    known_as_new = change and new_litres and (change.value or change.event is Event.CUPS_REPLACED)
    if change and new_litres and known_as_new and tests:
        changed = day_number(change.date)
        if days[0] - changed > FRESH_DAYS and litres[0] < new_litres:
            return np.append(changed, days), np.append(new_litres, litres)
    return days, litres


def _meter_readings(strokes: Floats, meter_m3: Floats, day: Ints, step_m3: float) -> tuple[Floats, Floats]:
    """Return days and litres per stroke. Days are merged until the meter has made enough steps."""
    days, places = np.unique(day, return_inverse=True)
    daily_m3, daily_strokes = sums(places, meter_m3), sums(places, strokes)
    if not (daily_m3.any() and daily_strokes.any()):
        return np.array([]), np.array([])
    least_m3 = LEAST_METER_STEPS * step_m3
    readings: list[tuple[float, float]] = []
    first = 0
    for stop in range(1, len(days) + 1):
        enough = daily_m3[first:stop].sum() >= least_m3 or (stop == len(days) and not readings)
        if enough and (counted := daily_strokes[first:stop].sum()):
            middle = np.average(days[first:stop], weights=daily_strokes[first:stop])
            readings.append((middle, 1000 * daily_m3[first:stop].sum() / counted))
            first = stop
    return np.array([middle for middle, _ in readings]), np.array([litres for _, litres in readings])
