"""Findings of slow decline: cups that leak, friction that grows, and a tail that gives way too soon."""

from collections.abc import Iterator

import numpy as np

from windtally.arrays import Floats, Mask, quotients, robust_spread, runs, sums, weighted_quantiles
from windtally.design.model import DesignModel
from windtally.timeseries.bins import BinnedCurve
from windtally.verification.findings.finding import FURLING_CHECK, Finding, Kind, dates
from windtally.verification.interval_table import IntervalTable
from windtally.verification.states import State
from windtally.verification.stroke_volume import LeatherSet
from windtally.wording import number, percent

WORN_SHARE = 0.85  # twice the error of a bucket test
WORN_BY_CATALOGUE_SHARE = 0.8  # a figure that was never measured may itself be high
SOUND_SHARE = 0.95  # a decline is dated from when it passed this
METER_SMOOTHING = 7  # readings; their median ignores a few days of a low well

# The machine's first month in service is the yardstick for the weeks after it.
YARDSTICK_H, LEAST_YARDSTICK_H = 30 * 24.0, 7 * 24.0
LEAST_WEEK_H = 6.0
DECLINED_SHARE, DECLINE_SIGMAS, DECLINE_WEEKS = 0.82, 4.0, 2
_DECLINES: dict[Kind, tuple[str, str]] = {
    "growing_friction": (
        "It ran heavily {}: friction has grown, or the lift has.",
        "Oil the head; check bearings, the rod's guides, swollen cups, and whether the water has sunk.",
    ),
    "furling_early": ("It furled sooner than it used to, {}.", FURLING_CHECK),
}


