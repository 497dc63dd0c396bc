"""The finding of an anemometer that has drifted against the reference station."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from windtally.arrays import Floats, column, robust_spread, sums
from windtally.config.visit import Event, Visit
from windtally.facts import Fact
from windtally.timeseries.means import whole_day_means
from windtally.timeseries.timeline import Timeline, day_number
from windtally.verification.findings.finding import Finding
from windtally.verification.long_term import LEAST_CORRELATION, shared_days

LEAST_WEEKS = 4  # at each end of the comparison
SEASON_ERROR = 0.05  # other seasons bring other wind directions, which move the ratio by about this much
YEAR_ERROR = 0.02  # and so do other years
DRIFT_SIGMAS = 3.0


def drift_findings(
    read_m_s: Floats,
    timeline: Timeline,
    period: slice,
    reference: pd.DataFrame | None,
    visits: Sequence[Visit],
) -> Iterator[Finding]:
    """Report a lasting change in the ratio of the site's wind to the station's, up to the end of `period`.

    `read_m_s` is the wind as the anemometer read it. Only the anemometer that was fitted last is judged.
    """
    if reference is None or period.start == period.stop:
        return
    station = whole_day_means(column(reference, "wind_m_s"), Timeline.of(reference, timeline.zone))
    days, here, there = shared_days(whole_day_means(read_m_s, timeline), station)
    last_day = timeline.day[period.stop - 1]
    changes = [day_number(each.date) for each in visits if each.event is Event.ANEMOMETER_CHANGED]
    fitted = max((day for day in changes if day <= last_day), default=-np.inf)
    kept = (days > fitted) & (days <= last_day) & (here > 0) & (there > 0)
    days, here, there = (each[kept][kept.sum() % 7 :] for each in (days, here, there))
    if len(days) < 2 * 7 * LEAST_WEEKS or not (here.std() and there.std()):
        return
    if np.corrcoef(here, there)[0, 1] < LEAST_CORRELATION:
        return
    week = np.arange(len(days)) // 7
    if found := _change(np.log(sums(week, here) / sums(week, there))):
        first_week, change = found
        first = max(period.start, int(np.searchsorted(timeline.day, days[7 * first_week])))
        span = timeline.span(slice(first, period.stop))
        evidence = Fact("drifted_from_reference", span=span, fell=change < 0, share=abs(change))
        yield Finding("anemometer_fault", *span, evidence, lost_m3=None, ongoing=True)


def _change(log_ratios: Floats) -> tuple[int, float] | None:
    """Find the first weeks and the last weeks that differ most surely, which shows a trend or a step alike.

    Return where those last weeks begin and their relative change, or None if season and scatter explain it.
    """
    counts = np.arange(LEAST_WEEKS, len(log_ratios) - LEAST_WEEKS + 1)
    early, late = (np.cumsum(each)[counts - 1] / counts for each in (log_ratios, log_ratios[::-1]))
    scatter = robust_spread(np.diff(log_ratios)) / np.sqrt(2)
    seasons = SEASON_ERROR * np.maximum(1 - counts / 52, 0)  # they cancel over a whole year
    variances = scatter**2 / counts + seasons**2 + YEAR_ERROR**2
    sigmas = np.abs(late - early[:, None]) / np.sqrt(variances + variances[:, None])
    sigmas[counts + counts[:, None] > len(log_ratios)] = 0
    before, after = np.unravel_index(sigmas.argmax(), sigmas.shape)
    if sigmas[before, after] < DRIFT_SIGMAS:
        return None
    return len(log_ratios) - int(counts[after]), float(np.expm1(late[after] - early[before]))
