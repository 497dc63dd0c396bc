"""What the windpump did on each day of the record."""

from datetime import date, timedelta
from typing import Literal

import numpy as np

from windtally.arrays import Ints, sums
from windtally.timeseries.timeline import EPOCH, Timeline
from windtally.verification.states import State, is_in

DayState = Literal["pumped", "calm", "on_purpose", "well_dry", "partly_out", "out_of_service", "no_data"]

LEAST_STATE_H = 1.0  # as long as the shortest outage
LEAST_KNOWN_H = 6.0  # with less, a day without pumping may have pumped while nothing was logged


def day_states(state: Ints, timeline: Timeline) -> dict[date, DayState]:
    """Give each local day of the record the most serious state that lasted an hour."""
    if not len(state):
        return {}
    first = int(timeline.day[0])

    def hours(*states: State) -> np.ndarray:
        return sums(timeline.day - first, timeline.hours * is_in(state, *states))

    out_h, known_h = hours(State.STOPPED, State.UNLOADED), hours(*list(State)[1:])
    tests: dict[DayState, np.ndarray] = {
        "out_of_service": (out_h >= LEAST_STATE_H) & (hours(State.RUNNING) < LEAST_STATE_H),
        "partly_out": out_h >= LEAST_STATE_H,
        "well_dry": hours(State.WELL_DRY) >= LEAST_STATE_H,
        "pumped": hours(State.RUNNING) >= LEAST_STATE_H,
        "on_purpose": hours(State.DELIBERATE) >= LEAST_STATE_H,
        "calm": known_h >= LEAST_KNOWN_H,
        "no_data": known_h >= 0,
    }
    names = list(tests)
    return {
        EPOCH + timedelta(first + day): names[found]
        for day, found in enumerate(np.argmax(list(tests.values()), axis=0).tolist())
    }
