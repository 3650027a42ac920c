"""Deciding what is sent to each socket. Accounts are re-valued from memory, with no query.

Each turn of the hub's loop does a bounded share of the work, oldest first. In a fast market, sockets skip
prices instead of falling behind, and each message carries the newest.
"""

import math
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from itertools import islice, takewhile
from typing import TypeVar

from django.db.models import QuerySet

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.db.prepared import Parameter, among, prepared
from accounts.core.db.snapshot import snapshot
from accounts.customers.changes import Change
from accounts.customers.models import Account
from portal.stream import credentials, messages
from portal.stream.peer import SIGNED_OUT, Mail, Message, Peer
from portal.stream.quotes import Quotes
from portal.stream.ticker import Ticker
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders.lifecycle import open_orders_of
from trading.orders.models import Order
from trading.orders.valuation.mark_to_market import is_stale
from trading.risk import selectors
from trading.risk.selectors import Stored

CHECK_SECONDS = 1
"""Every socket is checked this often. The shares are spread evenly, or together they would delay ticks."""
HEARTBEAT_SECONDS = 5
SETTLE_SECONDS = 0.03
"""Orders and fills are sent at once. Figures and notices wait this long, so that one update covers both."""
RATIOS_PER_TURN, POSITIONS_PER_TURN, SNAPSHOTS_PER_TURN = 500, 25, 50
POSITIONS_PAUSE_SECONDS = 0.03
"""Between two shares of positions. They cost three times what ratios do, and would use all spare time."""
CHECKS_PER_TURN, HEARTBEATS_PER_TURN = 200, 50

Due = TypeVar("Due")


@dataclass(eq=False)
class Watch:
    """An account that has sockets in this process."""

    account_id: int
    stored: Stored
    heard: int
    """Every change up to this version has been passed on."""
    heard_early: set[int] = field(default_factory=set)
    seen_in_database: int = 0
    peers: set[Peer] = field(default_factory=set)
    ticker: Ticker | None = None
    told: dict[str, Message] = field(default_factory=dict)
    notices_due: list[tuple[str, int]] = field(default_factory=list)

    def hear(self, version: int) -> None:
        """Note a version. They can arrive out of order, so `heard` advances only when there is no gap."""
        if version > self.heard:
            self.heard_early.add(version)
        while self.heard + 1 in self.heard_early:
            self.heard += 1
            self.heard_early.remove(self.heard)


