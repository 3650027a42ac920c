"""One thread and one Redis subscription per process, feeding every socket of that process."""

import logging
import time
from functools import cache
from queue import SimpleQueue
from threading import Event, Thread

from django.db import connection
from redis import RedisError
from redis.client import PubSub

from accounts.core import bus
from accounts.customers import changes
from accounts.customers.changes import Change
from portal.stream.dispatcher import Dispatcher, Mail
from portal.stream.peer import Peer
from trading.markets import prices
from trading.markets.quote import Quote

log = logging.getLogger(__name__)

TURN_SECONDS = 0.05
"""The longest that a new socket waits for a turn, and that a burst of news is gathered into one."""


class Hub:
    def __init__(self) -> None:
        self._arrivals: SimpleQueue[Peer] = SimpleQueue()
        self._dispatcher = Dispatcher()
        self._subscription: PubSub | None = None
        self._stop = Event()
        self._thread = Thread(target=self._run, name="hub", daemon=True)
        self._thread.start()

    def add(self, peer: Peer) -> None:
        self._arrivals.put(peer)

    def stop(self) -> None:
        self._stop.set()
        self._thread.join()

    def _run(self) -> None:
        while not self._stop.is_set():
            try:
                changed, quotes = self._listen()
                while not self._arrivals.empty():
                    self._dispatcher.add(self._arrivals.get())
                _deliver(self._dispatcher.turn(changed, quotes))
            except Exception:  # Whatever was lost in this turn, a snapshot makes up for.
                log.exception("The stream lost a turn")
                self._dispatcher.start_afresh()
                connection.close()
                self._stop.wait(1)
        connection.close()
        self._unsubscribe()

    def _listen(self) -> tuple[list[Change], dict[str, Quote]]:
        changed: list[Change] = []
        quotes: dict[str, Quote] = {}
        try:
            if self._subscription is None:
                self._subscription = bus.client().pubsub()
                self._subscription.subscribe(changes.CHANNEL, prices.CHANNEL)
            message = self._subscription.get_message(timeout=TURN_SECONDS)
            until = time.monotonic() + TURN_SECONDS
            while message:
                if message["type"] == "subscribe":  # Also after the client has reconnected by itself.
                    self._dispatcher.start_afresh()
                elif message["channel"] == changes.CHANNEL:
                    changed.append(Change.parse(message["data"]))
                else:
                    quotes |= {
                        quote.contract: quote for quote in map(prices.decode, message["data"].splitlines())
                    }
                message = self._subscription.get_message() if time.monotonic() < until else None
        except (
            RedisError
        ):  # Turns go on: sockets still learn of changes, by their versions, and of stale prices.
            self._unsubscribe()
            self._stop.wait(0.5)
        return changed, quotes

    def _unsubscribe(self) -> None:
        if self._subscription:
            self._subscription.close()
        self._subscription = None


@cache
def hub() -> Hub:
    return Hub()


def _deliver(mail: Mail) -> None:
    """Wake the event loop once a turn, not once a message."""

    def put(batch: Mail) -> None:
        for peer, message in batch:
            peer.put(message)

    if mail:
        mail[0][0].loop.call_soon_threadsafe(put, mail)
