"""The risk role: it follows prices and accounts, and has each account that crosses a line assessed."""

import logging
import time
from collections.abc import Collection
from threading import Event

from django.db import InterfaceError, OperationalError
from django.db.models import Exists, OuterRef
from redis.client import PubSub

from accounts.core import bus, clock, presence
from accounts.core.days import book_date
from accounts.core.leader import lead
from accounts.customers import changes
from accounts.customers.models import Account
from trading.markets import prices
from trading.markets.selectors import rulebook
from trading.positions.margin import Level
from trading.positions.models import Position
from trading.risk import calls, selectors
from trading.risk.models import MarginCall
from trading.risk.sweep import Sweep

log = logging.getLogger(__name__)

RELOAD_SECONDS = 30
"""A change that was never announced is seen within this time."""
CHUNK = 1000


def run(stop: Event) -> None:
    lead("risk", stop, lambda: _follow(stop))


class Watcher:
    def __init__(self) -> None:
        self._sweep = Sweep()
        self._loaded_at = 0.0
        self._loaded_under: object = None

    def step(self, changed: Collection[int]) -> None:
        under = (rulebook(), book_date(clock.now()))
        if under != self._loaded_under or time.monotonic() - self._loaded_at > RELOAD_SECONDS:
            self._sweep = Sweep()
            self._load(_exposed_accounts())
            self._loaded_at, self._loaded_under = time.monotonic(), under
        else:
            self._load(list(changed))
        nominees = self._sweep.nominees()
        for account_id in nominees:
            presence.mark("risk")
            try:
                calls.assess(account_id=account_id)
            except (OperationalError, InterfaceError):
                raise
            except Exception:  # One account's trouble must not leave all the others unwatched.
                log.exception("Account %s could not be assessed", account_id)
        self._load(nominees)

    def see(self, message: str) -> None:
        for quote in map(prices.decode, message.splitlines()):
            if quote.mark is not None:
                self._sweep.set_mark(quote.contract, quote.mark)

    def _load(self, account_ids: list[int]) -> None:
        for start in range(0, len(account_ids), CHUNK):
            presence.mark("risk")
            for id_, each in selectors.overviews(account_ids[start : start + CHUNK]).items():
                called_at = Level(each.margin_call.level) if each.margin_call else None
                self._sweep.watch(id_, each.valuation.book, each.valuation.figures, called_at)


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


def _exposed_accounts() -> list[int]:
    holds = Exists(Position.objects.filter(account=OuterRef("id")))
    called = Exists(MarginCall.objects.filter(account=OuterRef("id"), status=MarginCall.Status.OPEN))
    return list(Account.objects.filter(holds | called).values_list("id", flat=True))
