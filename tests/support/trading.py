"""A customer who trades through faults, retrying as a careful client would, and the check afterwards."""

from contextlib import closing, contextmanager, suppress
from http.client import HTTPException
from itertools import count, cycle
from threading import Event, Thread

import psycopg

from portal.stack.home import Home
from tests.support.demo import Api, eventually
from tests.support.exchange.checker import disagreements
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
def trading(demo, url=None):
    demo.price(CORN, "450")
    trader = Trader(demo.customer(CASH))
    trader.api.url = url or demo.url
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
