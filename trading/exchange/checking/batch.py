"""Quotes that are taken in together, and published together."""

import logging
from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal

from django.conf import settings
from django.utils import timezone

from accounts.core import clock
from trading.charts.recorder import Recorder
from trading.exchange.checking import alarms, revisions, vouching
from trading.exchange.checking.evidence import StoredEvidence
from trading.markets import prices
from trading.markets.checks.context import Context
from trading.markets.checks.holds import Kind
from trading.markets.checks.quotes import check, trust
from trading.markets.contracts import Contract
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.positions.selectors import held_contracts

log = logging.getLogger(__name__)

TOO_LARGE = 10**9
"""No column holds such a price, so it cannot even be shown as held."""

Settled = tuple[date | None, Decimal | None]
Answers = dict[str, tuple[Settled, Settled]]
"""By contract, the settlement price that the feed last gave, and the one that was published for it."""


class Batch:
    def __init__(self, bars: Recorder, answers: Answers) -> None:
        self.rules, self.now = rulebook(), clock.now()
        self.tolerance = timedelta(seconds=settings.PRICE_STALE_SECONDS)
        self.quotes: dict[str, Quote] = {}
        self.changed: dict[str, Quote] = {}
        self._bars, self._answers = bars, answers
        self._evidence, self._vouched = StoredEvidence(self.rules, self.now), vouching.vouched()
        self._contexts: dict[str, Context] = {}

    def load(self, codes: Collection[str], unkept: Mapping[str, Quote]) -> None:
        """The published quotes are the last good ones, so that all processes judge by the same."""
        self.quotes = prices.latest(codes)
        for code in unkept.keys() & codes:  # Without Redis, this process knows better than the kept copy.
            if code not in self.quotes or self.quotes[code].received_at < unkept[code].received_at:
                self.quotes[code] = unkept[code]

    def assume_recorded(self) -> None:
        """A settlement price is recorded before it is published. Only a long-lived feed makes sure, once."""
        self._answers |= {code: (_settled(each), _settled(each)) for code, each in self.quotes.items()}

    def context(self, contract: Contract) -> Context:
        if contract.code not in self._contexts:
            self._contexts[contract.code] = Context(
                contract=contract,
                rules=self.rules,
                evidence=self._evidence,
                now=self.now,
                clock_tolerance=self.tolerance,
            )
        return self._contexts[contract.code]

    def received_at(self, time: datetime) -> datetime:
        """A price that was old when it came is as stale as one that came long ago."""
        return timezone.now() - max(self.now - time, timedelta())

    def take(self, offered: Quote, contract: Contract) -> None:
        if not _is_readable(offered):
            log.error("A quote of %s is unreadable: %s", contract.code, offered)
            return
        if offered.held or offered.holds:  # It was made from a published quote.
            offered = replace(offered, held=False, holds=(), offered=None)
        context, before = self.context(contract), self.quotes.get(contract.code)
        is_vouched = contract.code in self._vouched or vouching.EVERY_CONTRACT in self._vouched
        quote = (trust if is_vouched else check)(offered, before or self._forerunner(contract), context)
        alarms.follow(before, quote, context)
        is_trade = before is not None and quote.traded_at != before.traded_at
        if is_trade and not is_vouched and self.now - quote.time > self.tolerance:
            quote = replace(quote, received_at=self.received_at(quote.time))
        given = quote if offered.settlement is None or quote.hold(Kind.SETTLEMENT) else offered
        for each in (quote, *self._borrowed(quote, contract)):
            each = self._with_recorded_settlement(each, _settled(given), may_revise=not is_vouched)
            self._bars.take([each], self.quotes)
            self.quotes[each.contract] = self.changed[each.contract] = each

    def reconsider(self, quote: Quote) -> None:
        """What is still held is not published again: that could overwrite a newer quote."""
        contract = self.rules.contract(quote.contract)
        if quote.offered and len(check(quote.offered, quote, self.context(contract)).holds) < len(
            quote.holds
        ):
            self.take(quote.offered, contract)

    def _forerunner(self, contract: Contract) -> Quote | None:
        """Each day's LME 3-month contract goes on from that of the day before."""
        earlier = self._evidence.day_before(contract) if contract.prompt else None
        return earlier and replace(earlier, contract=contract.code, borrowed=False, holds=(), offered=None)

    def _borrowed(self, quote: Quote, contract: Contract) -> list[Quote]:
        """An LME 3-month price also marks the older contracts still held, unless MXV has priced one today."""
        if not contract.prompt or not self.rules.is_listed(contract, self.now):
            return []
        same = {code for code in held_contracts() if self.rules.contract(code).product is contract.product}
        older = same - {contract.code}
        self.quotes |= prices.latest(older - self.quotes.keys())
        today = self.rules.trade_date(contract.product, self.now)
        return [
            replace(quote, contract=code, borrowed=True, holds=(), offered=None)
            for code in older
            if not (own := self.quotes.get(code)) or own.borrowed or own.traded_on != today
        ]

    def _with_recorded_settlement(self, quote: Quote, given: Settled, *, may_revise: bool) -> Quote:
        """Record the settlement price that the feed gave. The quote then carries the one that stands."""
        (day, price), code = given, quote.contract
        published = _settled(self.quotes[code]) if code in self.quotes else (None, None)
        if day is None or price is None or (given == published and code in self._answers):
            return quote
        if given == published or not may_revise:
            prices.record_settlements(trade_date=day, prices={code: price})
            self._answers[code] = (given, given)
            return quote
        if self._answers.get(code) == (given, published):
            standing = published[1]
        else:
            standing = revisions.record(contract=code, trade_date=day, price=price)
        if quote.settled_on == day:
            quote = replace(quote, settlement=standing)
        self._answers[code] = (given, _settled(quote))
        return quote


def _settled(quote: Quote) -> Settled:
    return quote.settled_on, quote.settlement


def _is_readable(quote: Quote) -> bool:
    given = (quote.last, quote.bid, quote.ask, quote.settlement, quote.band_low, quote.band_high)
    return all(each is None or (each.is_finite() and abs(each) < TOO_LARGE) for each in given)
