"""The accounts' part of the day close: posting fees and realised P&L, and issuing the statement, once."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal
from functools import cache
from typing import Any

from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import F, OuterRef, QuerySet, Subquery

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
from trading.orders.valuation.portfolio import Held, Portfolio
from trading.positions import margin
from trading.positions.fifo import Lots
from trading.positions.margin import Level, convert
from trading.positions.models import Position
from trading.risk import day_closes, forced_closes
from trading.settlement import realized, statements
from trading.settlement.daily_pnl import daily_points
from trading.settlement.models import Statement
from trading.settlement.realized import Traded

PriceOf = Callable[[str], Decimal | None]
_mark_posted = PreparedSql("UPDATE orders_fill SET posted_on = $2 WHERE id = ANY($1)")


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
            lots = fill.lots
            self.traded[fill.contract].append(Lots(lots, fill.price))
            # The position itself may hold the next day's fills by now, so its cost is carried here.
            self.costs[fill.contract] += lots * fill.price
            if fill.realized_pnl:
                point_value = rulebook().contract(fill.contract).product.point_value
                self.costs[fill.contract] += fill.realized_pnl / point_value
        codes = sorted({*self.carried, *self.traded})
        self.net = {code: sum(n for n, _ in self.carried[code] + self.traded[code]) for code in codes}
        self.open = [code for code in codes if self.net[code]]

    def figures(
        self, closing_balance: int, quotes: Mapping[str, Quote], day: date, for_delivery: Mapping[str, int]
    ) -> margin.Figures:
        """At the day's end, with `quotes` from `settlement_quotes`."""
        held = {c: Held(self.net[c], self.costs[c], for_delivery.get(c, 0)) for c in self.open}
        book = Portfolio(self.account, held).book(rulebook(), quotes, _noon(day))
        return margin.figures(replace(book, cash=closing_balance))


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
    posted = _posted([each.account.id for each in days if realized.corrects_a_closed_day(each.fills)])
    post_all([one for each in days for one in _movements(each, day, posted[each.account.id])], on=day)
    _mark_posted([fill.id for each in days for fill in each.fills], day)
    for each in days:
        if each.fills:
            announce(each.account, "account")

    ids = [each.account.id for each in days]
    issued = statements.from_ledger(account_ids=ids, first=day, last=day)
    for_delivery, quotes = defaultdict[int, dict[str, int]](dict), settlement_quotes(prices, day)
    for id_, code, lots in _registered(ids):
        for_delivery[id_][code] = lots
    limit = rulebook().policy(day).closes_in_a_row
    for each in days:
        statement = issued[each.account.id]
        figures = each.figures(statement.closing_balance, quotes, day, for_delivery[each.account.id])
        complete(statement, each, figures, prices)
        if statement.closes_short >= limit:
            forced_closes.after_days_short(each.account, days=statement.closes_short)
    bulk.insert(list(issued.values()))
    return missing


def settlement_quotes(prices: Mapping[str, Decimal], day: date) -> dict[str, Quote]:
    noon = _noon(day)
    return {
        code: Quote(contract=code, time=noon, received_at=noon, settlement=p) for code, p in prices.items()
    }


def complete(statement: Statement, day: Day, figures: margin.Figures, prices: Mapping[str, Decimal]) -> None:
    """Fill in all of a statement but its cash: the positions, and what follows from their prices."""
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
    statement.unrealized_pnl, statement.required_margin = figures.unrealized_pnl, figures.required_margin
    counts = not day.open or day_closes.counts(statement.trade_date, day.open)
    statement.closes_short = day.short_before + counts if figures.margin_level is not Level.OK else 0


def posted_fills() -> QuerySet[Fill, Any]:
    """As rows of `Traded`."""
    return Fill.objects.exclude(posted_on=None).annotate(day=F("posted_on")).values_list(*Traded._fields)


def last_statements(account_ids: list[int], *, before: date = date.max) -> dict[int, Statement]:
    return {statement.account_id: statement for statement in _last_statements(account_ids, before)}


