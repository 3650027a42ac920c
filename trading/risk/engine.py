"""The risk role: it follows prices and accounts, and has each account that crosses a line assessed."""

import logging
import math
import time
from collections.abc import Collection
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal
from threading import Event

from django.db import InterfaceError, OperationalError
from redis.client import PubSub

from accounts.core import bus, clock, presence
from accounts.core.days import book_date
from accounts.core.leader import lead
from accounts.core.refusals import Unavailable
from accounts.customers import changes
from trading.markets import prices
from trading.markets.selectors import rulebook
from trading.positions.margin import Level
from trading.risk import board, expiry, ladder, selectors
from trading.risk.models import Deficit, Reminder
from trading.risk.selectors import Overview
from trading.risk.sweep import Sweep

log = logging.getLogger(__name__)

RELOAD_SECONDS = 30
"""A change that was never announced is seen within this time."""
CHUNK = 1000
DEADLINES_EVERY, EXPIRY_EVERY = timedelta(seconds=1), timedelta(seconds=5)


def run(stop: Event) -> None:
    lead("risk", stop, lambda: _follow(stop))


class Watcher:
    def __init__(self) -> None:
        self._sweep = Sweep()
        self._loaded_at = 0.0
        self._loaded_under: object = None
        self._done_at: dict[timedelta, datetime] = {}

    def step(self, changed: Collection[int]) -> None:
        now = clock.now()
        under = (rulebook(), book_date(now))
        if under != self._loaded_under or time.monotonic() - self._loaded_at > RELOAD_SECONDS:
            self._sweep = Sweep()
            self._load(selectors.exposed_accounts())
            self._loaded_at, self._loaded_under = time.monotonic(), under
        else:
            self._load(list(changed))
        due = selectors.being_closed(changed) if changed else []
        if self._is_due(EXPIRY_EVERY, now):
            with suppress(Unavailable):
                expiry.sweep()
        if self._is_due(DEADLINES_EVERY, now):
            due += selectors.fallen_due(now)
            board.publish(self._sweep.worst(board.ROWS))
        nominees = list(dict.fromkeys([*self._sweep.nominees(), *due]))
        for account_id in nominees:
            presence.mark("risk")
            try:
                ladder.assess(account_id=account_id)
            except (OperationalError, InterfaceError):
                raise
            except Exception:  # One account's trouble must not leave all the others unwatched.
                log.exception("Account %s could not be assessed", account_id)
        self._load(nominees)

    def see(self, message: str) -> None:
        for quote in map(prices.decode, message.splitlines()):
            if quote.mark is not None:
                self._sweep.set_mark(quote.contract, quote.mark)

    def _is_due(self, every: timedelta, now: datetime) -> bool:
        if every in self._done_at and abs(now - self._done_at[every]) < every:
            return False
        self._done_at[every] = now
        return True

    def _load(self, account_ids: list[int]) -> None:
        today = book_date(clock.now())
        for start in range(0, len(account_ids), CHUNK):
            presence.mark("risk")
            ids = account_ids[start : start + CHUNK]
            warned = set(
                Reminder.objects.filter(account__in=ids, subject=ladder.warning_of(today)).values_list(
                    "account", flat=True
                )
            )
            owing = set(
                Deficit.objects.filter(account__in=ids, paid_at=None).values_list("account", flat=True)
            )
            closing = set(selectors.being_closed(ids))
            for id_, each in selectors.overviews(ids).items():
                warning = None if id_ in warned else rulebook().policy(today).warning_percent
                bounds = _bounds(each, warning, owes=id_ in owing, is_being_closed=id_ in closing)
                self._sweep.watch(id_, each.valuation.book, each.valuation.figures, *bounds)


def _bounds(
    account: Overview, warning: Decimal | None, *, owes: bool, is_being_closed: bool
) -> tuple[float, float]:
    """The equity within which the ladder has nothing more to do."""
    figures, call = account.valuation.figures, account.margin_call
    standing = Level(call.standing) if call else Level.OK
    high = figures.floor(Level.CALL if standing is Level.OK else standing) if call or owes else math.inf
    if not figures.required_margin:
        # With nothing held, equity is the same at every tick, and needs no slack.
        is_settled = owes == (figures.equity < 0) and (call is None or (owes and standing is Level.OK))
        return (-math.inf if is_settled else math.inf), math.inf
    if standing is Level.LIQUIDATE:
        return (-math.inf if is_being_closed else 1), high
    if warning is not None and standing is Level.OK:
        return figures.equity_at(warning), high
    return figures.floor(standing.below()[0]), high


def _follow(stop: Event) -> None:
    watcher = Watcher()
    with bus.client().pubsub(ignore_subscribe_messages=True) as subscription:
        subscription.subscribe(prices.CHANNEL, changes.CHANNEL)
        changed: set[int] = set()
        while not stop.is_set():
            watcher.step(changed)
            presence.mark("risk")
            changed = _listen(subscription, watcher)


def _listen(subscription: PubSub, watcher: Watcher) -> set[int]:
    """Wait for news, then take what else has come, so that a burst costs one sweep."""
    changed = set()
    message = subscription.get_message(timeout=0.5)
    until = time.monotonic() + 0.05
    while message:
        if message["channel"] == prices.CHANNEL:
            watcher.see(message["data"])
        else:
            changed.add(changes.Change.parse(message["data"]).account_id)
        message = subscription.get_message() if time.monotonic() < until else None
    return changed