class Dispatcher:
    def __init__(self) -> None:
        self._peers: set[Peer] = set()
        self._unsynced: dict[Peer, None] = {}
        self._watches: dict[int, Watch] = {}
        self._holders = defaultdict[str, dict[Watch, None]](dict)
        self._quotes = Quotes()
        self._conditions: dict[str, object] = {}
        self._changed_at: dict[int, float] = {}
        self._ratios_due: dict[Watch, None] = {}
        self._positions_due: dict[Watch, None] = {}
        self._checks_due: dict[Watch, None] = {}
        self._beats_due: dict[Peer, None] = {}
        self._checked_at = self._beat_at = self._positions_from = time.monotonic()

    @property
    def is_behind(self) -> bool:
        due = (self._unsynced, self._ratios_due, self._beats_due)
        return any(due) or self._quotes.is_behind

    @property
    def _next_check_at(self) -> float:
        shares = math.ceil(len(self._watches) / CHECKS_PER_TURN)
        return self._checked_at + CHECK_SECONDS / max(shares, 1)

    def patience_seconds(self, most: float) -> float:
        """How long the next turn may wait for changes or quotes."""
        settled = next(iter(self._changed_at.values()), math.inf) + SETTLE_SECONDS
        first = min(
            settled,
            self._positions_from if self._positions_due else math.inf,
            self._next_check_at if self._checks_due else math.inf,
        )
        return 0 if self.is_behind else min(most, max(0, first - time.monotonic()))

    def start_afresh(self) -> None:
        """Forget the quotes and send every socket a new snapshot, since messages may have been missed."""
        self._quotes = Quotes()
        self._unsynced |= dict.fromkeys(self._peers)
        for due in (self._ratios_due, self._positions_due, self._holders):
            due.clear()

    def turn(self, changes: list[Change], quotes: dict[str, Quote], nudged: Collection[Peer] = ()) -> Mail:
        self._quotes.latest |= quotes
        for peer in nudged:  # First, before anything can fail: the hub will not pass these sockets again.
            self._attend(peer)
        self._quotes.moved(quotes)
        mail = [
            each
            for peer in nudged
            if peer in self._peers and peer not in self._unsynced
            for each in self._quotes.subscribe(peer)
        ]
        if not self._peers:
            self._changed_at.clear()
            return mail
        now = time.monotonic()
        if now >= self._next_check_at:
            self._checked_at = now
            self._checks_due = self._checks_due or dict.fromkeys(self._watches.values())
            mail += self._check(_take(self._checks_due, CHECKS_PER_TURN))
        mail += self._snapshots(list(islice(self._unsynced, SNAPSHOTS_PER_TURN)))
        mail += self._changes([change for change in changes if change.account_id in self._watches])
        mail += self._follow_changes()
        # No message says that a price went stale or a session ended, so each heartbeat reviews every
        # contract.
        if beat := now - self._beat_at >= HEARTBEAT_SECONDS:
            self._beat_at = now
            self._beats_due |= dict.fromkeys(self._peers)
            self._quotes.moved(self._quotes.latest)
            self._quotes.renew_demand()
        for code in self._holders.keys() if beat else self._holders.keys() & quotes.keys():
            self._review(code, has_moved=code in quotes)
        if now >= self._positions_from:
            mail += self._tell(self._current(self._positions_due, POSITIONS_PER_TURN), Ticker.positions_at)
            self._positions_from = now + (POSITIONS_PAUSE_SECONDS if self._positions_due else 0)
        mail += self._tell(self._current(self._ratios_due, RATIOS_PER_TURN), Ticker.account_at)
        mail += self._quotes.mail()
        if self._beats_due:
            heartbeat = messages.heartbeat(clock.now())
            mail += [(peer, heartbeat) for peer in _take(self._beats_due, HEARTBEATS_PER_TURN)]
        return mail

    def _attend(self, peer: Peer) -> None:
        if peer.gone:
            self._drop(peer)
            return
        self._peers.add(peer)
        if peer.needs_snapshot:
            self._unsynced[peer] = None

    def _check(self, watches: list[Watch]) -> Mail:
        """Close sockets whose sign-in has lapsed, and notice changes whose announcement never came."""
        peers = [peer for watch in watches for peer in watch.peers]
        lapsed = credentials.lapsed([peer.credential for peer in peers])
        leaving = [peer for peer in peers if peer.credential in lapsed] if lapsed else []
        for peer in leaving:
            peer.gone = True
            self._drop(peer)
        for id_, version in _versions([each.account_id for each in watches if each.peers]):
            watch = self._watches[id_]
            if watch.heard < watch.seen_in_database:
                watch.heard, watch.heard_early = version, set()
                self._unsynced |= dict.fromkeys(watch.peers)
            watch.seen_in_database = version
        return [(peer, SIGNED_OUT) for peer in leaving]

    def _snapshots(self, peers: list[Peer]) -> Mail:
        if not peers:
            return []
        orders: dict[int, list[Order]] = {peer.credential.account_id: [] for peer in peers}
        with snapshot():
            self._reload(orders.keys())
            for order in open_orders_of(list(orders)):
                orders[order.account_id].append(order)
        mail: Mail = []
        for peer in peers:
            id_, watch = peer.credential.account_id, self._watches[peer.credential.account_id]
            watch.peers.discard(peer)  # First bring the account's other sockets up to date.
            mail += self._tell([watch], Ticker.positions_at) + self._tell([watch], Ticker.account_at)
            watch.peers.add(peer)
            peer.needs_snapshot = False
            del self._unsynced[peer]
            self._quotes.forget(peer)
            mail.append(
                (
                    peer,
                    messages.snapshot(
                        watch.told["account"], watch.told["positions"], orders[id_], peer.language
                    ),
                )
            )
            mail += self._quotes.subscribe(peer)
        return mail

    def _changes(self, changes: list[Change]) -> Mail:
        named, now = [], time.monotonic()
        for change in changes:
            watch = self._watches[change.account_id]
            watch.hear(change.version)
            self._changed_at.setdefault(change.account_id, now)
            watch.notices_due += [subject for subject in change.subjects if subject[0] == "notice"]
            named += [(watch, subject) for subject in change.subjects if subject[0] != "notice"]
        return _rows(named)

    def _follow_changes(self) -> Mail:
        until = time.monotonic() - SETTLE_SECONDS
        settled = list(takewhile(lambda id_: self._changed_at[id_] <= until, self._changed_at))
        for id_ in settled:
            del self._changed_at[id_]
        if not (watched := self._watches.keys() & settled):
            return []
        changed = dict.fromkeys(self._reload(watched))
        self._ratios_due = changed | self._ratios_due
        self._positions_due = changed | self._positions_due
        notices = [(watch, subject) for watch in changed for subject in watch.notices_due]
        for watch in changed:
            watch.notices_due = []
        return _rows(notices)

    def _current(self, due: dict[Watch, None], most: int) -> list[Watch]:
        """Not accounts that wait to be read again, or a position would follow the fill that closed it."""
        return [each for each in _take(due, most) if each.account_id not in self._changed_at]

    def _tell(self, watches: list[Watch], write: Callable[[Ticker, Mapping[str, Quote]], Message]) -> Mail:
        mail: Mail = []
        for watch in watches:
            message = write(watch.ticker or self._new_ticker(watch), self._quotes.latest)
            if message != watch.told.get(message.type):
                watch.told[message.type] = message
                for peer in watch.peers:
                    mail.append((peer, message))
        return mail

    def _new_ticker(self, watch: Watch) -> Ticker:
        watch.ticker = Ticker(watch.stored, rulebook(), self._quotes.latest, clock.now())
        return watch.ticker

    def _review(self, code: str, *, has_moved: bool) -> None:
        """Queue a contract's holders if it has moved, or if what their tickers assume has changed."""
        rules, now, holders = rulebook(), clock.now(), self._holders[code]
        condition: object = (rules, book_date(now))
        if code:
            stale = is_stale(code, rules, self._quotes.latest.get(code), now)
            condition = (condition, stale, rules.is_listed(rules.contract(code), now))
        if has_changed := condition != self._conditions.get(code):
            self._conditions[code] = condition
            for watch in holders:
                watch.ticker = None
        if has_changed or has_moved:
            self._ratios_due |= holders
            self._positions_due |= holders

    def _reload(self, account_ids: Collection[int]) -> list[Watch]:
        found = selectors.stored(account_ids)
        self._quotes.learn(code for each in found.values() for code in each.portfolio.contracts)
        for id_, stored in found.items():
            watch = self._watches.setdefault(id_, Watch(id_, stored, stored.portfolio.account.version))
            self._unlist(watch)
            watch.stored, watch.ticker = stored, None
            for code in _followed(watch):
                self._review(code, has_moved=False)
                self._holders[code][watch] = None
        return [self._watches[id_] for id_ in found]

    def _unlist(self, watch: Watch) -> None:
        for code in _followed(watch):
            self._holders[code].pop(watch, None)

    def _drop(self, peer: Peer) -> None:
        self._peers.discard(peer)
        self._unsynced.pop(peer, None)
        self._beats_due.pop(peer, None)
        self._quotes.forget(peer)
        if watch := self._watches.get(peer.credential.account_id):
            watch.peers.discard(peer)
            if not watch.peers:
                del self._watches[peer.credential.account_id]
                self._unlist(watch)
                for due in (self._ratios_due, self._positions_due, self._checks_due):
                    due.pop(watch, None)


def _rows(named: list[tuple[Watch, tuple[str, int]]]) -> Mail:
    found, mail = messages.rows_named({subject for _, subject in named}), Mail()
    for watch, subject in named:
        if row := found.pop(subject, None):
            mail += [(peer, messages.row(subject[0], row, peer.language)) for peer in watch.peers]
    return mail


def _followed(watch: Watch) -> set[str]:
    """The account's contracts, and "", which stands for changes of the rulebook or the date."""
    return {"", *watch.stored.portfolio.contracts}


def _take(due: dict[Due, None], most: int) -> list[Due]:
    taken = list(islice(due, most))
    for each in taken:
        del due[each]
    return taken


@prepared
def _versions(account_ids: Parameter) -> QuerySet[Account, tuple[int, int]]:
    return Account.objects.filter(among("id", account_ids)).values_list("id", "version")
