import gc
import signal
import sys
from contextlib import contextmanager

import pytest

from tests.support.sites import write_site
from windtally.cli.app import main

resource = pytest.importorskip("resource")
pytestmark = pytest.mark.filterwarnings("error::pytest.PytestUnraisableExceptionWarning")


@contextmanager
def room_for(size_bytes):
    """Let no file of this process grow beyond a size, as on a disk that fills up."""
    before, handler = resource.getrlimit(resource.RLIMIT_FSIZE), signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size_bytes, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
        signal.signal(signal.SIGXFSZ, handler)


@pytest.mark.parametrize(("name", "days"), [("out.xlsx", 1), ("out.xlsx", 8), ("out.csv", 1)])
def test_an_export_that_does_not_fit_is_refused_and_leaves_the_old_file(cli, tmp_path, name, days):
    site, output = write_site(cli, tmp_path / "site", days=days), tmp_path / name
    assert cli("export", site, "--output", output).code == 0
    before = output.read_bytes()
    with room_for(500):
        done = cli("export", site, "--output", output)
        gc.collect(1)
    assert (done.code, done.err.count("\n")) == (2, 1)
    assert "File too large" in done.err
    assert output.read_bytes() == before
    assert set(tmp_path.iterdir()) == {site, output}


def test_output_that_is_sent_to_a_full_disk_is_a_refusal(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["windtally", "--version"])
    with (tmp_path / "out.txt").open("w") as file, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", file)
        with room_for(0), pytest.raises(SystemExit, match="2"):
            main()
    assert "a disk is full" in capsys.readouterr().err
