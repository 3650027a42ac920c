"""The websocket: logons, one session for the user, and pings. A client that breaks a rule is cut off."""

import asyncio
import hmac
import logging
import secrets
import ssl
from collections.abc import Iterable
from contextlib import suppress
from functools import partial

from websockets.asyncio import server as websockets
from websockets.exceptions import ConnectionClosed

from trading.exchange import protobuf
from trading.exchange.simulator.webapi.schema import ClientMsg, Message, ServerMsg
from trading.exchange.simulator.webapi.session import Session
from trading.exchange.simulator.webapi.state import Instrument, Login, Source

log = logging.getLogger(__name__)

LOGON_SECONDS = 5
PING_SECONDS = 10
"""Between pings. Each must be answered before the next."""
BACKLOG_BYTES = 8 * 2**20
MAJOR, MINOR = 2, 230
_ASKED_FOR, _TAKEN_OVER = 1, 4
_POLICY_VIOLATION = 1008


class WebApi:
    def __init__(self, source: Source, login: Login) -> None:
        self._source, self.login = source, login
        self.session: Session | None = None
        self.ping_seconds: float = PING_SECONDS
        self._pings: dict[str, int] = {}

    async def listen(self, host: str, port: int, tls: ssl.SSLContext | None = None) -> websockets.Server:
        return await websockets.serve(
            self.attend, host, port, ssl=tls, ping_interval=None, compression=None, close_timeout=1
        )

    def publish(self, instruments: Iterable[Instrument]) -> None:
        """Tell the client what has changed in these."""
        if self.session:
            self.session.publish(instruments)

    def ping(self) -> None:
        """It also tells the client the time."""
        if self.session:
            token = secrets.token_hex(4)
            self._pings[token] = self.session.now()
            self.session.send(ServerMsg(ping={"token": token, "ping_utc_time": self._pings[token]}))

    def log_off(self, reason: int, redirect_url: str | None = None) -> None:
        if self.session:
            self.session.send(ServerMsg(logged_off={"logoff_reason": reason, "redirect_url": redirect_url}))
            self.session = None

    def judge(self, logon: Message) -> dict[str, object]:
        """The result of a logon."""
        given = f"{logon.user_name}\n{logon.password}\n{logon.client_app_id}".encode()
        known = f"{self.login.user}\n{self.login.password}\n{self.login.app_id}".encode()
        if logon.protocol_version_major != MAJOR or logon.protocol_version_minor > MINOR:
            return {"result_code": 101, "text_message": "The protocol version is not supported"}
        if not hmac.compare_digest(given, known):
            return {"result_code": 101, "text_message": "Wrong user, password or application"}
        if self.session and protobuf.optional(logon, "drop_concurrent_session") is False:
            return {"result_code": 105, "text_message": "Another session exists"}
        if not self.login.logons.take():
            return {"result_code": 107, "text_message": "Too many logons today"}
        return {"result_code": 0}

    async def attend(self, socket: websockets.ServerConnection) -> None:
        session = Session(self._source, self.login, partial(_send, socket))
        try:
            first = protobuf.parse(ClientMsg, await asyncio.wait_for(socket.recv(), LOGON_SECONDS))
            if self._log_on(first, session):
                await self._serve(socket, session)
        except (ValueError, OverflowError, TimeoutError) as error:
            log.warning("A WebAPI client is cut off: %r", error)
            await socket.close(_POLICY_VIOLATION, str(error)[:100])
        except ConnectionClosed:
            pass
        finally:
            if self.session is session:
                self.session = None

    def _log_on(self, first: Message, session: Session) -> bool:
        if [field.name for field, _ in first.ListFields()] != ["logon"]:
            raise ValueError("a logon comes first, and alone")
        result = self.judge(first.logon)
        if is_in := result["result_code"] == 0:
            self.log_off(_TAKEN_OVER)
            self.session, self._pings = session, {}
        versions = {"protocol_version_major": MAJOR, "protocol_version_minor": MINOR}
        times = {"base_time": session.base.text, "server_time": session.now()}
        session.send(ServerMsg(logon_result={**result, **versions, **times}))
        return is_in

    async def _serve(self, socket: websockets.ServerConnection, session: Session) -> None:
        due: set[str] = set()
        while self.session is session:
            with suppress(TimeoutError):
                async with asyncio.timeout(self.ping_seconds):
                    while self.session is session:
                        self._take(protobuf.parse(ClientMsg, await socket.recv()), session)
            if self.session is session:
                if due & self._pings.keys():
                    raise ValueError("a ping was not answered")
                self.ping()
                due = set(self._pings)

    def _take(self, message: Message, session: Session) -> None:
        if self.session is not session:
            return
        if message.HasField("logon"):
            raise ValueError("a second logon")
        if (
            message.HasField("pong")
            and self._pings.pop(message.pong.token, None) != message.pong.ping_utc_time
        ):
            raise ValueError("a pong must repeat its ping's token and time")
        session.take(message)
        if message.HasField("logoff"):
            self.log_off(_ASKED_FOR)


def _send(socket: websockets.ServerConnection, message: Message) -> None:
    """It never waits: a client that reads too slowly is dropped."""
    if socket.transport.get_write_buffer_size() > BACKLOG_BYTES:
        socket.transport.abort()
    elif data := message.SerializeToString():
        websockets.broadcast([socket], data)
