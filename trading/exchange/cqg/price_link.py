"""The connection to CQG: it logs on, follows redirects, and after any failure says why and tries again."""

import asyncio
import logging
import ssl
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from threading import Event, Thread
from typing import NoReturn
from urllib.parse import urlsplit

from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import WebSocketException

from accounts.core.refusals import Refusal
from trading.exchange import protobuf
from trading.exchange.cqg import schema, session
from trading.exchange.cqg.config import Config, is_safe_url
from trading.exchange.cqg.limits import Limits, Logons
from trading.exchange.cqg.listing import Listing
from trading.exchange.cqg.schema import Message
from trading.exchange.cqg.session import Ended, Redirected, Session
from trading.exchange.cqg.values import printable
from trading.exchange.link import Events
from trading.exchange.on_demand import causes
from trading.exchange.on_demand.link import BarRequest, PriceFault, PricesLive

log = logging.getLogger(__name__)

TURN_SECONDS = 0.05
"""Changes of a book within this time make one quote."""
STOP_SECONDS = 5
MESSAGE_BYTES = 16 * 2**20
MOST_REDIRECTS = 3
WAITS = (0.5, 1, 2, 4, 8, 15)
"""After each failure in a row, in `retry_seconds`."""
STEADY_SECONDS = 60
"""A session that lasts this long ends a row of failures."""
REFUSED_WAIT = 300
"""After a refused password. Trying it often could lock the login."""
_OF_THE_PASSWORD = {
    each.code for each in (causes.LOGON_REFUSED, causes.NEEDS_ONE_TIME_PASSWORD, causes.PASSWORD_EXPIRED)
}


class _Connect(connect):
    def process_redirect(self, exc: Exception) -> Exception:
        """An HTTP redirect is not part of the WebAPI, and could lead the password anywhere."""
        return exc


