"""The account of every interval: the water delivered, and what the machine in service would give."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from windtally.arrays import Floats, Ints, Mask, clusters, column, marked, quotients, sums
from windtally.config.site import Site
from windtally.config.visit import Visit
from windtally.design.from_site import nominal_litres_per_stroke
from windtally.design.model import DesignModel
from windtally.timeseries.bins import BinnedCurve
from windtally.timeseries.calibration import CalibratedSeries
from windtally.timeseries.timeline import Timeline
from windtally.verification.states import Readings, State, classify, is_in, pump_lives
from windtally.verification.stroke_volume import LeatherSet, stroke_volume
from windtally.wells.assessment import WellStudy

# A machine's condition drifts, so its curve is scaled by how it did within about a fortnight.
CONDITION_DAYS = 14
# An interval next to a stop that gave less than this share was itself cut short by it.
CUT_SHORT_SHARE = 0.7
LIKELY_TO_RUN = 0.25  # a stop is dated from the first wind in which the machine runs at least this often
AT_LIMIT_MARGIN = 1.2  # about the error of a well test
LEAST_HEAD_M = 0.5
LEVEL_HOLDS_S = 7200  # the level may be read less often than the counters


@dataclass(frozen=True)
class IntervalTable:
    """One value for each interval; NaN where it is not known.

    Where nothing tells the volume of a stroke, `has_volume` is False and a stroke stands for one litre, which
    still weighs outages rightly.
    """

    timeline: Timeline
    has_volume: bool
    flags: Ints
    state: Ints
    too_long: Mask
    faster: Mask  # than it used to run in that wind, but with its load on
    wind_m_s: Floats
    head_m: Floats
    strokes: Floats
    litres_per_stroke: Floats
    source: Ints  # of the litres, as a place in SOURCES
    metered: Mask
    water_m3: Floats
    healthy_m3: Floats  # equal to `water_m3` while in service
    lift_m3: Floats  # the same from an ample well, and nothing while stopped
    curve_m3: Floats  # what the curve expects, in service or not
    good_wind_h: Floats
    beyond_curve: Mask

    def __getitem__(self, rows: slice | Mask) -> "IntervalTable":
        return self if isinstance(rows, np.ndarray) and rows.all() else _SomeRows(self, rows)

    def is_in(self, *states: State) -> Mask:
        return is_in(self.state, *states)

    @cached_property
    def valid(self) -> Mask:
        return np.asarray(np.isfinite(self.wind_m_s) & np.isfinite(self.water_m3))

    @property
    def in_service(self) -> Mask:
        """The valid intervals that show what the machine does when nothing is wrong."""
        return self.valid & self.is_in(State.RUNNING, State.IDLE)

    def lost_m3(self, *states: State) -> Floats:
        return np.where(self.valid & self.is_in(*states), np.nan_to_num(self.healthy_m3 - self.water_m3), 0.0)

    @property
    def outage_m3(self) -> Floats:
        return self.lost_m3(State.STOPPED, State.UNLOADED)

    def volume(self, m3: float) -> float | None:
        """A volume for the user, who must not be shown strokes as litres."""
        return float(m3) if self.has_volume else None


class _SomeRows(IntervalTable):
    """Copies a column only when it is asked for. Whole copies of ten years would fill an old laptop."""

    def __init__(self, whole: IntervalTable, rows: slice | Mask) -> None:
        vars(self).update(whole=whole, rows=rows, has_volume=whole.has_volume)

    def __getattr__(self, name: str) -> object:
        own = vars(self)
        own[name] = getattr(own["whole"], name)[own["rows"]]
        return own[name]


def build_interval_table(
    series: CalibratedSeries, model: DesignModel, visits: Sequence[Visit], well: WellStudy | None
) -> tuple[IntervalTable, tuple[LeatherSet, ...]]:
    """The table, and the sets of cups behind its litres per stroke."""
    site = model.site
    readings = Readings.of(series, site, visits)
    timeline, activity = readings.timeline, readings.activity
    state, good_h, faster = classify(readings, visits, partial(_design_rate, readings, site, model))
    metered = np.isfinite(readings.meter_m3)

    def withheld_m3(asked_m3: Floats) -> Floats:
        return well.lost_m3(asked_m3) if well and np.any(asked_m3 > 0) else np.zeros(len(asked_m3))

    # A meter never shows more than the well gave, so the well was at its limit where a little more would
    # have run it dry.
    state[(state == State.RUNNING) & (withheld_m3(AT_LIMIT_MARGIN * readings.meter_m3) > 0)] = State.WELL_DRY

    loaded = is_in(state, State.RUNNING, State.IDLE)
    volume = stroke_volume(readings.strokes, readings.meter_m3, loaded, timeline, site, visits)
    meter_only = bool(metered.any()) and not (readings.strokes > 0).any()
    has_volume = meter_only or bool(np.isfinite(volume.litres).any())
    litres = np.ones(len(state)) if meter_only else np.nan_to_num(volume.litres, nan=1.0)
    lifting = ~is_in(state, State.UNLOADED, State.WELL_DRY)
    water_m3 = np.where(metered, readings.meter_m3, readings.strokes * litres / 1000 * lifting)

    expected, chance, beyond = _expected_strokes(readings, activity, loaded, model, visits)
    curve_m3 = expected * litres / 1000
    if good_h is not None:
        state = _date_stops(state, chance, (good_h > 0) & (activity < CUT_SHORT_SHARE * expected))
    in_service, at_limit = is_in(state, State.RUNNING, State.IDLE), state == State.WELL_DRY
    healthy_m3 = np.select([in_service, at_limit], [water_m3, np.maximum(curve_m3, water_m3)], curve_m3)
    lift_m3 = np.where(in_service | at_limit, healthy_m3, water_m3 * 0)

    well_m3 = withheld_m3(lift_m3 * has_volume)
    # Beside a meter, which shows what was delivered, only a real deficit bears the well's account out.
    dry = (well_m3 > 0) & (~metered | (water_m3 < curve_m3 - well_m3 / 2))
    water_m3 = np.where(dry & ~metered, lift_m3 - well_m3, water_m3)
    healthy_m3 = np.where(dry & metered, np.fmax(curve_m3, water_m3), healthy_m3)
    state[dry] = State.WELL_DRY

    table = IntervalTable(
        timeline=timeline,
        has_volume=has_volume,
        flags=readings.flags,
        state=state,
        too_long=readings.too_long,
        faster=faster,
        wind_m_s=readings.wind_m_s,
        head_m=_head_m(column(series.table, "depth_m"), readings.wind_m_s, timeline, site, model),
        strokes=readings.strokes,
        litres_per_stroke=litres,
        source=volume.source,
        metered=metered,
        water_m3=water_m3,
        healthy_m3=healthy_m3,
        lift_m3=lift_m3,
        curve_m3=curve_m3,
        good_wind_h=np.full(len(state), np.nan) if good_h is None else good_h,
        beyond_curve=beyond,
    )
    return table, volume.leather_sets


def _design_rate(readings: Readings, site: Site, model: DesignModel, rows: Ints) -> Floats:
    litres = nominal_litres_per_stroke(site) or np.nan
    heads_m = model.monthly_head_m[readings.timeline.month[rows] % 12]
    return 1000 * model.flow_m3_h(readings.wind_m_s[rows], heads_m) / litres


def _expected_strokes(
    readings: Readings, activity: Floats, in_service: Mask, model: DesignModel, visits: Sequence[Visit]
) -> tuple[Floats, Floats, Mask]:
    """By each pump's own curve: the strokes expected, the chance of any, and the winds beyond it."""
    timeline, wind_m_s = readings.timeline, readings.wind_m_s
    expected, chance = np.full(len(activity), np.nan), np.full(len(activity), np.nan)
    beyond = np.zeros(len(activity), dtype=bool)
    taught = in_service & np.isfinite(wind_m_s)
    for life in pump_lives(timeline, visits):
        rows = marked([life], len(taught)) & taught
        if not (activity[rows] > 0).any():
            rows = taught  # a pump that never ran borrows the curve of the others
        if not (activity[rows] > 0).any():
            continue
        winds_m_s, hours = wind_m_s[rows], timeline.hours[rows]
        curve = BinnedCurve.of(winds_m_s, activity[rows] / hours, hours, model.furling_wind_m_s)
        expected[life] = curve(wind_m_s[life]) * timeline.hours[life]
        expected[life] *= _condition(activity[life], expected[life], taught[life], timeline.day[life])
        runs = BinnedCurve.of(winds_m_s, (activity[rows] > 0).astype(float), hours, model.furling_wind_m_s)
        chance[life] = runs(wind_m_s[life])
        beyond[life] = wind_m_s[life] > curve.strongest_m_s
    return expected, chance, beyond


