"""The stream's baseline: Channels with one group for each socket, and a `group_send` for each message.

`python -m benchmarks.group_send serve PORT`, and `... send SOCKETS`. It values nothing and sends one text.
"""

import os
import sys
from itertools import cycle
from typing import Any

import uvicorn
import uvloop
from channels.generic.websocket import AsyncWebsocketConsumer
from channels.layers import get_channel_layer
from django.conf import settings

TEXT = "x" * 450


class Consumer(AsyncWebsocketConsumer):
    async def connect(self) -> None:
        await self.channel_layer.group_add(self.scope["path"].strip("/"), self.channel_name)
        await self.accept()

    async def figures(self, event: dict[str, Any]) -> None:
        await self.send(event["text"])


async def send(sockets: int) -> None:
    layer: Any = get_channel_layer()
    for number in cycle(range(sockets)):
        await layer.group_send(f"s{number}", {"type": "figures", "text": TEXT})


if __name__ == "__main__":
    backend = {
        "BACKEND": "channels_redis.pubsub.RedisPubSubChannelLayer",
        "CONFIG": {"hosts": [os.environ["REDIS_URL"]]},
    }
    settings.configure(CHANNEL_LAYERS={"default": backend})
    if sys.argv[1] == "serve":
        uvicorn.run(
            Consumer.as_asgi(), host="127.0.0.1", port=int(sys.argv[2]), lifespan="off", log_level="critical"
        )
    else:
        uvloop.run(send(int(sys.argv[2])))
