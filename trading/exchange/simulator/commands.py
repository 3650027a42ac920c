"""What `control` asks for, done to the venue."""

from collections.abc import Callable, Mapping
from decimal import Decimal

from trading.exchange.simulator.venue import Refused, Venue


def set_price(
    venue: Venue, contract: str, price: Decimal, previous_settlement: Decimal | None = None
) -> None:
    if not venue.listed(contract).product.on_tick(price):
        raise Refused("The price is off the tick")
    market = venue.book(contract, price).market
    market.anchor = price
    if previous_settlement is not None:
        market.settlement = previous_settlement
    venue.move(contract, price)


def catch_up(venue: Venue, settlements: Mapping[str, Decimal]) -> None:
    for code, price in settlements.items():
        book = venue.book(code, price)
        book.market.settle(price, book.market.settled_on)
        book.market.anchor = book.market.center = round(price / book.tick) * book.tick
        venue.moved.add(code)
    venue.advance(venue.now)


COMMANDS: dict[str, Callable[..., None]] = {
    "set_price": set_price,
    "catch_up": catch_up,
    "correct": Venue.correct,
}
