"""A frame survives any noise before it and any way of cutting the stream, and noise makes no frame."""

import contextlib

from windtally_core import protocol, record

LONGEST_PAYLOAD = 4 + protocol.SLOTS_PER_FRAME * record.SLOT_BYTES


def seeds():
    asked = protocol.message(protocol.READ, 7, {"log_id": 1, "first": 0, "site": "Peña"})
    slots = protocol.slots_frame(8, 128, record.Header(128, 1).encode() * 2)
    nested = b'{"a":' + b"[" * 1100
    return [asked.payload, slots.payload, nested, b">>> \r\n" + asked.encode() + slots.encode()]


def check(data):
    piece = 1 + sum(data[:1])
    sent = protocol.Frame(sum(data[:1]), len(data), data[:LONGEST_PAYLOAD])
    stream = data + sent.encode()
    reader = protocol.FrameReader()
    frames = [frame for at in range(0, len(stream), piece) for frame in reader.feed(stream[at : at + piece])]
    assert vars(frames[-1]) == vars(sent)
    if len(data) < protocol.LONGEST_LINE:
        assert list(map(vars, frames)) == list(map(vars, protocol.FrameReader().feed(stream)))

    for frame in frames:
        assert vars(protocol.decode(frame.encode())) == vars(frame)
        _, slots = frame.slots()
        assert all(len(slot) == record.SLOT_BYTES for slot in slots)
        assert frame.payload[4:].startswith(b"".join(slots))

    with contextlib.suppress(ValueError):  # the one error that its callers expect
        assert isinstance(protocol.Frame(protocol.DONE, 0, data).fields(), dict)
    fields = {"site": data.decode(errors="replace")}
    assert protocol.decode(protocol.message(protocol.CONFIGURE, 0, fields).encode()).fields() == fields
