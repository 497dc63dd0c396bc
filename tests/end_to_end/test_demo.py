import numpy as np
import pandas as pd
import pytest

from windtally.config.loading import load_site
from windtally.planning.use_assumptions import use_assumptions
from windtally.readers.wind import read_wind
from windtally.text.assumptions import assumptions_table
from windtally.workflows import demo


def test_the_demo_leaves_a_real_site_alone(cli, tmp_path):
    (tmp_path / "site.toml").write_text("mine")
    assert cli("demo", tmp_path).code == 2
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("site.toml", "mine")]


def test_the_demo_has_a_solar_rival_and_calls_its_prices_made_up(tmp_path):
    (tmp_path / "site.toml").write_text(demo.site_toml(demo.hub_wind(None)[0]), encoding="utf-8")
    site = load_site(tmp_path)
    assert "solar" in [option.kind for option in site.economics.options.values()]
    assert "made up" in str(assumptions_table(use_assumptions(site, None)).rows)


def test_a_wind_file_keeps_its_seasons_and_comes_down_to_the_hub(tmp_path):
    times = pd.date_range("2016-06-01", periods=48, freq="h", tz="UTC", name="time")
    pd.DataFrame({"wind speed 40 m (m/s)": np.tile([6.0, 8.0], 24)}, times).to_csv(tmp_path / "mast.csv")
    wind_m_s, _ = demo.hub_wind(read_wind(tmp_path / "mast.csv"))
    assert (wind_m_s.index[0].month, wind_m_s.index[0].day) == (6, 1)
    assert wind_m_s.index[-1] < pd.Timestamp.now("UTC")
    assert wind_m_s.mean() == pytest.approx(7 * np.log(10 / 0.03) / np.log(40 / 0.03), rel=0.001)
