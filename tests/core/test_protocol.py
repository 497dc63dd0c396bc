import base64
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from windtally_core import protocol, settings

FRAMES = st.builds(protocol.Frame, st.integers(0, 255), st.integers(0, 0xFFFF), st.binary(max_size=1100))


def test_a_frame_is_laid_out_as_documented():
    body = b"\x01\x06\x34\x12" + b'{"time_s": 5}'
    line = b"@" + base64.b64encode(body + zlib.crc32(body).to_bytes(4, "little")) + b"\n"
    assert protocol.message(protocol.SET_CLOCK, 0x1234, {"time_s": 5}).encode() == line


@given(FRAMES)
def test_a_line_holds_no_byte_that_a_picos_console_treats_specially(frame):
    assert min(frame.encode()[:-1]) > 0x20


@given(st.lists(st.tuples(st.binary(max_size=50), FRAMES), max_size=5), st.integers(1, 500), st.booleans())
def test_frames_are_found_among_noise_however_the_stream_is_cut_up(sent, chunk, as_text):
    stream = b"".join(noise + frame.encode() for noise, frame in sent)
    stream = stream.replace(b"\n", b"\r\n") if as_text else stream
    reader = protocol.FrameReader()
    found = [frame for at in range(0, len(stream), chunk) for frame in reader.feed(stream[at : at + chunk])]
    assert [vars(frame) for frame in found] == [vars(frame) for _, frame in sent]


@given(FRAMES, st.data())
def test_a_damaged_line_gives_the_frame_that_was_sent_or_none(frame, data):
    line = frame.encode()
    at, dropped = data.draw(st.integers(0, len(line))), data.draw(st.integers(0, 5))
    damaged = line[:at] + data.draw(st.binary(max_size=5)) + line[at + dropped :]
    assert all(vars(found) == vars(frame) for found in protocol.FrameReader().feed(damaged + b"\n"))


@given(st.binary(max_size=200))
def test_arbitrary_bytes_are_no_frame(junk):
    assert protocol.decode(junk) is None
    assert protocol.decode(b"@" + junk) is None
    assert protocol.decode(b"@" + base64.b64encode(junk[:3])) is None


def test_both_interpreters_turn_down_the_same_lines(run_on_both):
    script = """
import json
from windtally_core import protocol
line = protocol.message(1, 2, {"a": 3}).encode()
lines = [line, b"x" + line[:-1] + b"\\r", b"@", b"@=", b"@A", b"@\\xff\\xfe"] + [line[:n] for n in range(20)]
print(json.dumps([protocol.decode(each) is not None for each in lines]))
"""
    assert run_on_both(script) == [True, True] + [False] * 24


@pytest.mark.parametrize(
    "change",
    [
        {"interval_s": 3601},
        {"interval_s": 600.0},
        {"interval_s": True},
        {"meter": 1},
        {"site": "水" * 41},
        {"level_every_s": -1},
        {"hub_factor": float("nan")},
        {"hub_factor": "1"},
        {"colour": "red"},
    ],
)
def test_a_setting_that_a_logger_cannot_use_is_refused_by_name(change):
    settings.check(settings.DEFAULTS)
    with pytest.raises(ValueError, match=next(iter(change))):
        settings.check(change)


def test_a_payload_of_endless_brackets_is_not_an_object():
    with pytest.raises(ValueError, match="not a JSON object"):
        protocol.Frame(protocol.DONE, 0, b"[" * 100_000).fields()
