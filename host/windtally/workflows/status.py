"""The chain behind `status`: connect to a logger, set its fast mode if asked, and read its state."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from windtally.link.connection import Connection
from windtally.link.status import LiveReading, Status, fast_request, read_status, set_fast_mode, watch


@contextmanager
def logger_status(
    port: str | None, fast_hours: float | None, fast_interval_s: int
) -> Iterator[tuple[Status, Iterator[LiveReading]]]:
    """Give a logger's status, and live readings that can be taken until the `with` block closes the port.

    `fast_hours` starts fast mode for a well test. 0 ends it, and None leaves it as it is.
    """
    fast = None if fast_hours is None else fast_request(fast_hours, fast_interval_s)
    with Connection(port) as connection:
        warnings = set_fast_mode(connection, fast) if fast else []
        status = read_status(connection)
        yield replace(status, warnings=(*status.warnings, *warnings)), watch(connection)
