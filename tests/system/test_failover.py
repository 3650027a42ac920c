"""Two of each role, while a customer trades through the second web process."""

import json
import os
import signal
from contextlib import contextmanager

import pytest
from websockets.sync.client import connect

from portal.stack.children import Child, stop_all
from portal.stack.home import MARK, Home, free_port
from tests.support.demo import PORTAL, Api, clean_environment, eventually
from tests.support.trading import trading

WHEAT = "ZWAZ25"


@pytest.fixture(scope="module")
def seconds(demo, tmp_path_factory):
    home, folder = Home(demo.data), tmp_path_factory.mktemp("seconds")
    home.claim()
    ports = {"PORTAL_WEB_PORT": str(free_port()), "PORTAL_STREAM_PORT": str(free_port())}
    env = clean_environment() | home.environment() | ports
    del env[MARK]
    roles = ("web", "stream", "worker", "gateway", "risk")
    found = {role: Child(role, [*PORTAL, "run", role], home=folder, env=env) for role in roles}
    web, stream = (f"127.0.0.1:{port}" for port in ports.values())
    try:
        for child in found.values():
            child.start()
        for address in (web, stream):
            eventually(lambda: Api(f"http://{address}").call("GET", "/readyz").status == 200, 90)  # noqa: B023
        yield found | {"url": f"http://{web}", "stream_url": f"ws://{stream}/stream"}
    finally:
        stop_all(found.values())


@contextmanager
def frozen(*pids):
    for pid in pids:
        os.kill(pid, signal.SIGSTOP)
    try:
        yield
    finally:
        for pid in pids:
            os.kill(pid, signal.SIGCONT)


def test_standbys_take_over_from_frozen_leaders_who_then_do_nothing(demo, seconds):
    demo.price(WHEAT, "540")
    customer = demo.customer(100_000_000)
    customer.reaches(customer.order(WHEAT, 1), "filled")
    logs = [demo.data / "logs" / f"{role}.log" for role in ("gateway", "risk")]

    with trading(demo, seconds["url"]) as trader:
        with frozen(demo.pids()["gateway"], demo.pids()["risk"]):
            eventually(
                lambda: all("Leading" in seconds[role].log.read_text() for role in ("gateway", "risk"))
            )
            trader.goes_on()
            # Not by the sandbox's route, which would make the call itself.
            now = demo.staff.get("sandbox/clock")["now"]
            fall = {"ticks": [{"contract": WHEAT, "time": now, "last": "505"}]}
            eventually(
                lambda: demo.staff.call("POST", "feed/prices", fall) and notices(customer, "margin_call")
            )
        eventually(lambda: all("waiting for a server" in log.read_text() for log in logs))

    assert [log.read_text().count("Leading") for log in logs] == [1, 1]
    assert len(notices(customer, "margin_call")) == 1


def test_each_role_then_redis_then_postgresql_is_killed_and_nothing_is_lost(demo, seconds):
    with (
        trading(demo, seconds["url"]) as trader,
        connect(seconds["stream_url"], proxy=None, max_queue=None) as socket,
    ):
        socket.send(json.dumps({"type": "auth", "token": trader.api.token}))
        for role in ("gateway", "risk"):  # These lead by now.
            os.kill(int((seconds[role].log.parents[1] / "pids" / role).read_text()), signal.SIGKILL)
            eventually(seconds[role].revive)
            trader.goes_on()
        for name in ("web", "stream", "worker", "beat", "gateway", "risk", "simulator", "valkey", "postgres"):
            demo.kill(name)
            trader.goes_on()
        last = trader.api.get("orders")["results"][0]["id"]
        eventually(
            lambda: (told := json.loads(socket.recv(30)))["type"] == "order" and told["data"]["id"] > last
        )


def notices(customer, kind):
    return [each for each in customer.all("notices") if each["kind"] == kind]
