"""The day close. It can be started twice, or die half-way: each account is settled once, under its lock."""

from collections.abc import Callable, Collection, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date, datetime, time
from decimal import Decimal
from functools import cache, partial

from django.db import connection, transaction
from django.db.models import Exists, Func, JSONField, Max, Min, OuterRef, Value
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import VIETNAM, book_date, next_weekday
from accounts.core.refusals import Reason
from accounts.customers.locking import locked, locked_if_free
from accounts.customers.models import Account
from trading.markets import prices
from trading.markets.expansions import record_expansions
from trading.markets.models import SettlementPrice
from trading.markets.selectors import rulebook
from trading.orders.entry.context import find_contract
from trading.orders.models import Fill
from trading.positions.models import Position
from trading.settlement import endings
from trading.settlement.models import DayClose, Statement
from trading.settlement.posting import settle

BATCH = 250
"""Accounts settled in one transaction. Their orders wait for it."""

Work = Callable[[Collection[Account]], set[str]]
"""Something done to locked accounts. It returns the contracts whose prices it lacked."""

PRICE_IN_USE = Reason(
    "price_in_use", _("Statements of {trade_date} already rest on the settlement price of {contract}.")
)


PRICE_OF_THE_FUTURE = Reason(
    "price_of_the_future", _("There are no settlement prices for a date after {today:date}.")
)


def close_due_days() -> DayClose | None:
    """Close each trade date that has ended, in order. Return the close that waits for prices, if any."""
    day, today = first_open_day(), book_date(clock.now())
    while day < today:
        close = _close(day)
        if close.finished_at is None:
            return close
        day = next_weekday(day)
    return None


def first_open_day() -> date:
    if last := DayClose.objects.exclude(finished_at=None).aggregate(day=Max("trade_date"))["day"]:
        return next_weekday(last)
    begun = DayClose.objects.aggregate(day=Min("trade_date"))["day"]
    return begun or book_date(Account.objects.aggregate(first=Min("opened_at"))["first"] or clock.now())


def enter_settlements(*, trade_date: date, settlements: Mapping[str, Decimal]) -> None:
    """Prices entered by staff. They stand over the exchange's, until a statement has used one."""
    if trade_date > (today := book_date(clock.now())):
        raise PRICE_OF_THE_FUTURE(today=today)
    by_code, in_use = by_contract(settlements, trade_date), prices_in_use(trade_date)
    for code, price in by_code.items():
        if in_use.get(code, price) != price:
            raise PRICE_IN_USE(trade_date=trade_date, contract=code)
    prices.record_settlements(trade_date=trade_date, prices=by_code, overwrite=True)
    transaction.on_commit(lambda: follow_prices(trade_date, by_code), robust=True)


def follow_prices(day: date, settlements: Mapping[str, Decimal]) -> None:
    """Bring bands and marks into line with prices that staff have given a day. It can be repeated."""
    for each in begun_days(day):  # Each day's limits rest on those of the day before.
        record_expansions(each)
    rules, changed = rulebook(), []
    for code, quote in prices.latest(settlements).items():
        price, product = settlements[code], rules.contract(code).product
        is_day_before = quote.settled_on and rules.previous_trade_date(product, quote.settled_on) == day
        if quote.settled_on == day and quote.settlement != price:
            changed.append(replace(quote, settlement=price))
        elif is_day_before and quote.prior_settlement not in (None, price):
            changed.append(replace(quote, prior_settlement=price))
    if changed:
        prices.keep(changed)
        prices.publish(changed)


def begun_days(since: date) -> list[date]:
    closes = DayClose.objects.filter(trade_date__gte=since).order_by("trade_date")
    return list(closes.values_list("trade_date", flat=True))


def prices_in_use(day: date) -> dict[str, Decimal | None]:
    """The contracts whose price a statement of the day has used, with that day's price."""
    known = dict(SettlementPrice.objects.filter(trade_date=day).values_list("contract", "price"))
    return {code: known.get(code) for code, _price in stated_prices(day)}


