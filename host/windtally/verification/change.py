"""The change of output in the same wind between two periods, by the method of bins."""

from dataclasses import dataclass

import numpy as np

from windtally.arrays import Floats, Ints, Mask, quotients, sums
from windtally.facts import Fact
from windtally.timeseries.bins import BIN_M_S, bin_numbers
from windtally.verification.output_curve import LEAST_BIN_H, LEAST_CORNER_BIN_H
from windtally.verification.wander import difference_errors

# On fewer days, nothing shows how far one day differs from the next.
LEAST_DAYS, LEAST_RUNNING_H = 3, 12.0
LEAST_SHARED = 0.25  # of the water, which must have been pumped in winds that both periods saw
MOST_BLOCKS = 120  # of one or more days; this bounds the size of the matrices
# The interval is to hold 9 times in 10. Aiming higher leaves room for wander of a kind that is not modelled.
CONFIDENCE = 0.95
# As a share, by judgement: no wander shows what differs for the whole of a period, such as its gustiness.
LEAST_ERROR = 0.003


@dataclass(frozen=True)
class Output:
    """The intervals of one period in which the windpump was in service, lulls included."""

    day: Ints
    hours: Floats
    wind_m_s: Floats
    rate: Floats  # water per hour, in any unit

    def __getitem__(self, rows: Mask) -> "Output":
        return Output(*(values[rows] for values in vars(self).values()))

    @property
    def running_days(self) -> int:
        return len(np.unique(self.day[self.rate > 0]))

    @property
    def running_h(self) -> float:
        return float(self.hours[self.rate > 0].sum())

    @property
    def pumped(self) -> float:
        return float(self.rate @ self.hours)

    def total(self, values: Floats | float, count: int) -> Floats:
        """Sum `values` × hours in each of `count` wind bins."""
        return sums(bin_numbers(self.wind_m_s), values * self.hours, count)


@dataclass(frozen=True)
class Change:
    """The share by which output in the same wind rose, and the interval that holds it 9 times in 10."""

    value: float
    low: float
    high: float
    from_m_s: float  # this and the next bound the winds that were compared
    to_m_s: float
    shared: float  # the share of both periods' water that was pumped in those winds


@dataclass(frozen=True)
class Curves:
    """Both periods by wind bin: row 0 is before, and row 1 after. `rate` is NaN in a bin with too little."""

    wind_m_s: Floats  # the mean of both periods, to which each period's rate is carried
    hours: Floats
    rate: Floats
    slope: Floats  # of the rate against the wind

    @classmethod
    def of(cls, before: Output, after: Output) -> "Curves":
        count = int(bin_numbers(np.concatenate([before.wind_m_s, after.wind_m_s, [0]])).max()) + 1
        hours = np.array([each.total(1.0, count) for each in (before, after)])
        winds = np.array([each.total(each.wind_m_s, count) for each in (before, after)])
        rates = quotients(np.array([each.total(each.rate, count) for each in (before, after)]), hours)
        wind_m_s, own_m_s = quotients(winds.sum(axis=0), hours.sum(axis=0)), quotients(winds, hours)
        slope = np.zeros_like(hours)
        for side, full in enumerate(hours >= LEAST_BIN_H):
            rates[side, ~full] = np.nan
            if full.sum() > 1:
                slope[side, full] = np.gradient(rates[side, full], own_m_s[side, full]) * (
                    rates[side, full] > 0
                )
        return cls(wind_m_s, hours, np.maximum(rates + slope * (wind_m_s - own_m_s), 0), slope)

    @property
    def weight_h(self) -> Floats:
        """The hours of both periods in each bin that is compared, and zero in the others."""
        return np.asarray(self.hours.sum(axis=0) * (self.hours.min(axis=0) >= LEAST_CORNER_BIN_H - 1e-3))

    @property
    def totals(self) -> Floats:
        """The water that each curve gives in the wind of both periods."""
        return np.asarray(np.nan_to_num(self.rate) @ self.weight_h)


def change_in_output(before: Output, after: Output, curves: Curves, error: float = 0.0) -> Change | Fact:
    """Return the change, or the reason why it cannot be told.

    change = Σ h · after / Σ h · before − 1, over the wind bins, where h is both periods' hours in the bin.
    `error` is the standard deviation of the calibration between the periods, as a share.
    """
    for name, output in (("before", before), ("after", after)):
        if output.running_days < LEAST_DAYS or output.running_h < LEAST_RUNNING_H:
            return Fact(
                "too_little_pumping",
                side=name,
                running_h=output.running_h,
                count=output.running_days,
                least_h=LEAST_RUNNING_H,
                least_days=LEAST_DAYS,
            )
    compared = curves.weight_h > 0
    inside = [each[compared[bin_numbers(each.wind_m_s)]] for each in (before, after)]
    shared = sum(each.pumped for each in inside) / (before.pumped + after.pumped)
    if shared < LEAST_SHARED or min(each.running_days for each in inside) < LEAST_DAYS:
        before_m_s, after_m_s = (np.average(each.wind_m_s, weights=each.hours) for each in (before, after))
        return Fact("no_wind_in_common", before_m_s=float(before_m_s), after_m_s=float(after_m_s))

    rng = np.random.default_rng(0)
    block_days = -(-sum(int(np.ptp(each.day)) + 1 for each in inside) // MOST_BLOCKS)
    blocks = zip(*(_blocks(each, side, curves, block_days) for side, each in enumerate(inside)), strict=True)
    block, side, residual, weight, size = map(np.concatenate, blocks)
    errors = difference_errors(block, side, residual, weight, size, rng)
    errors += rng.normal(0, np.hypot(error, LEAST_ERROR), len(errors))
    factor, reach = curves.totals[1] / curves.totals[0], np.exp(np.quantile(abs(errors), CONFIDENCE))
    bins = np.flatnonzero(compared)
    return Change(
        value=float(factor - 1),
        low=float(factor / reach - 1),
        high=float(factor * reach - 1),
        from_m_s=max(0.0, float(bins[0] - 0.5) * BIN_M_S),
        to_m_s=float(bins[-1] + 0.5) * BIN_M_S,
        shared=min(1.0, shared),
    )


def _blocks(
    output: Output, side: int, curves: Curves, days: int
) -> tuple[Ints, Ints, Floats, Floats, Floats]:
    """Return the arguments of `difference_errors` for one period's blocks of `days` days."""
    bins = bin_numbers(output.wind_m_s)
    usual = curves.rate[side, bins]
    expected = usual + curves.slope[side, bins] * (output.wind_m_s - curves.wind_m_s[bins])
    counts_for = output.hours * curves.weight_h[bins] / curves.hours[side, bins] / curves.totals[side]
    block, places = np.unique(output.day // days, return_inverse=True)
    weight, excess = (sums(places, counts_for * each) for each in (usual, output.rate - expected))
    size_h = sums(places, output.hours * usual) / np.average(usual, weights=output.hours)
    ran = weight > 0
    return block[ran], np.full(ran.sum(), side), excess[ran] / weight[ran], weight[ran], size_h[ran]
