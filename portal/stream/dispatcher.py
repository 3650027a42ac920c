"""Deciding what each socket is told. Prices re-value accounts from memory, with no query."""

import time
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

from accounts.core import clock
from accounts.core.snapshot import snapshot
from accounts.customers.changes import Change
from accounts.customers.models import Account
from portal.stream import credentials, messages
from portal.stream.peer import SIGNED_OUT, Message, Peer
from trading.markets import prices
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders import states
from trading.orders.models import Order
from trading.risk import selectors
from trading.risk.selectors import Stored

Mail = list[tuple[Peer, Message]]

CHECK_SECONDS = 1
HEARTBEAT_SECONDS = 5


@dataclass
class Watch:
    """An account that has sockets in this process."""

    stored: Stored
    heard: int
    """Every change up to this version has been passed on."""
    heard_early: set[int] = field(default_factory=set)
    seen_in_database: int = 0
    peers: set[Peer] = field(default_factory=set)
    told: list[Message] = field(default_factory=list)

    def hear(self, version: int) -> None:
        """Two processes can announce their changes in the opposite order to their commits."""
        if version > self.heard:
            self.heard_early.add(version)
        while self.heard + 1 in self.heard_early:
            self.heard += 1
            self.heard_early.remove(self.heard)


class Dispatcher:
    def __init__(self) -> None:
        self._subscribed: dict[Peer, frozenset[str]] = {}
        self._watches: dict[int, Watch] = {}
        self._quotes: dict[str, Quote] = {}
        self._told_quotes: dict[str, Message] = {}
        self._checked_at = self._beat_at = time.monotonic()

    def add(self, peer: Peer) -> None:
        self._subscribed[peer] = frozenset()

    def start_afresh(self) -> None:
        """Anything may have been missed."""
        self._quotes.clear()
        for peer in self._subscribed:
            peer.needs_snapshot = True

    def turn(self, changes: list[Change], quotes: dict[str, Quote]) -> Mail:
        self._quotes |= quotes
        self._drop([peer for peer in self._subscribed if peer.gone])
        if not self._subscribed:
            return []
        mail: Mail = []
        now = time.monotonic()
        if now - self._checked_at >= CHECK_SECONDS:
            self._checked_at = now
            mail += self._check()
        mail += self._snapshots([peer for peer in self._subscribed if peer.needs_snapshot])
        changes = [change for change in changes if change.account_id in self._watches]
        mail += self._changes(changes)

        # With each heartbeat everything is worked out again: prices go stale and sessions end in silence.
        beat = now - self._beat_at >= HEARTBEAT_SECONDS
        changed = {change.account_id for change in changes}
        mail += self._figures(
            watch
            for id_, watch in self._watches.items()
            if beat or id_ in changed or not quotes.keys().isdisjoint(watch.stored.portfolio.positions)
        )
        mail += self._moved_quotes(set(self._quotes if beat else quotes))
        mail += self._new_subscriptions()
        if beat:
            self._beat_at, heartbeat = now, messages.heartbeat(clock.now())
            mail += [(peer, heartbeat) for peer in self._subscribed]
        return mail

    def _check(self) -> Mail:
        """Close sockets whose sign-in has lapsed, and notice changes whose announcement never came."""
        lapsed = credentials.lapsed({peer.credential for peer in self._subscribed})
        leaving = [peer for peer in self._subscribed if peer.credential in lapsed]
        self._drop(leaving)
        for id_, version in Account.objects.filter(id__in=self._watches).values_list("id", "version"):
            watch = self._watches[id_]
            if watch.heard < watch.seen_in_database:
                watch.heard, watch.heard_early = version, set()
                for peer in watch.peers:
                    peer.needs_snapshot = True
            watch.seen_in_database = version
        return [(peer, SIGNED_OUT) for peer in leaving]

    def _snapshots(self, peers: list[Peer]) -> Mail:
        if not peers:
            return []
        orders: dict[int, list[Order]] = {peer.credential.account_id: [] for peer in peers}
        with snapshot():
            self._reload(orders.keys())
            for order in Order.objects.filter(account__in=orders, status__in=states.OPEN).order_by("-id"):
                orders[order.account_id].append(order)
        mail: Mail = []
        for peer in peers:
            peer.needs_snapshot, self._subscribed[peer] = False, frozenset()
            watch = self._watches[peer.credential.account_id]
            overview = watch.stored.at(rulebook(), self._quotes, clock.now())
            # What the others were last told may be older than this snapshot; then all are told again.
            told = messages.figures(overview)
            watch.told = told if told == watch.told or watch.peers <= {peer} else []
            watch.peers.add(peer)
            mail.append(
                (peer, messages.snapshot(overview, orders[peer.credential.account_id], peer.language))
            )
        return mail

    def _changes(self, changes: list[Change]) -> Mail:
        if not changes:
            return []
        with snapshot():
            self._reload({change.account_id for change in changes})
            rows = messages.rows_named(changes)
        mail: Mail = []
        for change in changes:
            watch = self._watches[change.account_id]
            watch.hear(change.version)
            for subject in change.subjects:
                if found := rows.pop(subject, None):
                    mail += [(peer, messages.row(subject[0], found, peer.language)) for peer in watch.peers]
        return mail

    def _figures(self, watches: Iterable[Watch]) -> Mail:
        mail: Mail = []
        rules, now = rulebook(), clock.now()
        for watch in watches:
            told = messages.figures(watch.stored.at(rules, self._quotes, now))
            mail += [(peer, message) for message in told if message not in watch.told for peer in watch.peers]
            watch.told = told
        return mail

    def _moved_quotes(self, codes: set[str]) -> Mail:
        mail: Mail = []
        if not codes:
            return mail
        rules, now = rulebook(), clock.now()
        news: dict[str, Message] = {}
        for code in codes:
            if not any(code in wanted for wanted in self._subscribed.values()):
                self._told_quotes.pop(code, None)
            elif (message := messages.quote(self._quotes[code], rules, now)) != self._told_quotes.get(code):
                news[code] = self._told_quotes[code] = message
        for peer, wanted in self._subscribed.items():
            mail += [(peer, news[code]) for code in news.keys() & wanted]
        return mail

    def _new_subscriptions(self) -> Mail:
        mail: Mail = []
        for peer, before in self._subscribed.items():
            if (wanted := peer.wanted_contracts) is not before and wanted != before:
                self._subscribed[peer] = wanted
                self._learn_prices(wanted - before)
                rules, now = rulebook(), clock.now()
                priced = sorted((wanted - before) & self._quotes.keys())
                mail += [(peer, messages.quote(self._quotes[code], rules, now)) for code in priced]
        return mail

    def _reload(self, account_ids: Collection[int]) -> None:
        found = selectors.stored(list(account_ids))
        self._learn_prices(code for each in found.values() for code in each.portfolio.positions)
        for id_, stored in found.items():
            self._watches.setdefault(id_, Watch(stored, stored.portfolio.account.version)).stored = stored

    def _learn_prices(self, codes: Iterable[str]) -> None:
        self._quotes |= prices.latest(code for code in codes if code not in self._quotes)

    def _drop(self, peers: list[Peer]) -> None:
        for peer in peers:
            del self._subscribed[peer]
            if watch := self._watches.get(peer.credential.account_id):
                watch.peers.discard(peer)
                if not watch.peers:
                    del self._watches[peer.credential.account_id]