def worn_leathers(table: IntervalTable, leathers: LeatherSet) -> Iterator[Finding]:
    """`table` holds the rows of this set of cups."""
    if not len(leathers.litres) or not len(table.state):
        return
    litres = leathers.litres
    if leathers.source == "meter" and len(litres) >= 2 * METER_SMOOTHING:
        padded = np.pad(litres, METER_SMOOTHING // 2, mode="reflect")
        litres = np.median(np.lib.stride_tricks.sliding_window_view(padded, METER_SMOOTHING), axis=1)
    best_litres, worn_share = float(litres[: (len(litres) + 1) // 2].max()), WORN_SHARE
    if leathers.source == "bucket_tests" and litres[-1] > WORN_SHARE * best_litres and leathers.new_litres:
        best_litres, worn_share = leathers.new_litres, WORN_BY_CATALOGUE_SHARE
    if litres[-1] > worn_share * best_litres:
        return
    sound = np.flatnonzero(litres >= SOUND_SHARE * best_litres)
    since = table[table.timeline.day >= (leathers.days[sound[-1]] if len(sound) else 0)]
    leaked_m3 = (
        np.nansum((since.strokes * np.maximum(best_litres - since.litres_per_stroke, 0))[since.in_service])
        / 1000
    )
    if not leaked_m3 or since.litres_per_stroke[-1] > SOUND_SHARE * best_litres:
        return
    start, end = since.timeline.span(slice(None))
    by = "the meter" if leathers.source == "meter" else "bucket tests"
    now = max(float(litres[-1]), float(since.litres_per_stroke.min()))
    yield Finding(
        "worn_cups",
        start,
        end,
        message=f"The cups wore {dates(start, end)}: a stroke lost {percent(1 - now / best_litres)}.",
        evidence=f"By {by}, it gave {number(now)} litres, against {number(best_litres)} when sound.",
        check="Check the cups, the valves, the rising main for leaks, and that the intake is covered.",
        lost_m3=float(leaked_m3),
        ongoing=True,
    )


def declines(table: IntervalTable, since_s: float, model: DesignModel) -> Iterator[Finding]:
    """Weeks with fewer strokes than in one pump's first month: friction in light wind, furling in strong."""
    serving = table[table.in_service & np.isfinite(table.strokes)]
    hours, wind_m_s = serving.timeline.hours, serving.wind_m_s
    early = np.cumsum(hours) <= min(YARDSTICK_H, hours.sum() / 3)
    running = serving.state == State.RUNNING
    if hours[early].sum() < LEAST_YARDSTICK_H or not running[early].any():
        return
    yardstick = BinnedCurve.of(
        wind_m_s[early], (serving.strokes / hours)[early], hours[early], model.furling_wind_m_s
    )
    expected = yardstick(wind_m_s) * hours * _head_effect(serving, early, model)
    light_m_s, middle_m_s, strong_m_s, top_m_s = weighted_quantiles(
        wind_m_s[early], serving.strokes[early], 0.02, 0.3, 0.7, 0.98
    )
    week = (serving.timeline.day - serving.timeline.day[0]) // 7
    missing_m3 = (expected - serving.strokes) * serving.litres_per_stroke / 1000

    def weekly(rows: Mask) -> Floats:
        shares = quotients(sums(week, serving.strokes * rows), sums(week, expected * rows))
        return np.where(sums(week, hours * rows) >= LEAST_WEEK_H, shares, np.nan)

    light = weekly((wind_m_s >= light_m_s) & (wind_m_s <= middle_m_s))
    strong = weekly((wind_m_s >= strong_m_s) & (wind_m_s <= top_m_s))
    # Friction takes more in light wind than in strong, so what strong wind loses beyond that is furling.
    furling = strong / np.clip(np.nan_to_num(light, nan=1.0), 0.01, 1.0)
    signs: tuple[tuple[Kind, Floats, float, float, float], ...] = (
        ("growing_friction", light, light_m_s, middle_m_s, 0.0),
        ("furling_early", furling, strong_m_s, top_m_s, middle_m_s),
    )
    for kind, shares, low_m_s, high_m_s, costly_over_m_s in signs:
        for first, last, share in _low_weeks(shares):
            rows = (week >= first) & (week <= last) & (serving.timeline.start_s >= since_s)
            if not rows.any():
                continue
            start, end = serving.timeline[rows].span(slice(None))
            message, check = _DECLINES[kind]
            yield Finding(
                kind,
                start,
                end,
                message=message.format(dates(start, end)),
                evidence=f"In winds of {number(low_m_s, 1)} to {number(high_m_s, 1)} m/s it made up to "
                f"{percent(1 - share)} fewer strokes than in its first weeks.",
                check=check,
                lost_m3=table.volume(max(0.0, missing_m3[rows & (wind_m_s > costly_over_m_s)].sum())),
                ongoing=not (shares[last + 1 :] >= SOUND_SHARE).any(),
            )


def _head_effect(serving: IntervalTable, early: Mask, model: DesignModel) -> Floats | float:
    """A known change of head slows the pump by as much as the design says, and is no friction."""
    if np.ptp(serving.head_m) == 0:
        return 1.0
    early_head_m = float(np.average(serving.head_m[early], weights=serving.strokes[early]))
    now, then = (
        model.flow_m3_h(np.round(serving.wind_m_s, 1), head_m) for head_m in (serving.head_m, early_head_m)
    )
    return np.minimum(quotients(now, then, otherwise=1.0), 1.0)


def _low_weeks(shares: Floats) -> Iterator[tuple[int, int, float]]:
    """The first and last week of each decline, and its lowest share. Weeks without such wind are skipped."""
    weeks = np.flatnonzero(np.isfinite(shares))
    known = shares[weeks]
    scatter = robust_spread(np.diff(known)) / np.sqrt(2)
    low = known < min(DECLINED_SHARE, 1 - DECLINE_SIGMAS * scatter)
    for rows in runs(known < SOUND_SHARE):
        if any(run.stop - run.start >= DECLINE_WEEKS for run in runs(low[rows])):
            yield int(weeks[rows.start]), int(weeks[rows.stop - 1]), float(known[rows].min())
