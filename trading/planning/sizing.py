"""How many lots keep the loss at a stop-loss within a sum of money."""

import math
from bisect import bisect_right
from dataclasses import dataclass
from decimal import Decimal

from accounts.core import clock
from accounts.core.days import book_date
from accounts.customers.models import Account
from trading.fees.selectors import tariff_of
from trading.markets import prices
from trading.markets.selectors import rulebook
from trading.orders import reasons
from trading.orders.entry import intent
from trading.orders.entry.context import find_contract
from trading.orders.terms import OrderType, Side, Terms


@dataclass(frozen=True, kw_only=True)
class Size:
    contract: str
    quantity: int
    entry_price: Decimal
    loss: int
    loss_of_one_lot: int


def size_for_risk(
    *,
    account_id: int,
    contract: str,
    side: Side,
    stop_loss: Decimal,
    risk: int,
    entry_price: Decimal | None = None,
) -> Size:
    """The loss includes the fees and taxes of both trades, and takes the stop to fill at its price.

    With no `entry_price` the order is a market order, priced at the deepest quoted level that it reaches.
    """
    found, rules, day = find_contract(contract), rulebook(), book_date(clock.now())
    product, quote = found.product, prices.latest([found.code]).get(found.code)
    tariff = tariff_of(Account.objects.get(id=account_id))
    dong_per_point = product.point_value * rules.rate(product.currency, day).loss

    def entry(lots: int) -> Decimal:
        terms = Terms(contract=found.code, side=side, type=OrderType.MARKET, quantity=lots)
        price = intent.last_level(quote, terms) if entry_price is None else entry_price
        if price is None:
            raise reasons.STALE_PRICE(contract=found.code)
        return price

    def loss(lots: int) -> int:
        price = entry(lots)
        charges = sum(tariff.charges(rules, product, day, each) for each in (price, stop_loss))
        return math.ceil(lots * (side.sign * (price - stop_loss) * dong_per_point + charges))

    if side.sign * (entry(1) - stop_loss) <= 0:
        raise reasons.BRACKET_SIDE(price=stop_loss, entry=entry(1))
    lots = bisect_right(range(1, rules.policy(day, product).order_limit_lots + 1), risk, key=loss)
    return Size(
        contract=found.code, quantity=lots, entry_price=entry(lots), loss=loss(lots), loss_of_one_lot=loss(1)
    )
