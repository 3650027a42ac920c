"""What one session knows of one contract, and what the gateway has been told of it."""

import time
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from accounts.core.refusals import Refusal
from trading.exchange.cqg import listing as checks
from trading.exchange.cqg.config import Config
from trading.exchange.cqg.listing import Listing
from trading.exchange.cqg.market import Market
from trading.exchange.cqg.schema import Message
from trading.exchange.on_demand import causes
from trading.exchange.on_demand.link import PriceFault, PricesLive, Settlements

LIVE_LEVELS = (1, 2, 3, 4, 7)
"""Those with trades. Levels are not in order of size: 5 is settlements only, and 6 the end of the day."""
SOON, SELDOM = (2, 5, 15, 60), (5, 60, 600, 3600)
"""The waits after each failure in a row, in `retry_seconds`: for one that passes, and for one that lasts."""


class Subscription:
    def __init__(self, listing: Listing, config: Config) -> None:
        self.listing, self._config = listing, config
        self.metadata: Message | None = None
        self.mismatch: Refusal | None = None
        self.failure: Refusal | None = None
        """Why it was last refused or ended. It stays until a subscription is granted."""
        self.resolution_id: int | None = None
        self.request_id: int | None = None
        """Set while it takes one of the login's subscriptions."""
        self.asked_at: float | None = None
        """Set while an answer is due."""
        self.level: int | None = None
        self.is_interrupted = self.has_news = False
        self.market: Market | None = None
        self._failures, self._retry_at = 0, 0.0
        self._told: object = None
        self._told_settlements: dict[date, Decimal] = {}
        self._quoted_at = 0.0

    @property
    def can_be_asked_for(self) -> bool:
        return not self.mismatch and time.monotonic() >= self._retry_at

    @property
    def is_overdue(self) -> bool:
        return self.asked_at is not None and time.monotonic() - self.asked_at > self._config.patience_seconds

    def check(self, listing: Listing, metadata: Message | None) -> None:
        """Call it when either side's description of the contract changes."""
        self.listing, self.metadata, self.has_news = listing, metadata, True
        self.mismatch = None if metadata is None else checks.mismatch(listing, metadata)
        if self.market:
            self.market.listing = listing

    def grant(self, level: int) -> None:
        self.level, self.failure, self.is_interrupted, self.has_news = level, None, False, True

    def end(self, cause: Refusal | None) -> None:
        self.request_id = self.asked_at = self.level = self.market = None
        self.failure, self.is_interrupted, self.has_news = cause, False, True
        if cause is None:
            self._told = None

    def fail(self, cause: Refusal, waits: tuple[int, ...]) -> None:
        self.end(cause)
        self._retry_at = (
            time.monotonic() + waits[min(self._failures, len(waits) - 1)] * self._config.retry_seconds
        )
        self._failures += 1

    def forget_what_was_told(self) -> None:
        self._told, self.has_news = None, True

    def events(self) -> Iterator[object]:
        """What has changed since the last call, or the same quote again if it is time to repeat it."""
        now, code = time.monotonic(), self.listing.contract.symbol
        if not self.has_news and now - self._quoted_at < self._config.repeat_seconds:
            return
        self.has_news, self._quoted_at = False, now
        market, fault = self.market, self._fault()
        quotes = market.quotes() if market else []
        if fault:
            if self._is_untold(fault.args):
                yield PriceFault(code, fault)
        elif market and self.level is not None:
            self._failures = 0
            if self._is_untold("live"):
                yield PricesLive(code)
            yield from quotes
        if market and not self.mismatch and (settlements := market.settlements()) != self._told_settlements:
            self._told_settlements = settlements
            yield Settlements(code, settlements)

    def _is_untold(self, state: object) -> bool:
        before, self._told = self._told, state
        return before != state

    def _fault(self) -> Refusal | None:
        symbol = self.listing.symbol
        if cause := self.mismatch or self.failure:
            return cause
        if self.metadata is not None and (cause := checks.delay(self.listing, self.metadata)):
            return cause
        if self.is_interrupted:
            return causes.INTERRUPTED(symbol=symbol)
        if self.level is not None and self.level not in LIVE_LEVELS:
            return causes.END_OF_DAY(symbol=symbol)
        if self.market and not self.market.has_price:
            return causes.NO_PRICE(symbol=symbol)
        return None
