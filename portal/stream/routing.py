from typing import Any

from channels.generic.http import AsyncHttpConsumer
from channels.routing import ProtocolTypeRouter
from channels.sessions import CookieMiddleware

from portal.stream.consumer import StreamConsumer


class NotHttp(AsyncHttpConsumer):
    async def handle(self, body: Any) -> None:
        if self.scope["path"] == "/readyz":
            await self.send_response(200, b"")
        else:
            await self.send_response(426, b"", headers=[(b"Upgrade", b"websocket")])


application = ProtocolTypeRouter(
    {"websocket": CookieMiddleware(StreamConsumer.as_asgi()), "http": NotHttp.as_asgi()}
)
