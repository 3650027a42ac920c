"""Clients that cost as little as they can, since they share the machine with what they measure."""

import asyncio
import json
import re
import time
from collections.abc import Callable
from typing import Any, Self, cast
from urllib.parse import urlsplit

_LENGTH = re.compile(rb"content-length: *([0-9]+)", re.IGNORECASE)


class Http:
    """One kept connection."""

    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._reader, self._writer = reader, writer

    @classmethod
    async def to(cls, url: str) -> Self:
        return cls(*await asyncio.open_connection(urlsplit(url).hostname, urlsplit(url).port))

    async def post(self, path: str, token: str, **fields: object) -> bytes:
        return await self._post(path, f"Authorization: Bearer {token}", fields)

    async def post_as_browser(self, path: str, session_key: str, csrf_token: str, **fields: object) -> bytes:
        """With the headers that make the server do all that it does for the trading screen."""
        port = self._writer.get_extra_info("peername")[1]
        headers = [
            f"Cookie: portal_{port}={session_key}; django_language=vi",
            f"Origin: http://127.0.0.1:{port}",
            f"X-CSRFToken: {'a' * 32}{csrf_token}",  # Masked, as pages have it. This mask changes nothing.
        ]
        return await self._post(path, "\r\n".join(headers), fields)

    async def _post(self, path: str, credentials: str, fields: dict[str, object]) -> bytes:
        body = json.dumps(fields, default=str)
        self._writer.write(
            f"POST /api/v1/{path} HTTP/1.1\r\nHost: 127.0.0.1\r\n{credentials}\r\n"
            f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n{body}".encode()
        )
        head = await self._reader.readuntil(b"\r\n\r\n")
        answer = await self._reader.readexactly(int(length[1]) if (length := _LENGTH.search(head)) else 0)
        if not head.startswith(b"HTTP/1.1 2"):
            raise RuntimeError(f"{path}: {head[:12]!r} {answer[:300]!r}")
        return answer

    def close(self) -> None:
        self._writer.close()


class Socket(asyncio.Protocol):
    """A websocket that hands each text to `hear`, with the time of its arrival."""

    def __init__(self) -> None:
        self.hear: Callable[[bytes, float], None] = lambda text, at: None
        self.received = 0
        self._buffer = b""
        self._open = asyncio.Event()

    @classmethod
    async def to(cls, url: str) -> Self:
        place = urlsplit(url)
        _, socket = await asyncio.get_running_loop().create_connection(
            cls, str(place.hostname), place.port or 80
        )
        socket.transport.write(
            f"GET {place.path} HTTP/1.1\r\nHost: {place.netloc}\r\nUpgrade: websocket\r\nConnection: "
            f"Upgrade\r\n"
            f"Sec-WebSocket-Key: {'A' * 22}==\r\nSec-WebSocket-Version: 13\r\n\r\n".encode()
        )
        await socket._open.wait()
        return socket

    def send(self, **message: Any) -> None:
        self._frame(0x81, json.dumps(message).encode())

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self.transport = cast(asyncio.Transport, transport)

    def data_received(self, data: bytes) -> None:
        now, data, at = time.monotonic(), self._buffer + data, 0
        if not self._open.is_set():
            at = data.index(b"\r\n\r\n") + 4
            self._open.set()
        while len(data) - at >= 2:
            start = at + {126: 4, 127: 10}.get(data[at + 1], 2)
            end = start + (data[at + 1] if data[at + 1] < 126 else int.from_bytes(data[at + 2 : start]))
            if end > len(data):
                break
            if data[at] == 0x81:
                self.received += 1
                self.hear(data[start:end], now)
            elif data[at] == 0x89:
                self._frame(0x8A, data[start:end])
            at = end
        self._buffer = data[at:]

    def _frame(self, kind: int, body: bytes) -> None:
        length = bytes([0x80 | len(body)]) if len(body) < 126 else b"\xfe" + len(body).to_bytes(2)
        self.transport.write(bytes([kind]) + length + bytes(4) + body)