def stated_prices(day: date) -> list[tuple[str, Decimal]]:
    """Each contract and settlement price that stands on a statement of the day."""
    columns = (
        Func("positions", Value(f"$[*].{name}"), function="jsonb_path_query", output_field=JSONField())
        for name in ("contract", "settlement_price")
    )
    stated = Statement.objects.filter(trade_date=day).values_list(*columns).distinct()
    return [(code, Decimal(price)) for code, price in stated]


def by_contract(settlements: Mapping[str, Decimal], day: date) -> dict[str, Decimal]:
    """With each LME rolling symbol replaced by the contract that it stood for on that day."""
    noon = datetime.combine(day, time(12), VIETNAM)
    return {find_contract(code, noon).code: price for code, price in settlements.items()}


def _close(day: date) -> DayClose:
    close, _created = DayClose.objects.get_or_create(trade_date=day)
    holds = Exists(Position.objects.filter(account=OuterRef("id")))
    traded = Exists(Fill.objects.filter(account=OuterRef("id"), posted_on=None))
    price_of = cache(partial(settlement_price, day))
    record_expansions(day)
    endings.cancel_outlived_orders(day)
    endings.settle_in_cash(day, endings.final_price)
    unfinished = DayClose.objects.filter(id=close.id, finished_at=None)
    settled = Statement.objects.filter(account=OuterRef("id"), trade_date=day)
    due = Account.objects.filter(holds | traded).annotate(settled=Exists(settled)).order_by("id")
    accounts = dict(due.values_list("id", "settled"))
    waiting = [id_ for id_, is_settled in accounts.items() if not is_settled]
    missing: set[str] = set()
    done = len(accounts) - len(waiting)
    for batch, lacking in in_batches(partial(settle, day=day, price_of=price_of), waiting):
        missing, done = missing | lacking, done + len(batch)
        unfinished.update(accounts=len(accounts), accounts_done=done)
    unfinished.update(accounts=len(accounts), accounts_done=len(accounts) - (len(waiting) if missing else 0))
    unfinished.update(missing_prices=sorted(missing), finished_at=None if missing else clock.now())
    close.refresh_from_db()
    return close


def in_batches(work: Work, account_ids: list[int]) -> Iterator[tuple[list[int], set[str]]]:
    """Yield each batch, in order, once it has committed, with what `work` returned for it.

    Two run at a time, so that PostgreSQL writes one while Python works out the next.
    """

    def on_a_thread(batch: list[int]) -> set[str]:
        try:
            return _locking(work, batch)
        finally:
            connection.close()

    batches = [account_ids[start : start + BATCH] for start in range(0, len(account_ids), BATCH)]
    if len(batches) < 2:
        yield from ((batch, _locking(work, batch)) for batch in batches)
        return
    with ThreadPoolExecutor(2) as threads:
        yield from zip(batches, threads.map(on_a_thread, batches), strict=True)


def _locking(work: Work, account_ids: list[int]) -> set[str]:
    with locked_if_free(account_ids) as free:
        missing = work(free.values())
    for account_id in set(account_ids) - free.keys():
        with locked(account_id) as account:
            missing |= work([account])
    return missing


def settlement_price(day: date, code: str) -> Decimal | None:
    """The day's own price; the latest before it only if the contract did not trade that day.

    A cash-settled contract may have none on its last day either, when the final price takes its place.
    """
    rules = rulebook()
    contract = rules.contract(code)
    has_ended = (
        day >= contract.last_trading
        if contract.product.expiry.is_cash_settled
        else day > contract.last_trading
    )
    known = SettlementPrice.objects.filter(contract=code, trade_date__lte=day).order_by("trade_date")
    if rules.trades_on(contract.product, day) and not has_ended:
        known = known.filter(trade_date=day)
    return known.values_list("price", flat=True).last()
