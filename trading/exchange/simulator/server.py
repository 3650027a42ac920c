"""The simulator role: the venue behind its sockets. It reads only the portal's clock and rulebook."""

import asyncio
import hmac
import logging
import ssl
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace
from datetime import timedelta
from threading import Event

import uvloop
from django.conf import settings
from django.db import Error, connection, connections
from django.utils import timezone

from accounts.core import clock
from accounts.core.redis import presence
from trading.exchange.fix.profiles import PRICES_SUFFIX, PROFILES
from trading.exchange.fix.wire import Message, Tag
from trading.exchange.simulator import reports
from trading.exchange.simulator.commands import COMMANDS
from trading.exchange.simulator.order_handler import OrderHandler
from trading.exchange.simulator.session import Session
from trading.exchange.simulator.state import Ticket
from trading.exchange.simulator.store import Store, decode, encode
from trading.exchange.simulator.venue import Refused, Venue
from trading.exchange.simulator.walk import Walk
from trading.exchange.simulator.webapi.state import Login
from trading.exchange.simulator.webapi.venue_prices import VenuePrices
from trading.markets.quote import LEVELS
from trading.markets.rulebook import Rulebook
from trading.markets.selectors import rulebook
from trading.orders.terms import Side

log = logging.getLogger(__name__)

TICK_SECONDS = 0.25
REPEAT_SECONDS = 5
"""Every quote is sent at least this often, so that a quiet price is not taken for a stale one."""
STILL_DEPTH, LIVE_DEPTH = (100_000,), (20, 40, 80, 160, 5_000)
PROTECTION_TICKS = 20
"""CME sets a range for each product. This one, for all, is assumed."""
_DROPPED = (OSError, ValueError, EOFError, asyncio.LimitOverrunError)


def run(stop: Event) -> None:
    settings.SIMULATOR_DIR.mkdir(parents=True, exist_ok=True)
    with (
        closing(Store(settings.SIMULATOR_DIR / "exchange.sqlite3")) as store,
        ThreadPoolExecutor(1) as reader,
    ):
        uvloop.run(Server(store, reader).serve(stop))
        reader.submit(connections.close_all)


def _read_portal() -> tuple[timedelta, Rulebook]:
    try:
        return clock.read_offset(), rulebook(fresh=True)
    except Error:
        connection.close()
        raise