class CqgPriceLink:
    def __init__(self, config: Config, describe: Callable[[str], Listing], events: Events) -> None:
        """`describe` is called on the thread that calls `subscribe`, so it may read the database."""
        self._config, self._describe, self._events = config, describe, events
        self._limits, self._logons = Limits(), Logons(config.user)
        self._wanted: Sequence[Listing] = ()
        self._bar_requests: deque[BarRequest] = deque(maxlen=1)
        self._fault: object = None
        self._stop = Event()
        self._thread = Thread(target=lambda: asyncio.run(self._run()), name="cqg", daemon=True)
        self.is_up = False

    @property
    def can_spare_a_logon(self) -> bool:
        return self._logons.can_spare_one

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stop.set()
        if self._thread.is_alive():
            self._thread.join(STOP_SECONDS)

    def subscribe(self, contracts: Sequence[str]) -> None:
        wanted = [self._describe(contract) for contract in dict.fromkeys(contracts)]
        if wanted != self._wanted:
            self._wanted = wanted

    def ask_for_bars(self, request: BarRequest) -> None:
        self._bar_requests.append(request)

    async def _run(self) -> None:
        task = asyncio.create_task(self._keep_connected())
        while not self._stop.is_set():
            await asyncio.sleep(TURN_SECONDS)
        task.cancel()
        await asyncio.wait([task])
        self.is_up = False

    async def _keep_connected(self) -> None:
        failures = 0
        while True:
            began = time.monotonic()
            cause = await self._follow_redirects()
            self._tell(PriceFault(None, cause))
            failures = 0 if time.monotonic() - began > STEADY_SECONDS else failures
            wait = REFUSED_WAIT if cause.code in _OF_THE_PASSWORD else WAITS[min(failures, len(WAITS) - 1)]
            failures += 1
            await asyncio.sleep(wait * self._config.retry_seconds)

    async def _follow_redirects(self) -> Refusal:
        """Returns why there is no session any more."""
        url, redirects = self._config.url, 0
        while is_safe_url(url) and redirects <= MOST_REDIRECTS:
            began = time.monotonic()
            try:
                return await self._attempt(url)
            except Redirected as redirect:
                log.info("CQG redirects to %s", redirect.url)
                if self.is_up:
                    self._tell(PriceFault(None, causes.LOGGED_OFF(said=redirect.url)))
                is_downgrade = urlsplit(url).scheme == "wss" and not redirect.url.startswith("wss:")
                redirects = 1 if time.monotonic() - began > STEADY_SECONDS else redirects + 1
                url = redirect.url
                if is_downgrade:
                    break
        return causes.BAD_REDIRECT(url=url)

    async def _attempt(self, url: str) -> Refusal:
        if seconds := self._logons.wait_seconds():
            self._tell(
                PriceFault(None, causes.LOGONS_SPENT(time=datetime.now(UTC) + timedelta(seconds=seconds)))
            )
            await asyncio.sleep(seconds)
        host = urlsplit(url).netloc
        try:
            async with self._connect(url) as socket:
                await self._converse(socket, await self._log_on(socket))
        except Redirected:
            raise
        except Ended as ended:
            return ended.cause
        except ssl.SSLCertVerificationError as error:
            return causes.BAD_CERTIFICATE(host=host, error=error.verify_message)
        except TimeoutError:
            return causes.SILENT() if self.is_up else causes.UNREACHABLE(host=host, error="timed out")
        except (OSError, WebSocketException) as error:
            return causes.UNREACHABLE(host=host, error=printable(error) or type(error).__name__)
        except (ValueError, ArithmeticError) as error:
            return causes.GARBLED(error=printable(error))
        except Exception as error:  # Prices must come back after a fault of our own, too.
            log.exception("The link to CQG failed")
            return causes.GARBLED(error=type(error).__name__)

    def _connect(self, url: str) -> connect:
        parts, ca_file = urlsplit(url), self._config.ca_file
        try:
            tls = ssl.create_default_context(cafile=ca_file or None) if parts.scheme == "wss" else None
        except OSError as error:
            raise Ended(causes.BAD_CERTIFICATE(host=parts.netloc, error=f"{ca_file}: {error}")) from error
        return _Connect(
            url,
            ssl=tls,
            proxy=None,
            open_timeout=self._config.patience_seconds,
            close_timeout=1,
            ping_interval=None,  # The WebAPI has pings of its own.
            max_size=MESSAGE_BYTES,
        )

    async def _log_on(self, socket: ClientConnection) -> Session:
        async with asyncio.timeout(self._config.patience_seconds):
            await self._send(socket, session.logon(self._config))
            while not (message := protobuf.parse(schema.ServerMsg, await socket.recv())).HasField("logon"):
                session.check_logged_off(message)
        session.check_logon(message.logon)
        self._logons.count()
        begun = Session(message.logon, self._config, self._limits, self._tell)
        begun.hear(message)
        return begun

    async def _converse(self, socket: ClientConnection, session: Session) -> NoReturn:
        try:
            while True:
                if self._bar_requests and not session.ask_for_bars(request := self._bar_requests.pop()):
                    self._bar_requests.append(self._bar_requests.pop() if self._bar_requests else request)
                await self._send(socket, session.turn(self._wanted))
                await self._listen(socket, session)
        except asyncio.CancelledError:  # Logging off frees the login at once for a standby.
            with suppress(OSError, WebSocketException):
                await asyncio.wait_for(self._send(socket, schema.ClientMsg(logoff={"text": "Stopping"})), 1)
            raise
        except Ended as ended:  # Closing a dead socket takes a while, and prices are stale already.
            self._tell(PriceFault(None, ended.cause))
            raise

    async def _listen(self, socket: ClientConnection, session: Session) -> None:
        """For one turn, or until there is a ping to answer."""
        with suppress(TimeoutError):
            async with asyncio.timeout(TURN_SECONDS):
                while True:
                    message = protobuf.parse(schema.ServerMsg, await socket.recv())
                    session.hear(message)
                    if message.HasField("ping"):
                        return

    async def _send(self, socket: ClientConnection, message: Message) -> None:
        if data := message.SerializeToString():
            async with asyncio.timeout(self._config.patience_seconds):
                await socket.send(data)

    def _tell(self, event: object) -> None:
        if isinstance(event, PricesLive) and event.contract is None:
            self.is_up, self._fault = True, None
        elif isinstance(event, PriceFault) and event.contract is None:
            self.is_up = False
            if event.cause.args == self._fault:
                return
            self._fault = event.cause.args
        self._events.put(event)
