"""The windpump's state when its record ended."""

from dataclasses import dataclass
from datetime import datetime
from typing import Literal

import numpy as np

from windtally.verification.interval_table import IntervalTable
from windtally.verification.states import State


@dataclass(frozen=True)
class Now:
    """The state at `as_of`, the end of the whole record. It has lasted from `since`.

    A windpump in service is `pumping`, also while it waits for wind, for morning or for room in the tank.
    """

    state: Literal["pumping", "stopped", "unloaded", "unknown"]
    since: datetime | None = None
    as_of: datetime | None = None
    on_purpose: bool = False  # it is stopped because a visit says that it was furled
    in_doubt: bool = False  # the record allows both that it is in service and that it is not


def state_now(record: IntervalTable) -> Now:
    if not len(record.state):
        return Now("unknown")
    first = int(np.flatnonzero(np.diff(record.state, prepend=-1))[-1])
    span = record.timeline.span(slice(first, None))
    if record.state[-1] == State.STOPPED:
        return Now("stopped", *span)
    return Now("unloaded" if record.state[-1] == State.UNLOADED else "pumping", *span)
