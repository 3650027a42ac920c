"""One open socket, as the hub's thread and the event loop share it."""

import asyncio
import json
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any, NamedTuple, Self

from portal.stream.credentials import Credential

BACKLOG = 1000
"""A socket that falls this many messages behind loses them, and gets a new snapshot instead."""
encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


class Message(NamedTuple):
    type: str
    fields: str = ""
    """The JSON members besides `type` and `seq`: encoded once, however many sockets get them."""
    topic: str = ""
    """A newer message on the same topic replaces one that is still waiting."""

    @classmethod
    def of(cls, type_: str, topic: str = "", **fields: Any) -> "Message":
        return cls(type_, encode(fields)[1:-1], topic)

    def numbered(self, seq: int) -> str:
        return f'{{"type":"{self.type}","seq":{seq},{self.fields}}}'


SIGNED_OUT = Message("signed out")


class Peer:
    def __init__(
        self,
        credential: Credential,
        language: str,
        nudge: Callable[[Self], None],
        write: Callable[[Message], Awaitable[None]],
        send_now: Callable[[str], bool] | None = None,
    ) -> None:
        self.credential = credential
        self.language = language
        self.loop = asyncio.get_running_loop()
        # Set by the event loop, which then nudges the hub. Flags, not queues: a client cannot pile them up.
        self.needs_snapshot = True
        self.wanted_contracts: frozenset[str] = frozenset()
        self.gone = False
        self.nudge = partial(nudge, self)

        self.seq = 0
        """The number of the last message written."""
        self._write, self._send_now = write, send_now
        self._backlog: dict[object, Message] = {}
        self._is_flushing = self._overflowed = False

    def write_now(self, message: Message) -> bool:
        """False if it has to be queued: the reader is slow, or earlier messages still wait."""
        if self._backlog or self._is_flushing or self._overflowed or message is SIGNED_OUT:
            return False
        if self._send_now is None or not self._send_now(message.numbered(self.seq + 1)):
            return False
        self.seq += 1
        return True

    def put(self, message: Message) -> None:
        """Queue a message. Call it only on the event loop."""
        if message is SIGNED_OUT or message.type == "snapshot":
            self._overflowed = False
        elif self._overflowed:
            return
        if len(self._backlog) >= BACKLOG:
            self._backlog.clear()
            if message is not SIGNED_OUT:
                self._overflowed = self.needs_snapshot = True
                self.nudge()
                return
        self._backlog.pop(message.topic, None)
        self._backlog[message.topic or object()] = message

    async def flush(self) -> None:
        """Write the queued messages in order, unless an earlier call is still waiting for a slow reader."""
        if self._is_flushing:
            return
        self._is_flushing = True
        try:
            while self._backlog:
                await self._write(self._backlog.pop(next(iter(self._backlog))))
        except OSError:  # The client has gone, and the consumer will be told.
            self._backlog.clear()
        finally:
            self._is_flushing = False


Mail = list[tuple[Peer, Message]]
