"""The risk role: it follows prices and accounts, and has each account that crosses a line assessed."""

import logging
import math
import time
from collections.abc import Collection, Iterable
from datetime import date, datetime, timedelta
from decimal import Decimal
from threading import Event

from django.db import InterfaceError, OperationalError
from redis import RedisError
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
PAGES_WITHOUT_REDIS, CATCH_UP_SECONDS = 4, 10
"""Pages each second while no announcement comes, and for how long afterwards."""
BATCH = 200
"""Accounts assessed in one transaction. Prices are read, and the rest ranked again, before the next."""
UPKEEP_EVERY = timedelta(seconds=1)
GATHER_SECONDS, QUIET_SECONDS = 0.02, 0.25
"""From the first news to the next step, so that a burst costs one; and between steps when there is none."""


def run(stop: Event) -> None:
    follower = Follower()
    lead("risk", stop, lambda: follower.lead(stop), stand_by=follower.stand_by)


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
        self._catch_up(changed, now)
        if is_upkeep := self._is_upkeep_due(now):
            self._upkeep(now)
        waiting = [
            id_ for id_ in dict.fromkeys(self._screening.nominees()) | self._due if id_ not in self._failed
        ]
        if waiting:
            self._watch(self._assess(waiting[:BATCH]))
        if is_upkeep:  # After the accounts, which are more urgent.
            self._trailed.save()
        return len(waiting) > BATCH

    def stand_by(self, changed: Collection[int]) -> None:
        """Keep the accounts loaded, and act on none, so that the first `step` has nothing to load."""
        now, self._trailed = clock.now(), trailing.Prices()
        self._catch_up(changed, now, is_leader=False)
        if self._is_upkeep_due(now):
            self._read_unannounced()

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

    def _catch_up(self, changed: Collection[int], now: datetime, *, is_leader: bool = True) -> None:
        under = rulebook(), book_date(now)
        if under != self._under or self._unpriced & self._screening.columns.keys():
            self._under, self._screening, self._versions, self._unpriced = under, Screening(), {}, set()
            self._compared_to = 0
            while self._compare_page():
                if is_leader:
                    presence.mark("risk")
        self._load(list(changed))

    def _is_upkeep_due(self, now: datetime) -> bool:
        if is_due := self._kept_up_at is None or abs(now - self._kept_up_at) >= UPKEEP_EVERY:
            self._kept_up_at = now
        return is_due

    def _read_unannounced(self) -> None:
        self._mark(prices.latest({*self._screening.columns, *self._unpriced}).values())
        for _ in range(PAGES_WITHOUT_REDIS if bus.outage.is_within(CATCH_UP_SECONDS) else 1):
            if not self._compare_page():
                break

    def _upkeep(self, now: datetime) -> None:
        presence.mark("risk")
        self._read_unannounced()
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


class Follower:
    """Feeds a `Watcher` with what Redis announces. Without Redis, the watcher's upkeep reads PostgreSQL."""

    def __init__(self) -> None:
        self._warm: Watcher | None = None
        self._subscription: PubSub | None = None

    def lead(self, stop: Event) -> None:
        watcher, published, mend_at = self._take_watcher(), dict[str, str](), 0.0
        changed = self._listen(watcher, quiet_seconds=0)
        while not stop.is_set():
            is_behind = watcher.step(changed)
            if time.monotonic() > mend_at:
                published, mend_at = prices.mend(published), time.monotonic() + 1
            changed = self._listen(watcher, quiet_seconds=0 if is_behind else QUIET_SECONDS)

    def stand_by(self) -> None:
        watcher = self._take_watcher()
        watcher.stand_by(self._listen(watcher, quiet_seconds=0, is_leader=False))
        self._warm = watcher

    def _take_watcher(self) -> Watcher:
        """One that an error interrupts is not used again: it may have lost a change."""
        watcher, self._warm = self._warm or Watcher(), None
        return watcher

    def _listen(self, watcher: Watcher, *, quiet_seconds: float, is_leader: bool = True) -> set[int]:
        """Returns the accounts that have changed."""
        changed: set[int] = set()
        until = time.monotonic() + quiet_seconds
        try:
            if self._subscription is None:
                self._subscription = bus.client().pubsub()
                self._subscription.subscribe(prices.CHANNEL, changes.CHANNEL)
            while message := self._subscription.get_message(timeout=max(0, until - time.monotonic())):
                if message["type"] != "message":
                    continue
                if is_price := message["channel"] == prices.CHANNEL:
                    watcher.see(message["data"])
                else:
                    heard = changes.parse(message["data"])
                    changed.update(
                        each.account_id
                        for each in heard
                        # A notice may be all that a standby hears of a call that the leader has made.
                        if watcher.matters(each) or (not is_leader and "notice" in dict(each.subjects))
                    )
                now = time.monotonic()
                if is_price or changed:
                    until = min(until, now + GATHER_SECONDS)
                if now > until + (GATHER_SECONDS if is_leader else QUIET_SECONDS):
                    break  # It comes faster than it is read.
        except RedisError:
            if self._subscription:
                self._subscription.close()
            self._subscription = None
            time.sleep(max(0, until - time.monotonic()))
        return changed
