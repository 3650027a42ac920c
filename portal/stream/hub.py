"""One thread and one Redis subscription per process, feeding every socket of that process."""

import logging
import time
from functools import cache
from threading import Event, Thread

from django.db import connection
from redis import RedisError
from redis.client import PubSub

from accounts.core.redis import bus
from accounts.customers import changes
from accounts.customers.changes import Change
from portal.stream.delivery import deliver
from portal.stream.dispatcher import Dispatcher
from portal.stream.peer import Peer
from trading.markets import prices
from trading.markets.quote import Quote

log = logging.getLogger(__name__)

TURN_SECONDS = 0.05
"""The longest that a new socket waits for a turn, and that a burst of messages is gathered for one."""


class Hub:
    def __init__(self) -> None:
        self._nudged: dict[Peer, None] = {}
        self._dispatcher = Dispatcher()
        self._subscription: PubSub | None = None
        self._stop = Event()
        self._thread = Thread(target=self._run, name="hub", daemon=True)
        self._thread.start()

    def attend(self, peer: Peer) -> None:
        """Have the next turn look at a socket that is new, closed or behind, or that wants other quotes."""
        self._nudged[peer] = None

    def stop(self) -> None:
        self._stop.set()
        self._thread.join()

    def _run(self) -> None:
        while not self._stop.is_set():
            try:
                changed, quotes = self._listen()
                nudged = [self._nudged.popitem()[0] for _ in range(len(self._nudged))]
                deliver(self._dispatcher.turn(changed, quotes, nudged))
            except Exception:  # New snapshots make up for whatever this turn lost.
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
            message = self._subscription.get_message(timeout=self._dispatcher.patience_seconds(TURN_SECONDS))
            until = time.monotonic() + TURN_SECONDS
            while message:
                if message["type"] == "subscribe":  # Also after the client has reconnected by itself.
                    self._dispatcher.start_afresh()
                elif message["channel"] == changes.CHANNEL:
                    changed += changes.parse(message["data"])
                else:
                    quotes |= {
                        quote.contract: quote for quote in map(prices.decode, message["data"].splitlines())
                    }
                message = self._subscription.get_message() if time.monotonic() < until else None
        except RedisError:
            # The loop goes on without Redis: sockets still learn of changes, by version, and of stale prices.
            self._unsubscribe()
            self._stop.wait(self._dispatcher.patience_seconds(0.5))
        return changed, quotes

    def _unsubscribe(self) -> None:
        if self._subscription:
            self._subscription.close()
        self._subscription = None


@cache
def hub() -> Hub:
    return Hub()
