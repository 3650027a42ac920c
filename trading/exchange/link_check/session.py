"""The order session during a check, in the gateway's place.

A counterparty may tell of a fill only once, at whichever logon comes next. So all that is not about the
check's own requests is booked as the gateway books it.
"""

import secrets
from typing import Any

from django.conf import settings

from accounts.core import clock
from trading.exchange import counterparty, link_status
from trading.exchange.gateway import Gateway
from trading.exchange.link import (
    Checkpoint,
    Events,
    LoggedOn,
    LogonCause,
    LogonFailed,
    RequestRejected,
    Unreadable,
)
from trading.exchange.link_check.progress import Progress, drain
from trading.exchange.models import FixSession
from trading.markets.contracts import Contract
from trading.orders.messages import Answer, Report, Request, RequestType, StatusRefused
from trading.orders.models import UNSETTLED, Order
from trading.orders.terms import OrderType, Side, Terms


class _Bookkeeper(Gateway):
    def _open_for_orders(self) -> None:
        """Customers are not told that the link is up, and nothing of theirs is sent."""


class OrderSession:
    def __init__(self, progress: Progress) -> None:
        self._progress, self._events = progress, Events()
        self.link = counterparty.order_link()(self._events)
        self._books = _Bookkeeper(lambda _: self.link)
        self._prefix = f"CHECK{secrets.token_hex(4).upper()}-"
        self._refs = self._fills = 0
        self._failures: list[LogonFailed] = []
        self._checkpoints: list[Checkpoint] = []
        self.logons = 0
        self.own: list[Any] = []
        """The events about the check's own requests. They are kept out of the books."""
        self.has_order_out = False
        """Meanwhile no message counts as received, so after a crash the gateway gets its reports."""

    def new_ref(self) -> str:
        self._refs += 1
        return f"{self._prefix}{self._refs}"

    def log_on(self) -> bool:
        self.link.start()
        self._progress.wait(lambda: self.listen().logons or self._is_refused())
        if self.logons:
            self._progress.ok(f"Orders: logged on to {address()}.")
        elif self._failures:
            self._progress.fail(f"Orders: {in_words(self._failures[-1])}")
        else:
            self._progress.fail(
                f"Orders: no logon to {address()} {self._progress.in_time}. "
                "Check PORTAL_FIX_HOST, PORTAL_FIX_PORT and PORTAL_FIX_SEQUENCE."
            )
        return bool(self.logons)

    def check_recovery(self, contract: Contract) -> None:
        """Where numbers restart at each logon, only a status request can bring a missed fill."""
        if settings.FIX_SEQUENCE == "keep" or settings.FIX_PROFILE == "cqg":
            return
        ref = self.new_ref()
        terms = Terms(contract=contract.symbol, side=Side.BUY, type=OrderType.MARKET, quantity=1)
        self.link.send(Request(ask=RequestType.STATUS, ref=ref, account="", terms=terms, time=clock.now()))
        self._progress.wait(lambda: self.listen().answers(ref))
        if any(not isinstance(answer, StatusRefused) for answer in self.answers(ref)):
            self._progress.ok("Orders: the counterparty answers status requests, which recover missed fills.")
        else:
            self._progress.fail(
                "Orders: the counterparty does not answer status requests, so a fill made while the link "
                "is down would be missed. Set PORTAL_FIX_SEQUENCE=keep."
            )
        self.own.clear()

    def answers(self, ref: str) -> list[Answer]:
        return [event for event in self.own if isinstance(event, Answer) and event.ref == ref]

    def listen(self) -> "OrderSession":
        others = []
        for event in drain(self._events):
            if self._is_own(event):
                self.own.append(event)
            elif isinstance(event, LogonFailed):
                self._failures.append(event)
            elif isinstance(event, Checkpoint):
                self._checkpoints = [event]
            else:
                others.append(event)
                self.logons += isinstance(event, LoggedOn)
                self._fills += bool(isinstance(event, Report) and event.execution)
        if not self.has_order_out:
            others, self._checkpoints = [*others, *self._checkpoints], []
        self._books.take_in(others)
        return self

    def book_own(self) -> None:
        """For a test order that traded or may still work: it is then an order like any placed elsewhere."""
        own, self.own = self.own, []
        self._books.take_in(own)

    def close(self) -> None:
        self.link.stop()
        self.listen()
        if self._fills:
            self._progress.note(
                f"Orders: reports of other orders' fills came, and were booked: {self._fills}."
            )

    def _is_refused(self) -> bool:
        """With kept numbers, one refusal teaches the link the counterparty's, so it gets two tries."""
        may_heal = settings.FIX_SEQUENCE == "keep" and len(self._failures) == 1
        return bool(self._failures) and not (may_heal and self._failures[0].cause is LogonCause.SEQUENCE)

    def _is_own(self, event: object) -> bool:
        if isinstance(event, Report):
            ids = {each.exchange_order_id for each in self.own if isinstance(each, Report)} - {"", "NONE"}
            if event.exchange_order_id in ids or event.previous_ref.startswith(self._prefix):
                return True
        if isinstance(event, Unreadable):
            return any(ref.startswith(self._prefix) for ref in event.refs)
        return isinstance(event, Answer | RequestRejected) and event.ref.startswith(self._prefix)


def would_discard_reports() -> bool:
    """A logon that restarts the numbers makes the counterparty forget what it has kept for resending."""
    kept = FixSession.objects.filter(name=counterparty.session_name(), next_incoming__gt=1)
    return settings.FIX_SEQUENCE == "reset" and kept.exists() and Order.objects.filter(UNSETTLED).exists()


def address() -> str:
    return (
        f"{settings.FIX_TARGET} at {settings.FIX_HOST}:{settings.FIX_PORT} as {settings.FIX_SENDER} "
        f"(FIX {settings.FIX_VERSION}, {settings.FIX_PROFILE}, {'TLS' if settings.FIX_TLS else 'no TLS'})"
    )


def in_words(failure: LogonFailed) -> str:
    advice = ", ".join(failure.settings) or "this machine's clock"
    detail = f" ({failure.detail})" if failure.detail else ""
    return f"{str(link_status.CAUSES[failure.cause]).removesuffix('.')}{detail}. Check {advice}."
