"""Random farms for the simulated windpump: a machine, its breakdowns, and habits or faults of random size."""

from dataclasses import dataclass, field, replace
from functools import partial
from zlib import crc32

import numpy as np
import pandas as pd

from tests.benchmarks.blind_sites import draw_corners, draw_wind
from tests.support.machines import gusty_record, make_site
from windtally.config.site import Site
from windtally.design.from_site import design_model
from windtally.simulation.faults import Fault, Trouble, during
from windtally.simulation.rotor import Machine
from windtally.simulation.schedule import Schedule
from windtally.simulation.sensors import Sensors
from windtally.simulation.tank import Control, Tank
from windtally.simulation.weather import Sector

STEP_S = 600  # hourly rows are sums of these, so that a stop may begin or end within one
DAY = pd.Timedelta(days=1)
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")


@dataclass(frozen=True)
class Farm:
    """`scenario` and `faults` are what the simulator was given. The site says only what an owner would."""

    record: pd.DataFrame
    site: Site
    visits: list
    names: tuple[str, ...]
    faults: tuple[Fault, ...]
    scenario: dict

    @property
    def down_at_end(self):
        return bool(during(self.faults, self.record.index[-1:], Trouble.BREAKDOWN, Trouble.BROKEN_ROD)[0])


@dataclass
class Draft:
    """A farm while it is drawn. `scenario` holds arguments of `gusty_record`, and `tables` of `make_site`."""

    rng: np.random.Generator
    start: pd.Timestamp
    days: float
    sound_m3_day: float
    top_strokes_min: float
    faults: list = field(default_factory=list)
    scenario: dict = field(default_factory=dict)
    tables: dict = field(default_factory=dict)

    def add(self, trouble, size=1.0, first_day=0.0, days=None):
        """Add a fault. Without `days` it lasts until the record ends."""
        last_day = self.days if days is None else first_day + days
        start, end = ((self.start + day * DAY).round("min") for day in (first_day, last_day))
        self.faults.append(Fault(trouble, start, end, size))

    def add_spell(self, trouble, shortest_days, longest_days, size=1.0):
        """Add a fault that is over three days before the end, so that the record can show its repair."""
        days = self.log_uniform(shortest_days, longest_days)
        self.add(trouble, size, self.rng.uniform(0, self.days - days - 3), days)

    def tell(self, table, **values):
        self.tables[table] = self.tables.get(table, {}) | values

    def log_uniform(self, low, high):
        return float(np.exp(self.rng.uniform(np.log(low), np.log(high))))


def creeping(draft, *, from_start=False):
    draft.add(Trouble.CREEPING, draft.log_uniform(0.02, 0.2))
    if from_start:
        draft.add(Trouble.BREAKDOWN, days=draft.rng.uniform(3, 30))
    elif not any(fault.trouble is Trouble.BREAKDOWN for fault in draft.faults):
        draft.add_spell(Trouble.BREAKDOWN, 0.5, 14)


def rocking(draft):
    draft.add(Trouble.ROCKING_ROD, draft.log_uniform(0.1, 3))


def nightly(draft, *, declared):
    first_h, last_h = int(draft.rng.integers(17, 23)), int(draft.rng.integers(5, 9))
    _keep(draft, stopped_hours=(first_h, last_h), forgotten_share=draft.rng.uniform(0, 0.08))
    if declared:
        draft.tell("operation", stopped_hours=f"{first_h:02}:00-{last_h:02}:00")


def weekly(draft, *, declared):
    days = [(6,), (5, 6), (4,), (4, 5)][draft.rng.integers(4)]
    _keep(draft, stopped_days=days)
    if declared:
        draft.tell("operation", stopped_days=[WEEKDAYS[day] for day in days])


def _keep(draft, **habit):
    schedule = draft.scenario.get("schedule", Schedule(jitter_h=draft.log_uniform(0.1, 1)))
    draft.scenario["schedule"] = replace(schedule, **habit)


