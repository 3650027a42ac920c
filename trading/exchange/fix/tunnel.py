"""TLS for a FIX engine that has none: a loopback port that relays to the counterparty.

Python checks the certificate and the host name, and it works with the official QuickFIX package too.
"""

import asyncio
import logging
import socket
import ssl
from contextlib import suppress
from threading import Thread

log = logging.getLogger(__name__)

CONNECT_SECONDS = 4
"""Less than the session waits for its logon, so that it learns the cause."""


class Tunnel:
    def __init__(self, host: str, port: int, ca_file: str = "") -> None:
        self._host, self._port = host, port
        self._context = ssl.create_default_context(cafile=ca_file or None)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address: tuple[str, int] = self._listener.getsockname()
        self._closed = False
        self._errors = ("", "")
        self._thread = Thread(target=lambda: asyncio.run(self._serve()), daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._closed = True
        self._thread.join()

    def take_errors(self) -> tuple[str, str]:
        """Why the last handshake failed, or else why the last connection did. It then forgets."""
        errors, self._errors = self._errors, ("", "")
        return errors

    async def _serve(self) -> None:
        server = await asyncio.start_server(self._relay, sock=self._listener)
        while not self._closed:
            await asyncio.sleep(0.1)
        server.close()

    async def _relay(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        writer.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        is_connected = False
        try:
            async with asyncio.timeout(CONNECT_SECONDS):
                far_reader, far_writer = await asyncio.open_connection(self._host, self._port)
                is_connected = True
                await far_writer.start_tls(self._context, server_hostname=self._host)
        except OSError as error:
            log.warning("No TLS connection to %s:%s: %r", self._host, self._port, error)
            self._errors = (repr(error), "") if is_connected else ("", repr(error))
            writer.close()
        else:
            await asyncio.gather(_pump(reader, far_writer), _pump(far_reader, writer))


async def _pump(source: asyncio.StreamReader, sink: asyncio.StreamWriter) -> None:
    with suppress(OSError):
        while data := await source.read(65536):
            sink.write(data)
            await sink.drain()
    sink.close()
