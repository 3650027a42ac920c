"""The websocket's side of the stream: signing in, subscribing and closing."""

import asyncio
import json
from typing import Any

from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncWebsocketConsumer
from django.conf import settings

from portal.stream import credentials
from portal.stream.credentials import Credential
from portal.stream.hub import hub
from portal.stream.peer import SIGNED_OUT, Message, Peer
from portal.stream.protocol import EXTENSION

SIGN_IN_SECONDS = 5
MAX_CONTRACTS = 300
MAX_MESSAGES_PER_SECOND = 50

MALFORMED, UNAUTHORIZED, TOO_MANY = 4400, 4401, 4429


class StreamConsumer(AsyncWebsocketConsumer):
    _peer: Peer | None = None
    _task: asyncio.Task[None] | None = None
    _closed = False
    _second = _messages_in_second = 0

    async def connect(self) -> None:
        origin = dict(self.scope["headers"]).get(b"origin", b"").decode("latin-1")
        session_key = self._cookie(settings.SESSION_COOKIE_NAME)
        if session_key and origin and origin not in settings.CSRF_TRUSTED_ORIGINS:
            await self.close()  # Another site's page is using the customer's cookie.
            return
        await self.accept()
        self._task = asyncio.create_task(self._wait_for_token())
        if (
            session_key
            and origin
            and (known := await database_sync_to_async(credentials.from_session)(session_key))
        ):
            self._start(known, self._cookie(settings.LANGUAGE_COOKIE_NAME))

    async def disconnect(self, code: int) -> None:
        self._closed = True
        if self._task:
            self._task.cancel()
        if self._peer:
            self._peer.gone = True
            self._peer.nudge()

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None) -> None:
        if self._closed:
            return
        if self._is_flooding():
            await self._end(TOO_MANY, f"More than {MAX_MESSAGES_PER_SECOND} messages in a second")
            return
        match _parse(text_data or bytes_data or ""):
            case {"type": "auth", "token": str(token), **more}:
                await self._sign_in(token, more.get("language"))
            case _ if self._peer is None:
                await self._end(UNAUTHORIZED, "Send auth first")
            case {"type": "subscribe", "contracts": list(codes)} if self._peer and _are_codes(codes):
                self._peer.wanted_contracts = frozenset(codes)
                self._peer.nudge()
            case _:
                await self._end(MALFORMED, f"Expected subscribe, with at most {MAX_CONTRACTS} contracts")

    async def _sign_in(self, token: str, language: object) -> None:
        if self._peer:
            return
        if known := await database_sync_to_async(credentials.from_token)(token):
            self._start(known, language)
        else:
            await self._end(UNAUTHORIZED, "Not a customer's valid token")

    def _start(self, credential: Credential, language: object) -> None:
        if self._task:
            self._task.cancel()
        spoken = next((code for code, _ in settings.LANGUAGES if code == language), credential.language)
        extensions: Any = self.scope.get("extensions") or {}
        send_now = extensions.get(EXTENSION, {}).get("send")  # Another ASGI server has none.
        self._peer = Peer(credential, spoken, hub().attend, self._write, send_now)
        self._peer.nudge()

    async def _wait_for_token(self) -> None:
        await asyncio.sleep(SIGN_IN_SECONDS)
        await self._end(UNAUTHORIZED, "Send auth first")

    async def _write(self, message: Message) -> None:
        if message is SIGNED_OUT:
            await self._end(UNAUTHORIZED, "Signed out")
        elif self._peer and not self._closed:
            self._peer.seq += 1
            await self.send(message.numbered(self._peer.seq))

    async def _end(self, code: int, reason: str) -> None:
        if not self._closed:
            self._closed = True
            await self.close(code, reason)

    def _is_flooding(self) -> bool:
        second = int(asyncio.get_running_loop().time())
        self._messages_in_second = self._messages_in_second + 1 if second == self._second else 1
        self._second = second
        return self._messages_in_second > MAX_MESSAGES_PER_SECOND

    def _cookie(self, name: str) -> str:
        return str(self.scope["cookies"].get(name, ""))


def _parse(text: str | bytes) -> Any:
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return None


def _are_codes(codes: list[Any]) -> bool:
    return len(codes) <= MAX_CONTRACTS and all(
        isinstance(c, str) and c.isascii() and c.isalnum() for c in codes
    )
