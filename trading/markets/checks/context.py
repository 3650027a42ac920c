"""What a quote is judged by."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Protocol

from trading.markets.checks.distances import Distances, distances_of, level, looks_like_another_unit
from trading.markets.checks.holds import Doubt, Kind
from trading.markets.contracts import Contract
from trading.markets.limits.bands import Band
from trading.markets.quote import Quote
from trading.markets.rulebook import Rulebook
from trading.markets.schedule.sessions import Session

TIMES_A_KNOWN_PRICE, TIMES_THE_SAMPLE = 2, 8
"""By what factor a contract's first price may differ from a related one."""


class Evidence(Protocol):
    """What is known apart from the quote. It is asked only about a first or a doubtful price."""

    def fills(self, code: str) -> Sequence[Decimal]:
        """The prices of our own latest trades on the exchange."""

    def accepted(self, code: str, kind: Kind) -> Sequence[Decimal]:
        """What staff have just accepted."""

    def other_months(self, contract: Contract) -> Sequence[Quote]:
        """The good quotes of the product's other contracts."""

    def last_settlement(self, code: str) -> Decimal | None:
        """The newest that is recorded."""


@dataclass(kw_only=True)
class Context:
    contract: Contract
    rules: Rulebook
    evidence: Evidence
    now: datetime
    clock_tolerance: timedelta

    @cached_property
    def session(self) -> Session:
        """The open one, or else the next."""
        return self.contract.product.hours.session(self.now)

    @property
    def is_open(self) -> bool:
        return self.session.opens <= self.now

    @cached_property
    def distances(self) -> Distances:
        return distances_of(self.contract, self.rules, self.session.trade_date)

    def day_before(self, day: date) -> date:
        return self.rules.previous_trade_date(self.contract.product, day)

    def band_of(self, day: date, good: Quote) -> Band | None:
        """As announced, or else computed, but never from a settlement price older than the day before."""
        if good.announced_on == day and good.band_low is not None and good.band_high is not None:
            return Band(good.band_low, good.band_high)
        is_lifted = good.announced_on == day and good.unlimited
        if is_lifted or (centre := self._settlement_of(self.day_before(day), good)) is None:
            return None
        return self.rules.band(self.contract, day, centre)

    def binding_band(self, start: Decimal, good: Quote) -> Band | None:
        """Today's, unless the last good price is outside it: then it no longer binds."""
        band = self.band_of(self.session.trade_date, good)
        return band if band and band.holds(start) else None

    def _settlement_of(self, day: date, quote: Quote) -> Decimal | None:
        if quote.settled_on == day:
            return quote.settlement
        return (
            quote.prior_settlement if quote.settled_on and self.day_before(quote.settled_on) == day else None
        )

    def is_accepted(self, kind: Kind, price: Decimal) -> bool:
        accepted = self.evidence.accepted(self.contract.code, kind)
        return any(self.distances.is_near(price, each) for each in accepted)

    def doubt_of_first(self, price: Decimal) -> Doubt | None:
        """With no good price of its own, a contract is compared with other months or its own past."""
        others = map(level, self.evidence.other_months(self.contract))
        known, times = [each for each in others if each is not None], TIMES_A_KNOWN_PRICE
        if not known and (settled := self.evidence.last_settlement(self.contract.code)) is not None:
            known = [settled]
        if not known:
            known, times = [self.contract.product.sample_price], TIMES_THE_SAMPLE
        if any(
            each / times <= price <= each * times or self.distances.is_near(price, each) for each in known
        ):
            return None
        return doubt_of_far(price, known[0])

    def moves_of_other_months(self, good: Quote) -> Iterator[tuple[Quote, Decimal]]:
        """Each with its move since the day of this contract's last good settlement price."""
        if not good.settled_on:
            return
        for other in self.evidence.other_months(self.contract):
            start = self._settlement_of(good.settled_on, other)
            if start is not None and (price := level(other)) is not None:
                yield other, price - start


def doubt_of_far(price: Decimal, good: Decimal) -> Doubt:
    return Doubt.UNIT if looks_like_another_unit(price, good) else Doubt.JUMP
