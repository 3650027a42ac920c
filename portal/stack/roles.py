"""How each role's process runs. A role imports only what it needs, when it starts."""

import gc
import os
import signal
import sys
import time
from collections.abc import Callable
from importlib import import_module
from threading import Event, Thread
from typing import Any

from django.conf import settings

from accounts.core.db import leader, watchdog
from accounts.core.db.watchdog import Limits
from accounts.core.redis import presence
from portal.queues import QUEUES
from portal.stack.children import StackError
from portal.stack.setup import start_django

STREAM_MESSAGE_BYTES = 16 * 1024

_SERVING = Limits(patience_seconds=4, statement_seconds=30)
_LEADING = Limits(patience_seconds=4, statement_seconds=60, frozen_seconds=leader.FROZEN_SECONDS)
_WORKING = Limits(patience_seconds=30, statement_seconds=1800)


def web() -> None:
    from granian import Granian
    from granian.constants import Interfaces

    server = Granian(
        "portal.wsgi:application",
        address=settings.BIND,
        port=settings.WEB_PORT,
        interface=Interfaces.WSGI,
        workers=settings.WEB_PROCESSES,
        # With more threads, those that wait for a group commit could hold every connection that it needs.
        blocking_threads=min(settings.WEB_THREADS, settings.DATABASE_POOL),
        workers_kill_timeout=5,
        respawn_failed_workers=True,
        websockets=False,
    )
    server.serve(target_loader=_load_web)


def _load_web(target: str) -> Any:
    watchdog.watch_as("web", _SERVING)
    from django.urls import get_resolver

    from portal.wsgi import application

    get_resolver().check()  # Imports every view now, and not during somebody's first order.
    _settle_memory()
    _keep_marking("web")
    return application


def stream() -> None:
    watchdog.watch_as("stream", _SERVING)
    import uvicorn

    from portal.asgi import application
    from portal.stream.protocol import Protocol

    _settle_memory()
    _keep_marking("stream")
    uvicorn.run(
        application,
        host=settings.BIND,
        port=settings.STREAM_PORT,
        lifespan="off",
        log_config=None,
        log_level="warning",
        ws=Protocol,
        ws_per_message_deflate=False,  # It costs more memory and time than these short messages save.
        ws_max_size=STREAM_MESSAGE_BYTES,
        timeout_graceful_shutdown=2,
    )


def gateway() -> None:
    watchdog.watch_as("gateway", _LEADING)
    _until_stopped("trading.exchange.gateway")


def risk() -> None:
    watchdog.watch_as("risk", _LEADING)
    _until_stopped("trading.risk.engine")


def worker() -> None:
    watchdog.watch_as("worker", _WORKING)
    os.nice(10)  # On a busy host, making calls and sending orders come before mailing about them.
    sys.setswitchinterval(0.001)  # A job that computes makes other threads wait this long after each query.
    # A connection for every thread, opened when first needed, so that no queue waits for another's.
    database: dict[str, Any] = settings.DATABASES["default"]
    database["OPTIONS"]["pool"]["max_size"] = sum(queue.threads for queue in QUEUES.values())
    _celery("worker", "--without-gossip", "--without-mingle", "--heartbeat-interval=1")


def beat() -> None:
    _celery("beat", "--scheduler=portal.celery:PresentScheduler", "--max-interval=1")


def simulator() -> None:
    if not settings.SANDBOX:
        raise StackError("The simulator runs only in a sandbox (PORTAL_SANDBOX=1).")
    _until_stopped("trading.exchange.simulator.server")


ROLES: dict[str, Callable[[], None]] = {
    role.__name__: role for role in (simulator, gateway, web, stream, risk, worker, beat)
}


def _until_stopped(module: str) -> None:
    stop = Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    _prefer_indexes()
    start_django()
    role = import_module(module)
    _settle_memory()
    role.run(stop)


def _celery(*arguments: str) -> None:
    os.environ["CELERY_SKIP_CHECKS"] = "1"  # Django's checks would import every view.
    _prefer_indexes()
    start_django()
    from portal.celery import app

    _settle_memory()
    app.start(["--quiet", *arguments, "--loglevel=WARNING"])


def _prefer_indexes() -> None:
    """Disable sequential scans.

    A market crash or a first day close fills an empty table in seconds, long before a cached plan that scans
    it is replaced.
    """
    database: dict[str, Any] = settings.DATABASES["default"]
    database["OPTIONS"]["options"] += " -c enable_seqscan=off -c jit=off"


def _settle_memory() -> None:
    """Exempt what is loaded by now from garbage collection, and collect less often."""
    gc.freeze()
    gc.set_threshold(20_000)


def _keep_marking(role: str) -> None:
    def mark() -> None:
        while True:
            presence.mark(role)
            time.sleep(1)

    Thread(target=mark, daemon=True).start()
