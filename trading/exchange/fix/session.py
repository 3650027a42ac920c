"""One FIX session on QuickFIX, reconnecting with back-off. Only QuickFIX's official API is used."""

import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from threading import Event, Lock, Thread
from typing import Any

import quickfix

from trading.exchange.fix.profiles import PLAIN, Profile
from trading.exchange.fix.tunnel import Tunnel
from trading.exchange.fix.wire import Message, Tag

HEARTBEAT_SECONDS = 10
LOGON_SECONDS = 5
LONGEST_PAUSE_SECONDS = 30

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


class Session(quickfix.Application):  # type: ignore[misc]
    """`hear(raw, incoming)` and `tell(logged_on)` are called on QuickFIX's thread, and must not block."""

    def __init__(
        self, config: LinkConfig, sender: str, hear: Callable[[str, bool], None], tell: Callable[[bool], None]
    ) -> None:
        super().__init__()
        self._config, self._hear, self._tell = config, hear, tell
        self._id = quickfix.SessionID("FIX.4.2", sender, config.target)
        self._up, self._changed, self._stopping = Event(), Event(), Event()
        self._tunnel = Tunnel(config.host, config.port, config.ca_file) if config.tls else None
        self._sending = Lock()
        self._redialler = Thread(target=self._redial, daemon=True)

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

    def send(self, message: Message, groups: Groups | None = None) -> bool:
        if not self.is_up:
            return False
        body = "".join([f"{tag:d}={value}\x01" for tag, value in message.fields])
        outgoing = quickfix.Message(f"8=FIX.4.2\x019=0\x0135={message.type}\x01{body}", False)  # Unframed.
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
            if self._connect():
                pause = spacing
            self._stopping.wait(max(0, began + pause - time.monotonic()))
            pause = min(pause * 2, LONGEST_PAUSE_SECONDS)

    def _connect(self) -> bool:
        """One connection, until it ends. Returns whether it logged on.

        Each has an initiator of its own: QuickFIX would redial every second, or after some logouts never.
        """
        self._changed.clear()
        initiator = quickfix.SocketInitiator(self, quickfix.MemoryStoreFactory(), self._settings())
        initiator.start()
        if not self._stopping.is_set():
            self._changed.wait(LOGON_SECONDS)
        logged_on = self.is_up
        while self.is_up and not self._stopping.wait(0.1):
            pass
        initiator.stop()
        self.onLogout(self._id)
        with self._sending:
            del initiator  # Frees the session, and its id for the next.
        return logged_on

    def _settings(self) -> Any:
        host, port = self._tunnel.address if self._tunnel else (self._config.host, self._config.port)
        values = {
            "ConnectionType": "initiator",
            "SocketConnectHost": host,
            "SocketConnectPort": port,
            "SocketNodelay": "Y",
            "HeartBtInt": HEARTBEAT_SECONDS,
            "ReconnectInterval": 1,
            "NonStopSession": "Y",
            # Numbers restart with each connection and nothing is resent: recovery asks for status instead.
            "ResetOnLogon": "Y",
            "ResetOnDisconnect": "Y",
            "PersistMessages": "N",
            "DataDictionary": Path(__file__).with_name("dictionary.xml"),
            "AllowUnknownMsgFields": "Y",
            "ValidateUserDefinedFields": "N",
            "ValidateFieldsOutOfOrder": "N",
        }
        dictionary, settings = quickfix.Dictionary(), quickfix.SessionSettings()
        for name, value in values.items():
            dictionary.setString(name, str(value))
        settings.set(dictionary)
        settings.set(self._id, dictionary)
        return settings

    # QuickFIX's callbacks

    def onCreate(self, session_id: Any) -> None:
        pass

    def onLogon(self, session_id: Any) -> None:
        self._up.set()
        self._tell(True)
        self._changed.set()

    def onLogout(self, session_id: Any) -> None:
        if self.is_up:
            self._up.clear()
            self._tell(False)
        self._changed.set()

    def toAdmin(self, message: Any, session_id: Any) -> None:
        if message.getHeader().getField(int(Tag.MsgType)) == "A":
            if password := self._config.password:
                message.setField(int(Tag.RawDataLength), str(len(password.encode())))
                message.setField(int(Tag.RawData), password)
            if self._config.vendor:
                message.getHeader().setField(int(Tag.SenderSubID), self._config.vendor)
        self.toApp(message, session_id)

    def toApp(self, message: Any, session_id: Any) -> None:
        self._hear(_text(message), False)

    def fromApp(self, message: Any, session_id: Any) -> None:
        self._hear(_text(message), True)

    fromAdmin = fromApp


def _text(message: Any) -> str:
    """Bytes that are not UTF-8 arrive as surrogates, which no database would take."""
    return str(message.toString()).encode(errors="replace").decode()
