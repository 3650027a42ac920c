"""The accounts' part of the day close: posting fees and realised P&L, and issuing the statement, once."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal
from typing import Any, NamedTuple

from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import OuterRef, QuerySet, Subquery

from accounts.core.days import VIETNAM
from accounts.core.db import bulk
from accounts.core.db.prepared import Parameter, PreparedSql, among, prepared
from accounts.core.money import spell
from accounts.customers.locking import announce
from accounts.customers.models import Account
from accounts.ledger.models import Book, Entry
from accounts.ledger.services import Movement, post_all
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders.models import Fill
from trading.orders.terms import Side
from trading.orders.valuation.portfolio import Held, Portfolio
from trading.positions import margin
from trading.positions.fifo import Lots
from trading.positions.margin import Level, convert
from trading.positions.models import Position
from trading.risk import forced_closes
from trading.settlement import statements
from trading.settlement.daily_pnl import daily_points
from trading.settlement.models import Statement

PriceOf = Callable[[str], Decimal | None]
_mark_posted = PreparedSql("UPDATE orders_fill SET posted_on = $2 WHERE id = ANY($1)")


class Traded(NamedTuple):
    """As much of a fill as the close needs."""

    id: int
    account: int
    contract: str
    side: str
    quantity: int
    price: Decimal
    currency: str
    realized_pnl: Decimal
    fee: int
    exchange_fee: int
    tax: int


class Day:
    """An account's trade date: what it carried in, and what it traded."""

    def __init__(self, account: Account, last: Statement | None, fills: list[Traded]) -> None:
        self.account, self.fills, self.short_before = account, fills, last.closes_short if last else 0
        self.carried, self.traded = defaultdict[str, list[Lots]](list), defaultdict[str, list[Lots]](list)
        self.costs = defaultdict[str, Decimal](Decimal)
        for held in last.positions if last else []:
            self.carried[held["contract"]].append(Lots(held["quantity"], Decimal(held["settlement_price"])))
            self.costs[held["contract"]] = Decimal(held["cost"])
        for fill in fills:
            lots = Side(fill.side).sign * fill.quantity
            self.traded[fill.contract].append(Lots(lots, fill.price))
            # The position itself may hold the next day's fills by now, so its cost is carried here.
            point_value = rulebook().contract(fill.contract).product.point_value
            self.costs[fill.contract] += lots * fill.price + fill.realized_pnl / point_value
        codes = sorted({*self.carried, *self.traded})
        self.net = {code: sum(n for n, _ in self.carried[code] + self.traded[code]) for code in codes}
        self.open = [code for code in codes if self.net[code]]


def settle(accounts: Collection[Account], day: date, price_of: PriceOf) -> set[str]:
    """Of locked accounts. Returns the contracts with no settlement price, whose holders are left alone."""
    days = _days(accounts, day)
    prices = {
        code: price
        for code in {c for each in days for c in each.open}
        if (price := price_of(code)) is not None
    }
    missing = {code for each in days for code in each.open if code not in prices}
    days = [each for each in days if each.net and missing.isdisjoint(each.open)]
    post_all([movement for each in days for movement in _movements(each, day)], on=day)
    _mark_posted([fill.id for each in days for fill in each.fills], day)
    for each in days:
        if each.fills:
            announce(each.account, "account")

    ids = [each.account.id for each in days]
    issued = statements.from_ledger(account_ids=ids, first=day, last=day)
    for_delivery = {(id_, code): lots for id_, code, lots in _registered(ids)}
    noon = datetime.combine(day, time(12), VIETNAM)
    quotes = {
        code: Quote(contract=code, time=noon, received_at=noon, settlement=p) for code, p in prices.items()
    }
    for each in days:
        held = {
            c: Held(each.net[c], each.costs[c], for_delivery.get((each.account.id, c), 0)) for c in each.open
        }
        book = Portfolio(each.account, held).book(rulebook(), quotes, noon)
        _complete(issued[each.account.id], each, book, prices)
    bulk.insert(list(issued.values()))
    return missing


