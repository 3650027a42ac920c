"""The prices that a stream process knows, and which of them each socket has still to be told."""

from collections.abc import Iterable, Iterator
from itertools import count, islice

from django.conf import settings

from accounts.core import clock
from portal.stream import messages
from portal.stream.peer import Mail, Message, Peer
from trading.markets import prices
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders.entry import price_demand

PER_TURN = 400
"""Quotes sent in one turn. The sockets left over go first in the next, with prices that are newer still."""
FEW = 20
"""A socket that names no more contracts than this has picked each out. One that names more shows a board."""


class Quotes:
    def __init__(self) -> None:
        self.latest: dict[str, Quote] = {}
        self._wanted: dict[Peer, frozenset[str]] = {}
        self._written: dict[str, tuple[Message, int]] = {}
        """Each wanted contract's message, and the serial number of its last change."""
        self._serial = count(1)
        self._told_until: dict[Peer, int] = {}
        self._waiting: dict[Peer, None] = {}

    @property
    def is_behind(self) -> bool:
        return bool(self._waiting)

    def learn(self, codes: Iterable[str]) -> None:
        self.latest |= prices.latest(code for code in codes if code not in self.latest)

    def subscribe(self, peer: Peer) -> Mail:
        """Update a socket's subscription, and return the current quotes of the contracts that it added."""
        new = peer.wanted_contracts - self._wanted.get(peer, frozenset())
        if not peer.wanted_contracts:
            self.forget(peer)
            return []
        self._wanted[peer] = peer.wanted_contracts
        _note_demand([new])
        self.learn(new)
        self._write((new & self.latest.keys()) - self._written.keys())
        self._told_until.setdefault(peer, next(self._serial))
        return [(peer, self._written[code][0]) for code in sorted(new & self._written.keys())]

    def renew_demand(self) -> None:
        _note_demand(self._wanted.values())

    def forget(self, peer: Peer) -> None:
        for each in (self._wanted, self._told_until, self._waiting):
            each.pop(peer, None)

    def moved(self, codes: Iterable[str]) -> None:
        wanted = set()
        for code in codes:
            if any(code in contracts for contracts in self._wanted.values()):
                wanted.add(code)
            else:
                self._written.pop(code, None)
        if self._write(wanted):
            self._waiting |= dict.fromkeys(self._wanted)

    def mail(self) -> Mail:
        mail: Mail = []
        for peer in list(islice(self._waiting, PER_TURN)):
            if len(mail) < PER_TURN:
                mail += [(peer, message) for message in self._news(peer)]
                del self._waiting[peer]
        return mail

    def _news(self, peer: Peer) -> Iterator[Message]:
        since, self._told_until[peer] = self._told_until[peer], next(self._serial)
        written = (self._written[code] for code in self._wanted[peer] & self._written.keys())
        return (message for message, serial in written if serial > since)

    def _write(self, codes: Iterable[str]) -> bool:
        is_news = False
        for code in codes:
            message = messages.quote(self.latest[code], rulebook(), clock.now())
            if code not in self._written or message != self._written[code][0]:
                self._written[code], is_news = (message, next(self._serial)), True
        return is_news


def _note_demand(lists: Iterable[frozenset[str]]) -> None:
    if settings.PRICES_ON_DEMAND:
        distinct = set(lists)
        price_demand.note(price_demand.ASKED, set().union(*(each for each in distinct if len(each) <= FEW)))
        price_demand.note(price_demand.SHOWN, set().union(*(each for each in distinct if len(each) > FEW)))