class Server:
    def __init__(self, store: Store, reader: ThreadPoolExecutor) -> None:
        self._reader = reader
        self._offset, rules = reader.submit(_read_portal).result()
        self._profile = replace(PROFILES[settings.FIX_PROFILE], version=settings.FIX_VERSION)
        depth = STILL_DEPTH if settings.SANDBOX_STILL else LIVE_DEPTH
        protection = PROTECTION_TICKS if self._profile.lists_days_fills else None
        self._venue = Venue(store, rules, timezone.now() + self._offset, depth, protection)
        self._desk = OrderHandler(self._venue, self._profile)
        self._orders, self._prices = settings.FIX_SENDER, settings.FIX_SENDER + PRICES_SUFFIX
        self._sessions: dict[str, Session] = {}
        self._subscribed: set[str] = set()
        self._announced: dict[str, object] = {}
        self._webapi: VenuePrices | None = None
        self._recent: deque[Ticket] = deque(maxlen=1000)

    async def serve(self, stop: Event) -> None:
        tls = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH) if settings.SIMULATOR_CERT_FILE else None
        if tls:
            tls.load_cert_chain(settings.SIMULATOR_CERT_FILE)
        servers = [
            await asyncio.start_server(self._member, settings.BIND, settings.FIX_PORT, ssl=tls),
            await asyncio.start_server(self._control, settings.BIND, settings.SIMULATOR_CONTROL_PORT),
        ]
        if port := settings.SIMULATOR_WEBAPI_PORT:
            login = Login(user=settings.CQG_USER, password=settings.CQG_PASSWORD, app_id=settings.CQG_APP_ID)
            self._webapi = VenuePrices(self._venue, login)
            servers.append((await self._webapi.api.listen(settings.BIND, port, tls)).server)
        watcher = asyncio.create_task(self._watch_portal())
        walk, repeated_at = None if settings.SANDBOX_STILL else Walk(self._venue), 0.0
        while not stop.is_set():
            self._venue.advance(timezone.now() + self._offset)
            if walk:
                walk.step(TICK_SECONDS)
            if repeating := time.monotonic() - repeated_at > REPEAT_SECONDS:
                repeated_at = time.monotonic()
                self._venue.moved |= self._venue.books.keys()
            self._flush(markets=repeating)
            for session in self._sessions.values():
                session.keep_alive()
            presence.mark("simulator")
            await asyncio.sleep(TICK_SECONDS)
        watcher.cancel()
        self._flush(markets=True)
        for server in servers:
            server.close()
        for session in self._sessions.values():
            session.close()

    async def _watch_portal(self) -> None:
        while True:
            with suppress(Error):  # An exchange does not stop because one member's database has.
                await self._look()
            await asyncio.sleep(1)

    async def _look(self) -> None:
        self._offset, self._venue.rules = await asyncio.wrap_future(self._reader.submit(_read_portal))

    async def _member(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        session = Session(reader, writer, settings.FIX_TARGET, self._profile.version)
        with closing(session), suppress(*_DROPPED, asyncio.CancelledError):
            members, as_cqg = (self._orders, self._prices), self._profile.lists_days_fills
            if not await session.log_on(
                members, settings.FIX_PASSWORD, needs_vendor=as_cqg, earlier=self._sessions
            ):
                return
            if earlier := self._sessions.get(session.member):
                earlier.close()
            self._sessions[session.member] = session
            if session.member == self._orders:
                session.send(self._desk.greet())
            else:
                self._subscribed, self._announced = set(), {}
            async for request in session.requests():
                self._venue.now = timezone.now() + self._offset
                if session.member == self._orders:
                    self._desk.take(request)
                    asyncio.get_running_loop().call_soon(self._answer)
                else:
                    codes = {
                        self._profile.contract(value) for tag, value in request.fields if tag == Tag.Symbol
                    }
                    self._subscribed |= codes
                    self._venue.moved |= codes & self._venue.books.keys()
                    self._publish()

    async def _control(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with closing(writer), suppress(*_DROPPED, Error):
            password = (await asyncio.wait_for(reader.readline(), 5)).removesuffix(b"\n")
            if not hmac.compare_digest(password, settings.FIX_PASSWORD.encode()):
                return
            command, arguments = decode(await reader.readline())
            await self._look()
            self._venue.advance(timezone.now() + self._offset)
            try:
                answer = COMMANDS[command](self._venue, **arguments)
                self._flush(markets=True)
                # The clock's effects may have been noticed a moment before this call.
                reply: object = [list(self._recent), answer]
                self._recent.clear()
            except Refused as refusal:
                reply = str(refusal)
            writer.write(f"{encode(reply)}\n".encode())
            await writer.drain()

    def _answer(self) -> None:
        """Requests that came together share one write to disk. Only a trade is quoted before the tick."""
        tickets, messages = self._venue.commit()
        self._sessions[self._orders].send(self._desk.dress(messages))
        if any(ticket.trades for ticket in tickets):
            self._publish()

    def _flush(self, *, markets: bool) -> None:
        tickets, messages = self._venue.commit(markets=markets)
        self._recent.extend(tickets)
        if session := self._sessions.get(self._orders):
            session.send(self._desk.dress(messages))
        self._publish()

    def _publish(self) -> None:
        venue, session = self._venue, self._sessions.get(self._prices)
        codes = venue.moved & self._subscribed
        if self._webapi:
            self._webapi.publish(venue.moved)
        venue.moved.clear()
        if session:
            session.send(self._desk.dress([message for code in codes for message in self._market_data(code)]))

    def _market_data(self, code: str) -> Iterator[Message]:
        venue, book = self._venue, self._venue.books[code]
        status = (venue.status(code), venue.day(code))
        if status != self._announced.get(code):
            self._announced[code] = status
            yield reports.status(code, *status)
        yield reports.snapshot(
            book.market, book.depth(Side.BUY, LEVELS), book.depth(Side.SELL, LEVELS), venue.now
        )
