"""The demo's site with any number of years in its logger archive, written without running the firmware."""

import pandas as pd

from tests.support.logger_records import ScriptedLog
from windtally.archive.visits import add_visit
from windtally.simulation.demo_year import demo_year
from windtally.simulation.weather import invented_wind
from windtally.simulation.windpump import run_windpump
from windtally.workflows import demo


def write_long_site(folder, years):
    """Every year has the demo's faults and visits, and its own wind."""
    folder.mkdir(parents=True)
    start = pd.Timestamp(year=2026 - years, month=1, day=1, tz=demo.ZONE)
    log = ScriptedLog(start_s=int(start.timestamp()))
    for year in range(years):
        new_year = start + pd.Timedelta(days=365 * year)
        wind_m_s = invented_wind(new_year, 365, demo.MONSOON_WIND_M_S, seed=year)
        story = demo_year(new_year)
        pulses = run_windpump(wind_m_s, story.scenario)
        if year == 0:
            (folder / "site.toml").write_text(demo.site_toml(wind_m_s), encoding="utf-8")
        levels_ua = (4000 + 3200 * (8 - pulses["depth_m"])).round().astype(int)
        for row, (wind, strokes, level) in enumerate(
            zip(pulses["wind_pulses"].tolist(), pulses["strokes"].tolist(), levels_ua.tolist(), strict=True)
        ):
            log.wait(600, wind, strokes).sample(level_ua=level if row % 6 == 5 else None)
        for visit in story.visits:
            add_visit(folder, visit)
    log.meet().store(folder)
    return folder
