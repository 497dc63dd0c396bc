"""The strokes that a windpump would have made in each interval, had it been in service."""

from collections.abc import Sequence

import numpy as np

from windtally.arrays import Floats, Ints, Mask, marked, quotients, sums
from windtally.config.visit import Visit
from windtally.design.model import DesignModel
from windtally.timeseries.bins import BinnedCurve
from windtally.verification.episodes.scales import LASTING_DAYS
from windtally.verification.readings import Readings
from windtally.verification.states import pump_lives


def expected_strokes(
    readings: Readings, activity: Floats, in_service: Mask, model: DesignModel, visits: Sequence[Visit]
) -> tuple[Floats, Floats, Mask]:
    """Fit a curve of strokes against wind for each pump, and apply it to that pump's rows.

    Return the expected strokes, the probability of running, and whether the wind is above the measured range.
    """
    timeline, wind_m_s = readings.timeline, readings.wind_m_s
    expected, run_share = np.full(len(activity), np.nan), np.full(len(activity), np.nan)
    beyond = np.zeros(len(activity), dtype=bool)
    usable = in_service & np.isfinite(wind_m_s)
    for pump_rows in pump_lives(timeline, visits):
        rows = marked([pump_rows], len(usable)) & usable
        if not (activity[rows] > 0).any():
            rows = usable  # a pump that never ran uses the curve of the other pumps
        if not (activity[rows] > 0).any():
            continue
        winds_m_s, hours = wind_m_s[rows], timeline.hours[rows]
        curve = BinnedCurve.of(winds_m_s, activity[rows] / hours, hours, model.furling_wind_m_s)
        expected[pump_rows] = curve(wind_m_s[pump_rows]) * timeline.hours[pump_rows]
        expected[pump_rows] *= _condition_factor(
            activity[pump_rows], expected[pump_rows], usable[pump_rows], timeline.day[pump_rows]
        )
        runs = BinnedCurve.of(winds_m_s, (activity[rows] > 0).astype(float), hours, model.furling_wind_m_s)
        run_share[pump_rows] = runs(wind_m_s[pump_rows])
        beyond[pump_rows] = wind_m_s[pump_rows] > curve.strongest_m_s
    return expected, run_share, beyond


def _condition_factor(actual: Floats, expected: Floats, usable: Mask, day: Ints) -> Floats:
    """Return actual / expected strokes in the days around each row. Nearer days have more weight."""
    places = day - day.min()
    reach = 6 * LASTING_DAYS
    kernel = np.exp(-np.abs(np.arange(-reach, reach + 1)) / (LASTING_DAYS / 2))
    daily = (sums(places, np.where(usable, values, 0.0)) for values in (actual, expected))
    near_actual, near_expected = (np.convolve(values, kernel)[reach:-reach] for values in daily)
    # The prior pulls the ratio towards 1 where there is little running nearby.
    prior = 0.01 * near_expected.max()
    return np.asarray(quotients(near_actual + prior, near_expected + prior, otherwise=1.0)[places])
