"""The test order: one lot, bid far under the market for the day, amended a tick lower, and cancelled."""

from dataclasses import replace
from decimal import Decimal

from django.conf import settings

from accounts.core import clock
from trading.exchange import selectors
from trading.exchange.link import RequestRejected, Unreadable
from trading.exchange.link_check.progress import Progress, figure
from trading.exchange.link_check.session import OrderSession
from trading.exchange.symbols import Dialect
from trading.markets.contracts import Contract
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders.messages import ExchangeStatus, Report, Request, RequestType
from trading.orders.terms import OrderType, Side, Terms

FAR, NEAREST = Decimal("0.1"), Decimal("0.01")
"""How far under the market it bids, as a share of the price: if the band allows, and at least."""
CANCEL_TRIES = 3
_LIKELY = "the account, and the product's symbol and price factor in the back office"
_OPEN = (ExchangeStatus.WORKING, ExchangeStatus.UNKNOWN)


def far_price(contract: Contract, quote: Quote | None, given: Decimal | None) -> Decimal:
    """Raises `ValueError`, in plain words, if there is no safe one."""
    tick = contract.product.tick_size
    if given is not None and given % tick:
        raise ValueError(f"--price must be a multiple of the tick, {figure(tick)}")
    if quote is None or quote.mark is None:
        if given is None:
            raise ValueError("there is no live price to stay clear of. Give --price, far under the market")
        return given
    market = min(each for each in (quote.mark, quote.bid, quote.ask) if each is not None)
    band = rulebook().market(contract, quote, clock.now()).band
    far = (market - abs(market) * FAR) // tick * tick
    price = given if given is not None else max(far, band.low + tick if band else far)
    if price >= market - abs(market) * NEAREST:
        raise ValueError(
            f"a bid of {figure(price)} is too near the market, {figure(market)}, and could trade"
        )
    return price


class TrialOrder:
    def __init__(
        self, progress: Progress, session: OrderSession, account: str, contract: Contract, price: Decimal
    ) -> None:
        self._progress, self._session, self._account, self._contract = progress, session, account, contract
        self._price, self._names = price, selectors.symbols(dialect=Dialect(settings.FIX_PROFILE))
        self._terms = Terms(
            contract=contract.symbol, side=Side.BUY, type=OrderType.LIMIT, quantity=1, limit_price=price
        )
        self._ref = session.new_ref()
        self._known_as: list[str] = []
        """The refs by which the counterparty may know the order, oldest first."""

    def run(self) -> None:
        theirs = self._names.their_price(self._contract.symbol, self._price)
        self._progress.note(
            f"Test order {self._ref}: buy 1 {self._names.symbol(self._contract.symbol)} "
            f"at {figure(theirs)} for the day, on account {self._account}."
        )
        self._session.has_order_out = True
        try:
            if self._change(RequestType.NEW, self._ref, self._price, "placed"):
                lower = self._price - self._contract.product.tick_size
                self._change(RequestType.AMEND, self._session.new_ref(), lower, "amended")
        finally:
            self._end()

    def _change(self, ask: RequestType, ref: str, price: Decimal, done: str) -> bool:
        previous, self._terms = "".join(self._known_as[-1:]), replace(self._terms, limit_price=price)
        self._known_as.append(ref)
        if not self._send(ask, ref, previous):
            self._known_as.pop()
            self._progress.fail(f"Test order: not {done}, as the link is down.")
            return False
        self._progress.wait(lambda: self._session.listen().answers(ref) or self._has_ended)
        if self._is_refused(ref):
            self._known_as.pop()
        elif self._session.answers(ref) and not self._has_ended:
            self._known_as = [ref]
            self._progress.ok(f"Test order: {done}.")
            return True
        if not self._has_traded:
            self._progress.fail(f"Test order: not {done}. {self._why_not(ref)}")
        return False

    def _end(self) -> None:
        """Whatever went wrong before. Nothing is written until the order has been dealt with."""
        ref, session = "", self._session
        try:
            for attempt in range(CANCEL_TRIES):
                if self._known_as and not self._has_ended:
                    ref = self._cancel(self._known_as[-1 - attempt % len(self._known_as)])
        finally:
            has_traded, is_left = self._has_traded, bool(self._known_as) and not self._has_ended
            order = f"{self._ref}, to buy 1 {self._contract.symbol} on account {self._account}"
            if has_traded:
                self._progress.alarm(
                    f"THE TEST ORDER TRADED: {order}. Close the position, and check the price factor."
                )
            elif is_left:
                self._progress.alarm(
                    f"THE TEST ORDER MAY STILL BE WORKING: {order}. Have the counterparty cancel it now. "
                    f"The cancellation failed. {self._why_not(ref)}"
                )
            elif ref:
                self._progress.ok("Test order: cancelled.")
        if has_traded or is_left:
            session.book_own()
            self._progress.note("What the counterparty reported of it is under Breaks in the back office.")
        session.has_order_out = False

    def _cancel(self, previous: str) -> str:
        """It waits for a link that is down, and gives up on an answer if the link has dropped since."""
        session, ref = self._session, self._session.new_ref()
        self._progress.wait(lambda: session.listen().link.is_up, even_if_stopped=True)
        logons = session.listen().logons
        if not self._has_ended and self._send(RequestType.CANCEL, ref, previous):
            self._progress.wait(
                lambda: session.listen().logons > logons or self._has_ended or self._is_refused(ref),
                even_if_stopped=True,
            )
        return ref

    def _send(self, ask: RequestType, ref: str, previous: str) -> bool:
        ids = (report.exchange_order_id for report in reversed(self._reports))
        return self._session.link.send(
            Request(
                ask=ask,
                ref=ref,
                account=self._account,
                terms=self._terms,
                time=clock.now(),
                previous_ref=previous,
                exchange_order_id=next(filter(None, ids), ""),
            )
        )

    @property
    def _reports(self) -> list[Report]:
        """But for those that reject an amendment or a cancellation, which leave the order as it was."""
        reports = (event for event in self._session.own if isinstance(event, Report))
        return [
            each for each in reports if each.status is not ExchangeStatus.REJECTED or each.ref == self._ref
        ]

    @property
    def _has_traded(self) -> bool:
        return any(
            each.execution or each.filled_quantity or each.status is ExchangeStatus.FILLED
            for each in self._reports
        )

    @property
    def _has_ended(self) -> bool:
        return self._has_traded or any(report.status not in _OPEN for report in self._reports)

    def _is_refused(self, ref: str) -> bool:
        return any(
            not isinstance(answer, Report) or answer.status is ExchangeStatus.REJECTED
            for answer in self._session.answers(ref)
        )

    def _why_not(self, ref: str) -> str:
        for event in self._session.own:
            if isinstance(event, RequestRejected) and event.ref == ref:
                is_shut = not rulebook().is_open(self._contract.product, clock.now())
                return (
                    f"The counterparty refused: {event.text.rstrip('.') or 'no reason given'}. "
                    f"Check {event.remedy or _LIKELY}.{' The market is closed now.' if is_shut else ''}"
                )
            if isinstance(event, Unreadable) and ref in event.refs:
                return f"The answer cannot be read: {event.text}. Check PORTAL_FIX_PROFILE."
        if self._has_ended:
            return f"The counterparty ended the order: {self._reports[-1].status}. {self._reports[-1].text}"
        return f"No answer came {self._progress.in_time}."