def state_demand(draft):
    """Put a demand and a tank in the plan, and return them."""
    demand_m3_day = draft.sound_m3_day * draft.rng.uniform(0.25, 0.8)
    tank_m3 = demand_m3_day * draft.rng.uniform(1.5, 6)
    draft.tell("plan", demand_m3_day=[demand_m3_day] * 12, tank_m3=tank_m3)
    return demand_m3_day, tank_m3


def tank(draft, control, *, declared):
    rng, (demand_m3_day, tank_m3) = draft.rng, state_demand(draft)
    draft.scenario["tank"] = Tank(
        tank_m3,
        use_m3_day=demand_m3_day * rng.uniform(0.75, 1.25),
        control=control,
        restart_share=rng.uniform(0.3, 0.7) if control is Control.BY_HAND else rng.uniform(0.7, 0.95),
        delay_h=rng.uniform(2, 8),
        daily_scatter=rng.uniform(0.05, 0.25),
        hourly_swing=rng.uniform(0.3, 1),
        first_share=rng.uniform(0.2, 1),
    )
    if control is Control.FLOAT_VALVE:
        draft.scenario["meter"] = True
        draft.tell("meter", litres_per_pulse=Sensors().meter_litres_per_pulse)
    if declared:
        draft.tell("operation", when_tank_full="by_hand" if control is Control.BY_HAND else "float")


def obstacle(draft, trouble, sector, losses):
    draft.add(trouble, draft.rng.uniform(*losses))
    draft.scenario[sector] = Sector(draft.rng.uniform(0, 360), draft.rng.uniform(40, 110))


def bearing_wear(draft):
    draft.add(Trouble.BEARING_WEAR, draft.rng.uniform(0.4, 1.6), draft.days * draft.rng.uniform(0, 0.5))


def ice(draft):
    for _ in range(draft.rng.integers(2, 9)):
        size = 1.0 if draft.rng.random() < 0.4 else draft.rng.uniform(0.2, 0.8)
        draft.add_spell(Trouble.ICED_ANEMOMETER, 0.15, 5, size)


def wrong_slope(draft):
    rng = draft.rng
    first_day = 0.0 if rng.random() < 0.5 else draft.days * rng.uniform(0.2, 0.8)
    draft.add(Trouble.WRONG_SLOPE, float(rng.uniform(1.1, 1.5) ** rng.choice([-1, 1]) - 1), first_day)


def miscount(draft, trouble):
    rng = draft.rng
    first_day = draft.days * rng.uniform(0.2, 0.7)
    days = (draft.days - first_day) * rng.uniform(0.3, 0.8) if rng.random() < 1 / 3 else None
    draft.add(trouble, draft.top_strokes_min * rng.uniform(0.45, 0.85), first_day, days)
    draft.scenario["sensors"] = Sensors(doubled_share=rng.uniform(0.6, 1), missed_share=rng.uniform(0.2, 0.6))


def _declared_or_not(name, draw, **details):
    return {
        f"{name}_{word}": partial(draw, declared=word == "declared", **details)
        for word in ("declared", "undeclared")
    }


# A pair takes its two from different groups.
GROUPS = (
    {"creeping": creeping, "creeping_from_start": partial(creeping, from_start=True)},
    {"rocking": rocking},
    _declared_or_not("nightly", nightly),
    _declared_or_not("weekly", weekly),
    {name: draw for each in Control for name, draw in _declared_or_not(each, tank, control=each).items()},
    {"shade": partial(obstacle, trouble=Trouble.SHADED_ANEMOMETER, sector="shade", losses=(0.1, 0.4))},
    {"bearing_wear": bearing_wear},
    {"ice": ice},
    {"wrong_slope": wrong_slope},
    {str(each): partial(miscount, trouble=each) for each in (Trouble.DOUBLE_COUNT, Trouble.MISSED_COUNTS)},
    {"sheltered": partial(obstacle, trouble=Trouble.SHELTERED_ROTOR, sector="shelter", losses=(0.25, 0.6))},
)
DRAWS = {"control": lambda _: None} | {name: draw for group in GROUPS for name, draw in group.items()}
NAMES = (*DRAWS, "pairs")