def _condition(actual: Floats, expected: Floats, taught: Mask, day: Ints) -> Floats:
    """Strokes over those expected, in the days around each row. Nearer days weigh more."""
    places = day - day.min()
    reach = 6 * CONDITION_DAYS
    kernel = np.exp(-np.abs(np.arange(-reach, reach + 1)) / (CONDITION_DAYS / 2))
    daily = (sums(places, np.where(taught, values, 0.0)) for values in (actual, expected))
    near_actual, near_expected = (np.convolve(values, kernel)[reach:-reach] for values in daily)
    # With little running nearby, the curve of the whole record stands.
    prior = 0.01 * near_expected.max()
    return np.asarray(quotients(near_actual + prior, near_expected + prior, otherwise=1.0)[places])


def _date_stops(state: Ints, chance: Floats, cut_short: Mask) -> Ints:
    """Give a stop's leading lull back, and add the intervals in which it began and ended."""
    state = state.copy()
    for rows in clusters(state == State.STOPPED, (state != State.STOPPED) & (state != State.UNKNOWN)):
        lull = slice(rows.start, rows.start + int(np.argmax(chance[rows] >= LIKELY_TO_RUN)))
        state[lull] = np.where(state[lull] == State.STOPPED, State.IDLE, state[lull])
        for edge in (lull.stop - 1, rows.stop):
            if 0 <= edge < len(state) and state[edge] == State.RUNNING and cut_short[edge]:
                state[edge] = State.STOPPED
    return state


