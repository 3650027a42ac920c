"""Recording the settlement prices that no live quote has brought: those of an outage, or of delayed data."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal

from accounts.core import clock
from accounts.core.days import book_date
from trading.exchange.feed import take_past_settlements
from trading.exchange.on_demand.link import Settlements
from trading.markets import contracts
from trading.markets.models import SettlementPrice
from trading.markets.selectors import rulebook
from trading.positions.selectors import held_contracts
from trading.settlement.day_close import first_open_day

RECENT = timedelta(days=14)
"""Older prices are taken only for days that have still to be closed."""


def record(events: Sequence[Settlements]) -> None:
    """A missing price is added, and that of a day not yet closed is revised."""
    if not any(event.prices for event in events):
        return
    first_open = first_open_day()
    since = min(first_open, book_date(clock.now()) - RECENT)
    given = {(code, day): price for event in events for code, day, price in _by_contract(event, since)}
    rows = SettlementPrice.objects.filter(contract__in={code for code, _ in given}, trade_date__gte=since)
    for code, day, price in rows.values_list("contract", "trade_date", "price"):
        if day < first_open or given.get((code, day)) == price:
            given.pop((code, day), None)
    take_past_settlements(settlements=given)


def _by_contract(event: Settlements, since: date) -> Iterator[tuple[str, date, Decimal]]:
    """An LME 3-month price is that day's contract's, and stands in for the older ones still held."""
    rules = rulebook()
    contract = rules.resolve(event.contract, clock.now())
    product = contract.product
    held = [
        each
        for each in map(rules.contract, held_contracts() if contract.prompt else ())
        if each.product is product
    ]
    for day, price in event.prices.items():
        if since <= day <= rules.trade_date(product, clock.now()):
            own = contracts.three_month(product, day) if contract.prompt else contract
            older = (each for each in held if day <= each.last_trading < own.last_trading)
            yield from ((each.code, day, price) for each in (own, *older))
