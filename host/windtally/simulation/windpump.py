"""A simulated windpump with its sensors: wind in; pulses, and the truth behind them, out."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from windtally.arrays import Floats
from windtally.simulation.dug_well import DugWell, draw
from windtally.simulation.faults import Fault, Trouble, during, severity
from windtally.simulation.rotor import FREE_RUNNING_LOAD, Machine, strokes, turns_hz
from windtally.simulation.schedule import Schedule, time_off
from windtally.simulation.sensors import Sensors, anemometer_hz, counts_per_stroke, rocking_hz
from windtally.simulation.tank import Tank, fill
from windtally.simulation.weather import Sector, invented_direction_deg, with_gusts

GUST_STEP_S = 60  # a heavy rotor follows the wind about this quickly


@dataclass(frozen=True)
class Scenario:
    """`shade` and `shelter` are the sectors of a shaded anemometer and of a sheltered rotor."""

    machine: Machine = field(default_factory=Machine)
    sensors: Sensors = field(default_factory=Sensors)
    faults: Sequence[Fault] = ()
    well: DugWell | None = None
    turbulence: float = 0.18  # standard deviation of the gusts, as a share of the mean
    seed: int = 0
    schedule: Schedule = field(default_factory=Schedule)
    tank: Tank | None = None
    shade: Sector = field(default_factory=Sector)
    shelter: Sector = field(default_factory=Sector)

    def __post_init__(self) -> None:
        if self.well and self.tank:
            raise ValueError("A tank is simulated only with an ample well. Leave out the well or the tank.")

    def chance(self, subject: str) -> np.random.Generator:
        """Random numbers for one subject, so that adding a habit or a fault leaves the others as they are."""
        return np.random.default_rng([self.seed, *subject.encode()])


@dataclass(frozen=True)
class _Motion:
    """The rotor's speed in each gust, with and without its load, and each interval's share of either."""

    loaded_hz: Floats
    free_hz: Floats
    unloaded_share: Floats
    running_share: Floats
    creeping_share: Floats  # of its loaded speed, while it is broken down


def run_windpump(hub_wind_m_s: pd.Series, scenario: Scenario) -> pd.DataFrame:
    """Drive the scenario through an unbroken record of mean wind, one row for each interval.

    What sensors give: `duration_s`, `wind_pulses`, `strokes`, `meter_pulses` and, with a well, `depth_m`.
    The truth: `true_wind_m_s` (clear of any obstacle), `water_m3`, `healthy_m3` (from the wind at the rotor,
    with no fault and an ample well), `stored_m3` with a tank, and the water lost to breakdowns and broken
    rods (`outage_m3`), to deliberate stops and a full tank (`furled_m3`) and to the well (`well_m3`).
    An outage loses all that the machine could have pumped outside its time off, however full the tank.
    """
    times = pd.DatetimeIndex(hub_wind_m_s.index)
    interval_s = (times[1] - times[0]).total_seconds()
    means_m_s = hub_wind_m_s.to_numpy(dtype=float)
    steps = max(1, round(interval_s / GUST_STEP_S))
    gusts_m_s = with_gusts(means_m_s, steps, interval_s / steps, scenario.turbulence, scenario.seed)
    direction_deg = invented_direction_deg(scenario.chance("direction"), len(times), interval_s)

    def behind(trouble: Trouble, sector: Sector) -> Floats:
        lost_share = severity(scenario.faults, times, trouble) * sector.depth(direction_deg)
        return gusts_m_s * (1 - lost_share)[:, None]

    at_rotor_m_s = behind(Trouble.SHELTERED_ROTOR, scenario.shelter)
    at_anemometer_m_s = behind(Trouble.SHADED_ANEMOMETER, scenario.shade)
    truth, motion = _pump(scenario, times, at_rotor_m_s, interval_s)
    wind_hz = anemometer_hz(scenario.sensors, scenario.faults, times, at_anemometer_m_s)
    readings: dict[str, Floats | NDArray[np.int64]] = {
        "wind_pulses": _whole(wind_hz * interval_s),
        "strokes": _whole(_counted_strokes(scenario, times, at_rotor_m_s, interval_s, motion)),
        "meter_pulses": _whole(truth["water_m3"] * 1000 / scenario.sensors.meter_litres_per_pulse),
    }
    if "depth_m" in truth:
        noise = np.random.default_rng(scenario.seed + 1)
        readings["depth_m"] = truth["depth_m"] + noise.normal(0, scenario.sensors.depth_noise_m, len(times))
    columns = {"duration_s": interval_s, "true_wind_m_s": means_m_s, **truth, **readings}
    return pd.DataFrame(columns, index=times)


def _pump(
    scenario: Scenario, times: pd.DatetimeIndex, gusts_m_s: Floats, interval_s: float
) -> tuple[dict[str, Floats], _Motion]:
    machine, faults = scenario.machine, scenario.faults
    as_new = np.ones(len(times))
    load = 1 + severity(faults, times, Trouble.FRICTION, grows=True)
    governing = 1 - severity(faults, times, Trouble.EARLY_FURLING)
    stroke_m3 = machine.litres_per_stroke / 1000
    worn_stroke_m3 = stroke_m3 * (1 - severity(faults, times, Trouble.WORN_CUPS, grows=True))
    loaded_hz = turns_hz(machine, gusts_m_s, load, governing)
    able_m3 = strokes(machine, loaded_hz, interval_s) * worn_stroke_m3

    furled = during(faults, times, Trouble.FURLED) | time_off(
        scenario.schedule, times, scenario.chance("off")
    )
    broken = during(faults, times, Trouble.BREAKDOWN) & ~furled
    rodless = during(faults, times, Trouble.BROKEN_ROD) & ~furled & ~broken
    wanted_m3 = np.where(furled | broken | rodless, 0.0, able_m3)
    outage_m3 = np.where(broken | rodless, able_m3, 0.0)

    truth, unfurled_share = {"water_m3": wanted_m3}, as_new
    if scenario.tank is not None:
        filling = fill(scenario.tank, wanted_m3, times, interval_s, scenario.chance("tank"))
        wanted_m3, unfurled_share, stored_m3 = filling
        truth = {"water_m3": wanted_m3, "stored_m3": stored_m3}
    if scenario.well is not None:
        truth["water_m3"], truth["depth_m"] = draw(scenario.well, wanted_m3, interval_s)
    unmet_m3 = wanted_m3 - truth["water_m3"]
    truth |= {
        "healthy_m3": strokes(machine, turns_hz(machine, gusts_m_s, as_new, as_new), interval_s) * stroke_m3,
        "outage_m3": outage_m3,
        "furled_m3": able_m3 - outage_m3 - wanted_m3,
        "well_m3": unmet_m3,
    }
    return truth, _Motion(
        loaded_hz,
        free_hz=turns_hz(machine, gusts_m_s, FREE_RUNNING_LOAD * load, governing),
        unloaded_share=np.divide(unmet_m3, wanted_m3, out=rodless.astype(float), where=wanted_m3 > 0),
        running_share=unfurled_share * ~(furled | broken),
        creeping_share=unfurled_share * broken * severity(faults, times, Trouble.CREEPING),
    )


def _counted_strokes(
    scenario: Scenario, times: pd.DatetimeIndex, gusts_m_s: Floats, interval_s: float, motion: _Motion
) -> Floats:
    machine, faults = scenario.machine, scenario.faults

    def counted(rotor_hz: Floats) -> Floats:
        counts = counts_per_stroke(scenario.sensors, faults, times, machine.strokes_per_turn * rotor_hz)
        return strokes(machine, rotor_hz * counts, interval_s)

    loaded, free = counted(motion.loaded_hz), counted(motion.free_hz)
    running = motion.running_share * (loaded + motion.unloaded_share * (free - loaded))
    creeping = motion.creeping_share * strokes(machine, motion.loaded_hz, interval_s)

    would_turn = np.where(motion.unloaded_share[:, None] > 0, motion.free_hz, motion.loaded_hz) > 0
    standing = 1 - would_turn * (motion.running_share + (motion.creeping_share > 0))[:, None]
    expected_rocks = interval_s * (standing * rocking_hz(faults, times, gusts_m_s)).mean(axis=1)
    rocks = scenario.chance("rocking").poisson(expected_rocks)
    total: Floats = (running + creeping + rocks) * ~during(faults, times, Trouble.DEAD_STROKE_SWITCH)
    return total


def _whole(amounts: Floats) -> NDArray[np.int64]:
    """Whole pulses in each interval, the fraction carried into the next as a real switch carries it."""
    return np.diff(np.floor(np.cumsum(amounts)), prepend=0).astype(np.int64)
