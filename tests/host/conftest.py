from types import SimpleNamespace

import pytest
from serial.urlhandler import protocol_socket


@pytest.fixture(autouse=True)
def no_pause_on_closing(monkeypatch):
    """pyserial rests for 0.3 s after closing a socket, which the virtual logger does not need."""
    monkeypatch.setattr(protocol_socket, "time", SimpleNamespace(sleep=lambda seconds: None))
