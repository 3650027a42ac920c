import socket
import time
from contextlib import contextmanager, suppress
from threading import Event, Thread

import pytest

from accounts.core.outside import http
from accounts.core.outside.breaker import Breaker
from accounts.core.outside.smtp import EmailBackend


@contextmanager
def dripping(start):
    """A server whose answer never ends, though a byte comes well within any socket's timeout."""

    def serve():
        with suppress(OSError), listener.accept()[0] as client:
            client.sendall(start)
            for _ in range(1000):
                client.sendall(b"a")
                time.sleep(0.02)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        Thread(target=serve, daemon=True).start()
        yield listener.getsockname()[1]


def test_a_provider_that_answers_a_byte_at_a_time_is_given_up():
    with dripping(b"HTTP/1.1 200 OK\r\nX: ") as port, pytest.raises(TimeoutError):
        http.post(f"http://127.0.0.1:{port}/", body=b"", headers={}, seconds=0.3)


def test_so_is_one_whose_name_takes_too_long_to_find(monkeypatch):
    def find_nothing(*given):
        given_up.wait(30)
        return []

    given_up = Event()
    monkeypatch.setattr(socket, "getaddrinfo", find_nothing)
    with pytest.raises(TimeoutError, match="No connection within"):
        http.post("http://provider.invalid/", body=b"", headers={}, seconds=0.1)
    given_up.set()


def test_so_is_a_mail_server():
    with dripping(b"220 ") as port, pytest.raises(TimeoutError):
        EmailBackend("127.0.0.1", port, timeout=0.3).open()


def test_a_server_that_keeps_failing_gets_one_trial_after_each_pause():
    now = [0]
    breaker = Breaker(failures=2, pause_seconds=10, timer=lambda: now[0])
    for report in (breaker.failed, breaker.succeeded, breaker.failed):
        report()
    assert breaker.allows()
    breaker.failed()
    assert not breaker.allows()
    now[0] = 10
    assert [breaker.allows(), breaker.allows()] == [True, False]
    breaker.succeeded()
    assert [breaker.allows(), breaker.allows()] == [True, True]
