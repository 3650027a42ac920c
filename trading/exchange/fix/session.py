"""One FIX session on QuickFIX, reconnecting with back-off. Only QuickFIX's official API is used."""

import logging
import socket
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from tempfile import NamedTemporaryFile
from threading import Event, Lock, Thread
from typing import Any, Protocol

import quickfix

from trading.exchange.fix import diagnosis, dictionary
from trading.exchange.fix.diagnosis import Attempt
from trading.exchange.fix.profiles import PLAIN, Profile
from trading.exchange.fix.sequence import Numbers
from trading.exchange.fix.taps import Tap, Taps, storable
from trading.exchange.fix.tunnel import CONNECT_SECONDS, Tunnel
from trading.exchange.fix.wire import Message, Tag
from trading.exchange.link import LogonFailed

log = logging.getLogger(__name__)

HEARTBEAT_SECONDS = PLAIN.heartbeat_seconds
LOGON_SECONDS = 5
LONGEST_PAUSE_SECONDS = 30
TICK_SECONDS = 0.1
KEPT_ANSWERS = 10
_NOT_THEIRS = ("9", "10")
"""Reasons for a session reject that put the sender or the time in doubt."""

Groups = Mapping[tuple[Tag, Tag], Sequence[str]]
"""Repeating groups of one field, by their count tag and that field's tag."""


@dataclass(frozen=True, kw_only=True)
class LinkConfig:
    host: str
    port: int
    sender: str
    target: str
    password: str
    vendor: str = ""
    profile: Profile = PLAIN
    tls: bool = False
    ca_file: str = ""


class Owner(Protocol):
    """Its methods are called on the session's own thread, from which it may send."""

    def numbers(self) -> Numbers | None:
        """For the next connection. None restarts both sides at 1."""

    def tick(self) -> None:
        """Called while logged on, every `TICK_SECONDS` and after `wake`."""

    def logon_failed(self, failure: LogonFailed, answers: list[Message]) -> None: ...


