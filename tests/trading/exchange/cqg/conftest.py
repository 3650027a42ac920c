from contextlib import ExitStack
from dataclasses import replace
from datetime import datetime
from queue import Empty, SimpleQueue

import pytest

from accounts.core import clock
from tests.support.exchange.webapi import PriceServer
from tests.support.world import CORN, TUESDAY
from trading.exchange import counterparty, selectors
from trading.exchange.cqg.config import Config
from trading.exchange.cqg.price_link import CqgPriceLink
from trading.exchange.on_demand.link import PriceFault
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook


class Client:
    """The portal's link, and what it has put on its queue."""

    def __init__(self, config):
        self.events, self.seen = SimpleQueue(), []
        self.link = CqgPriceLink(config, counterparty.cqg_listing, self.events)

    def next(self, kind, wanted=lambda event: True):
        while True:
            try:
                self.seen.append(event := self.events.get(timeout=20))
            except Empty:
                pytest.fail(f"No such {kind.__name__} after {self.seen[-5:]}")
            if isinstance(event, kind) and wanted(event):
                return event

    def quote(self, contract=CORN, **values):
        def is_it(quote):
            return all(getattr(quote, name) == value for name, value in values.items())

        return self.next(Quote, lambda quote: quote.contract == contract and is_it(quote))

    def fault(self, contract=CORN):
        return self.next(PriceFault, lambda fault: fault.contract == contract).cause

    def quotes_seen(self, contract=CORN):
        return [each for each in self.seen if isinstance(each, Quote) and each.contract == contract]


class Bench:
    """A server that lists corn, and clients for it that wait far less than in production."""

    def __init__(self, stack):
        self._stack = stack

    def server(self, **options):
        server = self._stack.enter_context(PriceServer(now=clock.now(), **options))
        server.corn = self.list(server, CORN)
        return server

    def list(self, server, code, settlement="450", **differences):
        return server.list(
            rulebook().resolve(code, datetime.fromisoformat(TUESDAY)), settlement, **differences
        )

    def config(self, server, **changes):
        login = server.login
        given = {"user": login.user, "password": login.password, "app_id": login.app_id}
        quick = {"ping_seconds": 0.1, "repeat_seconds": 0.1, "retry_seconds": 0.02}
        return replace(Config(url=server.url, ca_file=server.ca_file, **given, **quick), **changes)

    def client(self, server, *contracts, **changes):
        client = Client(self.config(server, **changes))
        client.link.subscribe(contracts or [CORN])
        self.start(client.link)
        return client

    def start(self, part):
        part.start()
        self._stack.callback(part.stop)


@pytest.fixture
def bench(world, settings, monkeypatch):
    monkeypatch.setattr("trading.exchange.cqg.price_link.TURN_SECONDS", 0.01)
    settings.LANGUAGE_CODE, settings.PRICES_ON_DEMAND = "en", True
    selectors.refresh_symbols()
    with ExitStack() as stack:
        yield Bench(stack)
