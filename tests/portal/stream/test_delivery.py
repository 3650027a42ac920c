import asyncio

import pytest

from portal.stream.delivery import deliver
from portal.stream.peer import Message, Peer


def socket(before_writing=lambda: asyncio.sleep(0)):
    async def write(message):
        await before_writing()
        peer.written.append(message.type)

    peer = Peer(None, "en", lambda peer: None, write)
    peer.written = []
    return peer


async def send(kind, *sockets):
    await asyncio.to_thread(deliver, [(each, Message(kind)) for each in sockets])
    await asyncio.sleep(0.01)


def test_a_slow_reader_holds_up_nobody_and_gets_its_own_messages_in_order():
    async def play():
        reading = asyncio.Event()
        slow, quick = socket(reading.wait), socket()
        for kind in ("order", "fill", "notice"):
            await send(kind, slow, quick)
        assert (slow.written, quick.written) == ([], ["order", "fill", "notice"])
        reading.set()
        await send("account", slow)
        assert slow.written == ["order", "fill", "notice", "account"]

    asyncio.run(play())


@pytest.mark.parametrize("error", [ConnectionResetError, RuntimeError])
def test_a_socket_that_fails_holds_up_nobody(error):
    async def fail():
        raise error

    async def play():
        sockets = [socket(), socket(fail), socket()]
        await send("fill", *sockets)
        assert [each.written for each in sockets] == [["fill"], [], ["fill"]]

    asyncio.run(play())
