"""One account's part of the day close."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal

from accounts.core.days import VIETNAM
from accounts.core.money import spell
from accounts.customers.locking import announce, locked
from accounts.customers.models import Account
from accounts.ledger.models import Book, Entry
from accounts.ledger.services import post
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders.models import Fill
from trading.orders.portfolio import Held, Portfolio
from trading.positions import margin
from trading.positions.fifo import Lots
from trading.positions.margin import Level, convert
from trading.positions.models import Position
from trading.risk import forced
from trading.settlement import statements
from trading.settlement.daily_pnl import daily_points
from trading.settlement.models import Statement


def settle_account(*, account_id: int, day: date, price_of: Callable[[str], Decimal | None]) -> set[str]:
    """Post the day's fees and realised P&L and issue the statement, once.

    If a settlement price is missing, do nothing and return the contracts that lack one.
    """
    with locked(account_id) as account:
        last = Statement.objects.filter(account=account).order_by("trade_date").last()
        if last and last.trade_date >= day:
            return set()
        # A fill of a night session waits for its own date; one that came late joins this close.
        fills = list(Fill.objects.filter(account=account, posted_on=None, trade_date__lte=day))
        carried, traded = defaultdict[str, list[Lots]](list), defaultdict[str, list[Lots]](list)
        costs = defaultdict[str, Decimal](Decimal)
        for held in last.positions if last else []:
            carried[held["contract"]].append(Lots(held["quantity"], Decimal(held["settlement_price"])))
            costs[held["contract"]] = Decimal(held["cost"])
        for fill in fills:
            traded[fill.contract].append(Lots(fill.lots, fill.price))
            # The position itself may hold the next day's fills by now, so its cost is carried here.
            point_value = rulebook().contract(fill.contract).product.point_value
            costs[fill.contract] += fill.lots * fill.price + fill.realized_pnl / point_value
        net = {code: sum(n for n, _ in carried[code] + traded[code]) for code in sorted({*carried, *traded})}
        prices = {code: price for code in net if net[code] and (price := price_of(code)) is not None}
        missing = {code for code in net if net[code] and code not in prices}
        if missing or not net:
            return missing
        _post(account, day, fills)
        statement = statements.from_ledger(account_id=account.id, first=day, last=day)
        statement.daily_pnl = _in_dong(
            {code: daily_points(carried[code], traded[code], prices.get(code)) for code in net}, day
        )
        statement.positions = [
            {
                "contract": code,
                "quantity": net[code],
                "cost": spell(costs[code]),
                "settlement_price": spell(price),
            }
            for code, price in prices.items()
        ]
        _judge_margin(account, statement, last.closes_short if last else 0)
        statement.save()
    return set()


def _judge_margin(account: Account, statement: Statement, short_before: int) -> None:
    """At the settlement prices. So many closes in a row under the call level bring a forced close."""
    rules, day = rulebook(), statement.trade_date
    for_delivery = dict(Position.objects.filter(account=account).values_list("contract", "delivery_lots"))
    noon = datetime.combine(day, time(12), VIETNAM)
    held, quotes = Portfolio(account), {}
    for each in statement.positions:
        code, price = each["contract"], Decimal(each["settlement_price"])
        held.positions[code] = Held(each["quantity"], Decimal(each["cost"]), for_delivery.get(code, 0))
        quotes[code] = Quote(contract=code, time=noon, received_at=noon, settlement=price)
    figures = margin.figures(replace(held.book(rules, quotes, noon), cash=statement.closing_balance))
    statement.unrealized_pnl, statement.required_margin = figures.unrealized_pnl, figures.required_margin
    statement.closes_short = short_before + 1 if figures.margin_level is not Level.OK else 0
    if statement.closes_short >= rules.policy(day).closes_in_a_row:
        forced.after_days_short(account, days=statement.closes_short)


def _post(account: Account, day: date, fills: list[Fill]) -> None:
    if not fills:
        return
    announce(account, "account")
    source = f"{account.number} {day}"
    fees, owed = sum(fill.fee for fill in fills), sum(fill.exchange_fee for fill in fills)
    if fees or owed:  # Art. 24
        credits = {Book.CUSTOMER: -fees, Book.FEES_OWED: owed, Book.FEES_EARNED: fees - owed}
        post(account, kind=Entry.Kind.FEES, source=source, credits=credits, on=day)
    if taxes := sum(fill.tax for fill in fills):
        credits = {Book.CUSTOMER: -taxes, Book.TAXES_OWED: taxes}
        post(account, kind=Entry.Kind.TAXES, source=source, credits=credits, on=day)
    if pnl := _at_payment_rates(fills, day):
        credits = {Book.CUSTOMER: pnl, Book.CLEARING: -pnl}
        post(account, kind=Entry.Kind.REALIZED_PNL, source=source, credits=credits, on=day)
    Fill.objects.filter(id__in=[fill.id for fill in fills]).update(posted_on=day)


def _at_payment_rates(fills: list[Fill], day: date) -> int:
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
