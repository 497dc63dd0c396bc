import pytest

from tests.support.data_files import write
from windtally.readers.read_options import ReadOptions
from windtally.readers.wind import read_wind


@pytest.fixture
def wind_of(tmp_path):
    """Read the wind in a file with this text: `wind_of(text, unit="mph").table`."""
    return lambda text, **options: read_wind(write(tmp_path, text), ReadOptions(**options))
