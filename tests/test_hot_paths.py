"""The number of statements on each hot path, which no number of accounts, orders or positions may raise."""

from contextlib import contextmanager
from decimal import Decimal
from functools import partial

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.core import clock
from accounts.core.days import book_date
from accounts.customers.locking import locked_if_free
from tests.support.earning import plan, put_on
from tests.support.world import CORN, JsonClient
from trading.markets import prices, selectors
from trading.orders.execution import outbox, reports
from trading.orders.messages import ExchangeStatus, Execution, Report
from trading.risk import engine
from trading.risk.models import MarginCall
from trading.settlement.models import Statement
from trading.settlement.posting import settle

ORDER = {"client_order_id": "a", "contract": CORN, "side": "buy", "type": "market", "quantity": 1}
pytestmark = pytest.mark.parametrize("many", [1, 6])


@pytest.fixture
def statements(world, monkeypatch):
    """Not the looks at the clock and the rulebook, which go by time, nor the tests' own savepoints."""
    monkeypatch.setattr(clock, "SPREAD_SECONDS", 600)
    monkeypatch.setattr(selectors, "FRESH_SECONDS", 600)

    @contextmanager
    def expect(count):
        with CaptureQueriesContext(connection) as captured:
            yield
        run = [each["sql"][:120] for each in captured if "SAVEPOINT" not in each["sql"]]
        assert len(run) == count, "\n".join(run)

    return expect


def holders(world, many):
    accounts = [world.customer() for _ in range(many)]
    for account in accounts:
        world.trade(account, 2)
    return accounts


def test_placing_an_order(world, statements, many):
    account = world.customer(10**10)
    for _ in range(many):
        world.trade(account, 1)
        world.working(account, 1, "440")
    api = world.api(account.customer.user)
    api.get("account")
    with statements(6):
        assert api.post("orders", ORDER).status_code == 201


def test_sending_and_answers(world, statements, many):
    for _ in range(many):
        world.place(world.customer(), 1)
    with statements(1):
        sent = outbox.take()

    def answers(status, **more):
        return [
            Report(
                ref=each.ref,
                status=status,
                account=each.account,
                contract=CORN,
                side=each.terms.side,
                **more,
            )
            for each in sent
        ]

    with statements(6):
        assert reports.receive_together(answers(ExchangeStatus.WORKING, filled_quantity=0)) == many
    trade = Execution(id="1", quantity=1, price=Decimal(450), time=clock.now())
    with statements(8 + 7 * many):
        assert (
            reports.receive_together(answers(ExchangeStatus.FILLED, filled_quantity=1, execution=trade))
            == many
        )


def test_a_tick_costs_nothing_until_it_makes_calls(world, statements, many, monkeypatch):
    monkeypatch.setattr(engine, "UPKEEP_EVERY", engine.UPKEEP_EVERY * 600)
    holders(world, many)
    watcher = engine.Watcher()
    watcher.step([])
    for price, count in (("451", 0), ("439", 13), ("438", 0)):
        watcher.see(prices.encode(world.price(price)))
        with statements(count):
            watcher.step([])
    assert MarginCall.objects.count() == many


def test_the_day_close(world, statements, many):
    ids = [account.id for account in holders(world, many)]
    with statements(10), locked_if_free(ids) as accounts:
        settle(accounts.values(), book_date(clock.now()), lambda code: Decimal(451))
    assert Statement.objects.count() == many


def test_a_browsers_preview(world, statements, many):
    account = world.customer(10**10)
    for _ in range(many):
        world.trade(account, 1)
    browser = JsonClient()
    browser.force_login(account.customer.user)
    browser.get("account")
    with statements(4):
        assert browser.post("orders/preview", ORDER).status_code == 200


def test_a_fee_plan_adds_no_statement(world, statements, many):
    def cost(act):
        with CaptureQueriesContext(connection) as captured:
            act()
        return len(captured)

    standard, *favoured = accounts = [world.customer(10**10) for _ in range(1 + many)]
    for account in favoured:
        put_on(plan(f"Plan {account.id}", fee=1000), account)
    for account in accounts:
        world.trade(account, 1)

    assert len({cost(partial(world.trade, account, 1)) for account in accounts}) == 1
    assert world.figures(favoured[0]).balance - world.figures(standard).balance == 2 * 349_000