def by_account(rows: Iterable[Any]) -> defaultdict[int, list[Traded]]:
    fills = defaultdict[int, list[Traded]](list)
    for fill in map(Traded._make, rows):
        fills[fill.account].append(fill)
    return fills


def _days(accounts: Collection[Account], day: date) -> list[Day]:
    """Of those that have no statement for it yet."""
    ids = [account.id for account in accounts]
    last, fills = last_statements(ids), by_account(_unposted(ids))
    accounts = [each for each in accounts if each.id not in last or last[each.id].trade_date < day]
    mixed = [each for each in accounts if realized.is_out_of_order(fills[each.id], day)]
    posted = _posted([account.id for account in mixed])
    for account in mixed:
        fills[account.id] = _put_in_order(account, posted[account.id], fills[account.id], day)
    # A fill of a night session waits for its own date; one that came late joins this close.
    return [Day(each, last.get(each.id), [f for f in fills[each.id] if f.day <= day]) for each in accounts]


def _put_in_order(account: Account, posted: list[Traded], unposted: list[Traded], day: date) -> list[Traded]:
    announce(account, "account")
    ordered = realized.in_order_of_days(posted, unposted, day, rulebook())
    moved = [Fill(id=fill.id, realized_pnl=fill.realized_pnl) for fill in set(ordered) - set(unposted)]
    Fill.objects.bulk_update(moved, ["realized_pnl"])
    return ordered


def _posted(account_ids: list[int]) -> defaultdict[int, list[Traded]]:
    return by_account(posted_fills().filter(account__in=account_ids) if account_ids else ())


@cache
def _noon(day: date) -> datetime:
    return datetime.combine(day, time(12), VIETNAM)


def _movements(of: Day, day: date, posted: list[Traded]) -> Iterator[Movement]:
    account, fills, source = of.account, of.fills, f"{of.account.number} {day}"
    fees, owed = sum(fill.fee for fill in fills), sum(fill.exchange_fee for fill in fills)
    if fees or owed:  # Art. 24
        credits = {Book.CUSTOMER: -fees, Book.FEES_OWED: owed, Book.FEES_EARNED: fees - owed}
        yield Movement(account, Entry.Kind.FEES, source, credits)
    if taxes := sum(fill.tax for fill in fills):
        yield Movement(account, Entry.Kind.TAXES, source, {Book.CUSTOMER: -taxes, Book.TAXES_OWED: taxes})
    if pnl := realized.payment(fills, day, rulebook(), posted):
        yield Movement(account, Entry.Kind.REALIZED_PNL, source, {Book.CUSTOMER: pnl, Book.CLEARING: -pnl})


def _in_dong(points: dict[str, Decimal], day: date) -> int:
    rules = rulebook()
    products = {code: rules.contract(code).product for code in points}
    amounts = [(product.currency, points[code] * product.point_value) for code, product in products.items()]
    return convert(amounts, {currency: rules.rate(currency, day).conversion for currency, _ in amounts})


@prepared
def _last_statements(account_ids: Parameter, before: Parameter) -> QuerySet[Statement]:
    earlier = Statement.objects.filter(account=OuterRef("id"), trade_date__lt=before)
    latest = earlier.order_by("-trade_date").values("id")[:1]
    ids = Account.objects.filter(among("id", account_ids)).values(latest=Subquery(latest))
    # As a join it can be planned very badly.
    return Statement.objects.filter(among("id", ArraySubquery(ids)))


@prepared
def _unposted(account_ids: Parameter) -> QuerySet[Fill, Any]:
    fills = Fill.objects.filter(among("account", account_ids), posted_on=None)
    return fills.annotate(day=F("trade_date")).values_list(*Traded._fields)


@prepared
def _registered(account_ids: Parameter) -> QuerySet[Position, tuple[int, str, int]]:
    held = Position.objects.filter(among("account", account_ids), delivery_lots__gt=0)
    return held.values_list("account", "contract", "delivery_lots")
