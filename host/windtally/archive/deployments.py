"""Finding which of a logger's records belong to a site, when the logger has been used at several.

A logger's site id lists the sequence numbers at which it was flashed for a new site. A *deployment* lasts
from one of them to the next. A site owns each deployment during which it had a contact with the logger.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from windtally.archive.logger_files import Contact

NO_END = 1 << 32  # beyond any sequence number
SAME_DAY_S = 86400
DEPLOYMENTS_REMEMBERED = 10  # as many as are sure to fit in the logger's setting


@dataclass(frozen=True)
class Deployment:
    start: int
    end: int = NO_END
    since_s: int | None = None  # when the logger arrived at the site, if a user gave --since

    @property
    def first(self) -> int:
        """The first sequence number that may be the site's. It is 0 if a user gave the day of arrival.

        A logger can be moved to a site before it is flashed for that site.
        """
        return self.start if self.since_s is None else 0


def deployment_starts(site_id: str) -> list[int]:
    """List where each deployment starts, the present one last. A logger never flashed has one, from 0."""
    return [int(word) for word in site_id.split() if word.isdecimal()] or [0]


def with_new_deployment(site_id: str, start: int) -> str:
    return " ".join([*site_id.split(), str(start)][-DEPLOYMENTS_REMEMBERED:])


def deployments_of(contacts: Sequence[Contact], site_id: str = "") -> list[Deployment]:
    """List a site's deployments from its contacts in order. The logger's `site_id` may end the last one."""
    since_s: dict[int, int | None] = {}
    starts = deployment_starts(site_id)
    for contact in contacts:
        starts += deployment_starts(contact.site_id)
        if contact.since_s is not None or starts[-1] not in since_s:
            since_s[starts[-1]] = contact.since_s
    return [
        Deployment(start, min((later for later in starts if later > start), default=NO_END), since_s[start])
        for start in since_s
    ]


def within_deployments(
    deployments: Sequence[Deployment], sequence: NDArray[np.uint32], time_s: NDArray[np.int64]
) -> NDArray[np.bool_]:
    """Mark each pair of neighbouring samples between which the logger stood at the site."""
    within = np.zeros(len(sequence) - 1, dtype=bool)
    for deployment in deployments:
        there = (sequence >= deployment.start) & (sequence <= deployment.end - 1)
        if deployment.since_s is not None:
            # If it arrived on the day of the flash, earlier records most likely come from the old site.
            if not there.any() or time_s[there][0] - deployment.since_s > SAME_DAY_S:
                there = sequence <= deployment.end - 1
            there &= time_s >= deployment.since_s
        within |= there[:-1] & there[1:]
    return within
