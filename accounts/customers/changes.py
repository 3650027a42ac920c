"""The word that goes out, after commit, that an account has changed.

It names what changed and carries no state: listeners read PostgreSQL. It can be lost, so they also
compare `Account.version`.
"""

import json
import logging
from dataclasses import astuple, dataclass
from typing import Literal, Self

from redis import RedisError

from accounts.core import bus

log = logging.getLogger(__name__)

CHANNEL = "accounts"

Subject = Literal["account", "positions", "order", "fill", "notice"]


@dataclass(frozen=True, slots=True)
class Change:
    account_id: int
    version: int
    subjects: list[tuple[str, int]]
    """Each a `Subject`, with the id of the order, fill or notice."""

    @classmethod
    def parse(cls, message: str | bytes) -> Self:
        account_id, version, subjects = json.loads(message)
        return cls(account_id, version, [(subject, id_) for subject, id_ in subjects])

    def publish(self) -> None:
        try:
            bus.client().publish(CHANNEL, json.dumps(astuple(self)))
        except RedisError as error:
            log.warning("A change of account %s was not announced: %s", self.account_id, error)
