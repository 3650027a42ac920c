"""`portal demo`: every role and both servers, kept running."""

import os
import signal
import sys
import time
from collections.abc import Iterable
from datetime import datetime
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from threading import Event
from typing import Any

from portal.stack import servers, setup
from portal.stack.children import Child, StackError, stop_all
from portal.stack.home import LOOPBACK, Home, is_free, write_private
from portal.stack.roles import ROLES

READY_SECONDS = 120
PORT_SECONDS = 5


def run(
    *, data: Path, port: int, at: datetime | None, still: bool, webapi: bool = False, history: bool = False
) -> None:
    began, home, stop = time.monotonic(), Home(data), Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stop.set())
    if not home.claim():
        raise StackError(f"A demo is already using {home.path}. Stop it, or choose another --data.")
    announcement = home.path / "demo.json"
    announcement.unlink(missing_ok=True)
    servers.end_leftovers(home)
    # A killed process keeps its port until the last of its threads has gone.
    patience = time.monotonic() + (PORT_SECONDS if home.state.get("port") == port else 0)
    while not is_free(port) and time.monotonic() < patience:
        time.sleep(0.05)
    if not is_free(port):
        raise StackError(f"Port {port} is taken. Choose another with --port (or `make demo PORT=8080`).")
    home.settle(port=port, still=still, webapi=webapi)
    os.environ.update(home.environment())

    roles = [
        Child(role, [sys.executable, "-P", "-m", "portal", "run", role], home=home.path, env=os.environ)
        for role in ROLES
    ]
    with servers.running(home) as embedded:
        try:
            _set_up(at)
            for role in roles:
                role.start()
            if _wait_until_healthy(port, [*embedded, *roles], stop):
                _announce(announcement, time.monotonic() - began, history=history)
            while not stop.wait(0.2):
                _revive([*embedded, *roles])
        finally:
            announcement.unlink(missing_ok=True)
            setup.disconnect()
            stop_all(roles)


def _set_up(at: datetime | None) -> None:
    setup.start_django()
    from accounts.core import clock

    setup.migrate(at=at)
    if at and abs(clock.now() - at).total_seconds() > READY_SECONDS:
        print("This demo has run before, so its clock goes on from where it was, and --at is not used.")


def _wait_until_healthy(port: int, children: list[Child], stop: Event) -> bool:
    deadline, restarts, answer = time.monotonic() + READY_SECONDS, 0, ""
    while not stop.wait(0.1):
        for child in _revive(children):
            restarts += 1
            if restarts > len(children):
                raise StackError(f"{child.name} keeps stopping. {child.last_words()}")
        connection = HTTPConnection(LOOPBACK, port, timeout=5)
        try:
            connection.request("GET", "/healthz")
            response = connection.getresponse()
            if response.status == 200:
                return True
            answer = response.read().decode()
        except (OSError, HTTPException) as error:
            answer = str(error)
        finally:
            connection.close()
        if time.monotonic() > deadline:
            raise StackError(f"The demo did not get ready: {answer}\nSee {children[0].log.parent}.")
    return False


def _revive(children: Iterable[Child]) -> list[Child]:
    revived = [child for child in children if child.revive()]
    for child in revived:
        print(f"{child.name} had stopped, and was started again. See {child.log}", flush=True)
    return revived


def _announce(path: Path, seconds: float, *, history: bool) -> None:
    details = populate(history=history)
    setup.disconnect()
    write_private(path, details)
    print(f"\nReady in {seconds:.0f} s. This is a sandbox: a simulated exchange, and no real money.")
    print(describe(details))
    print(f"The staff token is in {path}. Ctrl-C stops everything.", flush=True)


def populate(*, history: bool = False) -> dict[str, Any]:
    from django.conf import settings

    from portal.sandbox import setup as sandbox

    return {
        "url": settings.PUBLIC_URL,
        "stream_url": settings.STREAM_URL,
        **sandbox.populate(history=history),
    }


def describe(details: dict[str, Any]) -> str:
    url = details["url"]
    logins = "".join("  {username:<13}{password:<16}{note}\n".format(**login) for login in details["logins"])
    return (
        f"\n  Customers    {url}/\n  Back office  {url}/office/\n  API          {url}/api/v1/docs\n\n{logins}"
    )
