"""The acceptor's side of one FIX connection, on asyncio and simplefix."""

import asyncio
import hmac
import re
import time
from collections.abc import AsyncIterator, Iterable
from datetime import UTC, datetime

import simplefix

from trading.exchange.fix.wire import Message, Tag

LOGON_SECONDS = 5
MESSAGE_BYTES = 65_536
BACKLOG_BYTES = 32_000_000
_START = re.compile(rb"8=FIX\.4\.2\x019=([0-9]{1,6})\x01")


class Session:
    """Numbers start at 1 on each connection. Any fault drops it, and the member recovers by asking."""

    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter, name: str) -> None:
        self._reader, self._writer, self._name = reader, writer, name
        self.member = ""
        self._sent = self._received = self._heartbeat_seconds = 0
        self._sent_at = self._heard_at = time.monotonic()

    async def log_on(self, members: Iterable[str], password: str, *, needs_vendor: bool) -> bool:
        logon = await asyncio.wait_for(self._read(), LOGON_SECONDS)
        self.member = logon.text(Tag.SenderCompID)
        known = logon.type == "A" and self.member in members and logon.get(Tag.TargetCompID) == self._name
        if not known or not hmac.compare_digest(logon.get(Tag.RawData).encode(), password.encode()):
            self.send([Message.of("5", Text="Wrong name or password")])
        elif needs_vendor and not logon.get(Tag.SenderSubID):
            self.send([Message.of("5", Text="The vendor id is missing")])
        else:
            self._heartbeat_seconds = max(1, logon.lots(Tag.HeartBtInt))
            self.send(
                [Message.of("A", EncryptMethod=0, HeartBtInt=self._heartbeat_seconds, ResetSeqNumFlag="Y")]
            )
            return True
        return False

    async def requests(self) -> AsyncIterator[Message]:
        while not self._writer.is_closing():
            message = await self._read()
            if self._writer.is_closing():  # A newer connection has taken over.
                return
            if message.type in ("5", "2"):
                self.send([Message.of("5")])
                return
            if message.type == "1":
                self.send([Message.of("0", TestReqID=message.get(Tag.TestReqID))])
            elif message.type not in ("0", "3", "j"):
                yield message

    def send(self, messages: Iterable[Message]) -> None:
        if self._writer.is_closing() or not (data := b"".join(map(self._encode, messages))):
            return
        self._writer.write(data)
        self._sent_at = time.monotonic()
        if self._writer.transport.get_write_buffer_size() > BACKLOG_BYTES:
            self._writer.transport.abort()

    def keep_alive(self) -> None:
        if time.monotonic() - self._heard_at > 3 * self._heartbeat_seconds:
            self._writer.transport.abort()
        elif time.monotonic() - self._sent_at >= self._heartbeat_seconds:
            self.send([Message.of("0")])

    def close(self) -> None:
        self._writer.close()

    async def _read(self) -> Message:
        head = await self._reader.readuntil(b"\x01") + await self._reader.readuntil(b"\x01")
        start = _START.fullmatch(head)
        if not start or int(start[1]) > MESSAGE_BYTES:
            raise ValueError("Not FIX 4.2, or too long")
        raw = head + await self._reader.readexactly(int(start[1]) + 7)
        if raw[-7:] != b"10=%03d\x01" % (sum(raw[:-7]) % 256):
            raise ValueError("Wrong checksum")
        message = Message.parse(raw.decode(errors="replace"))
        self._received, self._heard_at = self._received + 1, time.monotonic()
        if message.lots(Tag.MsgSeqNum) != self._received:
            raise ValueError("A message is out of sequence")
        return message

    def _encode(self, message: Message) -> bytes:
        self._sent += 1
        header = Message.of(
            message.type,
            SenderCompID=self._name,
            TargetCompID=self.member,
            MsgSeqNum=self._sent,
            SendingTime=datetime.now(UTC),
        )
        outgoing = simplefix.FixMessage()
        outgoing.append_pair(8, "FIX.4.2")
        outgoing.append_pair(35, message.type)
        body = sorted(message.fields, key=lambda field: field[0] != Tag.PossResend)
        outgoing.pairs += [(b"%d" % tag, value.encode()) for tag, value in (*header.fields, *body)]
        return bytes(outgoing.encode())
