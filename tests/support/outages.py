"""Freezing or cutting off one part of a demo while a customer trades, and seeing what still works."""

import time
from contextlib import ExitStack, contextmanager
from typing import NamedTuple

from portal.stack.children import Child, stop_all
from portal.stack.home import LOOPBACK, MARK, Home, free_port
from tests.support.demo import PORTAL, Api, Demo, clean_environment, eventually
from tests.support.network import Network, NoNamespace, frozen
from tests.support.trading import CASH, database, trading

WHEAT = "ZWAZ25"
ROLES = ("gateway", "risk", "web", "stream", "worker", "beat")
SERVERS = {"valkey": "valkey_port", "postgres": "postgres_port", "simulator": "fix_port"}


class Outcome(NamedTuple):
    """In seconds. The first three count from the start of the fault, and are None if it forbids them."""

    closed: float | None
    """Until a customer's order was cancelled and their position closed."""
    called: float | None
    mailed: float | None
    recovered: float
    """From the end of the fault until `/healthz` was green and orders were taken."""
    longest_request: float


class TimedApi(Api):
    longest = 0.0

    def call(self, *args, **kwargs):
        began = time.monotonic()
        try:
            return super().call(*args, **kwargs)
        finally:
            TimedApi.longest = max(TimedApi.longest, time.monotonic() - began)


@contextmanager
def site(folder):
    """A demo in a network of its own. If none can be made, `no_network` says why; freezing still works."""
    with ExitStack() as stack:
        try:
            network, no_network = Network(), ""
            stack.callback(network.close)
            stack.enter_context(network.entered())
        except NoNamespace as error:
            network, no_network = None, str(error)
        made = Site(stack.enter_context(Demo(folder / "data")), network, no_network)
        stack.callback(lambda: stop_all(made.seconds.values()))
        yield made


class Site:
    def __init__(self, demo, network, no_network):
        self.demo, self.no_network, self.seconds = demo, no_network, {}
        self.network, self._hosts, self._second_urls = network, {}, {}
        self._home = Home(demo.data)
        self._home.claim()
        with (demo.data / "postgres" / "pg_hba.conf").open("a") as allowed:  # The other hosts.
            allowed.write("host all all 127.0.0.0/16 scram-sha-256\n")
        with database(demo) as connection:
            connection.execute("SELECT pg_reload_conf()")

    def add_second(self, role):
        """Start another process of the role, on a host of its own if there is a network."""
        host = self._hosts[role] = self.network and self.network.add_host()
        address, port = host.address if host else LOOPBACK, str(free_port())
        url = self._second_urls[role] = f"http://{address}:{port}"
        env = clean_environment() | self._home.environment()
        env |= {"PORTAL_BIND": address, "PORTAL_WEB_PORT": port, "PORTAL_STREAM_PORT": port}
        env |= {"PORTAL_URL": url} if role == "web" else {}
        del env[MARK]
        (folder := self.demo.data.with_name("seconds")).mkdir(exist_ok=True)
        before = self._processes(role)
        child = self.seconds[role] = Child(role, [*PORTAL, "run", role], home=folder, env=env)
        with host.entered() if host else ExitStack():
            child.start()
        if role in ("web", "stream"):
            eventually(lambda: Api(url).call("GET", "/readyz").status == 200, 90)
        elif role != "beat":  # It has no connection to PostgreSQL.
            eventually(lambda: self._processes(role) - before, 90)

    def freeze(self, part, during=None):
        """The demo's own process. If it is a leader, its second leads afterwards."""
        url = self._second_urls["web"] if part == "web" else self.demo.url
        return self._suffer(part, frozen(self.demo.pids()[part]), url, during)

    def cut(self, part, during=None):
        """Drop the packets of a server's port, or of the host of a role's second."""
        fault = (
            self.network.port_cut(self._home.state[SERVERS[part]])
            if part in SERVERS
            else self._hosts[part].cut()
        )
        return self._suffer(part, fault, self.demo.url, during)

    def _suffer(self, part, fault, url, during):
        """Afterwards the books must agree with the exchange's: see `trading`."""
        demo, TimedApi.longest = self.demo, 0.0
        staff, closer, called = (TimedApi(url, **_login(each)) for each in (demo.staff, *self._two_holders()))
        resting = closer.reaches(closer.order(WHEAT, 1, limit_price="520"), "working")
        seconds = [None] * 3
        with trading(demo, url) as trader:
            trader.api = TimedApi(url, **_login(trader.api))
            with fault:
                began = time.monotonic()
                if part == "postgres":
                    assert [closer.call("GET", path).status for path in ("account", "/readyz")] == [503, 503]
                elif part == "simulator":
                    assert closer.call("DELETE", f"orders/{resting['id']}").status < 300
                    eventually(lambda: any(each["status"] == "unknown" for each in trader.api.all("orders")))
                else:
                    steps = [
                        lambda: _close(closer, resting),
                        lambda: _fall(staff, called),
                        lambda: self._mail(called),
                    ]
                    # What the part is needed for comes first, so that its time is the part's.
                    for index in (1, 2, 0) if part in ("risk", "worker", "beat") else (0, 1, 2):
                        steps[index]()
                        seconds[index] = time.monotonic() - began
                if during:
                    during()
            ended = time.monotonic()
            eventually(lambda: staff.call("GET", "/healthz").status == 200, 90)
            trader.goes_on()
            recovered = time.monotonic() - ended
        return Outcome(*seconds, recovered, TimedApi.longest)

    def _two_holders(self):
        self.demo.price(WHEAT, "540")
        holders = self.demo.customer(CASH), self.demo.customer(100_000_000)
        for each in holders:
            each.reaches(each.order(WHEAT, 1), "filled")
        return holders

    def _mail(self, customer):
        sent = """
            SELECT FROM notices_delivery JOIN notices_notice notice ON notice.id = notice_id
            JOIN customers_account account ON account.id = account_id
            WHERE number = %s AND notice.kind = 'margin_call' AND sent_at IS NOT NULL
        """
        with database(self.demo) as connection:
            eventually(lambda: connection.execute(sent, [customer.account]).rowcount)

    def _processes(self, role):
        with database(self.demo) as connection:
            names = "SELECT application_name FROM pg_stat_activity WHERE application_name LIKE %s"
            return set(connection.execute(names, [f"portal {role} %"]))


def _login(api):
    return {name: value for name, value in vars(api).items() if name != "url"}


def _close(customer, resting):
    """As a customer would, it tries again while the link is down."""

    def is_done():
        if not (open_orders := customer.all("orders?open=true")):
            if not customer.all("positions"):
                return True
            sell = {"contract": WHEAT, "side": "sell", "type": "market", "quantity": 1}
            customer.call("POST", "orders", sell | {"client_order_id": f"close-{time.monotonic_ns()}"})
        elif open_orders[-1]["id"] == resting["id"]:
            customer.call("DELETE", f"orders/{resting['id']}")
        return False

    eventually(is_done)
    assert customer.get(f"orders/{resting['id']}")["status"] == "cancelled"


def _fall(staff, customer):
    """Not by the sandbox's route, which would make the call itself."""

    def is_called():
        tick = {"contract": WHEAT, "time": staff.get("sandbox/clock")["now"], "last": "505"}
        staff.call("POST", "feed/prices", {"ticks": [tick]})
        return any(each["kind"] == "margin_call" for each in customer.all("notices"))

    eventually(is_called)
