"""The risk role: it follows prices and accounts, and has each account that crosses a line assessed."""

import logging
import math
import time
from collections.abc import Collection, Iterable
from datetime import date, datetime, timedelta
from decimal import Decimal
from threading import Event

from django.db import InterfaceError, OperationalError
from redis.client import PubSub

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.db.leader import lead
from accounts.core.redis import bus, presence
from accounts.customers import changes
from accounts.customers.changes import Change
from accounts.customers.models import Account
from trading.markets import prices
from trading.markets.quote import Quote
from trading.markets.rulebook import Rulebook
from trading.markets.selectors import rulebook
from trading.orders.exits import trailing
from trading.positions.margin import Level
from trading.risk import board, ladder, screening_loader, selectors
from trading.risk.ladder import Assessed
from trading.risk.screening import Screening

log = logging.getLogger(__name__)

PAGE = 5000
"""Accounts whose versions are compared each second, so that a change never announced is still seen."""
BATCH = 200
"""Accounts assessed in one transaction. Prices are read, and the rest ranked again, before the next."""
UPKEEP_EVERY = timedelta(seconds=1)
GATHER_SECONDS, QUIET_SECONDS = 0.02, 0.25
"""From the first news to the next step, so that a burst costs one; and between steps when there is none."""


def run(stop: Event) -> None:
    lead("risk", stop, lambda: _follow(stop))


class Watcher:
    def __init__(self) -> None:
        self._screening = Screening()
        self._under: tuple[Rulebook, date] | None = None
        self._versions: dict[int, int] = {}
        self._unpriced: set[str] = set()
        self._being_closed: set[int] = set()
        self._due: dict[int, None] = {}
        self._failed: set[int] = set()
        self._compared_to = 0
        self._trailed = trailing.Prices()
        self._kept_up_at: datetime | None = None

    def step(self, changed: Collection[int]) -> bool:
        """Returns whether accounts are still waiting."""
        now = clock.now()
        if (
            under := (rulebook(), book_date(now))
        ) != self._under or self._unpriced & self._screening.columns.keys():
            self._under, self._screening, self._versions, self._unpriced = under, Screening(), {}, set()
            self._compared_to = 0
            while self._compare_page():
                presence.mark("risk")
        self._load(list(changed))
        if is_upkeep := self._kept_up_at is None or abs(now - self._kept_up_at) >= UPKEEP_EVERY:
            self._kept_up_at = now
            self._upkeep(now)
        waiting = [
            id_ for id_ in dict.fromkeys(self._screening.nominees()) | self._due if id_ not in self._failed
        ]
        if waiting:
            self._watch(self._assess(waiting[:BATCH]))
        if is_upkeep:  # After the accounts, which are more urgent.
            self._trailed.save()
        return len(waiting) > BATCH

    def see(self, message: str) -> None:
        quotes = list(map(prices.decode, message.splitlines()))
        self._mark(quotes)
        for quote in quotes:
            self._trailed.see(quote)

    def matters(self, change: Change) -> bool:
        """Not if it is known already. Orders and notices move no equity, but a forced close awaits them."""
        known = self._versions.get(change.account_id, -1)
        if change.version <= known:
            return False
        if change.version > known + 1 or change.account_id in self._being_closed:
            return True
        self._versions[change.account_id] = change.version
        return any(subject not in ("order", "notice") for subject, _ in change.subjects)

    def _upkeep(self, now: datetime) -> None:
        presence.mark("risk")
        self._mark(prices.latest({*self._screening.columns, *self._unpriced}).values())
        self._compare_page()
        self._due |= dict.fromkeys(selectors.fallen_due(now))
        self._failed.clear()
        board.publish(self._screening.worst(board.ROWS))

    def _mark(self, quotes: Iterable[Quote]) -> None:
        for quote in quotes:
            if quote.mark is not None:
                self._screening.set_mark(quote.contract, quote.mark)

    def _compare_page(self) -> bool:
        page = _versions_after(self._compared_to)
        self._compared_to = page[-1][0] if len(page) == PAGE else 0
        self._load([id_ for id_, version in page if self._versions.get(id_) != version])
        return bool(self._compared_to)

    def _load(self, account_ids: list[int]) -> None:
        if account_ids and self._under:
            versions, unpriced = screening_loader.load(self._screening, account_ids, *self._under)
            self._versions |= versions
            self._unpriced |= unpriced

    def _assess(self, account_ids: list[int]) -> list[Assessed]:
        try:
            return ladder.assess_together(account_ids=account_ids)
        except (OperationalError, InterfaceError):
            raise
        except Exception:  # One account's trouble must not leave the others unwatched.
            if len(account_ids) > 1:
                return [each for id_ in account_ids for each in self._assess([id_])]
            log.exception("Account %s could not be assessed", *account_ids)
            self._failed.update(account_ids)
            return []

    def _watch(self, assessed: list[Assessed]) -> None:
        warning, judged = rulebook().policy(book_date(clock.now())).warning_percent, []
        for each in assessed:
            account, book, figures = each.valuation.account, each.valuation.book, each.valuation.figures
            judged.append((account.id, book, figures, *_bounds(each, warning)))
            self._versions[account.id] = account.version
            self._unpriced.update(code for code, h in book.holdings.items() if h.lots and h.mark is None)
            self._due.pop(account.id, None)
            (self._being_closed.add if each.is_being_closed else self._being_closed.discard)(account.id)
        self._screening.watch(judged)


def _bounds(account: Assessed, warning: Decimal) -> tuple[float, float]:
    """The equity within which the ladder has nothing more to do."""
    figures, call = account.valuation.figures, account.call
    if not figures.required_margin:  # With nothing held, no price moves its equity.
        return -math.inf, math.inf
    standing = Level(call.standing) if call else Level.OK
    # No price can meet a call for cash.
    is_at_best = standing is Level.OK or (standing is Level.CALL and figures.cash_shortfall)
    high = math.inf if is_at_best else figures.floor(standing)
    if standing is Level.LIQUIDATE:
        return (-math.inf if account.is_being_closed else 1), high
    low = figures.floor(standing.below()[0])
    return (low if account.is_warned else max(low, figures.equity_at(warning))), high


def _versions_after(account_id: int) -> list[tuple[int, int]]:
    return list(Account.objects.filter(id__gt=account_id).order_by("id").values_list("id", "version")[:PAGE])


def _follow(stop: Event) -> None:
    watcher = Watcher()
    with bus.client().pubsub(ignore_subscribe_messages=True) as subscription:
        subscription.subscribe(prices.CHANNEL, changes.CHANNEL)
        changed: set[int] = set()
        while not stop.is_set():
            is_behind = watcher.step(changed)
            changed = _listen(subscription, watcher, quiet_seconds=0 if is_behind else QUIET_SECONDS)


def _listen(subscription: PubSub, watcher: Watcher, *, quiet_seconds: float) -> set[int]:
    """Returns the accounts that have changed."""
    changed: set[int] = set()
    until = time.monotonic() + quiet_seconds
    while message := subscription.get_message(timeout=max(0, until - time.monotonic())):
        if is_price := message["channel"] == prices.CHANNEL:
            watcher.see(message["data"])
        else:
            changed.update(
                each.account_id for each in changes.parse(message["data"]) if watcher.matters(each)
            )
        now = time.monotonic()
        if is_price or changed:
            until = min(until, now + GATHER_SECONDS)
        if now > until + GATHER_SECONDS:  # It comes faster than it is read.
            break
    return changed
