"""The gateway's relay between the link and the portal: demand, staleness, gaps, and what staff see."""

from datetime import date, timedelta
from decimal import Decimal
from queue import SimpleQueue
from unittest.mock import Mock

import pytest
from django.test import Client

from accounts.core import clock
from accounts.core.redis import bus
from portal.stream.quotes import Quotes
from tests.support.demo import eventually
from tests.support.world import CORN, refusal_of
from trading.alerts import services as alerts
from trading.alerts import watchlist
from trading.charts import bars
from trading.exchange import counterparty
from trading.exchange.cqg.price_link import CqgPriceLink
from trading.exchange.on_demand import backfill, faults, priorities
from trading.exchange.on_demand.priorities import Priorities
from trading.exchange.price_relay import PriceRelay
from trading.exchange.simulator.webapi.state import DayValues
from trading.markets import prices
from trading.markets.limits.phases import Phase
from trading.markets.models import SettlementPrice
from trading.orders.entry import price_demand

FAR, WHEAT, SOY, OIL = "ZCEZ26", "ZWAZ25", "ZSEX25", "ZLEZ25"
THURSDAY, FRIDAY, MONDAY, TUESDAY = (date(2025, 5, day) for day in (15, 16, 19, 20))


class Gateway:
    """The part of the gateway's turn that deals with prices."""

    def __init__(self, bench, server, **changes):
        self._events = SimpleQueue()
        link = CqgPriceLink(bench.config(server, **changes), counterparty.cqg_listing, self._events)
        self.relay = PriceRelay(link)
        bench.start(self.relay)

    def until(self, condition):
        def turn():
            self.relay.take([self._events.get() for _ in range(self._events.qsize())])
            self.relay.upkeep()
            return condition()

        return eventually(turn, 20)


@pytest.fixture(autouse=True)
def few_months(monkeypatch):
    """The server here lists few contracts, so the nearest months would be a hundred unknown symbols."""
    monkeypatch.setattr(priorities, "NEAREST_MONTHS", 0)


def quote(code=CORN):
    return prices.latest([code]).get(code)


def is_live(code=CORN, last=None):
    return prices.is_fresh(found := quote(code)) and last in (None, found.last)


def stored(interval):
    return [tuple(candle) for candle in bars.read(symbol=CORN, interval=interval, limit=500).values()]


def settlements(code=CORN):
    return dict(SettlementPrice.objects.filter(contract=code).values_list("trade_date", "price"))


def test_positions_and_orders_come_before_alerts_lists_and_screens(bench, world, monkeypatch):
    monkeypatch.setattr(priorities, "NEAREST_MONTHS", 1)
    account = world.customer(cash=10**9)
    world.trade(account, 1, "550", WHEAT)
    world.working(account, 1, "449")
    alerts.set_alert(account_id=account.id, contract=SOY, direction="above", price=Decimal(2000))
    watchlist.add(account_id=account.id, contract=OIL)
    price_demand.note(price_demand.SHOWN, ["ZCEH27", "ZCEK27", "ZWAH27", "NOTHING", "ZCEZ19"])
    monkeypatch.setattr(priorities, "JUST_ASKED", 0)
    ranking = Priorities().rank(subscribed={"ZCEK27", "ZWAH27"})
    assert ranking.contracts[:8] == [WHEAT, CORN, SOY, OIL, "ZWAH27", "ZCEH27", "ZCEK27", "ZCEN25"]
    assert ranking.in_use == {WHEAT, CORN, SOY, OIL}


def test_a_streams_subscriptions_are_in_demand_while_it_lasts(bench):
    stream, picker, board = Quotes(), Mock(wanted_contracts=frozenset([FAR])), Mock()
    board.wanted_contracts = frozenset([WHEAT, *(f"NOTHING{n}" for n in range(30))])
    for note in (lambda: [stream.subscribe(picker), stream.subscribe(board)], stream.renew_demand):
        bus.client().delete(price_demand.ASKED, price_demand.SHOWN)
        note()
        assert (price_demand.recent(price_demand.ASKED), price_demand.recent(price_demand.SHOWN)) == (
            [FAR],
            [WHEAT],
        )


