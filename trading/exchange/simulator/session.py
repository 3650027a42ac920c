"""The acceptor's side of one FIX connection, on asyncio and simplefix."""

import asyncio
import hmac
import re
import time
from collections.abc import AsyncIterator, Iterable, Mapping
from datetime import UTC, datetime

import simplefix

from trading.exchange.fix.wire import Message, Tag

LOGON_SECONDS = 5
MESSAGE_BYTES = 65_536
BACKLOG_BYTES = 32_000_000
_START = re.compile(rb"8=FIX\.(4\.[24])\x019=([0-9]{1,6})\x01")


class Session:
    """Numbers go on from the member's last connection unless its logon resets them.

    No message is kept, so a request to resend gets a gap fill, and the member recovers by asking.
    """

    def __init__(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter, name: str, version: str = "4.2"
    ) -> None:
        self._version = version
        self._reader, self._writer, self._name = reader, writer, name
        self.member = ""
        self._sent = self._received = self._heartbeat_seconds = 0
        self._sent_at = self._heard_at = time.monotonic()

    @property
    def numbers(self) -> tuple[int, int]:
        """The last sent, and the last received."""
        return self._sent, self._received

    async def log_on(
        self,
        members: Iterable[str],
        password: str,
        *,
        needs_vendor: bool,
        earlier: Mapping[str, "Session"] | None = None,
    ) -> bool:
        logon = await asyncio.wait_for(self._read(), LOGON_SECONDS)
        self.member = logon.text(Tag.SenderCompID)
        known = logon.type == "A" and self.member in members and logon.get(Tag.TargetCompID) == self._name
        given, resets = (
            logon.get(Tag.RawData if self._version == "4.2" else Tag.Password),
            logon.get(Tag.ResetSeqNumFlag),
        )
        if not resets and (last := (earlier or {}).get(self.member)):
            self._sent, self._received = last.numbers
        if not known or not hmac.compare_digest(given.encode(), password.encode()):
            self.send([Message.of("5", Text="Wrong name or password")])
        elif needs_vendor and not logon.get(Tag.SenderSubID):
            self.send([Message.of("5", Text="The vendor id is missing")])
        elif logon.lots(Tag.MsgSeqNum) <= self._received:
            self.send([Message.of("5", Text=f"MsgSeqNum too low, expecting {self._received + 1}")])
        else:
            self._heartbeat_seconds = max(1, logon.lots(Tag.HeartBtInt))
            self.send(
                [Message.of("A", EncryptMethod=0, HeartBtInt=self._heartbeat_seconds, ResetSeqNumFlag=resets)]
            )
            if not self._is_next(logon):
                self.send([Message.of("2", BeginSeqNo=self._received + 1, EndSeqNo=0)])
            return True
        return False

    async def requests(self) -> AsyncIterator[Message]:
        while not self._writer.is_closing():
            message = await self._read()
            if self._writer.is_closing():  # A newer connection has taken over.
                return
            is_next = self._is_next(message)
            if message.type == "5":
                self.send([Message.of("5")])
                return
            if message.type == "2":
                self._fill_gap(message.lots(Tag.BeginSeqNo))
            elif not is_next:
                continue  # It lies in the gap that the member has been asked to fill.
            elif message.type == "4":
                self._received = message.lots(Tag.NewSeqNo) - 1
            elif message.type == "1":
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

    def _is_next(self, message: Message) -> bool:
        """It is counted if so."""
        is_next = message.lots(Tag.MsgSeqNum) == self._received + 1
        self._received += is_next
        return is_next

    def _fill_gap(self, first: int) -> None:
        last, self._sent = self._sent, first - 1
        again = {"PossDupFlag": "Y", "OrigSendingTime": datetime.now(UTC)}
        self.send([Message.of("4", **again, GapFillFlag="Y", NewSeqNo=last + 1)])
        self._sent = last

    async def _read(self) -> Message:
        head = await self._reader.readuntil(b"\x01") + await self._reader.readuntil(b"\x01")
        start = _START.fullmatch(head)
        if not start or start[1].decode() != self._version or int(start[2]) > MESSAGE_BYTES:
            raise ValueError("Not our version of FIX, or too long")
        raw = head + await self._reader.readexactly(int(start[2]) + 7)
        if raw[-7:] != b"10=%03d\x01" % (sum(raw[:-7]) % 256):
            raise ValueError("Wrong checksum")
        self._heard_at = time.monotonic()
        return Message.parse(raw.decode(errors="replace"))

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
        outgoing.append_pair(8, f"FIX.{self._version}")
        outgoing.append_pair(35, message.type)
        body = sorted(message.fields, key=lambda field: field[0] != Tag.PossResend)
        outgoing.pairs += [(b"%d" % tag, value.encode()) for tag, value in (*header.fields, *body)]
        return bytes(outgoing.encode())