class Session(quickfix.Application):  # type: ignore[misc]
    """`hear(raw, incoming)` and `tell(logged_on)` are called on QuickFIX's thread, and must not block."""

    def __init__(
        self,
        config: LinkConfig,
        sender: str,
        hear: Callable[[str, bool], None],
        tell: Callable[[bool], None],
        owner: Owner | None = None,
    ) -> None:
        super().__init__()
        self._config, self._sender, self._hear, self._tell, self._owner = config, sender, hear, tell, owner
        self._begin = f"FIX.{config.profile.version}"
        self._id = quickfix.SessionID(self._begin, sender, config.target)
        self._up, self._changed, self._stopping = Event(), Event(), Event()
        self._tunnel = Tunnel(config.host, config.port, config.ca_file) if config.tls else None
        self._sending = Lock()
        self._redialler = Thread(target=self._redial, daemon=True)
        self._taps = Taps(Tap(self._came, self._left, self._noted))
        self._attempt, self._has_logged_on, self._unheard = Attempt(), False, ""

    @property
    def is_up(self) -> bool:
        return self._up.is_set()

    def start(self) -> None:
        self._redialler.start()

    def stop(self) -> None:
        self._stopping.set()
        self._changed.set()
        self._redialler.join()
        if self._tunnel:
            self._tunnel.close()

    def wake(self) -> None:
        if self.is_up:
            self._changed.set()

    def send(self, message: Message, groups: Groups | None = None) -> bool:
        if not self.is_up:
            return False
        body = "".join([f"{tag:d}={value}\x01" for tag, value in message.fields])
        outgoing = quickfix.Message(
            f"8={self._begin}\x019=0\x0135={message.type}\x01{body}", False
        )  # Unframed.
        for (count, first), values in (groups or {}).items():
            for value in values:
                entry = quickfix.Group(int(count), int(first))
                entry.setField(int(first), value)
                outgoing.addGroup(entry)
        with self._sending:
            return self.is_up and bool(quickfix.Session.sendToTarget(outgoing, self._id))

    def _redial(self) -> None:
        pause = spacing = self._config.profile.logon_spacing_seconds
        while not self._stopping.is_set():
            began = time.monotonic()
            self._connect()
            if self._has_logged_on:
                pause = spacing
            elif not self._stopping.is_set():
                self._explain()
            self._stopping.wait(max(0, began + pause - time.monotonic()))
            pause = min(pause * 2, LONGEST_PAUSE_SECONDS)

    def _connect(self) -> None:
        """One connection, until it ends.

        Each has an initiator of its own: QuickFIX would redial every second, or after some logouts never.
        """
        self._changed.clear()
        self._attempt, self._has_logged_on, self._unheard = Attempt(), False, ""
        initiator = self._initiator(self._owner.numbers() if self._owner else None)
        initiator.start()
        if not self._stopping.is_set():
            self._attempt.timed_out = not self._changed.wait(LOGON_SECONDS)
        while self.is_up and not self._stopping.is_set():
            self._changed.clear()
            if self._owner:
                self._owner.tick()
            self._changed.wait(TICK_SECONDS)
        initiator.stop()
        self.onLogout(self._id)
        with self._sending:
            del initiator  # Frees the session, and its id for the next.

    def _explain(self) -> None:
        config, attempt = self._config, self._attempt
        if self._tunnel:
            attempt.tls_error, attempt.connection_error = self._tunnel.take_errors()
        elif not attempt.answers:
            attempt.connection_error = _connection_error(config.host, config.port)
        address = f"{config.host}:{config.port}"
        failure = diagnosis.logon_failure(attempt, address=address, version=config.profile.version)
        log.error("No FIX logon as %s. %s", self._sender, failure)
        if self._owner:
            self._owner.logon_failed(failure, attempt.answers)

    def _initiator(self, numbers: Numbers | None) -> Any:
        host, port = self._tunnel.address if self._tunnel else (self._config.host, self._config.port)
        with NamedTemporaryFile("w", suffix=".xml") as file:
            file.write(dictionary.xml(self._config.profile.version))
            file.flush()
            values = {
                "ConnectionType": "initiator",
                "SocketConnectHost": host,
                "SocketConnectPort": port,
                "SocketNodelay": "Y",
                "HeartBtInt": self._config.profile.heartbeat_seconds,
                "ReconnectInterval": 1,
                "NonStopSession": "Y",
                "ResetOnLogon": "N" if numbers else "Y",
                "ResetOnDisconnect": "N" if numbers else "Y",
                "DataDictionary": file.name,
                "AllowUnknownMsgFields": "Y",
                "ValidateUserDefinedFields": "N",
                "ValidateFieldsOutOfOrder": "N",
                "ValidateFieldsHaveValues": "N",
            }
            section, settings = quickfix.Dictionary(), quickfix.SessionSettings()
            for name, value in values.items():
                section.setString(name, str(value))
            settings.set(section)
            settings.set(self._id, section)
            # This store keeps no message, so a request to resend gets a gap fill, and never a stale order.
            initiator = quickfix.SocketInitiator(self, quickfix.NullStoreFactory(), settings, self._taps)
        if numbers:
            session = quickfix.Session.lookupSession(self._id)
            session.setNextSenderMsgSeqNum(numbers.outgoing)
            session.setNextTargetMsgSeqNum(numbers.incoming)
        return initiator

    # What passes on the wire, and what QuickFIX makes of it

    def _came(self, raw: str) -> None:
        self._unheard = raw
        if not self._has_logged_on and len(self._attempt.answers) < KEPT_ANSWERS:
            self._attempt.answers.append(Message.parse(raw))

    def _left(self, raw: str) -> None:
        if "\x0135=3\x01" in raw and self._unheard and self.is_up:
            # QuickFIX refuses a repeating group that it does not know. A fill with one is still a fill.
            refused, self._unheard, reject = self._unheard, "", Message.parse(raw)
            is_about_it = reject.get(Tag.RefSeqNum) == Message.parse(refused).get(Tag.MsgSeqNum)
            if is_about_it and reject.get(Tag.SessionRejectReason) not in _NOT_THEIRS:
                self._hear(refused, True)
        elif not self._has_logged_on and "\x0135=5\x01" in raw:
            self._attempt.own_objection = Message.parse(raw).get(Tag.Text)
        self._hear(raw, False)

    def _noted(self, event: str) -> None:
        log.debug("QuickFIX: %s", event)
        if not self._has_logged_on and event.startswith("Logon message is not valid"):
            self._attempt.own_objection = event

    # QuickFIX's callbacks

    def onCreate(self, session_id: Any) -> None:
        pass

    def onLogon(self, session_id: Any) -> None:
        self._has_logged_on = True
        self._up.set()
        self._tell(True)
        self._changed.set()

    def onLogout(self, session_id: Any) -> None:
        quickfix.Session.lookupSession(self._id).logout()  # Or it would dial again at once.
        if self.is_up:
            self._up.clear()
            self._tell(False)
        self._changed.set()

    def toAdmin(self, message: Any, session_id: Any) -> None:
        if message.getHeader().getField(int(Tag.MsgType)) != "A":
            return
        if (password := self._config.password) and self._config.profile.version == "4.2":
            message.setField(int(Tag.RawDataLength), str(len(password.encode())))
            message.setField(int(Tag.RawData), password)
        elif password:
            message.setField(int(Tag.Username), self._sender)
            message.setField(int(Tag.Password), password)
        if self._config.vendor:
            message.getHeader().setField(int(Tag.SenderSubID), self._config.vendor)

    def toApp(self, message: Any, session_id: Any) -> None:
        pass

    def fromApp(self, message: Any, session_id: Any) -> None:
        """Only a message that has waited for earlier ones is not the last that came."""
        raw, self._unheard = self._unheard, ""
        self._hear(raw or storable(message.toString()), True)

    fromAdmin = fromApp


def _connection_error(host: str, port: int) -> str:
    """QuickFIX does not tell a connection that failed from one that the other side ended."""
    try:
        socket.create_connection((host, port), CONNECT_SECONDS).close()
    except OSError as error:
        return str(error)
    return ""
