"""Taking a contract's past bars when it first has a price, and those missed while it had none."""

import logging
import time
from collections import deque
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple, cast

from django.utils import translation
from redis import RedisError

from accounts.core import clock
from accounts.core.redis import bus
from trading.charts import bars
from trading.charts.candles import DAY, HOUR, MINUTE, Candle, start_of
from trading.exchange.on_demand import causes
from trading.exchange.on_demand.link import BarRequest, Bars, OnDemandLink

log = logging.getLogger(__name__)

PAST = {DAY: timedelta(days=365), MINUTE: timedelta(days=2), HOUR: timedelta(days=30)}
"""How far back a new contract's bars are taken. Days come first, as they carry the settlement prices."""
OVERLAP = {DAY: timedelta(days=5), MINUTE: timedelta(minutes=2), HOUR: timedelta(minutes=2)}
"""Before a gap: the link had been dead a while when we knew, and a settlement follows its day."""
BARS_PER_TURN = 300
"""The gateway's thread writes them, and orders wait meanwhile."""
PATIENCE_SECONDS, RETRY_SECONDS, NOT_ENTITLED_SECONDS = 30, 60, 3600
_WHOLE_UNTIL = "bars:whole_until"
"""For each contract, the time until which its bars have no gap. If it is lost, all are taken again."""


class _Part(NamedTuple):
    request: BarRequest
    candles: dict[datetime, Candle]
    until: datetime | None


class Backfill:
    def __init__(self, link: OnDemandLink) -> None:
        self._link = link
        self._due: dict[str, list[BarRequest]] = {}
        self._retry_at: dict[str, float] = {}
        self._asked: BarRequest | None = None
        self._asked_at = 0.0
        self._unwritten: deque[_Part] = deque()
        self._order: Sequence[str] = ()

    def begin(self, contract: str, *, wrong_since: datetime | None = None) -> None:
        """The contract has become live, or one of its trades has been corrected."""
        whole_until, now = None, clock.now()
        with suppress(RedisError):
            if written := cast(str | None, bus.client().hget(_WHOLE_UNTIL, contract)):
                whole_until = min(datetime.fromisoformat(written), wrong_since or now)
                bus.client().hset(_WHOLE_UNTIL, contract, whole_until.isoformat())
        self._due[contract] = [
            BarRequest(contract, minutes, _since(minutes, whole_until, now)) for minutes in PAST
        ]

    def upkeep(self, live: Sequence[str]) -> None:
        """`live` is in the order in which to serve them."""
        self._order = live
        if self._asked and self._asked.contract not in live:
            self._asked = None
        elif self._asked and time.monotonic() - self._asked_at > PATIENCE_SECONDS:
            self._retry_at[self._asked.contract], self._asked = time.monotonic() + RETRY_SECONDS, None
        self._mark_whole({*live} - self._due.keys() - {part.request.contract for part in self._unwritten})

    def take(self, answer: Bars) -> None:
        """Trades heard before the answer must be in the database already, as its bars replace theirs."""
        request, due = answer.request, self._due.get(answer.request.contract, [])
        if request is not self._asked:
            return
        self._asked = None
        due.sort(key=lambda each: each is request)  # If it has failed, the other spans are tried before it.
        if failure := answer.failure:
            with translation.override("en"):
                log.warning("No bars of %s: %s", request.contract, failure.detail)
            wait = NOT_ENTITLED_SECONDS if failure.code == causes.NO_HISTORY.code else RETRY_SECONDS
            self._retry_at[request.contract] = time.monotonic() + wait
            return
        due[:] = [each for each in due if each is not request]
        if not due:
            self._due.pop(request.contract, None)
        newest_first, until = sorted(answer.candles.items(), reverse=True), None
        for first in range(0, len(newest_first), BARS_PER_TURN):
            candles = dict(newest_first[first : first + BARS_PER_TURN])
            self._unwritten.append(_Part(request, candles, until))
            until = min(candles)
        self._write_a_part()  # At once, before another trade is added to the newest bar.

    def turn(self) -> None:
        if self._unwritten:
            self._write_a_part()
        elif self._due and not self._asked:
            now = time.monotonic()
            ready = (each for each in self._order if each in self._due and self._retry_at.get(each, 0) <= now)
            if contract := next(ready, None):
                self._asked, self._asked_at = self._due[contract][0], now
                self._link.ask_for_bars(self._asked)

    def _write_a_part(self) -> None:
        if self._unwritten:
            request, candles, until = self._unwritten.popleft()
            bars.replace(symbol=request.contract, minutes=request.minutes, candles=candles, until=until)

    def _mark_whole(self, contracts: Collection[str]) -> None:
        if contracts:
            with suppress(RedisError):
                bus.client().hset(_WHOLE_UNTIL, mapping=dict.fromkeys(contracts, clock.now().isoformat()))


def _since(minutes: int, whole_until: datetime | None, now: datetime) -> datetime:
    if whole_until is None:
        return start_of(now - PAST[minutes], minutes)
    kept_since = now - bars.RETENTION.get(minutes, PAST[DAY])
    return start_of(max(whole_until - OVERLAP[minutes], kept_since), minutes)
