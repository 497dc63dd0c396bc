"""Frames in and out of the USB port. What each request does is in `requests`."""

from micropython import const
from windtally_core import marks, protocol, settings
from windtally_core.record import SLOT_BYTES
from windtally_firmware import requests
from windtally_firmware.logger import Logger
from windtally_firmware.requests import RefusalError
from windtally_firmware.usb import Usb

TYPE_CHECKING = False
if TYPE_CHECKING:
    from windtally_core.protocol import Fields

_WAIT_MS = const(200)
_LARGEST_NUMBER = 0xFFFFFFFF


class Console:
    def __init__(self, logger: Logger) -> None:
        self._logger = logger
        self._usb = Usb()
        self._waiting: protocol.Frame | None = None

    def serve(self) -> bool:
        """Answer what the laptop asks, if it does so soon. True if it wants the REPL."""
        self._waiting = self._receive(_WAIT_MS)
        while self._waiting is not None:  # a request may arrive in the middle of a READ, and end it
            request, self._waiting = self._waiting, None
            if self._reply_to(request):
                return True
        return self._usb.wants_repl

    def _reply_to(self, request: protocol.Frame) -> bool:
        try:
            reply = protocol.message(protocol.DONE, request.tag, self._answer(request))
        except RefusalError as refusal:
            reply = _refused(request, *refusal.args)
        except OSError as error:
            reply = _refused(request, "flash_fault", str(error))
        except Exception as error:
            self._logger.clock.pending |= marks.SOFTWARE_ERROR
            reply = _refused(request, "software_error", repr(error))
        self._usb.write(reply.encode())
        return request.kind == protocol.LEAVE and reply.kind == protocol.DONE

    def _receive(self, wait_ms: int) -> protocol.Frame | None:
        line = self._usb.read_line(wait_ms)
        frame = protocol.decode(line) if line else None
        # A terminal that echoes sends the logger its own replies, and answering those would never end.
        return frame if frame is not None and frame.kind < protocol.DONE else None

    def _answer(self, request: protocol.Frame) -> "Fields":
        if request.version != protocol.PROTOCOL_VERSION:
            raise RefusalError("version", f"this logger speaks protocol {protocol.PROTOCOL_VERSION}")
        try:
            fields = request.fields()
        except ValueError:
            raise RefusalError("bad_request", "the payload is not a JSON object")
        if request.kind == protocol.READ:
            return self._stream(request.tag, fields)
        if request.kind == protocol.LEAVE:
            return {}
        if request.kind not in requests.HANDLERS:
            raise RefusalError("unknown_request", f"this firmware has no request {request.kind}")
        return requests.HANDLERS[request.kind](self._logger, fields)

    def _stream(self, tag: int, fields: "Fields") -> "Fields":
        logger = self._logger
        log = requests.log_of(logger)
        if fields.get("log_id") != log.log_id:
            raise RefusalError("wrong_log", f"this logger holds log {log.log_id}")
        per_frame = fields.get("per_frame", protocol.SLOTS_PER_FRAME)
        numbers = all(settings.is_whole(fields.get(key), 0, _LARGEST_NUMBER) for key in ("first", "count"))
        if not numbers or not settings.is_whole(per_frame, 1, protocol.SLOTS_PER_FRAME):
            raise RefusalError("bad_request", "first, count and per_frame must be whole numbers within range")
        first = sequence = min(max(fields["first"], log.first()), log.next)
        end = min(fields["first"] + fields["count"], log.next)
        while sequence < end and self._waiting is None and logger.board.on_usb():
            slots = log.slots(sequence, min(per_frame, end - sequence))
            self._usb.write(protocol.slots_frame(tag, sequence, slots).encode())
            sequence += len(slots) // SLOT_BYTES
            logger.wake_if_due()
            self._waiting = self._receive(0)
        return {"first": first, "next": sequence}


def _refused(request: protocol.Frame, error: str, message: str) -> protocol.Frame:
    return protocol.message(protocol.REFUSED, request.tag, {"error": error, "message": message})
