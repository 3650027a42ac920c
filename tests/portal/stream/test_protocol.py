"""Through real Uvicorn, read by the `websockets` library's client."""

import asyncio
import json
import socket
from contextlib import asynccontextmanager

import pytest
import uvicorn
import uvloop
from websockets.asyncio.client import connect
from websockets.frames import Frame, Opcode

from portal.stream.delivery import deliver
from portal.stream.peer import Message, Peer
from portal.stream.protocol import EXTENSION, Protocol, text_frame


@pytest.mark.parametrize("length", [0, 125, 126, 2**16 - 1, 2**16])
def test_a_frame_is_the_one_that_the_library_makes(length):
    for text in ("a" * length, "₫" * length):
        assert text_frame(text) == Frame(Opcode.TEXT, text.encode()).serialize(mask=False)


@asynccontextmanager
async def connected():
    peers = asyncio.Queue()

    async def application(scope, receive, send):
        async def write(message):
            peer.seq, peer.queued = peer.seq + 1, peer.queued + 1
            await send({"type": "websocket.send", "text": message.numbered(peer.seq)})

        await receive()
        await send({"type": "websocket.accept"})
        peer = Peer(None, "en", lambda peer: None, write, scope["extensions"][EXTENSION]["send"])
        peer.queued = 0
        peers.put_nowait(peer)
        await receive()

    server = uvicorn.Server(uvicorn.Config(application, ws=Protocol, lifespan="off", log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"ws://127.0.0.1:{listener.getsockname()[1]}"
        serving = asyncio.create_task(server.serve([listener]))
        try:
            async with connect(address, max_queue=1, compression=None, proxy=None) as client:
                yield await peers.get(), client
        finally:
            server.should_exit = True
            await serving


def test_a_reader_that_stalls_and_then_catches_up_gets_every_message_in_order():
    async def play():
        async with connected() as (peer, client):
            mail = [(peer, Message.of("order", data=number, filling="a" * 2**17)) for number in range(200)]
            for start in range(0, 200, 10):
                await asyncio.to_thread(deliver, mail[start : start + 10])
            assert peer.seq < 200
            got = [json.loads(await client.recv()) for _ in mail]
            assert [(each["seq"], each["data"]) for each in got] == [(n + 1, n) for n in range(200)]

            queued = peer.queued
            await asyncio.to_thread(deliver, [(peer, Message.of("fill", data=0))])
            assert (json.loads(await client.recv())["seq"], peer.queued) == (201, queued)
            assert 0 < queued < 200

            await client.close()
            assert not peer.write_now(Message.of("fill", data=0))

    uvloop.run(asyncio.wait_for(play(), 60))
