"""The two ways to end a margin call: a deposit, or closing lots."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.db.snapshot import snapshot
from accounts.core.refusals import Refusal
from accounts.customers.selectors import with_customers
from trading.fees.tariff import Tariff
from trading.markets import prices
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders.entry import intent
from trading.orders.entry.context import PreTradeContext
from trading.orders.entry.rules import enforce
from trading.orders.terms import NO_BRACKET, OrderType, Side, Terms
from trading.orders.valuation import portfolio
from trading.orders.valuation.portfolio import Portfolio
from trading.positions import margin
from trading.positions.liquidation import after_closing, lots_to_close
from trading.positions.margin import Book, Figures
from trading.positions.open_lots import with_open_lots


@dataclass(frozen=True, kw_only=True)
class Close:
    contract: str
    side: Side
    quantity: int
    price: Decimal


@dataclass(frozen=True, kw_only=True)
class Obstacle:
    contract: str
    refusal: Refusal


@dataclass(frozen=True, kw_only=True)
class WaysOut:
    deposit: int
    closes: list[Close]
    fees: int
    after_closes: Figures
    obstacles: list[Obstacle]
    is_closing: bool


def ways_out(*, account_id: int) -> WaysOut:
    """While a market order is on its way no close is offered, for it might close the same lots again."""
    with snapshot():
        held = portfolio.load(with_customers([account_id])[0])
        quotes = prices.latest(held.positions)
        book = with_open_lots(held.book(rulebook(), quotes, clock.now()), account_id=account_id)
        now = margin.figures(book)
        obstacles = _obstacles(held) if now.shortfall else []
    is_closing = any(order.type is OrderType.MARKET and order.closing for order in held.working)
    blocked = {each.contract for each in obstacles}
    closable = {
        code: quote for code, quote in quotes.items() if quote.mark is not None and code not in blocked
    }
    closes, closed = _fewest_closes(book, {} if is_closing else closable, held.tariff)
    if margin.figures(closed).shortfall >= now.shortfall:  # As when only one leg of a spread can trade.
        closes, closed = [], book
    return WaysOut(
        deposit=now.shortfall,
        closes=closes,
        fees=closed.unposted_fees - book.unposted_fees,
        after_closes=margin.figures(closed),
        obstacles=obstacles,
        is_closing=is_closing,
    )


def _closing_order(contract: str, held: int, lots: int) -> Terms:
    side = Side.SELL if held > 0 else Side.BUY
    return Terms(contract=contract, side=side, type=OrderType.MARKET, quantity=lots)


def _obstacles(held: Portfolio) -> list[Obstacle]:
    context, found = PreTradeContext([held.account], held.positions), []
    for code, position in sorted(held.positions.items()):
        check = context.prepare_check(held.account, _closing_order(code, position.lots, 1), NO_BRACKET)
        try:
            enforce(replace(check, closing=True))
        except Refusal as refusal:
            found.append(Obstacle(contract=code, refusal=refusal))
    return found


def _fewest_closes(book: Book, quotes: Mapping[str, Quote], tariff: Tariff) -> tuple[list[Close], Book]:
    """Returns the closes, and the book after them.

    A market order trades at the bid or the ask, or deeper, and the lots that stay are then marked there.
    That loss may call for more lots, so the count is repeated until no price gets worse.
    """
    rules, day = rulebook(), book_date(clock.now())
    while True:
        marks = {code: book.holdings[code].mark or Decimal(0) for code in quotes}
        charges = {
            code: tariff.charges(rules, rules.contract(code).product, day, marks[code]) for code in quotes
        }
        wanted, closes, worse = lots_to_close(book, charges), [], {}
        for code, lots in sorted(wanted.items()):
            terms = _closing_order(code, book.holdings[code].lots, lots)
            price = intent.last_level(quotes[code], terms)
            if price is not None and terms.side.sign * (price - marks[code]) > 0:
                worse[code] = replace(book.holdings[code], mark=price)
            closes.append(Close(contract=code, side=terms.side, quantity=lots, price=marks[code]))
        if not worse:
            for code, lots in wanted.items():
                book = after_closing(book, code, lots, charges[code])
            return closes, book
        book = replace(book, holdings={**book.holdings, **worse})