def test_asking_again_does_not_change_the_order(bench):
    ranker = Priorities()
    for code in (WHEAT, SOY, WHEAT):
        price_demand.note(price_demand.ASKED, [code])
        first = ranker.rank(subscribed=()).contracts[:2]
    assert first == [SOY, WHEAT]


@pytest.mark.parametrize("path", ["orders", "orders/preview", f"contracts/{FAR}", f"contracts/{FAR}/bars"])
def test_wanting_a_contract_brings_its_price_though_the_login_is_full(bench, world, path):
    server = bench.server(subscriptions=1)
    bench.list(server, FAR, "470")
    gateway, account = Gateway(bench, server), world.customer()
    gateway.until(lambda: server.subscribed() == {CORN})
    api = world.api(account.customer.user)
    if path.startswith("orders"):
        order = {"client_order_id": "a", "contract": FAR, "side": "buy", "type": "market", "quantity": 1}
        assert api.post(path, order).json()["code"] == "stale_price"
    else:
        assert api.get(path).status_code == 200
    gateway.until(lambda: is_live(FAR))
    assert (world.place(account, 1, contract=FAR).status, is_live()) == ("pending", False)


def test_a_quiet_contract_stays_live_and_its_repeats_are_no_trades(bench):
    server = bench.server()
    gateway = Gateway(bench, server)
    gateway.until(lambda: server.subscribed())
    server.trade(server.corn, "451", 3)
    gateway.until(lambda: is_live(last=451) and stored("1m") == [(451, 451, 451, 451, 3)])
    first = quote()
    gateway.until(lambda: quote().received_at - first.received_at > timedelta(seconds=0.4))
    assert (is_live(), stored("1m")) == (True, [(451, 451, 451, 451, 3)])


@pytest.mark.parametrize("how", ["hung", "interrupted"])
def test_a_lost_price_is_stale_at_once_and_its_halt_stops_no_closing_order(bench, world, how):
    account, server = world.customer(), bench.server()
    world.trade(account, 1)
    server.change(server.corn, phase=Phase.HALTED)
    gateway = Gateway(bench, server, silent_seconds=0.5)
    gateway.until(lambda: quote().phase is Phase.HALTED)
    server.hang() if how == "hung" else server.do(lambda: server.api.session.interrupt(server.corn))
    gateway.until(faults.current)
    assert refusal_of(world.place, account, 1).code == "stale_price"
    assert world.place(account, -1).status == "pending"
    server.hang(False)


def test_history_is_taken_and_an_outage_leaves_no_gap(bench, monkeypatch):
    monkeypatch.setattr(backfill, "BARS_PER_TURN", 50)
    server, now = bench.server(), clock.now()
    for minutes_ago in range(130, 10, -1):
        server.trade(server.corn, "450", at=now - timedelta(minutes=minutes_ago))
    gateway = Gateway(bench, server)
    gateway.until(lambda: len(stored("1m")) == 120 and len(stored("1h")) == 3)
    server.do(lambda: setattr(server.login, "logons", type(server.login.logons)(0, 1)))
    server.cut()
    gateway.until(lambda: not is_live())
    server.trade(server.corn, "452", 5, at=now - timedelta(minutes=1))
    server.trade(server.corn, "451", 2, at=now)
    server.login.logons.most = 1
    gateway.until(lambda: stored("1m")[120:] == [(452, 452, 452, 452, 5), (451, 451, 451, 451, 2)])
    gateway.until(lambda: [bar[-1] for bar in stored("1h")] == [10, 60, 55, 2])
    assert stored("1d") == [(450, 452, 450, 451, 127)]


