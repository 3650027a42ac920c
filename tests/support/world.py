"""A broker's day in a few words. The test plays the exchange, through the calls that the gateway makes."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import count
from threading import Barrier

import pytest
from django.db import connection
from django.test import Client
from django.utils import timezone
from knox.models import AuthToken

from accounts.core import clock
from accounts.core.days import book_date, next_weekday
from accounts.core.db.libpq import execute
from accounts.core.redis import bus, presence
from accounts.core.refusals import Refusal
from accounts.funding.deposits import confirm_deposit
from accounts.notices.models import Notice
from accounts.users.models import User
from portal.sandbox.customers import invent_customer
from trading.markets import decisions, prices
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders import services
from trading.orders.execution import outbox, reports
from trading.orders.messages import ExchangeStatus, Execution, Report, RequestType
from trading.orders.models import Order
from trading.orders.terms import NO_BRACKET, OrderType, Side, Terms
from trading.risk import ladder
from trading.risk.selectors import overview
from trading.settlement import day_close
from trading.settlement.statements import Period, issued

CORN = "ZCEZ25"
TUESDAY = "2025-05-20T10:00+07:00"


def terms(lots, price=None, contract=CORN, **more):
    """Negative lots sell. With a price it is a limit order."""
    return Terms(
        contract=contract,
        side=Side.BUY if lots > 0 else Side.SELL,
        quantity=abs(lots),
        limit_price=None if price is None else Decimal(price),
        **{"type": OrderType.MARKET if price is None else OrderType.LIMIT, **more},
    )


def refusal_of(act, *args, **kwargs):
    with pytest.raises(Refusal) as raised:
        act(*args, **kwargs)
    return raised.value


def statement(account_id, day):
    found = issued(account_id=account_id, period=Period(day, day))
    return found and found.figures


def race(*acts):
    """Run the acts at once, each on a connection of its own. Returns each result or refusal."""
    start = Barrier(len(acts))

    def run(act):
        try:
            start.wait()
            return act()
        except Refusal as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(acts)) as pool:
        return list(pool.map(run, acts))


def impatiently(act):
    """The same for one act, which hardly waits for a lock that the caller holds."""

    def run():
        execute("SET lock_timeout = '50ms'")
        try:
            return act()
        finally:
            execute("RESET lock_timeout")

    return race(run)[0]


def hanoi(moment):
    return datetime.fromisoformat(f"{moment}+07:00")


class World:
    def __init__(self):
        self._serial = count(1)
        self.staff = User.objects.create_superuser("staff", password="staff-password")
        self.at(TUESDAY)
        self.link(up=True)
        self.price("450")

    def at(self, moment):
        clock.move_to(datetime.fromisoformat(moment))

    def link(self, *, up):
        bus.client().set(f"up:{presence.LINK}", 1) if up else presence.clear(presence.LINK)

    def price(self, price, contract=CORN, settlement=None, age_seconds=0, **more):
        product, now = rulebook().contract(contract).product, clock.now()
        today = rulebook().trade_date(product, now)
        known = prices.latest([contract]).get(contract)
        quote = Quote(
            contract=contract,
            time=now,
            received_at=timezone.now() - timedelta(seconds=age_seconds),
            last=Decimal(price),
            traded_on=today,
            settlement=Decimal(settlement or (known.settlement if known else price)),
            settled_on=rulebook().previous_trade_date(product, today),
            **more,
        )
        prices.publish([quote])
        return quote

    def decide(self, table, *rows, on=None):
        """Put figures in force, as staff would."""
        given = {f"Row {number}": row for number, row in enumerate(rows, 1)}
        day = date.fromisoformat(on) if on else book_date(clock.now())
        draft = decisions.draft(table=table, reference="Test", effective_from=day, rows=given, by=self.staff)
        return decisions.confirm(decision_id=draft.id, by=self.staff)

    def close_day(self, **settlements):
        """Move to the same time on the next weekday. Returns the close if it waits for a price."""
        day = book_date(clock.now())
        day_close.enter_settlements(
            trade_date=day, settlements={code: Decimal(p) for code, p in settlements.items()}
        )
        clock.move_to(clock.now() + (next_weekday(day) - day))
        waiting = day_close.close_due_days()
        rulebook(fresh=True)
        return waiting

    def customer(self, cash=100_000_000, kind="individual", **more):
        return invent_customer(
            kind=kind, cash=cash, by=self.staff, password="customer-password", **more
        ).account

    def deposit(self, account, amount):
        reference = f"FT{next(self._serial)}"
        return confirm_deposit(account_id=account.id, amount=amount, bank_reference=reference, by=self.staff)

    def figures(self, account):
        return overview(account.id).valuation.figures

    def positions(self, account):
        return {each.contract: each.quantity for each in overview(account.id).valuation.positions}

    def notices(self, account, kind):
        return list(Notice.objects.filter(account=account, kind=kind).order_by("id"))

    def api(self, user, language="en"):
        token = AuthToken.objects.create(user)[1]
        return JsonClient(headers={"Authorization": f"Bearer {token}", "Accept-Language": language})

    # The customer

    def place(self, account, *args, key=None, bracket=NO_BRACKET, queue=False, trail=None, **kwargs):
        return services.place_order(
            account_id=account.id,
            client_order_id=key or f"order-{next(self._serial)}",
            terms=terms(*args, **kwargs),
            bracket=bracket,
            queue=queue,
            trail=trail,
            by=account.customer.user,
        )

    def amend(self, order, **changes):
        user = order.account.customer.user
        return services.amend_order(account_id=order.account_id, order_id=order.id, by=user, **changes)

    def cancel(self, order):
        return services.cancel_order(
            account_id=order.account_id, order_id=order.id, by=order.account.customer.user
        )

    # The exchange

    def send(self):
        """All that the gateway would send now."""
        return outbox.take()

    def report(self, order, status="working", *, ref=None, fill=None, total=None, execution_id=None):
        """`fill` is (lots, price), and `total` what the exchange says is filled with it."""
        order.refresh_from_db()
        execution = fill and Execution(
            id=execution_id or f"E{next(self._serial)}",
            quantity=fill[0],
            price=Decimal(fill[1]),
            time=clock.now(),
        )
        report = Report(
            ref=ref or order.instructions.filter(ask=RequestType.NEW).latest("id").ref,
            status=ExchangeStatus(status),
            account=order.account.exchange_id,
            contract=order.contract,
            side=Side(order.side),
            filled_quantity=order.filled_quantity + (fill[0] if fill else 0) if total is None else total,
            execution=execution,
        )
        reports.receive(report)
        order.refresh_from_db()
        return report

    def fill_forced(self, account, price, lots=None):
        """Assess the account, and have the exchange fill what that sends. Returns the signed lots sent."""
        ladder.assess(account_id=account.id)
        asked = []
        for request in self.send():
            order = Order.objects.get(instructions__ref=request.ref)
            if request.ask is RequestType.CANCEL:
                self.report(order, "cancelled", ref=request.ref)
                continue
            if request.ask is RequestType.AMEND or not order.is_forced:
                self.report(order, ref=request.ref)
                continue
            filled = order.quantity if lots is None else lots
            status = "filled" if filled == order.quantity else "cancelled" if filled else "rejected"
            self.report(order, status, fill=(filled, price) if filled else None)
            asked.append(Side(order.side).sign * order.quantity)
        return asked

    def working(self, account, *args, **kwargs):
        order = self.place(account, *args, **kwargs)
        self.send()
        self.report(order)
        return order

    def trade(self, account, lots, price="450", contract=CORN):
        self.price(price, contract)
        order = self.place(account, lots, contract=contract)
        self.send()
        self.report(order, "filled", fill=(abs(lots), price))
        return order


class JsonClient(Client):
    def get(self, path, data=None, **more):
        return super().get(f"/api/v1/{path}", data, **more)

    def post(self, path, data=None, **more):
        return super().post(f"/api/v1/{path}", data or {}, content_type="application/json", **more)

    def put(self, path, data):
        return super().put(f"/api/v1/{path}", data, content_type="application/json")

    def patch(self, path, data):
        return super().patch(f"/api/v1/{path}", data, content_type="application/json")

    def delete(self, path):
        return super().delete(f"/api/v1/{path}")
