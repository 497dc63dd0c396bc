import io
import socket
import threading
from itertools import pairwise

import numpy as np
import pytest

from tests.support.faulty_link import FaultyLink
from tests.support.loggers import make_site, quick_logger, visit
from windtally.archive.logger_archive import last_download, load_logger_intervals, open_archive
from windtally.errors import UserError
from windtally.link import connection, transfer
from windtally.text.wording import word
from windtally.workflows.download import download
from windtally_core import protocol
from windtally_core.record import BLANK_SLOT

RECORDS = 2000


@pytest.fixture(scope="module")
def plugged_in(tmp_path_factory):
    with quick_logger(tmp_path_factory.mktemp("logger")) as logger:
        logger.run(*np.random.default_rng(0).integers(0, 5000, (2, RECORDS)))
        with visit(logger) as (port, now):
            yield port, now


@pytest.fixture(scope="module")
def clean(plugged_in, tmp_path_factory):
    site = make_site(tmp_path_factory.mktemp("clean"))
    download(site, plugged_in[0], now=plugged_in[1])
    return site


def assert_same_archive(site, clean):
    """As far as the clean one goes, since every download makes the logger write one more sample."""
    (found,), (expected,) = (open_archive(folder).logs.values() for folder in (site, clean))
    assert found.records().tobytes().startswith(expected.records().tobytes())
    assert len(expected.records()) > RECORDS
    totals = [
        load_logger_intervals(folder).table[["wind_pulses", "strokes"]].sum() for folder in (site, clean)
    ]
    assert totals[0].equals(totals[1])


@pytest.mark.parametrize(
    ("seed", "mean_run"), [(1, 8000), (2, 3000), pytest.param(3, 2000, marks=pytest.mark.long)]
)
def test_a_link_that_flips_drops_repeats_and_breaks_gives_the_same_archive(
    plugged_in, clean, tmp_path, monkeypatch, seed, mean_run
):
    monkeypatch.setattr(connection, "REPLY_WAIT_S", 0.25)
    monkeypatch.setattr(connection, "GARBLED_WAIT_S", 0.05)
    port, now = plugged_in
    with FaultyLink(port, seed=seed, mean_run=mean_run, cut_at=[20_000, 61_000]) as link:
        result = download(make_site(tmp_path), link.url, now=now)
    assert set(link.faults) == {"flip", "drop", "repeat", "cut", "up", "down"}
    assert result.new_records == RECORDS
    assert_same_archive(tmp_path, clean)


def lose_for_good(link, reopen=connection.Connection._reopen):
    """Without the wait for the cable to be plugged in again."""
    link.patience_s = 0.1
    reopen(link)


def test_after_a_pulled_cable_a_download_goes_on_where_it_stopped(plugged_in, clean, tmp_path, monkeypatch):
    port, now = plugged_in
    with monkeypatch.context() as patch, FaultyLink(port, pull_at=60_000) as link:
        patch.setattr(connection.Connection, "_reopen", lose_for_good)
        with pytest.raises(UserError, match=r"Saved so far: 1,\d\d\d new records"):
            download(make_site(tmp_path), link.url, now=now)
    assert last_download(tmp_path) is None
    assert "A download was cut short" in word(load_logger_intervals(tmp_path).notes[0])

    with FaultyLink(port) as link:
        assert download(tmp_path, link.url, now=now).total_records == RECORDS
    assert link.bytes["down"] < 45_000
    assert_same_archive(tmp_path, clean)


def test_ctrl_c_keeps_what_has_arrived(plugged_in, clean, tmp_path):
    def interrupt(done, total):
        if done > total / 2:
            raise KeyboardInterrupt

    port, now = plugged_in
    with pytest.raises(KeyboardInterrupt):
        download(make_site(tmp_path), port, now=now, progress=interrupt)
    assert 0 < download(tmp_path, port, now=now).new_records < RECORDS / 2 + 50
    assert_same_archive(tmp_path, clean)


def test_what_a_loose_memory_chip_misread_is_reported_and_asked_for_again(
    plugged_in, clean, tmp_path, monkeypatch
):
    def misread(frame, asked, read=transfer._slots_in):
        return {at: BLANK_SLOT if 500 <= at < 1500 else slot for at, slot in read(frame, asked).items()}

    port, now = plugged_in
    with monkeypatch.context() as patch:
        patch.setattr(transfer, "_slots_in", misread)
        assert "About 1,000 records" in word(download(make_site(tmp_path), port, now=now).warnings[0])
    assert download(tmp_path, port, now=now).warnings == ()
    assert_same_archive(tmp_path, clean)


def test_an_answer_that_comes_only_after_the_request_was_repeated_is_taken(monkeypatch):
    def answer_one_request_behind():
        with listener.accept()[0] as laptop, laptop.makefile("rb") as lines:
            for earlier, _ in pairwise(filter(None, map(protocol.decode, lines))):
                laptop.sendall(protocol.message(protocol.DONE, earlier.tag, {"slow": True}).encode())

    monkeypatch.setattr(connection, "REPLY_WAIT_S", 0.1)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=answer_one_request_behind, daemon=True).start()
        with connection.Connection(f"socket://127.0.0.1:{listener.getsockname()[1]}") as logger:
            assert logger.ask(protocol.INFO) == {"slow": True}


def later_protocol(received):
    request = protocol.decode(received.strip())
    return protocol.Frame(protocol.REFUSED, request.tag, b"{}", version=2).encode()


@pytest.mark.parametrize(
    ("answer", "cure"),
    [
        (lambda received: b"", "no windtally logger answers"),
        (lambda received: received.replace(b"\n", b""), "windtally flash"),
        (lambda received: b"$GPGGA,123519,4807.038,N\r\n", "no windtally logger answers"),
        (later_protocol, "speaks protocol 2"),
    ],
    ids=["silence", "a bare REPL", "another device", "later firmware"],
)
def test_whatever_else_is_on_the_port_gets_one_clear_message(tmp_path, monkeypatch, answer, cure):
    def serve():
        with listener.accept()[0] as laptop:
            while received := laptop.recv(4096):
                laptop.sendall(answer(received))

    if "answers" in cure:
        monkeypatch.setattr(connection, "PATIENCE_S", 0.2)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        with pytest.raises(UserError, match=cure):
            download(make_site(tmp_path), f"socket://127.0.0.1:{listener.getsockname()[1]}")
    assert not (tmp_path / "archive").exists()


def test_a_whole_frame_that_holds_nonsense_is_a_refusal(monkeypatch):
    def replies(self, request, tag):
        yield protocol.Frame(protocol.DONE, tag, b"{nonsense")

    monkeypatch.setattr(connection, "open_port", lambda port: io.BytesIO())
    monkeypatch.setattr(connection.Connection, "_replies", replies)
    with pytest.raises(UserError, match="cannot be understood"):
        connection.Connection("COM1").ask(protocol.INFO)
