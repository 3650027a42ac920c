"""One account's figures if prices move."""

from dataclasses import dataclass, replace
from decimal import Decimal

from trading.markets.selectors import rulebook
from trading.orders.reasons import NO_POSITION
from trading.positions import margin
from trading.positions.margin import Figures
from trading.risk.selectors import overview

PERCENTS = [Decimal(tenths) / 10 for tenths in range(-200, 201, 5)]


@dataclass(frozen=True, kw_only=True)
class Price:
    contract: str
    price: Decimal


@dataclass(frozen=True, kw_only=True)
class Move:
    percent: Decimal
    prices: list[Price]
    figures: Figures
    equity_change: int


def price_moves(*, account_id: int, contract: str = "", by_side: bool = False) -> list[Move]:
    """Every held contract moves, or only the one named, each to its nearest tick.

    With `by_side`, a short position's price moves the other way, so that a negative move is a loss on each.
    """
    valuation, rules = overview(account_id).valuation, rulebook()
    held = [each for each in valuation.positions if contract in ("", each.contract)]
    if contract and not held:
        raise NO_POSITION(contract=contract)
    book, moves = valuation.book, []
    for percent in PERCENTS:
        prices = [
            Price(
                contract=each.contract,
                price=_moved(
                    each.mark,
                    -percent if by_side and each.quantity < 0 else percent,
                    rules.contract(each.contract).product.tick_size,
                ),
            )
            for each in held
            if each.mark is not None
        ]
        moved = {each.contract: replace(book.holdings[each.contract], mark=each.price) for each in prices}
        figures = margin.figures(replace(book, holdings={**book.holdings, **moved}))
        change = figures.equity - valuation.figures.equity
        moves.append(Move(percent=percent, prices=prices, figures=figures, equity_change=change))
    return moves


def _moved(price: Decimal, percent: Decimal, tick: Decimal) -> Decimal:
    return price + round(abs(price) * percent / 100 / tick) * tick
