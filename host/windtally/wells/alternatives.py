"""What-if runs of the well in the same wind: with another size of pump, or a deeper well."""

from dataclasses import replace

import numpy as np

from windtally.arrays import Floats, Ints, Mask, quotients, sums
from windtally.wells.run import Steps, run_well
from windtally_core.wells import pump_well

# No windpump can be kept from emptying its well in a gale (CWD 84-1 appendix VI), so some loss is allowed.
TOLERATED_LOSS = 0.05
# The bisection for the largest pump spans this factor, and takes this many steps before it interpolates.
_SEARCHED_FACTOR, _HALVINGS = 64.0, 5


def largest_scale(steps: Steps, counted: Mask) -> float | None:
    """Find the multiple of the present flow at which the pump loses TOLERATED_LOSS in the `counted` steps.

    Returns None if even a very small pump loses more, as when the water table sinks below the intake.
    """
    lift_m3 = float(steps.lift_m3[counted].sum())
    limit_m = np.maximum(steps.limit_m, 0.0)
    most_m3 = float(
        (steps.capacity_m2_h * limit_m * steps.hours)[counted].sum() + steps.area_m2 * limit_m.max()
    )
    if not (lift_m3 and most_m3):
        return None

    def loss(scale: float) -> float:
        lost_m3 = run_well(replace(steps, lift_m3=scale * steps.lift_m3)).lost_m3
        return float(lost_m3[counted].sum()) / (scale * lift_m3)

    # A pump that asks for twice what the well can give must lose at least half.
    high, high_loss = 2 * most_m3 / lift_m3, 0.5
    low = high / _SEARCHED_FACTOR
    if (low_loss := loss(low)) > TOLERATED_LOSS:
        return None
    for _ in range(_HALVINGS):
        middle = (low * high) ** 0.5
        if (middle_loss := loss(middle)) > TOLERATED_LOSS:
            high, high_loss = middle, middle_loss
        else:
            low, low_loss = middle, middle_loss
    return float(np.interp(TOLERATED_LOSS, (low_loss, high_loss), (low, high)))


def regained_share(steps: Steps, lost_m3: Floats, month: Ints, deeper_m: float, head_m: float) -> Floats:
    """Return the share of each calendar month's loss that deepening by `deeper_m` would recover.

    The specific capacity stays the same, since the rock below is unknown. While the water is below the old
    intake the head is greater, so the windpump delivers less in the same wind.
    """
    columns = (steps.lift_m3 / steps.hours, steps.hours, steps.capacity_m2_h, steps.limit_m)
    drawdown_m, given_m3 = 0.0, []
    for flow_m3_h, hours, capacity_m2_h, limit_m in zip(
        *(column.tolist() for column in columns), strict=True
    ):
        if drawdown_m > limit_m:
            flow_m3_h *= head_m / (head_m + drawdown_m - limit_m)
        drawdown_m, _, short_m3 = pump_well(
            drawdown_m, flow_m3_h, hours, steps.area_m2, capacity_m2_h, limit_m + deeper_m
        )
        given_m3.append(flow_m3_h * hours - short_m3)
    gain_m3 = np.array(given_m3) - (steps.lift_m3 - lost_m3)
    return np.clip(quotients(sums(month, gain_m3, 12), sums(month, lost_m3, 12), otherwise=0.0), 0.0, 1.0)
