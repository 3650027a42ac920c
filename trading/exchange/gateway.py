"""The gateway role: it carries the outbox to the exchange, and the exchange's answers and prices back.

One thread does all that touches PostgreSQL, in the order in which things happened on the link.
"""

import logging
import math
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import groupby
from queue import Empty
from threading import Event, Thread
from typing import Any

from django.db import Error, InterfaceError, OperationalError
from redis import RedisError

from accounts.core.db import advisory_locks, bulk, leader
from accounts.core.redis import bus, presence
from accounts.core.refusals import Unavailable
from accounts.customers import changes
from trading.exchange import counterparty, link_status, selectors
from trading.exchange.link import (
    Announcement,
    Checkpoint,
    ConnectOrders,
    ConnectPrices,
    Events,
    LoggedOn,
    LoggedOut,
    LogonFailed,
    RequestRejected,
    Traffic,
    Unreadable,
)
from trading.exchange.models import FixMessage
from trading.exchange.price_relay import PriceEvent, PriceRelay
from trading.orders.execution import outbox, reports, unreadable
from trading.orders.messages import Answer, ExchangeStatus, NeverSeen, Report

log = logging.getLogger(__name__)

POLL_SECONDS = 0.25
"""The outbox is read at least this often, so an order goes even when Redis cannot announce it."""
EVENTS_PER_TURN = 2000
"""Far more than a turn's orders cause, so that answers never fall behind the orders sent."""
ANSWERS_PER_TRANSACTION = 100
SEND_WITHIN_SECONDS = leader.FROZEN_SECONDS - 0.5
BUSY_ORDERS, GATHER_SECONDS = 4, 0.05
"""After a turn with more than so many, the next waits for a fuller transaction, which costs less for each."""
LOG_WITHIN_SECONDS, LINGER_SECONDS = 0.01, 0.001
"""How long a turn waits for company when it has only messages to log, and when a fill may be right behind."""
STEP_DOWN_SECONDS = 90
"""Without a logon for this long the gateway starts afresh, and one on another host gets its chance."""
_ORDER_CHANGED = object()


def run(stop: Event) -> None:
    orders, prices = counterparty.order_link(), counterparty.price_link()
    leader.lead("gateway", stop, lambda: Gateway(orders, connect_prices=prices).serve(stop))


