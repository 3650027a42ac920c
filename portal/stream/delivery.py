"""Writing a turn's messages to their sockets, on the event loop."""

import asyncio
from collections import deque
from threading import Event

from portal.stream.peer import Mail, Peer

_writers: set[asyncio.Task[None]] = set()
"""The event loop itself keeps no task alive."""


def deliver(mail: Mail) -> None:
    """Call it from the hub's thread. It waits until every socket has been written to, or found slow.

    Meanwhile incoming changes are merged, instead of outgoing messages piling up.
    """
    if mail:
        done = Event()
        mail[0][0].loop.call_soon_threadsafe(_queue, mail, done)
        done.wait(1)


def _queue(mail: Mail, done: Event) -> None:
    behind: dict[Peer, None] = {}
    for peer, message in mail:
        if not peer.write_now(message):
            peer.put(message)
            behind[peer] = None
    _start_writer(deque(behind), done)


def _start_writer(peers: deque[Peer], done: Event) -> None:
    """One task writes to socket after socket, which costs far less than waking a task for each.

    If a slow reader blocks that task, the loop comes back here, and a new task takes the remaining sockets.
    """
    if not peers:
        done.set()
        return
    writer = asyncio.create_task(_write(peers))
    _writers.add(writer)
    writer.add_done_callback(_writers.discard)
    asyncio.get_running_loop().call_soon(_start_writer, peers, done)


async def _write(peers: deque[Peer]) -> None:
    while peers:
        await peers.popleft().flush()
