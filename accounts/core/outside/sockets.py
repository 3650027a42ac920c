import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Event, Timer


@contextmanager
def time_limit(connection: socket.socket, seconds: float) -> Iterator[None]:
    """Raise `TimeoutError` if the block talks on the connection for longer.

    A socket's own timeout starts again with each byte, so it never stops a server that answers slowly.
    """
    ran_out = Event()
    with socket.socket(fileno=os.dup(connection.fileno())) as copy:

        def cut() -> None:
            ran_out.set()
            with suppress(OSError):
                copy.shutdown(socket.SHUT_RDWR)

        timer = Timer(seconds, cut)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()
            if ran_out.is_set():
                raise TimeoutError(f"No full answer within {seconds:g} s")
