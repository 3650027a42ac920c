"""The message, published after commit, that an account has changed.

It names what changed and carries no state: listeners read PostgreSQL. It can be lost, so they also compare
`Account.version`.
"""

import json
import logging
from dataclasses import dataclass
from typing import Literal

from redis import RedisError

from accounts.core.redis import bus

log = logging.getLogger(__name__)

CHANNEL = bus.channel("accounts")
"""Each message holds the changes of one transaction."""

Subject = Literal["account", "positions", "order", "fill", "notice"]


@dataclass(frozen=True, slots=True)
class Change:
    account_id: int
    version: int
    subjects: list[tuple[str, int]]
    """Each a `Subject`, with the id of the order, fill or notice."""


def publish(changes: list[Change]) -> None:
    if not changes:
        return
    try:
        bus.call(
            "PUBLISH",
            CHANNEL,
            json.dumps([(c.account_id, c.version, c.subjects) for c in changes]),
        )
    except RedisError as error:
        log.debug("Changes of %s accounts were not announced: %s", len(changes), error)


def parse(message: str | bytes) -> list[Change]:
    return [
        Change(account_id, version, [(subject, id_) for subject, id_ in subjects])
        for account_id, version, subjects in json.loads(message)
    ]