class Gateway:
    def __init__(
        self,
        connect: ConnectOrders,
        timer: Callable[[], float] = time.monotonic,
        *,
        connect_prices: ConnectPrices | None = None,
    ) -> None:
        self._events = Events()
        self._link = connect(self._events)
        self._prices = PriceRelay(connect_prices(self._events) if connect_prices else None)
        self._timer = timer
        self._logged_on = False
        self._held_back: list[Answer] = []
        self._short_of_fills: set[int] = set()
        self._unanswered: set[int] = set()
        self._next_number: Callable[[], int] | None = None
        self._checkpoint: Checkpoint | None = None
        self._last_done: dict[str, float] = {}

    def serve(self, stop: Event) -> None:
        done = Event()
        Thread(target=self._hear_of_orders, args=(done,), daemon=True).start()
        selectors.refresh_symbols()
        self._link.start()
        self._prices.start()
        up_at, holds_link = self._timer(), False
        try:
            while not stop.is_set() and self._timer() - up_at < STEP_DOWN_SECONDS:
                if self.turn(wait_seconds=POLL_SECONDS) > BUSY_ORDERS:
                    stop.wait(GATHER_SECONDS)
                holds_link = self._hold_link(holds_link)
                if self._logged_on or not self._prices.can_restart:
                    up_at = self._timer()
        finally:
            done.set()
            presence.clear(presence.LINK)
            with suppress(Error):
                if holds_link:
                    advisory_locks.unlock(presence.LINK)
            try:
                self._link.stop()
            finally:
                self._prices.stop()

    def turn(self, *, wait_seconds: float) -> int:
        """Returns how many requests and answers it dealt with."""
        events = self._next_events(wait_seconds)
        news = self.take_in(events)
        self._prices.take([event for event in events if isinstance(event, PriceEvent)])
        sent = self._send_outbox() if self._is_due("poll", POLL_SECONDS) or news else 0
        if self._is_due("upkeep", 1):
            self._upkeep()
        if self._is_due("expire", 1) and outbox.expire():
            del self._last_done["expire"]
            self._events.put(_ORDER_CHANGED)
        if self._is_due("inquire", outbox.PATIENCE.total_seconds()) and self._logged_on:
            self._short_of_fills = outbox.report_missing_fills(asked_about=self._short_of_fills)
            self._unanswered = outbox.report_unanswered(asked_about=self._unanswered)
            self._inquire(after_logon=False)
        return sent + sum(isinstance(event, Answer) for event in news)

    def take_in(self, events: list[Any]) -> list[Any]:
        """Store and book what the order link has told. Returns the events that it acted on."""
        bulk.insert_without_fsync(
            [bulk.new(FixMessage, **vars(event)) for event in events if isinstance(event, Traffic)]
        )
        news = [event for event in events if not isinstance(event, PriceEvent | Traffic | Checkpoint)]
        news, self._held_back = [*self._held_back, *news], []
        told = (event for event in news if event is not _ORDER_CHANGED)
        for is_answer, run in groupby(told, lambda event: isinstance(event, Answer)):
            if is_answer:
                self._book_all(list(run))
            else:
                for event in run:
                    self._handle(event)
        self._save_progress(events)
        return news

    def _hold_link(self, is_held: bool) -> bool:
        """Hold the lock that stands for `presence.LINK` while logged on. Returns whether it is now held."""
        if self._logged_on and self._link.is_up:
            return is_held or advisory_locks.try_lock(presence.LINK)
        if is_held:
            advisory_locks.unlock(presence.LINK)
        return False

    def _next_events(self, wait_seconds: float) -> list[Any]:
        events, until = list[Any](), math.inf
        with suppress(Empty):
            while len(events) < EVENTS_PER_TURN:
                events.append(self._events.get(wait_seconds > 0, max(wait_seconds, 0)))
                now = time.monotonic()
                until = min(until, now + _patience_seconds(events[-1]))
                wait_seconds = until - now
        return events

    def _handle(self, event: object) -> None:
        match event:
            case LoggedOn():
                self._begin_session(event)
            case LoggedOut():
                self._logged_on = False
                presence.clear(presence.LINK)
            case LogonFailed():
                link_status.record(event)
            case RequestRejected(remedy=remedy) if remedy:
                log.warning("Request %s was rejected: %s. Check %s.", event.ref, event.text, remedy)
            case Announcement():
                log.info("News from the exchange: %s", event.text)
            case Unreadable():
                unreadable.report(event.text, event.cause, event.refs, event.exchange_order_id, event.account)

    def _begin_session(self, logon: LoggedOn) -> None:
        log.info("Logged on to the exchange")
        self._logged_on, self._next_number = True, logon.next_number
        self._short_of_fills, self._unanswered = set(), set()
        if not logon.missed_nothing:
            outbox.forget_numbers()
        elif logon.lost_from:
            self._book_all([NeverSeen(ref=ref) for ref in outbox.sent_from(logon.lost_from)])
        self._open_for_orders()

    def _open_for_orders(self) -> None:
        self._inquire(after_logon=True)
        link_status.clear()
        presence.mark(presence.LINK)

    def _save_progress(self, events: list[Any]) -> None:
        """Not while an answer waits for a busy account: after a crash it must be sent again."""
        newest_first = (event for event in reversed(events) if isinstance(event, Checkpoint))
        self._checkpoint = next(newest_first, self._checkpoint)
        if self._checkpoint and not self._held_back:
            self._checkpoint.save()
            self._checkpoint = None

    def _book_all(self, waiting: list[Answer]) -> None:
        """Together where they can be. One that cannot is taken alone, so that it spoils no other."""
        while waiting and not self._held_back:
            together = waiting[:ANSWERS_PER_TRANSACTION]
            try:
                done = reports.receive_together(together)
            except (OperationalError, InterfaceError):
                raise
            except Exception:
                break
            if done < len(together):
                self._book(together[done])
            waiting = waiting[min(done + 1, len(together)) :]
        for answer in waiting:
            self._book(answer)

    def _book(self, answer: Answer) -> None:
        """If PostgreSQL fails the link is dropped, and the next logon asks for all that was missed."""
        if self._held_back:  # Fills are booked in the order in which they came.
            self._held_back.append(answer)
            return
        try:
            reports.receive(answer)
        except Unavailable:
            self._held_back.append(answer)
        except (OperationalError, InterfaceError):
            raise
        except Exception:
            log.exception("An answer of the exchange could not be booked")
            unreadable.report_answer(answer)

    def _send_outbox(self) -> int:
        if not (self._logged_on and self._link.is_up):
            return 0
        began = self._timer()
        requests = outbox.take(self._next_number() if self._next_number else None)
        if requests:
            selectors.refresh_symbols()
        for place, request in enumerate(requests):
            # After a long pause another gateway may lead, and have told the customer that it never left.
            if self._timer() - began < SEND_WITHIN_SECONDS and self._link.send(request) is False:
                self._book_all([NeverSeen(ref=unsent.ref) for unsent in requests[place:]])
                break
        if len(requests) == outbox.BATCH:
            self._events.put(_ORDER_CHANGED)
        return len(requests)

    def _inquire(self, *, after_logon: bool) -> None:
        if after_logon or self._short_of_fills:
            self._link.ask_for_missed_fills()
        for request in outbox.inquiries(after_logon=after_logon):
            self._link.send(request)

    def _upkeep(self) -> None:
        presence.mark("gateway")
        if self._logged_on and self._link.is_up:
            presence.mark(presence.LINK)
        (presence.mark if outbox.is_behind() else presence.clear)(presence.BACKLOG)
        selectors.refresh_symbols()
        self._prices.upkeep()

    def _is_due(self, job: str, every_seconds: float) -> bool:
        now = self._timer()
        if job in self._last_done and now - self._last_done[job] < every_seconds:
            return False
        self._last_done[job] = now
        return True

    def _hear_of_orders(self, done: Event) -> None:
        while not done.is_set():
            with suppress(RedisError), bus.client().pubsub(ignore_subscribe_messages=True) as subscription:
                subscription.subscribe(changes.CHANNEL)
                while not done.is_set():
                    message = subscription.get_message(timeout=0.5)
                    heard = changes.parse(message["data"]) if message else []
                    if any("order" in dict(change.subjects) for change in heard):
                        self._events.put(_ORDER_CHANGED)
            done.wait(0.5)


def _patience_seconds(event: object) -> float:
    if isinstance(event, Traffic | Checkpoint):
        return LOG_WITHIN_SECONDS
    return LINGER_SECONDS if isinstance(event, Report) and event.status is ExchangeStatus.WORKING else 0
