"""Uvicorn's websocket, with a way to send that is not awaited.

It saves a fifth of what a message costs. ASGI's own `send` is left for readers that are slow.
"""

import random

from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol

EXTENSION = "portal.send_now"


def text_frame(text: str) -> bytes:
    """A whole text message from a server (RFC 6455, section 5.2)."""
    body = text.encode()
    if (length := len(body)) < 126:
        return b"\x81" + length.to_bytes(1) + body
    return (b"\x81\x7e" + length.to_bytes(2) if length < 2**16 else b"\x81\x7f" + length.to_bytes(8)) + body


class Protocol(WebSocketsSansIOProtocol):
    _is_paused = False

    async def run_asgi(self) -> None:
        self.scope["extensions"][EXTENSION] = {"send": self._send_now}
        if self.ping_interval:  # Or sockets that reconnected together would always be pinged together.
            self.ping_interval *= random.uniform(0.5, 1.5)
        await super().run_asgi()

    def pause_writing(self) -> None:
        self._is_paused = True
        super().pause_writing()

    def resume_writing(self) -> None:
        self._is_paused = False
        super().resume_writing()

    def _send_now(self, text: str) -> bool:
        """False, with nothing sent, if the reader is behind or the socket is closing."""
        if self._is_paused or self.close_sent or self.transport.is_closing():
            return False
        self.transport.write(text_frame(text))
        return True
