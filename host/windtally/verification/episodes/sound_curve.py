"""Choose, among the curves that a pump followed, the one that shows it sound."""

import numpy as np

from windtally.arrays import marked, runs
from windtally.timeseries.bins import UsualRate
from windtally.verification.episodes.running_hours import RunningHours
from windtally.verification.episodes.scales import (
    BY_CHANCE,
    CLEAR_SHARE,
    CURVE_ERROR,
    DAY_H,
    LASTING_DAYS,
    LASTING_H,
)
from windtally.verification.episodes.standing import CALM_SHARE, core_winds_m_s

MOST_STAGES = 12  # whose curves are compared


def sound_curve(hours: RunningHours) -> UsualRate | None:
    """Return the commonest curve, unless the record begins on another and does not keep returning to it.

    A fault can last for most of a record, and a logger is usually fitted to a sound windpump.
    """
    hours = _loaded(hours)
    commonest = _commonest(hours)
    if commonest is None:
        return None
    stages = (hours[start : start + LASTING_H] for start in range(0, MOST_STAGES * LASTING_H, LASTING_H))
    curves = filter(None, (stage.curve() for stage in stages))
    evidence = [(_hours_before(early, commonest, hours), early) for early in curves]
    return max([(0, commonest), *evidence], key=lambda each: each[0])[1]


def _loaded(hours: RunningHours) -> RunningHours:
    """Leave out the days around those in which it turned well in a calm, as only a free rotor does."""
    good_m_s = core_winds_m_s(hours.wind_m_s, hours.rate)[0]
    half_speed = hours.rate * hours.wind_m_s.sum() > hours.wind_m_s * hours.rate.sum() / 2
    free = np.flatnonzero((hours.wind_m_s < CALM_SHARE * good_m_s) & half_speed).tolist()
    around = marked(
        (slice(max(0, hour - LASTING_H // 2), hour + LASTING_H // 2) for hour in free), len(hours)
    )
    return hours[~around] if np.sum(~around) > 2 * DAY_H else hours


def _commonest(hours: RunningHours) -> UsualRate | None:
    """Return the curve of that stage of the record with which most of the windier hours agree closely.

    The curve of the whole record could lie between two that the pump really follows.
    """
    stages = np.array_split(np.arange(len(hours)), np.clip(len(hours) // LASTING_H, 1, MOST_STAGES))
    windy = hours[hours.wind_m_s >= np.median(hours.wind_m_s)] if len(hours) else hours
    return max(
        filter(None, (hours[stage].curve() for stage in stages)),
        key=lambda curve: np.sum(abs(curve.held(windy.wind_m_s) / windy.rate - 1) < CURVE_ERROR),
        default=None,
    )


def _hours_before(early: UsualRate, later: UsualRate, hours: RunningHours) -> int:
    """Count the hours that follow the `early` curve where the two clearly differ; 0 unless it came first."""
    one, other = early.at(hours.wind_m_s), later.at(hours.wind_m_s)
    telling = abs(one - other) > CLEAR_SHARE * np.maximum(other, later.median.max() / 2)
    follows = (abs(hours.rate - one) < abs(hours.rate - other))[telling]
    days = follows[: len(follows) // DAY_H * DAY_H].reshape(-1, DAY_H).mean(axis=1)
    # A rod that is broken at the start gives faster running at low speed too, but is mended within weeks.
    least_days = LASTING_DAYS if np.any(telling & (one > other) & (other < later.median.max() / 3)) else 1
    # Shade and shelter come and go, and leave few days wholly on either curve.
    if np.sum(days[:least_days] > 1 - CLEAR_SHARE) < least_days or len(runs(days > 1 / 2)) > BY_CHANCE:
        return 0
    # A switch may have counted twice from the start, and been mended. Only the design can tell.
    designed = hours.design_rate[telling].sum()
    mended = other[telling].sum() / (1 + CLEAR_SHARE) < designed < one[telling].sum() * 2 / 3
    return 0 if mended else int(follows.sum())