def _days(accounts: Collection[Account], day: date) -> list[Day]:
    """Of those that have no statement for it yet."""
    ids = [account.id for account in accounts]
    last = {statement.account_id: statement for statement in _last_statements(ids)}
    fills = defaultdict[int, list[Traded]](list)
    for fill in map(Traded._make, _unposted(ids, day)):
        fills[fill.account].append(fill)
    return [
        Day(account, last.get(account.id), fills[account.id])
        for account in accounts
        if account.id not in last or last[account.id].trade_date < day
    ]


def _complete(statement: Statement, day: Day, book: margin.Book, prices: Mapping[str, Decimal]) -> None:
    """At the settlement prices. So many closes in a row under the call level bring a forced close."""
    points = {
        code: daily_points(day.carried[code], day.traded[code], prices.get(code) if lots else None)
        for code, lots in day.net.items()
    }
    statement.daily_pnl = _in_dong(points, statement.trade_date)
    statement.positions = [
        {
            "contract": code,
            "quantity": day.net[code],
            "cost": spell(day.costs[code]),
            "settlement_price": spell(prices[code]),
        }
        for code in day.open
    ]
    figures = margin.figures(replace(book, cash=statement.closing_balance))
    statement.unrealized_pnl, statement.required_margin = figures.unrealized_pnl, figures.required_margin
    statement.closes_short = day.short_before + 1 if figures.margin_level is not Level.OK else 0
    if statement.closes_short >= rulebook().policy(statement.trade_date).closes_in_a_row:
        forced_closes.after_days_short(day.account, days=statement.closes_short)


def _movements(of: Day, day: date) -> Iterator[Movement]:
    account, fills, source = of.account, of.fills, f"{of.account.number} {day}"
    fees, owed = sum(fill.fee for fill in fills), sum(fill.exchange_fee for fill in fills)
    if fees or owed:  # Art. 24
        credits = {Book.CUSTOMER: -fees, Book.FEES_OWED: owed, Book.FEES_EARNED: fees - owed}
        yield Movement(account, Entry.Kind.FEES, source, credits)
    if taxes := sum(fill.tax for fill in fills):
        yield Movement(account, Entry.Kind.TAXES, source, {Book.CUSTOMER: -taxes, Book.TAXES_OWED: taxes})
    if pnl := _at_payment_rates(fills, day):
        yield Movement(account, Entry.Kind.REALIZED_PNL, source, {Book.CUSTOMER: pnl, Book.CLEARING: -pnl})


def _at_payment_rates(fills: list[Traded], day: date) -> int:
    """The net of each currency is paid at one rate for a profit and another for a loss."""
    net = defaultdict[str, Decimal](Decimal)
    for fill in fills:
        net[fill.currency] += fill.realized_pnl
    rates = {currency: rulebook().rate(currency, day) for currency in net}
    return convert(net.items(), {c: rate.profit if net[c] > 0 else rate.loss for c, rate in rates.items()})


def _in_dong(points: dict[str, Decimal], day: date) -> int:
    rules = rulebook()
    products = {code: rules.contract(code).product for code in points}
    amounts = [(product.currency, points[code] * product.point_value) for code, product in products.items()]
    return convert(amounts, {currency: rules.rate(currency, day).conversion for currency, _ in amounts})


@prepared
def _last_statements(account_ids: Parameter) -> QuerySet[Statement]:
    latest = Statement.objects.filter(account=OuterRef("id")).order_by("-trade_date").values("id")[:1]
    ids = Account.objects.filter(among("id", account_ids)).values(latest=Subquery(latest))
    # As a join it can be planned very badly.
    return Statement.objects.filter(among("id", ArraySubquery(ids)))


@prepared
def _unposted(account_ids: Parameter, day: Parameter) -> QuerySet[Fill, Any]:
    """A fill of a night session waits for its own date; one that came late joins this close."""
    fills = Fill.objects.filter(among("account", account_ids), posted_on=None, trade_date__lte=day)
    return fills.values_list(*Traded._fields)


@prepared
def _registered(account_ids: Parameter) -> QuerySet[Position, tuple[int, str, int]]:
    held = Position.objects.filter(among("account", account_ids), delivery_lots__gt=0)
    return held.values_list("account", "contract", "delivery_lots")
