"""The callback through which a long task reports its progress."""

from collections.abc import Callable

Progress = Callable[[int, int], None]  # called with the amount done, and the total


def unwatched(done: int, total: int) -> None:
    """Ignore the progress. This is the default callback."""
