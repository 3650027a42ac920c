"""What a login may ask for: CQG's defaults, until the server has told the real limits."""

import time
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, field
from enum import IntEnum

from redis import RedisError

from accounts.core.redis import bus
from trading.exchange.cqg.schema import FIRST_FAILURE, Message

_MARGIN_SECONDS = 0.2
"""Requests that left a full period apart may arrive closer together."""


class Kind(IntEnum):
    INFORMATION_RATE = 200
    RESOLUTION_RATE = 220
    SUBSCRIPTION_RATE = 800
    SUBSCRIPTIONS = 801
    BAR_RATE = 1020


@dataclass
class Rate:
    most: int
    seconds: float
    _times: deque[float] = field(default_factory=deque)

    @property
    def room(self) -> int:
        while self._times and time.monotonic() - self._times[0] > self.seconds + _MARGIN_SECONDS:
            self._times.popleft()
        return self.most - len(self._times)

    def count(self) -> None:
        self._times.append(time.monotonic())


class Limits:
    """It outlives a connection, as the server's counts do."""

    def __init__(self) -> None:
        self.subscriptions = 200
        self.rates = {
            Kind.INFORMATION_RATE: Rate(1000, 100),
            Kind.RESOLUTION_RATE: Rate(10_000, 24 * 3600),
            # We know of no default for these two.
            Kind.SUBSCRIPTION_RATE: Rate(200, 1),
            Kind.BAR_RATE: Rate(10, 1),
        }

    def take(self, report: Message) -> None:
        for entry in report.entries:
            if entry.code >= FIRST_FAILURE or not entry.HasField("value"):
                continue
            if entry.kind == Kind.SUBSCRIPTIONS:
                self.subscriptions = entry.value
            elif entry.kind in self.rates and entry.period_seconds:
                rate = self.rates[entry.kind]
                rate.most, rate.seconds = entry.value, entry.period_seconds

    def spend(self, *kinds: Kind) -> bool:
        """Count one request against these rates, if all have room for it."""
        if allowed := all(self.rates[kind].room > 0 for kind in kinds):
            for kind in kinds:
                self.rates[kind].count()
        return allowed


class Logons:
    """Keeps within CQG's 200 logons a day: 40 are in hand, and one comes back every ten minutes.

    That makes 184 in any 24 hours at most. The count is in Redis, so that a restart or a standby goes on
    with it, and in memory for when Redis is lost.
    """

    IN_HAND, REFILL_SECONDS = 40, 600

    def __init__(self, user: str) -> None:
        self._key, self._full_at = f"cqg:logons:{user}", 0.0

    @property
    def can_spare_one(self) -> bool:
        return self._seconds_until_full() < self.IN_HAND / 2 * self.REFILL_SECONDS

    def wait_seconds(self) -> float:
        return max(0, self._seconds_until_full() - (self.IN_HAND - 1) * self.REFILL_SECONDS)

    def count(self) -> None:
        seconds = self._seconds_until_full() + self.REFILL_SECONDS
        self._full_at = time.time() + seconds
        with suppress(RedisError):
            bus.client().set(self._key, self._full_at, ex=round(seconds))

    def _seconds_until_full(self) -> float:
        with suppress(RedisError):
            self._full_at = max(self._full_at, float(bus.call("GET", self._key) or 0))
        return max(0, self._full_at - time.time())