def test_an_impossible_bar_is_not_stored_and_the_other_spans_are(bench, monkeypatch):
    monkeypatch.setattr(backfill, "RETRY_SECONDS", 0)
    server, now = bench.server(), clock.now()
    server.trade(server.corn, "451", at=now - timedelta(minutes=5))
    server.trade(server.corn, "452", at=now + timedelta(days=400))
    server.change(server.corn, bids=[], asks=[], days={MONDAY: DayValues(*[Decimal(10**12)] * 4)})
    Gateway(bench, server).until(lambda: stored("1m") == [(451, 451, 451, 451, 1)])
    assert stored("1d") == []


def test_a_deleted_trade_leaves_the_chart(bench):
    server = bench.server()
    server.trade(server.corn, "451")
    gateway = Gateway(bench, server)
    gateway.until(lambda: is_live(last=451) and stored("1m"))
    good = list(server.corn.minutes)
    server.trade(server.corn, "453")
    gateway.until(lambda: stored("1m")[-1][1] == 453)
    server.change(server.corn, minutes=good)
    deleted = {"type": 0, "scaled_price": 4530000, "indicators": [8]}
    server.send(
        real_time_market_data=[{"contract_id": server.api.session.ids[server.corn], "corrections": [deleted]}]
    )
    gateway.until(lambda: stored("1m") == [(451, 451, 451, 451, 1)])


@pytest.mark.parametrize(
    ("has_history", "days"), [(True, (THURSDAY, FRIDAY, MONDAY)), (False, (FRIDAY, MONDAY))]
)
def test_missed_settlement_prices_are_recorded(bench, has_history, days):
    server, given = bench.server(), {THURSDAY: 448, FRIDAY: 449, MONDAY: 450}
    past = {day: DayValues(settlement=Decimal(price)) for day, price in given.items()}
    server.change(server.corn, days=past, has_history=has_history)
    Gateway(bench, server).until(lambda: settlements() == {day: given[day] for day in days})
    assert is_live()


def test_a_missed_settlement_price_in_the_wrong_unit_is_not_recorded(bench):
    server, given = bench.server(), {THURSDAY: "448", FRIDAY: "4.49", MONDAY: "450"}
    server.change(server.corn, days={day: DayValues(settlement=Decimal(p)) for day, p in given.items()})
    Gateway(bench, server).until(lambda: THURSDAY in settlements())
    assert settlements() == {THURSDAY: 448, MONDAY: 450}


@pytest.mark.parametrize("delay_ms", [0, 600_000])
def test_a_later_settlement_price_for_the_same_date_stands(bench, delay_ms):
    server = bench.server()
    server.change(server.corn, delay_ms=delay_ms)
    gateway = Gateway(bench, server)
    for price in (451, 452):
        server.settle(server.corn, price)
        gateway.until(lambda price=price: settlements().get(TUESDAY) == price)


def test_staff_see_why_a_contract_has_no_price(bench, world, settings):
    server, staff = bench.server(), Client()
    world.price("450", age_seconds=60)
    server.change(server.corn, delay_ms=600_000)
    gateway = Gateway(bench, server)
    gateway.until(faults.current)
    assert not is_live()
    staff.force_login(world.staff)
    staff.cookies[f"{settings.SESSION_COOKIE_NAME}_office"] = staff.cookies[
        settings.SESSION_COOKIE_NAME
    ].value
    staff.cookies[settings.LANGUAGE_COOKIE_NAME] = "en"
    assert "This login gets F.US.ZCEZ25 600 seconds late." in staff.get("/office/").text
    settings.METRICS_TOKEN, settings.CQG_URL = "token", server.url
    metrics = staff.get("/metrics", headers={"Authorization": "Bearer token"}).text
    assert 'portal_price_faults{cause="cqg_delayed"} 1.0' in metrics
    assert "prices" not in staff.get("/healthz").json()["down"]

    server.login.password = "changed"
    server.cut()
    gateway.until(lambda: "CQG refused the logon" in staff.get("/office/").text)
    assert "prices" in staff.get("/healthz").json()["down"]
