import os
import socket
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from threading import Event, Thread, Timer


def connect_within(seconds: float, connect: Callable[[], object], close: Callable[[], object]) -> None:
    """Raise `TimeoutError` if `connect` takes longer. What it opens after that is closed.

    A socket's own timeout starts again with each of a host's addresses, and does not cover finding them.
    """
    attempt = Future[object]()

    def run() -> None:
        try:
            attempt.set_result(connect())
        except Exception as error:
            attempt.set_exception(error)

    Thread(target=run, daemon=True).start()
    try:
        attempt.exception(seconds)
    except TimeoutError:
        attempt.add_done_callback(lambda _: close())
        raise TimeoutError(f"No connection within {seconds:g} s") from None
    attempt.result()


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
