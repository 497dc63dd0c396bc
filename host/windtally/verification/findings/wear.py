"""Findings of slow decline: worn pump leathers, growing friction, and furling in ever lighter wind."""

from collections.abc import Iterator

import numpy as np

from windtally.arrays import Floats, Mask, quotients, robust_spread, runs, sums, weighted_quantiles
from windtally.design.model import DesignModel
from windtally.facts import Fact
from windtally.timeseries.bins import BinnedCurve
from windtally.verification.findings.finding import Finding, Kind
from windtally.verification.interval_table import IntervalTable
from windtally.verification.states import State
from windtally.verification.stroke_volume import LeatherSet

WORN_SHARE = 0.85  # twice the error of a bucket test
WORN_BY_CATALOGUE_SHARE = 0.8  # a figure that was never measured may itself be high
SOUND_SHARE = 0.95  # a decline is dated from when it passed this
METER_SMOOTHING = 7  # readings; their median ignores a few days of a low well

# The machine's first month in service is the baseline for the weeks after it.
BASELINE_H, LEAST_BASELINE_H = 30 * 24.0, 7 * 24.0
LEAST_WEEK_H = 6.0
DECLINED_SHARE, DECLINE_SIGMAS, DECLINE_WEEKS = 0.82, 4.0, 2


def worn_leathers(table: IntervalTable, leathers: LeatherSet) -> Iterator[Finding]:
    """Report a fall in the litres per stroke of one set of pump leathers. `table` holds that set's rows."""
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
    span = since.timeline.span(slice(None))
    now_litres = max(float(litres[-1]), float(since.litres_per_stroke.min()))
    evidence = Fact(
        "leathers_wore",
        span=span,
        lost_share=1 - now_litres / best_litres,
        now_litres=now_litres,
        sound_litres=best_litres,
        metered=leathers.source == "meter",
    )
    yield Finding("worn_cups", *span, evidence, float(leaked_m3), ongoing=True)


def declines(table: IntervalTable, since_s: float, model: DesignModel) -> Iterator[Finding]:
    """Report the weeks in which a pump made fewer strokes than it did in the same wind in its first month.

    A fall in light wind is friction, and a further fall in strong wind is early furling. `table` holds one
    pump's rows, of which only those from `since_s` on are reported.
    """
    serving = table[table.in_service & np.isfinite(table.strokes)]
    hours, wind_m_s = serving.timeline.hours, serving.wind_m_s
    early = np.cumsum(hours) <= min(BASELINE_H, hours.sum() / 3)
    running = serving.state == State.RUNNING
    if hours[early].sum() < LEAST_BASELINE_H or not running[early].any():
        return
    baseline = BinnedCurve.of(
        wind_m_s[early], (serving.strokes / hours)[early], hours[early], model.furling_wind_m_s
    )
    expected = baseline(wind_m_s) * hours * _head_effect(serving, early, model)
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
            span = serving.timeline[rows].span(slice(None))
            evidence = Fact(
                "ran_heavily" if kind == "growing_friction" else "furled_sooner",
                span=span,
                low_m_s=low_m_s,
                high_m_s=high_m_s,
                fewer_share=1 - share,
            )
            lost_m3 = table.volume(max(0.0, missing_m3[rows & (wind_m_s > costly_over_m_s)].sum()))
            yield Finding(
                kind, *span, evidence, lost_m3, ongoing=not (shares[last + 1 :] >= SOUND_SHARE).any()
            )


def _head_effect(serving: IntervalTable, early: Mask, model: DesignModel) -> Floats | float:
    """Return how far the design says that a measured rise in head slows the pump. That is not friction."""
    if np.ptp(serving.head_m) == 0:
        return 1.0
    early_head_m = float(np.average(serving.head_m[early], weights=serving.strokes[early]))
    now, then = (
        model.flow_m3_h(np.round(serving.wind_m_s, 1), head_m) for head_m in (serving.head_m, early_head_m)
    )
    return np.minimum(quotients(now, then, otherwise=1.0), 1.0)


def _low_weeks(shares: Floats) -> Iterator[tuple[int, int, float]]:
    """Yield each decline's first and last week, and its lowest share. Weeks with no share are skipped."""
    weeks = np.flatnonzero(np.isfinite(shares))
    known = shares[weeks]
    scatter = robust_spread(np.diff(known)) / np.sqrt(2)
    low = known < min(DECLINED_SHARE, 1 - DECLINE_SIGMAS * scatter)
    for rows in runs(known < SOUND_SHARE):
        if any(run.stop - run.start >= DECLINE_WEEKS for run in runs(low[rows])):
            yield int(weeks[rows.start]), int(weeks[rows.stop - 1]), float(known[rows].min())