def draw_farm(name, seed, winds):
    """Draw one farm. `name` is one of NAMES, or several joined by "+". `winds` is from `load_winds`."""
    rng = np.random.default_rng([seed, crc32(name.encode())])
    names = tuple(name.split("+"))
    if name == "pairs":
        groups = rng.choice(len(GROUPS), 2, replace=False)
        names = tuple(str(rng.choice(list(GROUPS[group]))) for group in groups)
    design_m_s = rng.uniform(3, 5)
    hub_wind = draw_wind(rng, winds[STEP_S], design_m_s * rng.uniform(0.75, 1.3))
    if rng.random() < 0.8:  # most records are kept short, for speed
        hub_wind = hub_wind.iloc[: int(rng.uniform(91, 183) * 86400 / STEP_S)]
    draft = _sound_farm(rng, hub_wind, design_m_s)
    _break(draft)
    if rng.random() < 0.4:
        state_demand(draft)
    for each in names:
        DRAWS[each](draft)
    record = gusty_record(hub_wind, *draft.faults, **draft.scenario)
    if rng.random() < 1 / 3:
        record = _hourly(record)
    return Farm(record, make_site(**draft.tables), [], names, tuple(draft.faults), draft.scenario)


def _sound_farm(rng, hub_wind, design_m_s):
    """A machine whose pump is sized so that it gives within a tenth of the water of its design curve."""
    pump = {
        "rotor_diameter_m": rng.uniform(2, 6),
        "head_m": rng.uniform(4, 40),
        "design_wind_m_s": design_m_s,
    }
    machine = Machine(
        pump["rotor_diameter_m"],
        litres_per_stroke=1.0,
        strokes_per_turn=float(rng.choice([0.3, 1.0])),
        torque_bend=rng.uniform(1, 2),
        **draw_corners(rng, design_m_s),
    )
    scenario = {"turbulence": rng.uniform(0.1, 0.25), "seed": int(rng.integers(1 << 30))}
    sample = hub_wind.iloc[::6]
    trial = gusty_record(sample.set_axis(hub_wind.index[: len(sample)]), machine=machine, **scenario)
    m3_day = 24 * float(design_model(make_site(pump)).flow_m3_h(sample).mean()) * rng.uniform(0.9, 1.1)
    litres = m3_day / float(trial["water_m3"].mean() * 86400 / STEP_S)

    seen_m_s = hub_wind.groupby(hub_wind.index.month).mean().reindex(range(1, 13), fill_value=hub_wind.mean())
    planned_m_s = (seen_m_s + hub_wind.mean()) / 2 * rng.uniform(0.9, 1.2)
    return Draft(
        rng,
        start=hub_wind.index[0],
        days=len(hub_wind) * STEP_S / 86400,
        sound_m3_day=m3_day,
        top_strokes_min=float(trial["strokes"].quantile(0.99)) * 60 / STEP_S,
        scenario=scenario | {"machine": replace(machine, litres_per_stroke=litres)},
        tables={
            "windpump": pump | {"litres_per_stroke": litres, "strokes_per_turn": machine.strokes_per_turn},
            "plan": {"wind_m_s": planned_m_s.tolist()},
        },
    )


def _break(draft):
    rng = draft.rng
    for _ in range(rng.integers(4)):
        draft.add_spell(Trouble.BREAKDOWN, 0.5, 14)
    if rng.random() < 0.17:
        draft.add_spell(Trouble.BROKEN_ROD, 2, 14)
    if rng.random() < 0.15:
        trouble = Trouble.BROKEN_ROD if rng.random() < 0.3 else Trouble.BREAKDOWN
        draft.add(trouble, first_day=draft.days - rng.uniform(3, 14))


def _hourly(record):
    hours = record.resample("h")
    means = {name: hours[name].mean() for name in ("true_wind_m_s", "stored_m3") if name in record}
    sums = hours.sum().assign(**means)
    return sums[sums["duration_s"] == 3600]
