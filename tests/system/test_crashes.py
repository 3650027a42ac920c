"""kill -9 in mid-flow, with customers who retry as a careful client would."""

import json
import os
import signal
from contextlib import closing, contextmanager, suppress
from http.client import HTTPException
from itertools import count, cycle
from threading import Event, Thread

import psutil
import psycopg

from portal.stack.home import Home
from tests.support.checker import disagreements
from tests.support.demo import Api, eventually
from trading.exchange.simulator.store import Store

CORN, CASH = "ZCEZ25", 20_000_000_000


class Trader(Thread):
    def __init__(self, api):
        super().__init__(daemon=True)
        self.api, self.stop, self.taken = api, Event(), []

    def run(self):
        kinds = [{"side": "buy"}, {"side": "sell", "type": "limit", "limit_price": "449"}]
        for number, kind in zip(count(), cycle(kinds)):
            order = {
                "client_order_id": f"n{number}",
                "contract": CORN,
                "type": "market",
                "quantity": 1,
                **kind,
            }
            while not self.stop.wait(0.1):
                with suppress(OSError, HTTPException):
                    if (status := self.api.call("POST", "orders", order).status) < 500:
                        self.taken += [order["client_order_id"]] * (status == 201)
                        break
            else:
                return

    def goes_on(self):
        before = len(self.taken)
        eventually(lambda: len(self.taken) > before + 3, 90)


@contextmanager
def trading(demo):
    demo.price(CORN, "450")
    trader = Trader(demo.customer(CASH))
    trader.start()
    try:
        trader.goes_on()
        yield trader
        trader.goes_on()
    finally:
        trader.stop.set()
        trader.join()
    check(demo, trader)


def database(demo):
    home = Home(demo.data)
    home.claim()
    return psycopg.connect(home.environment()["DATABASE_URL"], autocommit=True)


def check(demo, trader):
    api = trader.api
    eventually(
        lambda: Api(demo.url).call("GET", "/healthz").status == 200 and api.all("orders?open=true") == []
    )
    demo.price(CORN, "451")
    with database(demo) as connection, closing(Store(demo.data / "simulator/exchange.sqlite3")) as store:
        refs = connection.execute("SELECT order_id, ref FROM orders_instruction WHERE ask = 'new'").fetchall()
        assert connection.execute("SELECT kind, evidence FROM orders_break").fetchall() == []
        tickets = [ticket for ticket in store.everything() if ticket.account == api.account]
    orders = [
        order | {"refs": [ref for id_, ref in refs if id_ == order["id"]]} for order in api.all("orders")
    ]
    assert set(trader.taken) <= {order["client_order_id"] for order in orders}
    found = disagreements(
        tickets,
        orders=orders,
        fills=api.all("fills"),
        position=sum(position["quantity"] for position in api.all("positions")),
        equity=int(api.get("account")["equity"]),
        cash=CASH,
        mark="451",
    )
    assert (found, demo.portal("check-books").returncode) == ([], 0)


def test_each_process_that_is_killed_comes_back_and_no_order_is_lost(demo):
    with trading(demo) as trader:
        for name in (
            "gateway",
            "simulator",
            "web",
            "gateway",
            "postgres",
            "risk",
            "worker",
            "beat",
            "stream",
        ):
            demo.kill(name)
            trader.goes_on()


def test_when_redis_is_lost_a_socket_gets_a_new_snapshot_and_mail_still_goes(demo):
    with trading(demo) as trader, demo.stream() as socket:
        socket.send(json.dumps({"type": "auth", "token": trader.api.token}))
        assert json.loads(socket.recv(20))["type"] == "snapshot"
        demo.kill("valkey")
        demo.staff.post(
            "office/deposits", account=demo.customer().account, amount="777", bank_reference="FT9"
        )
        eventually(lambda: json.loads(socket.recv(20))["type"] == "snapshot")
    assert eventually(lambda: [mail for mail in demo.staff.all("sandbox/outbox") if "777 ₫" in mail["body"]])


def test_the_whole_demo_is_killed_and_comes_back_whole(demo):
    with trading(demo):
        for pid in [demo.process.pid, *demo.pids().values()]:
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        demo.process.wait()
        demo.start()


def test_a_second_demo_cannot_use_the_folder(demo):
    assert demo.process.poll() is None
    refused = demo.portal("demo", "--port", str(demo.port))
    assert (refused.returncode, "already using" in refused.stderr) == (2, True)


def test_sigterm_leaves_nothing_running_and_the_books_can_still_be_checked(demo):
    with database(demo) as connection:
        connection.execute("UPDATE customers_account SET cash = cash + 1 WHERE number = '999C0000001'")
    family = psutil.Process(demo.process.pid).children(recursive=True)
    assert demo.stop() == 0
    assert psutil.wait_procs(family, 10)[1] == []
    checked = demo.portal("check-books")
    assert (checked.returncode, checked.stdout.split(" is ")[0]) == (1, "999C0000001: cash")