def _head_m(depth_m: Floats, wind_m_s: Floats, timeline: Timeline, site: Site, model: DesignModel) -> Floats:
    """By the level sensor where it reads, else as planned.

    With no outlet height given, only changes of head are known, and they must add up to neither a gain nor
    a loss. A metre of head costs a piston pump a flow that goes with 1 / wind, so that weighs the depths.
    """
    planned_m = model.monthly_head_m[timeline.month % 12]
    pumped = np.isfinite(depth_m) & (wind_m_s > model.start_wind_m_s)
    if not pumped.any():
        return planned_m
    outlet_m = site.windpump.outlet_height_m
    if outlet_m is None:
        weights = timeline.hours[pumped] / wind_m_s[pumped]
        outlet_m = float(np.average((planned_m - depth_m)[pumped], weights=weights))
    latest = np.maximum.accumulate(np.arange(len(depth_m)) * np.isfinite(depth_m))
    recent_m = np.where(timeline.end_s - timeline.end_s[latest] <= LEVEL_HOLDS_S, depth_m[latest], np.nan)
    # To a part in fifty, so that the design model is worked out for few distinct heads.
    steps = np.round(50 * np.log(np.maximum(recent_m + outlet_m, LEAST_HEAD_M) / site.windpump.head_m))
    return np.where(np.isnan(steps), planned_m, site.windpump.head_m * np.exp(steps / 50))
