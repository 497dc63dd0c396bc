import numpy as np
import pandas as pd
import pytest

from windtally.config.well import Well
from windtally.timeseries.timeline import Timeline
from windtally.wells.model import build_model
from windtally.wells.run import losses_in_record


def test_where_the_sensor_was_silent_the_model_starts_from_a_well_already_drawn_down():
    well = Well(diameter_m=2, rest_depth_m=4, intake_depth_m=7, specific_capacity_m2_h=0.5)
    hours = pd.DataFrame(
        {"duration_s": 3600.0}, pd.date_range("2025-01-01", periods=1000, freq="h", tz="UTC")
    )
    depth_m = np.full(1000, 7.0)
    depth_m[800:810] = np.nan
    losses = losses_in_record(
        build_model(well, [], ()), np.full(1000, 4.0), Timeline.of(hours, hours.index.tz), depth_m
    )
    # A dry well gives 0.5 m²/h × 3 m of the 4 m³/h that the pump asks.
    assert losses.lost_m3[800:810] == pytest.approx(2.5)
